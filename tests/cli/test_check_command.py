"""`check` judges the question that the instance asks, whatever the answer would prefer."""

from fractions import Fraction

import pytest

from schedproof import (
    Answer,
    Bounds,
    InputError,
    Instance,
    Job,
    Tightening,
    UndecidedError,
    bound,
    check,
    solve,
    tighten,
)
from schedproof.catalog.overtime import _strike

TWO = "job,duration\na,4\nb,4\n"
GAP = "job,duration,release,tail\na,2,0,0\nb,1,1,1\n"  # 4, and 3 with preemption
LIMITED = {"problem": "rpq", "upper_bound": 20, "jobs": [{"duration": 4}, {"duration": 4}]}
DUE = "job,duration,due\na,4,9\nb,4,19\n"
FLOW = "2 2\n0 1 1 2\n0 3 1 1\n"  # 5, and 4 as an open shop
GRAPH = "2\n1 1 0\n2 1 1 1\n"


@pytest.fixture
def judge(cli, save):
    def run(instance, answer, *flags):
        name = "jobs.stg" if instance == GRAPH else "jobs"
        return cli("check", save(name, instance), save("answer.json", answer), *flags)

    return run


def optimal(value, problem=None):
    return {"status": "optimal", "objective": value, "problem": problem}


@pytest.mark.parametrize(
    ("instance", "answer", "flags"),
    [
        (TWO, optimal(4, "P2|rj,qj|Cmax"), ["--machines", "2"]),
        ("2\n0 4 0\n0 4 0\n", optimal(4, "P_2 / r_j / C_max"), ["--machines", "2"]),
        ({"jobs": [{"duration": 4}] * 2}, optimal(4, "P2||Cmax"), None),
        (TWO, {"bound": 4, "problem": "P2||Cmax"}, ["--machines", "2"]),
        (TWO, optimal(4, "Pinf||Cmax"), ["--problem", "'Pinf||Cmax'"]),
        (TWO, optimal(16, "two-machine-position"), None),
        (GAP, optimal(3, "1|pmtn,rj,qj|Cmax"), ["--preemptive"]),
        (
            GAP,
            {"status": "feasible", "objective": 3, "problem": "preemptive-rpq"},
            ["--preemptive"],
        ),
        (TWO, optimal(32, "linear-position"), ["--problem", "linear-position"]),
        (GRAPH, optimal(2, "deadlines"), ["--problem", "deadlines"]),
        ("job,release\na,0\n", optimal(1, "1|pj=1,rj|Cmax"), ["--problem", "'1|pj=1,rj|Cmax'"]),
        (TWO, optimal(8, "1|pmtn,prec(lij=1)|Cmax"), None),
        (DUE, optimal(0, "1||Tmax"), ["--problem", "'1||Tmax'"]),
        (TWO, optimal(12, "1||sum Cj"), ["--problem", "'1||sum Cj'"]),
        (DUE, optimal(8, "1|prec(lij),dj|Cmax"), ["--problem", "'1|prec(lij),dj|Cmax'"]),
        (FLOW, optimal(4, "open-shop"), ["--problem", "open-shop"]),
        (FLOW, optimal(5, "F|prmu|Cmax"), ["--problem", "'F|prmu|Cmax'"]),
        (TWO, {"status": "unknown", "lower_bound": 4, "problem": "project"}, None),
        (LIMITED, {"status": "infeasible", "upper_bound": 7}, ["--upper-bound", "7"]),
        ("0 4 0\n0 4 0", {"status": "infeasible", "upper_bound": 7}, ["--upper-bound", "7"]),
    ],
)
def test_an_answer_without_a_certificate_cannot_choose_its_question(judge, instance, answer, flags):
    refused = judge(instance, answer)
    assert (refused.code, refused.out) == (2, "")
    if flags:
        assert " ".join(flags) in refused.err
        assert judge(instance, answer, *(flag.strip("'") for flag in flags)).code == 0


@pytest.mark.parametrize(
    "problem", ["1||Cmax", "rpq-deadlines", "parallel-rpq", "1|rj|Cmax", "cumulative"]
)
def test_another_name_for_the_same_question_is_judged(judge, problem):
    assert [judge(TWO, optimal(value, problem)).code for value in (8, 4)] == [0, 1]


def test_an_answer_that_claims_nothing_may_name_its_problem(judge):
    result = judge(TWO, {"status": "unknown", "problem": "project"}, "--json")
    assert (result.code, result.records[0]["machines"]) == (3, None)


