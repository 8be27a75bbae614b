"""The position-cost methods against the bracketing programs, at their edges, and in bulk."""

from collections import Counter
from fractions import Fraction

import pytest

from schedproof import Instance, Job, UndecidedError, check, solve
from schedproof.checker.answers import schedule_value
from schedproof.fast.engine.choice import forced_engine
from schedproof.model.clock import Clock
from schedproof.model.problems.registry import find_problem
from schedproof.oracles.modelling import quadratic
from schedproof.oracles.position.time_grid import bracket
from schedproof.oracles.position.transportation import is_cheapest
from schedproof.oracles.position.two_machines import whole_program
from schedproof.testing.dice import SeededDice
from schedproof.testing.differential import compare_methods
from schedproof.testing.drafts import Shape
from schedproof.testing.families import position
from schedproof.testing.families.position import due_date_case, two_machine_case
from schedproof.testing.generators import draw_instance

CONTINUOUS = ["linear-position", "common-due-date", "two-machine-position"]


def drawn(problem, shape, count):
    return (draw_instance(SeededDice(seed), find_problem(problem), shape) for seed in range(count))


@pytest.mark.parametrize("problem", CONTINUOUS)
def test_the_grid_brackets_the_optimum_ever_closer(problem):
    for instance in drawn(problem, Shape(2, 4, 3, fractions=False), 8):
        optimum, (lower, upper) = solve(instance).objective, (float("-inf"), float("inf"))
        load = sum(
            job.duration * (job.weight if instance.due is None else max(job.early, job.late))
            for job in instance.jobs
        )
        for refinement in (1, 2, 6):
            finer = bracket(instance, refinement, Clock())
            assert lower <= finer.lower <= optimum <= finer.upper <= upper
            assert schedule_value(instance, finer.schedule) == finer.upper
            lower, upper, _ = finer
            assert 2 * refinement * (upper - lower) <= load


@pytest.mark.parametrize(
    ("instance", "refinement"),
    [
        (due_date_case([1, 1], [1, 3], [2, 3], "1/2"), 3),
        (two_machine_case([1, 1, 1], [3, 2, 1]), 4),
    ],
)
def test_only_a_grid_that_holds_the_optimum_reaches_it(instance, refinement):
    coarse, fine = (bracket(instance, parts, Clock()).upper for parts in (1, refinement))
    assert coarse > fine == solve(instance).objective


def test_a_wrong_transport_is_not_confirmed():
    costs = {(0, 0): 1, (0, 1): 2, (0, 2): 9, (1, 0): 1, (1, 1): 5}
    assert is_cheapest([(0, 1), (1, 0)], [1, 1], costs, 1)
    for wrong in ([(0, 0), (1, 1)], [(0, 2), (1, 0)], [(0, 0), (1, 0)], [(1, 0)]):
        assert not is_cheapest(wrong, [1, 1], costs, 1)


def test_unsorted_slopes_make_a_program_that_the_oracle_refuses():
    instance = two_machine_case([1, 1, 1, 1], [1, 1, 2, 1])
    with pytest.raises(UndecidedError, match="not convex"):
        quadratic.minimum(whole_program(instance, instance.jobs), Clock())
    assert not quadratic.is_semidefinite([[0, 1], [1, 5]])


def test_a_wrong_point_from_z3_is_not_confirmed(monkeypatch):
    monkeypatch.setattr(quadratic, "value_of", lambda *_: 0)
    instance = two_machine_case([1, 1, 1], [3, 2, 1])
    with pytest.raises(UndecidedError, match="fails the optimality conditions"):
        quadratic.minimum(whole_program(instance, instance.jobs), Clock())


@pytest.mark.parametrize("problem", position.HARD)
def test_hard_and_aimed_instances(problem):
    aimed = position.AIMED.get(problem, ())
    drafts = [draw(SeededDice(seed), Shape(1, 10, 5)) for draw in aimed for seed in range(150)]
    for instance in [*position.HARD[problem], *drafts]:
        assert compare_methods(instance, with_oracles=False)["fast"].status == "optimal"


def test_the_known_family_is_right():
    for count in (1, 2, 40):
        instance, answer = position.KNOWN["common-due-date"]["halves"](SeededDice(count), count)
        assert check(instance, answer)


def test_slotted_instances_reach_every_shape_and_are_all_certified():
    seen = Counter()
    for instance in drawn("slotted-position", Shape(2, 9, 5), 200):
        answer, costs = solve(instance), [job.cost.points for job in instance.jobs]
        seen[answer.status] += 1
        seen["crowded"] += len(answer.certificate.get("jobs", ())) > 1
        seen["falls at the end"] += any(points[-1][1] < points[-2:][0][1] for points in costs)
        seen["bends in a slot"] += any(time % 1 for points in costs for time, _ in points)
        seen["preempted"] += bool(answer.schedule and answer.schedule.preemptions)
    assert min(seen.values()) >= 8, seen


def test_due_dates_reach_every_algorithm():
    seen = Counter()
    for instance in drawn("common-due-date", Shape(3, 6), 100):
        slopes = sorted((job.early, -job.late) for job in instance.jobs if job.duration)
        agreeable = [late for _, late in slopes] == sorted(late for _, late in slopes)
        symmetric = all(early == -late for early, late in slopes)
        seen["agreeable" if agreeable else "symmetric" if symmetric else "general"] += 1
    assert len(seen) == 3
    assert min(seen.values()) >= 8, seen


@pytest.mark.parametrize("bits", range(14, 66, 3))
def test_compiled_runs_are_exact_on_both_sides_of_the_guard(bits):
    near = [2**bits - step for step in (1, 7, 2**bits // 3, 2**bits // 2, 2**bits - 5)]
    fields = {"duration": near[::-1], "weight": near}
    costs = [[(0, value), (1, -value), (9, value)] for value in near]
    for instance in (
        Instance.from_columns("linear-position", release=near, **fields),
        Instance.from_columns("two-machine-position", **fields),
        Instance.from_columns("slotted-position", duration=[2, 1, 3, 1, 2], cost=costs, machines=2),
    ):
        with forced_engine("compiled"):
            assert solve(instance).status == "optimal"


@pytest.mark.parametrize("method", ["fast", "reference"])
def test_the_exponential_family_stays_cheap(method):
    answer = solve(position.exponential_family(60), method=method)
    assert answer.schedule.preemptions <= 29


def test_a_time_limit_stops_a_large_slotted_instance():
    jobs = [Job(name, 9, cost=[(0, 0), (1, Fraction(name))]) for name in range(200)]
    with forced_engine("compiled"):
        assert solve(Instance("slotted-position", jobs), time_limit=0).status == "unknown"
