"""What the model must refuse, and what a default or a special case must mean."""

import json
import pickle
from fractions import Fraction

import numpy
import pytest

from schedproof import INFINITY, InputError, Instance, Job, Precedence, read
from schedproof.formats.json.instances import instance_from_json, instance_to_json
from schedproof.formats.options import ReadOptions
from schedproof.model.columns import constant, pack
from schedproof.model.costs import PiecewiseLinear
from schedproof.model.instance import altered
from schedproof.model.numbers import extended, number_to_json
from schedproof.model.problems.registry import find_problem, resolve
from schedproof.model.problems.slots import useful_windows
from schedproof.model.sums import exact_sum


def build(problem, *jobs, **settings):
    return instance_from_json({"problem": problem, "jobs": list(jobs), **settings})


def visits(*pairs):
    return {"operations": [{"machine": machine, "duration": time} for machine, time in pairs]}


def choices(*rows):
    return {"operations": [{"durations": row} for row in rows]}


def arcs(*rows):
    return {"precedences": [dict(zip(("before", "after", "delay"), r, strict=True)) for r in rows]}


ONE, TWO = {"duration": 1}, {"duration": 2}
FLAT = {"cost": [[0, 0]]}
HALF_LAG = [{"before": 1, "after": 2, "delay": 0.5}]
LAG, LEAD = ([{"before": 1, "after": 2, "delay": delay}] for delay in (1, -1))
REFUSED = [
    ("rpq", [{"id": "", "duration": 1}, {"id": "a", "duration": 1}], {}, "non-empty text"),
    ("rpq", [{"id": 1.5, "duration": 1}], {}, "non-empty text"),
    ("rpq", [{"duration": 1, "operations": [[0, 1]]}], {}, "cannot honour"),
    ("rpq", [{"duration": 1, "demands": [1]}], {}, "cannot honour"),
    ("rpq", [ONE], {"capacities": [1]}, "cannot honour"),
    ("rpq", [ONE], {"precedences": {}}, "expected a list"),
    ("rpq", [3], {}, "expected a job as a JSON object"),
    ("rpq", [{"duration": "1" * 100_001}], {}, "at most 100000 digits"),
    ("rpq", [{"duration": "1e5001"}], {}, "5000"),
    ("deadlines", [ONE, ONE], {"precedences": [{"before": 1}]}, "precedence 1: after: missing"),
    ("deadlines", [ONE, ONE], {"precedences": [{"before": "1", "after": ""}]}, "non-empty"),
    ("deadlines", [ONE, ONE], {"precedences": LAG}, "must be 0"),
    ("deadlines", [ONE, ONE], {"precedences": LEAD}, "must be 0"),
    ("1|rj,pj=1|Cmax", [TWO], {}, "must be 1"),
    ("1|rj,pj=1|Cmax", [ONE, TWO], {}, "job '2'.*must be 1"),
    ("J|pij=1|Cmax", [visits((0, 2))], {}, "must be 1"),
    ("1||sum Cj", [{"duration": 1, "weight": 2}], {}, "must be 1.*has no wj"),
    ("P|rj|Cmax", [ONE], {"machines": 0}, "must be at least 1"),
    ("P|rj|Cmax", [ONE], {"machines": 1.5}, "must be an integer"),
    ("P2|rj|Cmax", [ONE], {"machines": 3}, "the count is 2"),
    ("Q|pmtn|Cmax", [ONE], {"speeds": [1, 0]}, "must be positive"),
    ("Pinf||Cmax", [{"duration": 1, "cost": [[0, 0]]}], {}, "needs the objective fmax"),
    ("Pinf|qj|Cmax", [{"duration": 1, "tail": "-inf"}], {}, "must be finite"),
    ("R||Cmax", [{"durations": [1, 2]}, {"durations": [1]}], {}, "has 1 entries"),
    ("R||Cmax", [{"durations": [1]}, {"durations": [1, 2]}], {}, "has 2 entries"),
    ("max-cost", [{"duration": 1, "cost": []}], {}, "at least one"),
    ("max-cost", [{"duration": 1, "cost": [[0]]}], {}, "has 1 entries"),
    ("max-cost", [{"duration": 1, "cost": "12"}], {}, "expected breakpoints"),
    ("slotted-position", [{"duration": 10**6, "cost": [[0, 0]]}], {}, "100,?000"),
    ("project", [{"duration": 1, "demands": [1]}], {"capacities": [1, 1]}, "has 1 entries"),
    ("project", [{"duration": 1, "demands": [0.5]}], {"capacities": [1]}, "must be an integer"),
    ("project", [ONE], {"capacities": [1.5]}, "must be an integer"),
    ("project", [ONE, ONE], {"precedences": LEAD}, "maximum lag"),
    ("PS2||Cmax", [ONE], {"capacities": [1]}, "the problem names 2"),
    ("job-shop", [{"operations": []}], {}, "at least one"),
    ("job-shop", [{"operations": "ab"}], {}, "expected a list"),
    ("job-shop", [{"operations": [[0, 1, 2]]}], {}, "expected a machine and a duration"),
    ("job-shop", [{"operations": [{"machine": 0}]}], {}, "duration"),
    ("job-shop", [{"operations": [{"duration": 1, "durations": [1]}]}], {}, "duration"),
    ("job-shop", [visits((-1, 1))], {}, "counted from 0"),
    ("job-shop", [visits((0.5, 1))], {}, "whole number"),
    ("job-shop", [visits((0, -1))], {}, "must not be negative"),
    ("job-shop", [visits((0, 1)), visits((2, 1))], {"machines": 2}, "'2'.*outside 0 to 1"),
    ("J2||Cmax", [visits((2, 1))], {}, "outside 0 to 1"),
    ("F||Cmax", [visits((1, 1), (0, 1))], {}, "rising order"),
    ("F||Cmax", [visits((2, 1), (1, 1))], {}, "rising order"),
    ("F||Cmax", [visits((0, 1), (0, 1))], {}, "rising order"),
    ("F|prmu|Cmax", [visits((0, 1), (0, 1))], {}, "in turn"),
    ("F|prmu|Cmax", [visits((0, 0))], {}, "must be positive"),
    ("F|prmu|Cmax", [visits((0, 1), (1, 1)), visits((0, 1))], {}, "each machine needs one"),
    ("F|prmu|Cmax", [visits((0, 1))], {"machines": 2}, "the count is"),
    ("FJ||Cmax", [choices([1, 2]), choices([1])], {}, "job '2'.*has 1 entries"),
    ("FJ||Cmax", [choices([1, 2], [1])], {}, "operation 2.*has 1 entries"),
    ("FJ||Cmax", [choices([1, -2])], {}, "must not be negative"),
    ("FJ||Cmax", [choices([None])], {}, "no machine can run"),
    ("FJ||Cmax", [choices([1])], {"machines": 2}, "the count is"),
    ("rpq", [{"id": True, "duration": 1}], {}, "non-empty text"),
    ("rpq", [{"duration": "inf"}], {}, "expected a finite number"),
    ("rpq", [{"duration": [1]}], {}, "expected a number, found a list"),
    ("rpq", [{"duration": 1, "tail": "inf"}], {}, "may be -inf, but not inf"),
    ("unit-delays", [{"duration": 1, "tail": "-inf"}], {}, "must be finite"),
    ("unit-delays", [{"duration": 1, "tail": 2}], {}, "at most 1.*for other values use delays"),
    ("unit-delays", [ONE] * 3, arcs((1, 2, 0), (1, 3, 1)), "'1' -> '2', delay: may be 0 only"),
    ("preemptive-unit-delays", [ONE] * 3, arcs((1, 3, 1), (2, 3, 0)), "'2' -> '3', delay: may"),
    ("deadlines", [ONE] * 3, arcs((1, 3, 0), (2, 3, 0), (3, 2, 0)), "a cycle"),
    ("deadlines", [ONE] * 14, arcs(*((k + 1, (k + 1) % 14 + 1, 0) for k in range(14))), r"\.\.\."),
    ("parallel-rpq", [ONE], {"machines": "x"}, "machines: expected a number"),
    ("rpq", [ONE], {"upper_bound": "x"}, "upper_bound: expected a number"),
    ("common-due-date", [ONE], {}, "due: missing"),
    ("Q|pmtn|Cmax", [ONE], {"speeds": []}, "at least one machine"),
    *(("Q|pmtn|Cmax", [ONE], {"speeds": bad}, "expected a list") for bad in (1, "12", {"1": 1})),
    *(("R||Cmax", [{"durations": bad}], {}, "expected a list") for bad in (1, "12", {"1": 1})),
    ("R||Cmax", [{"durations": [None]}], {}, "no machine can run"),
    ("R||Cmax", [{}], {}, "durations: missing"),
    ("R3||Cmax", [{"durations": [1, 1]}], {}, "the count is"),
    ("R|pj=1|Cmax", [{"durations": [1, 2]}], {}, "must be 1"),
    ("max-cost", [{"duration": 1, "cost": 3}], {}, "expected breakpoints"),
    ("job-shop", [{"operations": [{"machine": 0, "durations": [1]}]}], {}, "or else `durations`"),
    ("job-shop", [{"operations": [{"duration": 1}]}], {}, "or else `durations`"),
    ("job-shop", [{"operations": [{}]}], {}, "or else `durations`"),
    ("1|rj", [], {}, "three fields"),
    ("1|rj|Cmax|x", [], {}, "three fields"),
    ("slotted-position", [{"duration": 1, "cost": [[0, 0], [1, 2], [2, 1]]}], {}, "falls for ever"),
    (
        "slotted-position",
        [ONE | FLAT, {"duration": 1, "release": 10**5} | FLAT],
        {},
        "'2'.*horizon",
    ),
    ("slotted-position", [ONE | FLAT | {"release": 99_000}] * 102, {}, "times a horizon of 99103"),
    ("slotted-position", [{"duration": 1000} | FLAT] * 101, {"machines": 9}, "a total work of"),
    ("deadlines", [ONE, ONE], {"precedences": [{"after": 1}]}, "before: missing"),
    ("deadlines", [ONE, ONE], {"precedences": [["1", "2"]]}, "as a JSON object"),
    ("deadlines", [ONE, ONE], {"precedences": [{"before": "1", "after": 0.5}]}, "a job id is"),
    (3, [], {}, "expected a name or a notation"),
    ("J|nonsense|Cmax", [], {}, "the feature 'nonsense'"),
    ("J|sij|Cmax", [], {}, "setup times"),
    (None, [], {}, "problem: missing"),
]


