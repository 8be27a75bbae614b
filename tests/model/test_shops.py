"""Shops, projects and objectives as instances: names, validation, and saved forms."""

import json
import pickle
from base64 import b64decode
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from schedproof import InputError, Instance, Job, Operation, Shop, check, read, solve, to_json
from schedproof.formats.inference import assemble_inferred
from schedproof.formats.json.instances import instance_from_json, instance_to_json
from schedproof.formats.options import ReadOptions
from schedproof.model import validation
from schedproof.model.instance import altered
from schedproof.model.numbers import INFINITY
from schedproof.model.operations import Mode, operations_of
from schedproof.model.problems.registry import find_problem
from schedproof.model.problems.shops import CRITERIA, PAIRS
from schedproof.model.shop import as_instance
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("J||Cmax", "job-shop"),
        ("Jm | rcrc, r_j | L_max", "job-shop"),
        ("F3||makespan", "job-shop"),
        ("O2|pij=1|Cmax", "open-shop"),
        ("PS|prec|Cmax", "project"),
        ("P2|prec,pj=1|Cmax", "parallel-precedences"),
        ("P|dj|Cmax", "parallel-precedences"),
        ("FJc||Cmax", "flexible-job-shop"),
        ("Fm|perm|Cmax", "permutation-flow-shop"),
        ("R||Cmax", "unrelated"),
        ("1|prec,rj,dj|Cmax", "one-machine"),
        ("1||T_max", "one-machine-max-tardiness"),
        ("1||max Tj", "one-machine-max-tardiness"),
        ("1||Σ w_j C_j", "one-machine-weighted-completion"),
        ("P||∑Ci", "parallel-precedences-weighted-completion"),
        (r"1|r_j|\sum_{j=1}^n w_j T_j", "one-machine-weighted-tardiness"),
        ("J|rj,dj,qj|sum(wj*Tj)", "job-shop-weighted-tardiness"),
        ("O||TWT", "open-shop-weighted-tardiness"),
        ("R//wU", "unrelated-weighted-late-jobs"),
        # Other families keep what they cover.
        ("1||Lmax", "deadlines"),
        ("1|prec,rj|Lmax", "delays"),
        ("P2||Cmax", "parallel-rpq"),
        ("P|pj=1,dj|Lmax", "unit-deadlines"),
    ],
)
def test_spellings_and_special_cases(written, name):
    assert find_problem(written).name == name


@pytest.mark.parametrize("machines", ["F", "Fm", "F4"])
def test_a_flow_shop_has_one_order_only_when_asked(machines):
    routes = [[*enumerate(times)] for times in ((4, 1, 1, 4), (1, 4, 4, 1))]
    assert solve(shop(f"{machines}||Cmax", *routes)).objective == 12
    assert solve(shop(f"{machines}|prmu|Cmax", *routes)).objective == 14


def test_a_notation_resolves_to_its_own_machines_and_objective():
    homes = {"1": "1", "P": "p", "R": "r", "J": "j", "O": "o", "F": "j", "FJ": "fj", "PS": "ps"}
    for machines, count, features, criterion in product(
        homes, ("", "m", "2"), ("dj", "rj,dj", "rj,dj,qj"), CRITERIA
    ):
        if machines != "1" or not count:
            found = find_problem(f"{machines}{count}|{features}|{criterion.notation}")
            assert found.parsed.environment == homes[machines]
            assert found.notation.endswith(criterion.notation)
            assert not found.parsed.features & {"prmu", "pmtn", "pj=1"}


@pytest.mark.parametrize("problem", PAIRS, ids=lambda entry: entry.name)
def test_every_form_of_an_instance_gives_it_back(problem):
    assert find_problem(problem.notation) is find_problem(problem.name) is problem
    names = {"Instance": Instance, "Job": Job, "Operation": Operation, "Fraction": Fraction}
    names |= {"INFINITY": INFINITY, "Precedence": lambda **arc: tuple(arc.values())}
    for seed in range(6):
        instance = draw_instance(SeededDice(seed), problem, Shape(max_value=(9, 2**70)[seed % 2]))
        saved = (json.dumps(instance_to_json(instance, explicit)) for explicit in (False, True))
        copies = [instance_from_json(json.loads(text)) for text in saved]
        copies += pickle.loads(pickle.dumps(instance)), altered(instance)
        assert {*copies, eval(repr(instance), names)} == {instance}
        assert pickle.loads(pickle.dumps(instance.jobs)) == instance.jobs


def shop(problem, *routes, **more):
    return Instance.from_columns(problem, operations=routes, **more)


def project(**more):
    return Instance.from_columns("project", duration=[1, 1], **more)


def from_json(**more):
    return instance_from_json({"problem": "job-shop", "jobs": [], **more})


