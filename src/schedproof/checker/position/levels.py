"""Finding the scale and the levels at which the bound of `slotted-position` is exact.

Any other positive scale, and any levels of 0 or more, would give a bound too, but a weaker one.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappush, heapreplace
from itertools import count
from math import ceil, lcm
from typing import NamedTuple

from schedproof.checker.position.curves import Curve, run_from
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number, ratio

# How much larger or finer than the costs a price may be. It bounds the checker's memory.
_LEEWAY = 2**256


class Run(NamedTuple):
    """Slots of one job whose costs are in step, with twice the first cost and twice the step."""

    job: int
    first: int
    past: int
    cost: Number
    step: Number


def runs_of(columns: Columns, curves: Sequence[Curve], stops: Sequence[int]) -> Iterator[Run]:
    for job, (slot, stop) in enumerate(zip(columns.release, stops, strict=True)):
        while columns.duration[job] and slot < stop:
            yield (run := Run(job, slot, *run_from(curves[job], slot, stop)))
            slot = run.past


def common_scale(runs: Sequence[Run], prices: Sequence[Number]) -> tuple[int, int | None]:
    """Return a factor that makes all savings whole, and the first job whose price is too long."""
    sizes = [(ratio(run.cost, 2), ratio(run.step, 2)) for run in runs]
    scale = lcm(*{value.denominator for size in sizes for value in size})
    largest = max((ceil(max(cost, -cost) + max(step, -step)) for cost, step in sizes), default=0)
    finest, dearest = scale * _LEEWAY, (largest + 1) * _LEEWAY
    for job, price in enumerate(prices):
        scale = lcm(scale, price.denominator)
        if scale > finest or not -dearest <= price <= dearest:
            return scale, job
    return scale, None


def best_levels(
    runs: Sequence[Run], prices: Sequence[Number], scale: int, machines: int, slots: int
) -> list[int]:
    """Return for each slot the m-th largest positive saving, times 2 * scale, or else 0."""
    levels = [0] * slots
    best: list[list[int]] = [[] for _ in levels]
    for job, first, past, cost, step in runs:
        opening, rise = int((2 * prices[job] - cost) * scale), int(-step * scale)
        for slot, gain in zip(range(first, past), count(opening, rise), strict=False):
            if gain > levels[slot]:
                kept = best[slot]
                (heappush if len(kept) < machines else heapreplace)(kept, gain)
                if len(kept) == machines:
                    levels[slot] = kept[0]
            elif gain <= 0 and rise <= 0:
                break
    return levels