@pytest.mark.parametrize(
    ("problem", "jobs", "settings", "message"), REFUSED, ids=range(len(REFUSED))
)
def test_what_is_refused(problem, jobs, settings, message):
    with pytest.raises(InputError, match=message):
        build(problem, *jobs, **settings)


@pytest.mark.parametrize(
    ("written", "name", "machines", "implied"),
    [
        ("1|prec(lij=1),rj|Cmax", "delays", 1, set()),
        ("1|pmtn,prec,pj=1|Cmax", "preemptive-deadlines", 1, set()),
        ("1|prec(lij)|Lmax", "delays", 1, set()),
        ("1|prec(lij=1)|Lmax", "delays", 1, set()),
        ("Pinf|qj|Cmax", "critical-path", None, set()),
        ("Q3|pj=1|Lmax", "uniform-unit", 3, set()),
        ("J2|rcrc|makespan", "job-shop", 2, set()),
        ("O||max(Tj)", "open-shop-max-tardiness", None, set()),
        ("J|qj|TWT", "job-shop-weighted-tardiness", None, set()),
        ("J||TWCT", "job-shop-weighted-completion", None, set()),
        ("Pinfty||fmax", "critical-path", None, set()),
        ("Pinfinity||fmax", "critical-path", None, set()),
        ("F2||Cmax", "job-shop", 2, set()),
        ("FJ|rcrc|Cmax", "flexible-job-shop", None, set()),
        ("1|prec,rj,qj|Cmax", "delays", 1, set()),
        ("1|pj=1,rj|fmax", "unit-max-cost", 1, set()),
        ("P|pj=1|Cmax", "unit-deadlines", None, set()),
        ("1|rj|Cmax", "rpq", 1, set()),
        ("J||sum(Uj)", "job-shop-weighted-late-jobs", None, {"wj=1"}),
    ],
)
def test_what_a_notation_asks_for(written, name, machines, implied):
    problem, asked = resolve(written)
    assert (problem.name, asked.machines, asked.features & {"wj=1"}) == (name, machines, implied)
    assert problem.preemptive is ("pmtn" in written)


