"""The generators reach the shapes that the differential tests count on."""

from collections import Counter

import pytest
from hypothesis import find, settings

from schedproof import INFINITY, solve
from schedproof.model.instance import altered
from schedproof.model.problems.registry import all_problems, find_problem
from schedproof.testing import instances
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance


def infeasible_by_one_unit(instance):
    if solve(instance).status != "infeasible":
        return False
    later = [None if job.deadline is None else job.deadline + 1 for job in instance.jobs]
    return solve(altered(instance, deadline=later)).status == "optimal"


SHAPES = {
    "no jobs": lambda instance: not instance.jobs,
    "tied releases": lambda instance: len({job.release for job in instance.jobs}) < len(instance),
    "tied tails": lambda instance: len({job.tail for job in instance.jobs}) < len(instance),
    "zero duration": lambda instance: any(job.duration == 0 for job in instance.jobs),
    "negative tail": lambda instance: any(-INFINITY < job.tail < 0 for job in instance.jobs),
    "-inf tail": lambda instance: any(job.tail == -INFINITY for job in instance.jobs),
    "fractions": lambda instance: instance.columns.scale > 1,
    "arcs": lambda instance: len(instance.precedences) > 1,
    "past 2^64": lambda instance: any(job.duration > 2**64 for job in instance.jobs),
    "infeasible by one unit": infeasible_by_one_unit,
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.slow
def test_hypothesis_reaches(shape):
    strategy = instances("preemptive-deadlines", max_value=2**72 if "2^64" in shape else 9)
    found = find(strategy, SHAPES[shape], settings=settings(max_examples=300))
    assert len(found) <= 3, "it should also shrink"


@pytest.mark.parametrize("name", ["deadlines", "preemptive-deadlines", "rpq-deadlines"])
def test_deadlines_are_often_tight_and_often_met(name):
    drawn = [draw_instance(SeededDice(seed), find_problem(name), Shape()) for seed in range(200)]
    assert sum(map(infeasible_by_one_unit, drawn)) >= 10
    assert Counter(solve(instance).status for instance in drawn)["optimal"] >= 80


@pytest.mark.parametrize("problem", all_problems(), ids=lambda entry: entry.name)
def test_switches_are_obeyed(problem):
    plain = Shape(2, 5, 9, None, zero_durations=False, fractions=False, negative_tails=False)
    for seed in range(30):
        instance = draw_instance(SeededDice(seed), problem, plain)
        assert 2 <= len(instance) <= 5
        assert instance.columns.scale == 1
        assert all(job.duration > 0 and job.tail >= 0 for job in instance.jobs)
