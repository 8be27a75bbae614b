"""The range of each variable.

A schedule that is shifted left gets no worse. It then has whole times, and ends by the horizon. So
if any schedule beats a bound, one does that gives every variable a whole value in its range.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

from schedproof.checker.nogoods.facts import (
    CONSTANT,
    COST,
    END,
    LATE,
    OBJECTIVE,
    START,
    SUM,
    TARDINESS,
    Facts,
    Meaning,
)
from schedproof.model.numbers import Number


class Bound(NamedTuple):
    """A value in the units of the facts, or infinity."""

    is_finite: bool
    value: Number


def ranges(facts: Facts, bound: Bound, horizon: int, meanings: Sequence[Meaning]) -> list[int]:
    """Return the least value of each view, in a schedule that is below the bound."""
    low = [0] * len(meanings)
    for variable in range(len(meanings) // 2):
        kind, first, _ = meanings[2 * variable]
        least, most = 0, 1
        if kind == START:
            least, most = facts.release[facts.job[first]], horizon
        elif kind == END:
            most = horizon
        elif kind == COST:
            most = largest_cost(facts, horizon, first)
        elif kind == OBJECTIVE:
            least, most = objective_range(facts, bound, horizon)
        elif kind == CONSTANT:
            most = 0
        low[2 * variable], low[2 * variable + 1] = least, -most
    return low


def horizon_of(facts: Facts) -> int:
    """Return the last release, plus each operation's longest duration and all delays."""
    horizon = 0
    for release in facts.release:
        if release > horizon:
            horizon = release
    for duration in facts.longest:
        horizon += duration
    for delay in facts.delay:
        horizon += delay
    return horizon


def largest_cost(facts: Facts, horizon: int, job: int) -> int:
    return 1 if facts.objective == LATE else max(0, horizon - facts.due[job])


def objective_range(facts: Facts, bound: Bound, horizon: int) -> tuple[int, int]:
    least = most = 0
    if facts.objective >= SUM:
        for job, weight in enumerate(facts.weight):
            most += weight * largest_cost(facts, horizon, job)
    else:
        found = facts.objective == TARDINESS
        for tail, counted in zip(facts.tail, facts.counted, strict=True):
            if counted and (tail > least or not found):
                least, found = tail, True
        if not found:
            return 0, 0  # the value is -inf, which is below any bound
        most = least + horizon
    return least, min(most, ceil(bound.value) - 1) if bound.is_finite else most