def test_defaults():
    assert build("1||Lmax", {"duration": 1, "due": 5}).jobs[0].tail == -5
    assert build("common-due-date", TWO, due=1).jobs == (Job(1, 2),)
    assert build("cumulative", TWO, machines=3).jobs == (Job(1, 2),)
    assert build("project", ONE, capacities=[2, 2]).jobs[0].demands == (0, 0)
    assert build("PS2||Cmax", ONE, capacities=[2, 2]).machines == 1
    assert len(Instance.from_columns("rpq")) == 0
    assert build("project", ONE).capacities == ()
    assert build("deadlines", {"duration": 1, "deadline": "inf"}).jobs == (Job(1, 1),)
    assert build("unit-deadlines", {}, {"duration": 1}).jobs == (Job(1, 1), Job(2, 1))
    assert build("R||Cmax", {"durations": [1, 2]}).machines == 2
    assert build("job-shop").machines == build("job-shop", visits((0, 1))).machines == 1
    assert build("job-shop", visits((1, 1))).machines == 2
    for environment in "JO":
        assert build(f"{environment}||Cmax", visits((1, 1)), machines=3).machines == 3
        assert build(f"{environment}3||Cmax", visits((1, 1))).machines == 3
    assert build("FJ||Cmax", choices([1, None])).jobs[0].operations[0].durations == (1, None)
    assert build("job-shop", {"operations": [[1, 3]]}) == build("job-shop", visits((1, 3)))


