"""An audit catches every wrong solver of shops and projects, and passes the right ones."""

import runpy
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest
from catching import caught

from schedproof import Instance, bound, solve
from schedproof.fast.engine.choice import forced_engine
from schedproof.model.instance import settings_of
from schedproof.model.problems.shops import PAIRS
from schedproof.testing import AuditError, audit
from schedproof.testing.auditing.cases import small_case
from schedproof.testing.auditing.outcomes.recognising import Outcome, outcomes_of
from schedproof.testing.auditing.scope import Scope
from schedproof.testing.dice import SeededDice

solvers = SimpleNamespace(**runpy.run_path(str(Path(__file__).with_name("wrong_shop_solvers.py"))))
# These take thirty activities, or five jobs of lengths that few cases have.
LABORIOUS = ("room_for_29_activities", "longest_first")


@pytest.fixture(autouse=True)
def _nothing_compiled():
    with forced_engine("interpreted"):
        yield


def named(row):
    return "-".join([*row[:2], *row[4]])


@pytest.mark.parametrize(
    "row", [row for row in solvers.WRONG if row[0] not in LABORIOUS], ids=named
)
def test_a_wrong_solver_is_caught(row):
    caught(solvers, row, 0)


@pytest.mark.slow
@pytest.mark.parametrize("row", solvers.WRONG, ids=named)
def test_a_wrong_solver_is_caught_on_ten_seeds(row):
    for seed in range(10):
        caught(solvers, row, seed)


@pytest.mark.slow
@pytest.mark.parametrize(
    "row", [row for row in solvers.WRONG if row[0] not in LABORIOUS], ids=named
)
def test_the_generators_alone_catch_it_too(row, monkeypatch):
    monkeypatch.setattr("schedproof.testing.auditing.cases.known_cases", lambda scope: [])
    monkeypatch.setattr("schedproof.testing.auditing.search.grids", lambda *_: [])
    for seed in range(10):
        caught(solvers, row, seed)


def test_shrinking_drops_operations_machines_resources_and_choices():
    rows = {row[0]: row for row in solvers.WRONG}
    (job,) = (shop := caught(solvers, rows["one_visit"], 1).counterexample.instance).jobs
    assert (shop.machines, len(job.operations)) == (1, 2)
    assert len(caught(solvers, rows["two_resources"], 1).counterexample.instance.capacities) == 3
    ((step,),) = [
        job.operations
        for job in caught(solvers, rows["two_choices"], 1).counterexample.instance.jobs
    ]
    assert step.durations == (2, 2, 1)


def test_waiting_and_overtaking_pay_exactly_where_the_solvers_without_them_fail():
    for problem, solver, outcome in (
        ("J||Cmax", solvers.never_waits, Outcome.WAITING_PAYS),
        ("F||Cmax", solvers.best_permutation, Outcome.OVERTAKING_PAYS),
    ):
        scope, dice, paid = Scope(problem, 2), SeededDice(0), 0
        for instance in (scope.fitted(small_case(dice, scope)) for _ in range(50)):
            ours = solve(instance)
            pays = solver(instance)[0] > ours.objective
            assert (outcome in outcomes_of(instance, ours)) == pays, instance
            paid += pays
        assert 5 <= paid <= 45


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_a_fault_that_takes_100_operations_is_found(seed):
    options = {"examples": 60, "shrink_time": 0, "seed": seed, "save": None}
    with pytest.raises(AuditError, match="crash: it raised IndexError"):
        audit(solvers.room_for_99_operations, "job-shop", **options)


@pytest.mark.parametrize(
    ("name", "problem"), [("active_schedules", "J||Cmax"), ("best_permutation", "F|prmu|Cmax")]
)
@pytest.mark.parametrize("examples", [40, pytest.param(600, marks=pytest.mark.slow)])
def test_a_right_enumeration_passes(name, problem, examples):
    report = audit(getattr(solvers, name), problem, examples=examples, max_jobs=4, save=None)
    assert report.examples == report.coverage.substantial == examples


@pytest.mark.slow
@pytest.mark.parametrize("problem", PAIRS, ids=lambda entry: entry.name)
def test_every_pair_passes_a_right_solver_and_a_sound_bound_and_fails_a_wrong_one(problem):
    def backwards(instance):
        jobs, arcs = instance.jobs[::-1], instance.precedences
        reordered = Instance(instance.problem, jobs, arcs, **settings_of(instance))
        return replace(solve(reordered, check=False), certificate=None)

    def one_too_many(instance):
        value = solve(instance, check=False).objective
        return "infeasible" if value is None else value + (len(instance) > 1)

    options = dict.fromkeys(("zero_durations", "fractions", "negative_tails"), True)
    options |= {"examples": 80, "max_jobs": 4, "max_value": 2**64, "save": None}
    assert audit(backwards, problem.name, **options).coverage.substantial >= 30
    audit(bound, problem.name, expect="lower-bound", **options)
    with pytest.raises(AuditError, match="wrong_answer") as failure:
        audit(one_too_many, problem.name, save=None)
    assert len(failure.value.report.counterexample.instance) == 2
