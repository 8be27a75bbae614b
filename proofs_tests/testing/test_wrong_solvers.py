"""An audit catches every wrong solver on every seed, and raises no false alarm."""

import runpy
from dataclasses import replace
from itertools import permutations
from pathlib import Path
from random import Random
from types import SimpleNamespace

import pytest
from catching import caught
from problem_lists import every_problem

from schedproof import Instance, Job, bound, solve, tighten
from schedproof.fast.engine.choice import forced_engine
from schedproof.model.instance import settings_of
from schedproof.testing import AuditError, audit
from schedproof.testing.auditing import cases

solvers = SimpleNamespace(**runpy.run_path(str(Path(__file__).with_name("wrong_solvers.py"))))


@pytest.fixture(autouse=True)
def _nothing_compiled():
    with forced_engine("interpreted"):
        yield


def rpq(problem, rows):
    return Instance(problem, [Job(k, p, release=r, tail=q) for k, (r, p, q) in enumerate(rows, 1)])


@pytest.mark.parametrize("seeds", [range(2), pytest.param(range(2, 10), marks=pytest.mark.slow)])
@pytest.mark.parametrize("row", solvers.WRONG, ids=lambda row: f"{row[0]}-{row[1]}")
def test_a_wrong_solver_is_caught_on_ten_seeds(row, seeds):
    for seed in seeds:
        caught(solvers, row, seed)


@pytest.mark.parametrize("row", solvers.WRONG[:7], ids=lambda row: row[0])
@pytest.mark.slow
def test_the_public_faults_are_found_by_the_generators_alone(row, monkeypatch):
    monkeypatch.setattr(cases, "known_cases", lambda scope: [])
    monkeypatch.setattr("schedproof.testing.auditing.search.grids", lambda *_: [])
    for seed in range(10):
        assert caught(solvers, row, seed).coverage.stages.keys() == {"small"}


@pytest.mark.parametrize(
    ("name", "problem", "rows", "wrong", "right"),
    [
        ("interrupts_twice", "preemptive-rpq", [(1, 1, 1), (1, 1, 1), (0, 3, 0)], 4, 5),
        ("forgets_empty_jobs", "preemptive-rpq", [(0, 1, 0), (3, 0, 5)], 1, 8),
        ("unsound_elimination", "rpq", [(0, 3, 1), (0, 2, 2), (0, 2, 0), (3, 1, 3)], 9, 8),
        ("bound_as_optimum", "rpq", [(1, 1, 1), (0, 2, 0)], 3, 4),
        ("never_early", "rpq", [(0, 1, -5), (0, 1, -2)], 0, -1),
        ("small_infinity", "rpq", [(0, 10**7, 0)], 9999999, 10**7),
        ("sums_in_32_bits", "rpq", [(0, 2**30, 0)] * 2, -(2**31), 2**31),
    ],
)
def test_the_faults_are_those_seen_in_public_code(name, problem, rows, wrong, right):
    instance = rpq(problem, rows)
    assert (getattr(solvers, name)(instance), solve(instance).objective) == (wrong, right)


@every_problem
def test_every_problem_passes_a_right_solver_and_fails_a_wrong_one(problem):
    def backwards(instance):
        """The jobs in another order give other tie-breaks."""
        reordered = Instance(
            instance.problem, instance.jobs[::-1], instance.precedences, **settings_of(instance)
        )
        return replace(solve(reordered, check=False), certificate=None)

    def one_too_many(instance):
        value = solve(instance, check=False).objective
        return "infeasible" if value is None else value + (len(instance) > 1)

    switches = dict.fromkeys(("zero_durations", "fractions", "negative_tails"), True)
    report = audit(backwards, problem.name, examples=40, max_jobs=6, save=None, **switches)
    assert (report.examples, report.coverage.substantial >= 10) == (40, True)
    with pytest.raises(AuditError, match="wrong_answer") as failure:
        audit(one_too_many, problem.name, save=None)
    assert len(failure.value.report.counterexample.instance) == 2


def test_branch_and_bound_with_the_sound_rule_passes():
    audit(solvers.sound_elimination, "rpq", examples=400, max_jobs=12, save=None)


def test_the_last_of_the_best_orders_passes():
    def enumerate_orders(instance):
        def value(order):
            time = worst = 0
            for job in order:
                time = max(time, job.release) + job.duration
                worst = max(worst, time + job.tail)
            return worst

        best = min(reversed(list(permutations(instance.jobs))), key=value)
        return value(best), [job.id for job in best]

    audit(enumerate_orders, "rpq", examples=200, max_jobs=5, save=None)


@pytest.mark.parametrize("zero_durations", [False, True])
@pytest.mark.parametrize("with_order", [False, True])
def test_schrage_passes_with_random_tie_breaks(with_order, zero_durations):
    random = Random(0)

    def schrage(instance):
        jobs = solvers.rows(instance)
        placed = solvers.greedy(jobs, lambda job: (job[2], random.random()))
        return solvers.makespan(jobs, placed), [job for job, _ in placed] if with_order else None

    options = {"zero_durations": zero_durations, "examples": 300, "max_jobs": 30, "save": None}
    assert audit(schrage, "rpq", expect="jackson", **options).examples == 300


@pytest.mark.parametrize("problem", ["rpq", "rpq-deadlines"])
def test_sound_windows_pass(problem):
    options = {"examples": 120, "max_jobs": 6, "fractions": True, "save": None}
    report = audit(solvers.pairwise_windows, problem, expect="windows", **options)
    assert report.coverage.substantial > 30


@pytest.mark.parametrize("problem", ["rpq", "parallel-rpq", "cumulative"])
def test_our_own_bounds_and_windows_pass(problem):
    options = {"examples": 60, "max_jobs": 6, "zero_durations": True, "save": None}
    audit(bound, problem, expect="lower-bound", **options)
    assert audit(tighten, problem, expect="windows", **options).coverage.substantial >= 5


def test_a_sound_bound_passes():
    audit(solvers.bound_as_optimum, "rpq", expect="lower-bound", examples=100, save=None)