def test_a_problem_that_has_its_machines_by_definition(cli, save, judge):
    costs = 'p,cost\n4,"[[0, 1]]"\n'
    for table, problem, machines in ((TWO, "P2|pmtn|sum_int(wt)", 2), (costs, "Pinf||fmax", None)):
        answer = cli("solve", save("two.csv", table), "--problem", problem, "--json").out
        (record,) = judge(table, answer, "--json").records
        assert (record["valid"], record["machines"], record["taken"]) == (
            True,
            machines,
            ["problem"],
        )
    project = {"problem": "project", "capacities": [1, 1], "jobs": [{"duration": 4}]}
    assert [judge(project, optimal(4, f"PS{k}||Cmax")).code for k in (1, 2)] == [1, 0]
    assert judge(TWO, optimal(4, "P2||Cmax"), "--machines", 1).code == 1
    assert judge({"problem": "rpq", "jobs": LIMITED["jobs"]}, optimal(4, "P2||Cmax")).code == 1


def test_a_tightening_may_supply_both_or_neither(cli, save, judge):
    flags = "--problem", "rpq-deadlines", "--upper-bound", 7, "--json"
    bare = {"jobs": LIMITED["jobs"]}
    answer = cli("tighten", save("bare.json", bare), *flags).out
    assert judge(bare, answer, "--json").records[0]["taken"] == ["problem", "upper_bound"]
    windows = [{"id": k, "release": 0, "tail": 0} for k in (1, 2)]
    assert judge(LIMITED, {"status": "tightened", "jobs": windows}).code == 0


def test_not_even_a_certificate_supplies_the_machine_count(cli, save, judge):
    (answer,) = cli("solve", save("two.csv", TWO), "--machines", 2, "--json").records
    answer["problem"] = "P2|rj,qj|Cmax"
    assert judge(TWO, answer).code == 2
    assert judge(TWO, answer, "--machines", 2).code == 0
    assert judge(TWO, answer, "--machines", 3).code == 1
    three = {"problem": "parallel-rpq", "machines": 3, "jobs": LIMITED["jobs"]}
    assert "the machine count is 3" in judge(three, optimal(4, "P2|rj,qj|Cmax")).out


def test_a_certified_result_may_name_an_open_problem_and_the_verdict_says_so(cli, save, judge):
    for command, kind in (("solve", "answer"), ("bound", "bounds")):
        answer = cli(command, save("gap.csv", GAP), "--preemptive", "--json").out
        assert judge(GAP, answer).out.startswith(
            "Judged as preemptive-rpq (1|pmtn,rj,qj|Cmax) on 1 machine, taking the problem from"
        )
        (record,) = judge(GAP, answer, "--json").records
        assert record.pop("reason").startswith("judged as preemptive-rpq")
        facts = {"problem": "1|pmtn,rj,qj|Cmax", "machines": 1, "judged": kind}
        assert record == {"valid": True, **facts, "taken": ["problem"]}
        assert judge(GAP, answer, "--preemptive").out.startswith("Valid")
        assert judge(GAP, answer, "--problem", "rpq").code == 1


def test_one_certificate_does_not_serve_a_whole_batch(cli, save, judge):
    batch = "a:\n0 2 0\n1 1 1\nb:\n0 2 0\n1 1 1\n"
    first, _ = cli("solve", save("batch", batch), "--preemptive", "--json").out.splitlines()
    bare = '{"status": "optimal", "objective": 3}'
    assert judge(batch, f"{first}\n{bare}").code == 2


def test_a_certified_tightening_may_name_its_bound_and_the_verdict_says_so(cli, save, judge):
    answer = cli("tighten", save("limited.json", LIMITED), "--upper-bound", 7, "--json").out
    result = judge(LIMITED, answer)
    assert result.code == 0
    assert "upper bound 7, taking the upper bound from the answer" in result.out.splitlines()[0]
    assert judge(LIMITED, answer, "--json").records[0]["judged"] == "tightening"
    assert judge(LIMITED, answer, "--upper-bound", 20).code == 1
    assert judge(LIMITED, {"status": "infeasible", "upper_bound": 20}).code == 1
    with pytest.raises(InputError, match="the instance has 20"):
        check(Instance("rpq", [Job(1, 8)], upper_bound=20), Tightening("infeasible", (), 7))


@pytest.mark.parametrize(
    ("problem", "jobs", "codes"),
    [
        ("deadlines", [{"duration": 1, "deadline": 1}], {9: 1, 1: 0, 0: 1}),
        ("deadlines", [{"duration": 1, "deadline": 3, "tail": 1}], {4: 0, "7/2": 0, "9/2": 1}),
        ("deadlines", [{"duration": 1, "tail": 5}, {"duration": 1, "deadline": 2}], {6: 0, 90: 0}),
        ("rpq", [{"duration": 2}, {"duration": 1, "release": 1}], {3: 0, 10**30: 0, 2: 1}),
        ("rpq", [{"duration": 2, "tail": "-inf"}], {"-inf": 0, 0: 1}),
        ("deadlines", [{"duration": 0.5, "deadline": 1.5}], {1: 0, 2: 1}),
        ("deadlines", [{"duration": 1, "deadline": 1}, {"duration": 1}], {7: 0}),
        ("rpq", [], {0: 0, 1: 1}),
        ("linear-position", [{"duration": 2, "weight": 3}], {6: 0, 7: 0, 5: 1}),
        ("max-cost", [{"duration": 1, "cost": [[0, 5], [9, 5]]}], {5: 0, 6: 3}),
        ("max-cost", [{"duration": 1, "cost": [[0, 5], [90, 5], [91, 7]]}], {6: 0}),
        # The job is boxed in, so 2 is the only value. Nothing here proves that.
        (
            "rpq-deadlines",
            [
                {"duration": 1, "tail": 1, "deadline": 2},
                {"duration": 1, "release": 1, "deadline": 2},
            ],
            {2: 0, 3: 3, 4: 1},
        ),
    ],
)
def test_a_bare_feasible_value_needs_a_schedule_that_has_it(judge, problem, jobs, codes):
    instance = {"problem": problem, "jobs": jobs}
    found = {v: judge(instance, {"status": "feasible", "objective": v}).code for v in codes}
    assert found == codes