ONE, CHOICE = [(0, 1)], {"durations": [1, None]}


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Instance("job-shop", [Job("a")]), "job 'a', operations: missing"),
        (lambda: shop("job-shop", ONE, []), "job '2', operations: a job needs at least one"),
        (lambda: shop("job-shop", [(0, -1)]), "operation 1: duration: must not be negative"),
        (lambda: shop("job-shop", [(0, 1), (-1, 1)]), "operation 2: machine: expected a whole"),
        (lambda: shop("job-shop", [("1/2", 1)]), "machine: expected a whole number"),
        (lambda: shop("job-shop", [{"machine": 0}]), "has a `machine` and a `duration`"),
        (lambda: shop("job-shop", [{**CHOICE, "machine": 0}]), "or else `durations`"),
        (lambda: shop("job-shop", [3]), "expected a machine and a duration, found 3"),
        (lambda: shop("job-shop", "01"), "expected a list of operations"),
        (lambda: shop("job-shop", [CHOICE]), "use flexible-job-shop"),
        (lambda: shop("job-shop", ONE, [(2, 1)], machines=2), "'2', operations: machine 2 is out"),
        (lambda: shop("J2||Cmax", [(2, 1)]), "machine 2 is outside 0 to 1"),
        (lambda: shop("job-shop", ONE, duration=[2]), "duration: job-shop"),
        (lambda: shop("job-shop", ONE, ONE, precedences=[(1, 2)]), "precedences: job-shop"),
        (lambda: shop("job-shop", ONE, capacities=[1]), "capacities: job-shop"),
        (lambda: shop("job-shop", ONE, weight=[2]), "use job-shop-weighted-"),
        (lambda: shop("rpq", ONE), "operations: rpq (1|rj,qj|Cmax) cannot honour this field; use"),
        (lambda: shop("O|pij=1|Cmax", [(0, 2)]), "duration: must be 1, found 2"),
        (lambda: shop("F||Cmax", [(1, 1), (0, 1)]), "takes the machines in rising order"),
        (lambda: shop("F|prmu|Cmax", [(0, 1), (2, 1)]), "so it must be 1"),
        (lambda: shop("F|prmu|Cmax", [(0, 1), (1, 1)], ONE), "has 1, but the first job has 2"),
        (lambda: shop("F|prmu|Cmax", [(0, 0)]), "duration: must be positive"),
        (lambda: shop("F3|prmu|Cmax", ONE), "3 by the problem, but 1 by `operations`"),
        (lambda: shop("FJ||Cmax", ONE), "a flexible job shop needs `durations`"),
        (lambda: shop("FJ||Cmax", [CHOICE, {"durations": [1]}]), "has 1 entries, but the first"),
        (lambda: shop("FJ||Cmax", [{"durations": [None]}]), "no machine can run this operation"),
        (lambda: shop("FJ||Cmax", [{"durations": [-1]}]), "durations: must not be negative"),
        (lambda: shop("J||sum wjTj", ONE), "job '1', due: missing"),
        (lambda: shop("J||Tmax", ONE, ONE, due=[1, None]), "job '2', due: missing"),
        (lambda: shop("J||sum wjCj", ONE, due=[1]), "due: job-shop-weighted-completion"),
        (lambda: shop("J|qj|sum wjCj", ONE, tail=[1]), "tail: job-shop-weighted-completion"),
        (lambda: shop("J||sum wjCj", ONE, weight=[-1]), "weight: must not be negative"),
        (lambda: shop("J||sum Cj", ONE, weight=[2]), "as the sum asked for has no wj"),
        (lambda: project(demands=[[1], [1]]), "has 1 entries, but `capacities` has 0"),
        (lambda: project(demands=[[1], [0.5]], capacities=[1]), "'2', demands: must be an integer"),
        (lambda: project(demands=[[1], 1], capacities=[1]), "one entry a resource, found 1"),
        (lambda: project(capacities=[1, -1]), "capacities[1]: must not be negative"),
        (lambda: project(machines=2), "machines: project"),
        (lambda: Instance("PS2||Cmax", [], capacities=[1]), "has 1, but the problem names 2"),
        (lambda: Instance("J|pmtn|Cmax", []), "no problem in the catalog covers it"),
        (lambda: Instance("J|prmu|Cmax", []), "no problem in the catalog covers it"),
        (lambda: Instance("1|s_{ij}|Cmax", []), "setup times are not supported"),
        (lambda: Instance("J|brkdwn|Cmax", []), "calendars are not supported"),
        (lambda: Instance("MPS|prec|Cmax", []), "several modes are not supported"),
        (lambda: Instance("PS|temp|Cmax", []), "maximum time lags are not supported"),
        (lambda: project(precedences=[(1, 2, -1)]), "maximum time lags are not supported"),
        (lambda: project(setup_time=[1, 1]), "setup times are not supported"),
        (lambda: shop("job-shop", [{"setup": 1}]), "setup times are not supported"),
        (lambda: from_json(calendars=[]), "calendars are not supported"),
        (lambda: from_json(jobs=[{"modes": []}]), "several modes are not supported"),
        (lambda: from_json(precedences=[{"max_delay": 1}]), "maximum time lags are not supported"),
    ],
)
def test_bad_input_names_place_and_cause(build, message):
    with pytest.raises(InputError) as error:
        build()
    assert message in str(error.value)


