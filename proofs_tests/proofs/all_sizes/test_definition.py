"""The definition that the theorems speak of has the optima that the oracles find."""

from itertools import product

import pytest

from schedproof import solve
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.problems.registry import find_problem
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    is_feasible,
    is_instance,
)
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

TINY = Shape(
    2, 3, max_value=2, max_time=2, zero_durations=False, fractions=False, negative_tails=False
)


def timelines(instance):
    """Yield every way to put each job, or with preemption each unit of one, at a whole time."""
    columns, jobs = instance.columns, range(len(instance))
    parts = list(enumerate(columns.duration))
    if instance.definition.preemptive:
        parts = [(job, 1) for job, duration in parts for _ in range(duration)]
    machines = 1 if instance.problem == "cumulative" else min(instance.machines, 2)
    for places in product(product(range(columns.horizon), range(machines)), repeat=len(parts)):
        rows = sorted(
            (at, at + size, job, on) for (at, on), (job, size) in zip(places, parts, strict=True)
        )
        start, end, job, machine = zip(*rows, strict=True)
        first = [min(row[0] for row in rows if row[2] == own) for own in jobs]
        last = [max(row[1] for row in rows if row[2] == own) for own in jobs]
        yield Timeline(job, machine, start, end, first, last)


def is_tiny(instance):
    parts = sum(instance.columns.duration) if instance.definition.preemptive else len(instance)
    machines = 1 if instance.problem == "cumulative" else instance.machines
    return machines <= 2 and (instance.columns.horizon * machines) ** parts <= 1500


@pytest.mark.parametrize(
    "name", ["rpq-deadlines", "preemptive-deadlines", "delays", "parallel-rpq", "cumulative"]
)
def test_the_best_schedule_by_the_definition_is_the_oracle_s(name):
    dice, problem = SeededDice(name), find_problem(name)
    instances = [*filter(is_tiny, (draw_instance(dice, problem, TINY) for _ in range(40)))][:8]
    assert len(instances) == 8
    for instance in instances:
        columns = instance.columns
        machinery = Machinery(
            problem.preemptive, False, [], name == "cumulative", instance.machines
        )
        feasible = [plan for plan in timelines(instance) if is_feasible(columns, machinery, plan)]
        reached = (
            v
            for v in range(columns.magnitude + 1)
            if any(delivers_by(columns, plan, v) for plan in feasible)
        )
        assert is_instance(columns)
        assert next(reached, None) == solve(instance, method="oracle", check=False).objective
