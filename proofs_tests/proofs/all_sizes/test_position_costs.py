"""The position costs that the theorems speak of have the optima that the oracles find."""

from fractions import Fraction
from itertools import chain, combinations, product
from math import ceil, prod

import pytest

from schedproof import solve
from schedproof.checker.position.common_due_date import scaled_due
from schedproof.checker.position.curves import read_curves
from schedproof.checker.schedules import check_schedule
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.problems.registry import find_problem
from schedproof.proofs.all_sizes.contracts.basis.schedules import is_rival
from schedproof.proofs.all_sizes.contracts.position import costs
from schedproof.proofs.all_sizes.contracts.position.curves import are_curves
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

PROBLEMS = ["linear-position", "common-due-date", "two-machine-position", "slotted-position"]
TINY = Shape(2, 3, max_value=2, max_time=2, zero_durations=False, fractions=False)


def drawn(name, shape, count):
    dice = SeededDice(name)
    return (draw_instance(dice, find_problem(name), shape) for _ in range(count))


def cost_of(instance, plan):
    """Return the cost by the definition, in the instance's own units."""
    columns, pieces = instance.columns, len(plan.job)
    if instance.problem == "slotted-position":
        twice = costs.twice_curve_cost(read_curves(instance), plan, pieces)
    elif instance.problem == "common-due-date":
        twice = costs.twice_due_date_cost(columns, scaled_due(instance), plan, pieces)
    else:
        twice = costs.twice_linear_cost(columns.weight, plan, pieces)
    return Fraction(twice, 2 * columns.slope_scale * columns.scale**2)


def slots_of_each_job(instance):
    """List for each job every choice of slots and machines, up to a time that is late enough."""
    columns = instance.columns
    corners = [cost.points[-1][0] for cost in columns.cost]
    late = ceil(max(*columns.release, *columns.deadline, *corners, instance.due or 0))
    places = [*product(range(late + sum(columns.duration)), range(min(instance.machines, 2)))]
    return [[*combinations(places, duration)] for duration in columns.duration]


def is_tiny(instance):
    few = instance.machines <= 2 and sum(instance.columns.duration) <= 4
    return few and prod(map(len, slots_of_each_job(instance))) <= 700


def plans_in_slots(instance):
    for choice in product(*slots_of_each_job(instance)):
        rows = sorted((*place, job) for job, places in enumerate(choice) for place in places)
        start, machine, job = zip(*rows, strict=True)
        first, last = [own[0][0] for own in choice], [own[-1][0] + 1 for own in choice]
        yield Timeline(job, machine, start, [time + 1 for time in start], first, last)


@pytest.mark.parametrize("name", PROBLEMS)
def test_no_schedule_in_slots_beats_the_oracle_and_mostly_one_meets_it(name):
    """Only with a due date or two machines can an optimum need times between the integers."""
    instances, met = [*filter(is_tiny, drawn(name, TINY, 60))][:8], 0
    machinery = Machinery(True, False, [], False, 0)
    for instance in instances:
        rivals = [p for p in plans_in_slots(instance) if is_rival(instance.columns, machinery, p)]
        best = min((cost_of(instance, plan) for plan in rivals), default=None)
        optimum = solve(instance, method="oracle", check=False).objective
        assert all(map(costs.keeps_to_slots, rivals))
        assert best == optimum or best > optimum
        met += best == optimum
    assert len(instances) == 8
    assert met >= (8 if name in ("linear-position", "slotted-position") else 2)


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_oracle_s_schedule_costs_what_the_oracle_says(name):
    compared = 0
    for instance in drawn(name, Shape(1, 3, max_value=4, max_time=5), 12):
        answer = solve(instance, method="oracle", check=False)
        if answer.schedule is not None:
            assert cost_of(instance, check_schedule(instance, answer.schedule)) == answer.objective
            compared += 1
    assert compared >= 6


def test_the_area_under_a_curve_is_that_under_the_instance_s_cost():
    """All breakpoints are on sixths, so between two sixths a cost is its value in the middle."""
    instances = [*drawn("slotted-position", Shape(1, 3), 10)]
    curves = [*chain(*map(read_curves, instances))]
    given = chain(*(instance.columns.cost for instance in instances))
    assert are_curves(curves)
    assert sum(len(curve.corners) > 0 for curve in curves) >= 5
    for curve, cost in zip(curves, given, strict=True):
        assert all(6 * time % 1 == 0 for time, _ in cost.points)
        for first, past in [(-6, 1), (3, 20), (11, 90)]:
            middles = (cost(Fraction(2 * sixth + 1, 12)) for sixth in range(first, past))
            twice = costs.area_under(curve, Fraction(first, 6), Fraction(past, 6))
            assert twice == Fraction(sum(middles), 3)


def test_a_piece_between_the_integers_is_no_slot():
    half = Fraction(1, 2)
    assert not costs.keeps_to_slots(Timeline([0], [0], [half], [1], [half], [1]))
    assert not costs.keeps_to_slots(Timeline([0], [0], [0], [half], [0], [half]))
    assert costs.keeps_to_slots(Timeline([0], [0], [half], [half], [half], [half]))
