"""The cases of an audit, stage by stage."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count

from schedproof.model.instance import Instance, altered
from schedproof.model.problems.registry import family_of, find_problem
from schedproof.testing.aims import draw_aimed, family_generators
from schedproof.testing.auditing.outcomes.steering import at_every_edge, steered
from schedproof.testing.auditing.scope import Scope
from schedproof.testing.auditing.shop_cases import large_shops, small_shop
from schedproof.testing.dice import Dice, SeededDice, one_in, pick
from schedproof.testing.families import hard_instances
from schedproof.testing.generators import draw_instance
from schedproof.testing.properties import sample
from schedproof.testing.sketches import sketch_of

# Where integer types end, floats lose units, and hand-written infinities stand.
_THRESHOLDS = (10**4, 2**15, 10**5, 10**6, 10**7, 10**8, 10**9, 2**30, 2**31, 2**32, 2**53, 2**62)
_SMALL = 14
_BY_HYPOTHESIS, _BY_SEED = 15, 185


def known_cases(scope: Scope) -> Iterator[Instance]:
    """Yield one job, instances that have caught solvers, edge outcomes and very large numbers."""
    plain = replace(scope, zero_durations=False, fractions=False, negative_tails=False)
    one = draw_instance(SeededDice(0), scope.problem, plain.shape(1, 1, 2))
    yield one
    yield from hard_instances(scope.problem)
    yield from _borrowed(scope)
    dice = SeededDice(1)
    pair = draw_instance(dice, scope.problem, plain.shape(2, 2, 3))
    yield from at_every_edge(dice, scope, pair)
    sizes = [value + 1 for value in _THRESHOLDS if value < scope.max_value]
    for value in (*sizes, scope.max_value):
        for jobs, field in ((1, "duration"), (2, "duration"), (1, "release"), (1, "tail")):
            sketch = sketch_of(one).keeping([0] * max(jobs, scope.min_jobs))
            slots = [slot for slot in sketch.slots() if slot.field.removesuffix("s") == field]
            for slot in slots[: len(slots) * jobs // sketch.count]:
                slot.holder[slot.place] = value
            if slots and (instance := sketch.build()) is not None:
                yield instance


def _borrowed(scope: Scope) -> Iterator[Instance]:
    """A flow shop in which overtaking pays is a hard job shop too."""
    if scope.problem.name == "job-shop":
        flow_shops = hard_instances(find_problem("permutation-flow-shop"))
        yield from (altered(instance, "job-shop") for instance in flow_shops)


def small_case(dice: Dice, scope: Scope, least: int = 2, most: int = _SMALL) -> Instance:
    """Draw a few jobs, and steer some of the cases towards an outcome."""
    instance = _few_jobs(dice, scope, least, most)
    return steered(dice, scope, instance) if one_in(dice, 3) else instance


def _few_jobs(dice: Dice, scope: Scope, least: int, most: int) -> Instance:
    """The values are mostly low enough to tie."""
    value = pick(dice, (3, 5, 9, 9, 20, 100))
    if scope.max_value > 1000 and one_in(dice, 3):
        value = scope.max_value
    if family_of(scope.problem) == "shops":
        return small_shop(dice, scope, least, most, value)
    generators = family_generators(scope.problem)
    if generators and one_in(dice, 3):
        jobs = min(most, pick(dice, (6, 8, 10, 12, _SMALL)))
        return pick(dice, generators)(dice, scope.shape(min(least, jobs), jobs, value))
    jobs = max(least, min(most, pick(dice, (3, 4, 5, 6, 6, 8, 10))))
    time = pick(dice, (None, None, value * jobs // 2 + 1)) if value <= 100 else None
    return draw_aimed(dice, scope.problem, scope.shape(least, jobs, value, time))


def small_cases(scope: Scope, seed: int) -> Iterator[Instance]:
    """Alternate between Hypothesis, which repeats and splices parts of cases, and plain draws.

    A plain draw costs about a tenth as much, and spreads more evenly.
    """
    for batch in count():
        dice = SeededDice(f"{seed}/small/{batch}")
        for number in range(_BY_SEED):
            if number == _BY_HYPOTHESIS:
                inner_seed = dice.integer(0, 2**32)
                yield from sample(lambda inner: small_case(inner, scope), number, inner_seed)
            yield small_case(dice, scope)


def has_large_cases(scope: Scope) -> bool:
    return scope.max_jobs > (9 if "operations" in scope.problem.fields else 10)


def large_cases(
    scope: Scope, seed: int, ceiling: Callable[[], int], unsettled: Callable[[], int] | None = None
) -> Iterator[Instance]:
    """Sweep the sizes again and again. `unsettled` counts the cases that were too hard for us."""
    dice, shops = SeededDice(f"{seed}/large"), family_of(scope.problem) == "shops"
    for instance in large_shops(dice, scope, unsettled) if shops else _sweep(dice, scope, ceiling):
        yield steered(dice, scope, instance) if one_in(dice, 4) else instance


def _sweep(dice: Dice, scope: Scope, ceiling: Callable[[], int]) -> Iterator[Instance]:
    """Grow up to `ceiling()` jobs, in the style of Carlier's family."""
    jobs = 0
    while True:
        most = ceiling()
        jobs = min(most, 2 * jobs - dice.integer(0, jobs // 2) if 0 < jobs < most else _SMALL + 1)
        longest = max(2, min(pick(dice, (5, 50, 50)), 3 * scope.max_value // jobs))
        latest = 1 + jobs * longest * dice.integer(2, 10) // 20
        shape = scope.shape(jobs, jobs, longest, latest)
        if scope.max_value > 10**6 and one_in(dice, 4):
            shape = scope.shape(jobs, jobs, scope.max_value)
        yield draw_aimed(dice, scope.problem, shape)


def task_count(instance: Instance) -> int:
    """Count a shop's operations, or the jobs of any other instance."""
    return sum(map(len, instance.columns.routes)) or len(instance)
