"""The definition of a shop's schedule agrees with the schedule check, and with the oracles."""

from collections import Counter
from fractions import Fraction
from itertools import islice, product
from math import prod
from random import Random

import pytest

from schedproof import INFINITY, Schedule
from schedproof.checker.answers import schedule_value
from schedproof.checker.evidence import RejectionError
from schedproof.checker.nogoods.facts import facts_of, unit_of
from schedproof.checker.nogoods.ranges import horizon_of
from schedproof.model.clock import Clock
from schedproof.model.machines import number_machines
from schedproof.model.operations import operations_of
from schedproof.model.problems.shops import PAIRS
from schedproof.oracles.shops import real_times
from schedproof.proofs.all_sizes.contracts.shops.cases import plan_of
from schedproof.proofs.all_sizes.contracts.shops.earliest_ends import is_open_shop
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    has_value,
    is_feasible_plan,
    is_minus_infinity,
    is_shop,
)
from schedproof.proofs.all_sizes.contracts.shops.stages import has_routes
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance


def instances(problem, shape):
    dice = SeededDice(problem.name)
    return (draw_instance(dice, problem, shape) for _ in range(2000))


def value_of(operations, facts, plan):
    assert has_value(facts, plan)
    assert not any(has_value(facts, plan._replace(value=plan.value + off)) for off in (-1, 1))
    return -INFINITY if is_minus_infinity(facts) else Fraction(plan.value, unit_of(operations))


def checked_value(instance, operations, plan):
    machines = [modes[m].machine for modes, m in zip(operations.modes, plan.mode, strict=True)]
    if instance.definition.parsed.environment == "p":
        machines = number_machines(plan.start, plan.end)
    times = ([Fraction(t, operations.scale) for t in column] for column in (plan.start, plan.end))
    return schedule_value(instance, Schedule(zip(operations.names, machines, *times, strict=True)))


def test_the_check_accepts_exactly_the_feasible_plans_at_their_values():
    random, outcomes = Random(1), Counter()
    for problem in PAIRS:
        for instance in islice(instances(problem, Shape(2, 3, max_value=3)), 4):
            operations = operations_of(instance)
            facts = facts_of(operations)
            assert is_shop(facts)
            assert has_routes(facts) or is_open_shop(facts)
            for _ in range(12):
                mode = [random.randrange(len(own)) for own in facts.durations]
                start = [random.randint(0, 4 * horizon_of(facts)) for _ in mode]
                if random.random() < 0.7:
                    ranked = sorted(zip(facts.job, start, strict=True))
                    start = [time for _, time in ranked]
                plan = plan_of(facts, mode, [Fraction(time, 2) for time in start])
                try:
                    value = checked_value(instance, operations, plan)
                except RejectionError as rejection:
                    assert not is_feasible_plan(facts, plan), (instance, plan)
                    outcomes[rejection.rule] += 1
                else:
                    assert is_feasible_plan(facts, plan), (instance, plan)
                    assert value == value_of(operations, facts, plan), (instance, plan)
                    outcomes["accepted"] += 1
    rules = "accepted", "overlap", "capacity", "release", "deadline", "precedence", "permutation"
    assert all(outcomes[rule] for rule in rules), outcomes


def choices(facts):
    return [[*product(range(len(own)), range(horizon_of(facts) + 1))] for own in facts.durations]


def is_tiny(instance):
    return prod(map(len, choices(facts_of(operations_of(instance))))) <= 2500


@pytest.mark.slow
@pytest.mark.parametrize("problem", PAIRS, ids=lambda problem: problem.name)
def test_the_best_plan_by_the_definition_is_the_oracle_s(problem):
    tiny = [*islice(filter(is_tiny, instances(problem, Shape(2, 3, max_value=2, max_time=2))), 4)]
    assert len(tiny) == 4
    for instance in tiny:
        operations = operations_of(instance)
        facts = facts_of(operations)
        plans = (plan_of(facts, *zip(*each, strict=True)) for each in product(*choices(facts)))
        values = [value_of(operations, facts, p) for p in plans if is_feasible_plan(facts, p)]
        assert min(values, default=None) == real_times.solve(instance, Clock()).objective, instance