def test_a_claim_is_settled_before_the_search_closes(endless_instance):
    ours = solve(endless_instance, time_limit=0.02)
    assert ours.status == "feasible"
    above = ours.objective + Fraction(1, 2)
    assert check(endless_instance, Answer("optimal", above), time_limit=0.02).rule == "optimality"
    assert check(endless_instance, Answer("feasible", above), time_limit=0.02)
    assert check(endless_instance, Answer("unknown", lower_bound=1), time_limit=0.02)
    for status in ("optimal", "feasible"):
        with pytest.raises(UndecidedError):
            check(endless_instance, Answer(status, ours.lower_bound), time_limit=0.02)


def test_a_settled_claim_ends_a_search_without_a_time_limit(endless_instance, monkeypatch):
    monkeypatch.setattr("schedproof.catalog.checking_clock.SECONDS_TO_CLOSE", 0.01)
    assert not check(endless_instance, Answer("infeasible"))
    assert not check(endless_instance, Bounds(10**20))


def test_the_certificates_of_bounds_are_few():
    instance = Instance("rpq", [Job(1, 4)])
    (name, value), *_ = (found := bound(instance)).bounds.items()

    def copies(count):
        names = list(map(str, range(count)))
        return Bounds(
            4, dict.fromkeys(names, value), dict.fromkeys(names, found.certificates[name])
        )

    assert check(instance, copies(16))
    with pytest.raises(InputError, match="too many certificates of bounds: the limit is 16"):
        check(instance, copies(17))


@pytest.mark.parametrize("kind", ["adjustments", "resource-proof", "proof-tree"])
def test_the_time_limit_covers_every_kind_of_long_proof(kind, monkeypatch):
    """Each step holds, and costs a pass over the jobs."""
    pair = [Job("a", 3), Job("b", 2, tail=3)]
    steps = tighten(Instance("rpq", pair), 5).certificate["steps"][:1] * 20_000
    instance = Instance("rpq", [*pair, *(Job(k, 1, release=9, tail="-inf") for k in range(2000))])
    windows = [(job.id, job.release, job.tail) for job in instance.jobs]
    result = Tightening("tightened", windows, 5, {"kind": kind, "steps": steps})
    if kind != "adjustments":
        steps = [["after", "a", 0, 2, 0]] * 20_000 if kind == "proof-tree" else steps
        result = Bounds(6, {"x": 6}, {"x": {"kind": kind, "bound": 6, "steps": steps}})
    monkeypatch.setattr("schedproof.catalog.overtime._strike", _strike)
    monkeypatch.setattr("schedproof.model.clock.Clock.until_overtime", lambda clock, share: 0)
    with pytest.raises(UndecidedError):
        check(instance, result, time_limit=0)


@pytest.mark.parametrize(
    ("instance", "answer", "flags", "message"),
    [
        ("a:\n0 1 0\nb:\n0 1 0\n", optimal(1), [], "the number of answers is 1"),
        ("0 1 0", '{"status": "unknown"}\n' * 2, [], "the number of answers is 2"),
        ("0 1 0", "", [], "the number of answers is 0"),
        ("0 x 0", optimal(1), [], "expected a number"),
        ("0 1 0", optimal(1), ["--upper-bound", 1], "is for tightenings"),
        (TWO, {"status": "infeasible", "upper_bound": 7}, [], "tighten is for rpq"),
        ("0 1 0", optimal(1) | {"format": 2}, [], "answer.json: format"),
        ("0 1 0", {"bound": 1, "format": 2}, [], "answer.json: format"),
    ],
)
def test_what_cannot_be_judged(judge, instance, answer, flags, message):
    result = judge(instance, answer, *flags)
    assert (result.code, result.out) == (2, "")
    assert message in result.err


def test_the_notes_of_the_reading_that_counts_are_told_once(judge):
    assert judge("p,Notes\n4,x\n", optimal(4, "rpq")).err.count("skipped the column") == 1