def test_a_flow_shop_may_skip_a_machine_and_a_demand_is_whole():
    assert build("F||Cmax", visits((0, 1), (2, 1))).machines == 3
    with pytest.raises(InputError, match="must be an integer"):
        build("cumulative", {"duration": 1, "demand": 0.5})


@pytest.mark.parametrize(
    "rows",
    [
        [(1, 2, 0), (2, 3, 1), (2, 4, 1)],
        [(1, 3, 1), (2, 3, 1), (3, 4, 0)],
        [(1, 2, 0), (1, 2, 0)],
        [(1, 2, 1), (1, 2, 0), (1, 3, 1)],
        [(1, 2, 0), (1, 2, 1), (1, 3, 1)],
    ],
)
def test_a_delay_of_0_may_stand_inside_a_chain(rows):
    assert len(build("unit-delays", *[ONE] * 4, **arcs(*rows)).precedences) == len(rows)


def test_every_arc_into_a_job_comes_before_those_out_of_it():
    rows = (4, 5, 0), (3, 4, 0), (2, 3, 0), (1, 4, 0), (1, 2, 0)
    columns = build("deadlines", *[ONE] * 5, **arcs(*rows)).columns
    assert len(columns.before) == 5
    assert not any(job in columns.after[k:] for k, job in enumerate(columns.before))


def test_what_only_python_can_get_wrong():
    pair = [Job(1, 1), Job(2, 1)]
    for make, message in (
        (lambda: Instance("deadlines", pair, [(1, 2, 0, 0)]), "precedence 1: expected a Prec"),
        (lambda: Instance("deadlines", pair, [(1, 2), 3]), "precedence 2: expected a Prec"),
        (lambda: Instance("slotted-position", [Job(1, 1, cost=abs)]), "must be breakpoints"),
        (lambda: Precedence(1, 2, "x"), "delay: expected a number"),
        (lambda: Instance("max-cost", [Job(1, 1, cost=lambda end: "x")]), "a cost function, at"),
    ):
        with pytest.raises(InputError, match=message):
            make()
    with pytest.raises(AttributeError):
        del build("rpq").problem
    with pytest.raises(ArithmeticError):
        INFINITY * 0
    assert Precedence(1, 2, 0.1).delay == Fraction(1, 10)
    assert Instance.from_columns("rpq", duration=[1, 1, 1]).ids[1:] == ("2", "3")