def test_the_number_of_operations_is_limited(monkeypatch):
    monkeypatch.setattr(validation, "MAX_OPERATIONS", 2)
    assert len(shop("job-shop", ONE, ONE)) == 2
    with pytest.raises(InputError, match="too many operations"):
        shop("job-shop", ONE, ONE * 2)


def test_operations_are_objects_pairs_mappings_or_arrays():
    routes = [Operation(1, 2)], [(1, 2)], [{"machine": 1, "duration": "2"}], np.array([[1, 2]])
    assert len({Instance("job-shop", [Job("a", operations=route)]) for route in routes}) == 1
    assert shop("job-shop", *np.array([[[1, 2]]])).machines == 2


def test_due_dates_can_be_altered():
    dated = shop("J||Tmax", ONE, due=[3])
    assert altered(dated, due=[4]) == shop("J||Tmax", ONE, due=[4])
    assert altered(dated, "job-shop", due=None) == shop("job-shop", ONE)


def test_idle_machines_cost_nothing():
    instance = shop("open-shop", [(10**17, 2), (0, 1)], [(10**17, 3)], machines=10**18)
    assert solve(instance).objective == 5


def test_the_names_of_operations_cannot_collide():
    jobs = [Job(name, operations=ONE * 11) for name in ("a", "a.1", "a.1.1", "a1", "a.")]
    instance = Instance("job-shop", jobs)
    assert len(set(operations_of(instance).names)) == 55 == solve(instance).objective


def test_the_older_problems_are_operations_too():
    jobs = [Job("a", "1/2"), Job("b", 1)]
    chain = operations_of(Instance("delays", jobs, [("a", "b", 2)]))
    assert (chain.modes[1], tuple(chain.delay), chain.resources) == ((Mode(0, 2),), (4,), [])
    crowd = operations_of(Instance("cumulative", [Job("a", 1, demand=2)], machines=3))
    assert (crowd.modes[0], *crowd.resources) == ((Mode(None, 1),), (3, range(1), (2,)))
    with pytest.raises(InputError, match="cannot be stated as operations"):
        operations_of(Instance("preemptive-rpq", jobs))


def test_a_shop_keeps_its_names_and_machines_as_an_instance():
    given = Shop.job_shop([[(7, 3), (2, "1/2")], [], [(2, 4)]])
    assert as_instance(given) == shop("job-shop", [(7, 3), (2, "1/2")], [(2, 4)], id=[1, 3])
    answer = solve(given)
    assert {piece[:2] for piece in answer.schedule} == {("1.1", 7), ("1.2", 2), ("3.1", 2)}
    assert check(given, answer)
    plan = Shop.project({"1": 1, "2": 1}, {"2": [0, 2]}, [1, 3], [("2", "1")])
    expected = project(demands=[None, [0, 2]], capacities=[1, 3], precedences=[(2, 1)])
    assert as_instance(plan) == expected


@pytest.mark.parametrize(
    ("fields", "settings", "name"),
    [
        ({"operations": [ONE]}, {}, "job-shop"),
        ({"operations": [[CHOICE]], "weight": [2]}, {}, "flexible-job-shop-weighted-completion"),
        ({"duration": [1]}, {"capacities": [1]}, "project"),
        ({"durations": [[1, 2]]}, {}, "unrelated"),
        ({"duration": [2], "weight": [2], "due": [1]}, {}, "one-machine-weighted-tardiness"),
        ({"duration": [2], "weight": [2]}, {}, "linear-position"),
        ({"duration": [2], "weight": [1], "due": [1]}, {}, "deadlines"),
    ],
)
def test_columns_choose_the_problem(fields, settings, name):
    assert assemble_inferred(fields, [], settings, ReadOptions()).problem == name


def test_json_is_written_as_it_is_read(save):
    operations = [{"machine": 0, "duration": 3}, {"machine": 1, "duration": "1/2"}]
    record = {"format": 1, "problem": "J|rj,dj|sum wjTj", "machines": 3}
    record["jobs"] = [{"id": "a", "due": 2, "weight": 0, "operations": operations}]
    assert to_json(read(save("shop.json", record))) == record


def test_pickles_from_before_operations_open_whole(root):
    saved = (root / "tests" / "released" / "pickles-1.txt").read_text()
    job, instance, given = pickle.loads(b64decode(saved))
    assert (job, repr(job)) == (Job("a", 2, tail=1), "Job('a', duration=2, tail=1)")
    assert instance == Instance("rpq", [job])
    assert given == Shop.job_shop([[(0, 3), (1, 2)], [(1, 4)]])
    assert solve(given).objective == 6