def test_tails_become_costs_where_only_a_maximum_cost_is_solved():
    plain, late = build("Pinf||Cmax", ONE), build("Pinf||Lmax", {"duration": 1, "due": 3})
    assert [plain.jobs[0].cost(end) for end in (0, 7)] == [0, 7]
    assert [late.jobs[0].cost(end) for end in (0, 7)] == [-3, 4]
    assert not late.lateness


def test_the_horizon_and_the_magnitude_cover_every_time():
    jobs = {"duration": 2, "release": 1, "tail": -9}, {"duration": 1, "tail": 3, "deadline": 20}
    columns = build("one-machine", *jobs, precedences=HALF_LAG).columns
    assert (columns.scale, columns.horizon, columns.magnitude) == (2, 9, 9 + 18 + 40)
    assert [*columns.counted, *columns.has_deadline, *columns.deadline] == [1, 1, 0, 1, 0, 40]
    assert build("R||Cmax", {"durations": [0, None]}, {"durations": [2, 5]}).columns.horizon == 5
    flexible = build("FJ||Cmax", choices([2, 5], [None, 1])).columns
    assert (list(flexible.duration), flexible.horizon, flexible.magnitude) == ([3], 6, 6)
    assert build("rpq").columns.horizon == 0
    assert build("1||Tmax", {"duration": 2, "due": -7}).columns.magnitude == 9


def test_instances_are_equal_only_in_every_part():
    instance = Instance("1|prec|Lmax", [Job("a", 1, due=2), Job("b", 1, due=2)], [("a", "b")])
    assert altered(instance) == instance != "instance"
    listed = Instance.from_columns("1|prec|Lmax", id=["a", "b"], duration=[1, 1], due=[2, 2])
    assert altered(listed, precedences=[("a", "b")]) == instance != listed
    assert altered(instance, duration=[1, 2]) != instance != altered(instance, "delays")
    one = build("parallel-rpq", ONE)
    assert altered(one, machines=2).machines == 2
    assert altered(one, machines=2) != one != altered(one, id=["a"])
    assert altered(one, "preemptive-rpq") != altered(one, "rpq")
    assert not altered(instance, precedences=None).precedences
    assert pickle.loads(pickle.dumps(instance)).lateness
    assert altered(build("1||Tmax", {"duration": 2, "due": 1}), "rpq", due=None).jobs == (
        Job(1, 2),
    )
    assert Instance.from_columns("common-due-date", duration=[1], due=2).due == 2
    assert Instance.from_columns("common-due-date", duration=[1], due="3/2").due == Fraction(3, 2)
    with pytest.raises(InputError, match="expected a Job"):
        Instance("rpq", [ONE])


def test_numbers():
    ordered = [-INFINITY, -1, 0, Fraction(1, 2), 1, INFINITY]
    for k, low in enumerate(ordered):
        for j, high in enumerate(ordered):
            assert (low < high, low <= high, low > high, low >= high) == (
                k < j,
                k <= j,
                k > j,
                k >= j,
            )
    assert [1 - INFINITY, INFINITY * -1, INFINITY * Fraction(1, 2)] == [-INFINITY] * 2 + [INFINITY]
    assert list(map(extended, ["+inf", "-inf", "1e5000"])) == [INFINITY, -INFINITY, 10**5000]
    assert [str(INFINITY), str(-INFINITY), INFINITY * 1] == ["inf", "-inf", INFINITY]
    assert number_to_json(10**5000) == "1" + "0" * 5000
    assert exact_sum([Fraction(1, 2), Fraction(1, 3)]) == Fraction(5, 6)
    assert [number_to_json(Fraction(x)) for x in (3, "1/2")] == [3, "1/2"]
    assert Job(numpy.int64(7), numpy.int64(2)) == Job(numpy.str_("7"), 2)
    assert Instance.from_columns("rpq", duration=numpy.float32([0.1])).jobs == (Job(1, "1/10"),)
    for value in (5, 2**63):
        assert list(pack([value] * 1000)) == list(constant(value, 1000)) == [value] * 1000


def test_the_slots_that_a_job_may_need():
    valley = {"duration": 2, "cost": [[0, 9], [5, 0], [8, 0], [9, 4]]}
    falling = {"duration": 1, "cost": [[0, 9], [1, 8]], "deadline": 30}
    jobs = valley, falling, {"duration": 4, "release": 3} | FLAT, {"duration": 0} | FLAT
    windows = useful_windows(build("slotted-position", *jobs, machines=2))
    assert windows == [range(10), range(30), range(3, 9), range(0)]


def test_the_most_preemptions():
    for name, most in (
        *((name, [0, 0, 4]) for name in ("preemptive-rpq", "preemptive-unit-delays")),
        *((name, [0, 0, 4]) for name in ("linear-position", "common-due-date")),
        ("two-machine-position", [0, 0, 2]),
        ("preemptive-unit-job-delays", [0, 0, 0]),
    ):
        assert list(map(find_problem(name).preemptions, (0, 1, 5))) == most


def test_only_explicit_json_spells_out_the_defaults():
    plain = {"format": 1, "problem": "1|prec,dj,qj|Cmax", "jobs": [{"id": "1", "duration": 1}]}
    assert instance_to_json(build("deadlines", ONE)) == plain
    spelled = {"machines": 1, "jobs": [{"id": "1", "duration": 1, "tail": 0}], "precedences": []}
    assert instance_to_json(build("deadlines", ONE), explicit=True) == plain | spelled
    linked = instance_to_json(build("deadlines", ONE, ONE, **arcs((1, 2, 0))))
    assert linked["precedences"] == [{"before": "1", "after": "2"}]
    assert instance_from_json({"jobs": []}, ReadOptions(default_problem="rpq")).problem == "rpq"
    given = ReadOptions("Q|pmtn|Cmax", speeds=(1, 2)), ReadOptions("common-due-date", due=3)
    uniform, dated = (instance_from_json({"jobs": []}, options) for options in given)
    assert (uniform.speeds, dated.due) == ((1, 2), 3)


def test_costs():
    curve = PiecewiseLinear([(1, 2), (3, 8), (6, 9), (7, 14)])
    values = [-1, 2, 5, 8, Fraction(25, 3), Fraction(26, 3), 9, 14, 19]
    assert list(map(curve, range(9))) == values
    assert [PiecewiseLinear([(1, 2)])(9), PiecewiseLinear([(1, 2), (2, 4)])(9)] == [2, 18]
    for dip in (1, 3, 9):
        with pytest.raises(InputError, match="decreas"):
            Instance("max-cost", [Job(1, 9, cost=lambda end, dip=dip: -int(end == dip))])
    tried = []
    Instance("max-cost", [Job(1, "3/2", cost=lambda end: tried.append(2 * end) or 0)])
    assert tried == [0, 1, 2, 3]


def test_options_replace_what_json_states(save):
    path = save("jobs", {"problem": "P|rj|Cmax", "machines": 2, "jobs": [TWO]})
    assert read(path, machines=3, preemptive=True) == build("P3|pmtn|Cmax", TWO)
    line = json.dumps({"problem": "rpq", "jobs": [{"duration": 7}]}).replace("7", "7" * 5000)
    assert read(save("long", f"\n{line}\n")).jobs[0].duration == 7 * (10**5000 - 1) // 9
    assert find_problem(read(path, "1/pmtn/Cmax", machines=1, preemptive=True).problem).preemptive
    with pytest.raises(InputError, match="no preemptive form"):
        read(path, "cumulative", preemptive=True)


def test_json_that_is_not_ours_or_no_json(save):
    listed = {"job": 0, "operation": 0, "machine": 0, "duration": 3}
    foreign = save("shop", {"jobs": 1, "machines": 1, "data": [listed]})
    assert read(foreign) == build("job-shop", visits((0, 3)))
    for text, cause in (("{// a\n}", "no comments"), ("[1,]", "no comma"), ("{a}", "Expecting")):
        with pytest.raises(InputError, match=cause):
            read(save("jobs", text))
