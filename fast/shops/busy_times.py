"""A bound on weighted ends or tardiness from one resource, by mean busy times.

An operation ends half its duration after the mean of the times at which it runs. Let the resource
serve one operation at a time with its whole capacity, and allow preemption: then highest weight
per work first minimises the weighted means (Goemans, 1996). Without heads this is Smith's rule,
and on identical machines the bound of Eastman, Even and Isaacs (1964). A tardiness is at least any
share of the lateness, and the shares are tuned by a few subgradient steps.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from schedproof.fast.resources.lower_bounds import Certified
from schedproof.model.certificate import Certificate
from schedproof.model.numbers import ratio
from schedproof.model.operations import Operations
from schedproof.model.shop import Shop, heads_and_tails

_PARTS = 32
_STEPS = (16, 8, 6, 4, 3, 2, 2, 1, 1, 0)
_MOST_USES_TO_TUNE = 20_000
_FINENESS = 2**20  # each term is rounded down to this part of a unit


class _Use(NamedTuple):
    """An operation on the resource. Its job is late by its mean busy time plus `offset` / 2."""

    operation: int
    head: int
    work: int
    weight: int
    offset: int
    least: int  # its job's tardiness if it never waits


def busy_times(operations: Operations, shop: Shop, ends: Sequence[int]) -> Iterator[Certified]:
    """Yield a bound for each resource of the `relaxation`, given each job's earliest end.

    O(n log n) a resource and a step. Weighted ends are weighted tardiness with due dates of 0.
    """
    job, duration, due = operations.job, shop.columns.duration, operations.due
    head, following = heads_and_tails(shop.columns)[0], [0] * len(job)
    for before, after in zip(reversed(operations.before), reversed(operations.after), strict=True):
        if job[before] == job[after]:
            following[before] = duration[after] + following[after]
    least = [max(0, end - date) for end, date in zip(ends, due, strict=True)]
    alone = sum(weight * late for weight, late in zip(operations.weight, least, strict=True))
    is_small = sum(len(resource.jobs) for resource in shop.resources) <= _MOST_USES_TO_TUNE
    steps = _STEPS if is_small and operations.objective == "sum_tardiness" else (0,)
    for number, (capacity, users, demands) in enumerate(shop.resources):
        last = {
            job[k]: (k, duration[k] * e)
            for k, e in zip(users, demands, strict=True)
            if duration[k] * e
        }
        uses = [
            _Use(k, head[k], work, weight, duration[k] + 2 * (following[k] - due[j]), least[j])
            for j, (k, work) in last.items()
            if (weight := operations.weight[j])
        ]
        if len(uses) > 1:
            gain, order = max(_tuned(uses, capacity, steps), key=lambda found: found[0])
            certificate = Certificate(
                kind="busy-times",
                resource=number,
                jobs=[operations.names[use.operation] for use, _ in order],
                shares=[share for _, share in order],
                parts=_PARTS,
            )
            yield Certified(
                ratio(alone + gain, operations.scale * operations.weight_scale), certificate
            )


def _tuned(
    uses: list[_Use], capacity: int, steps: Sequence[int]
) -> Iterator[tuple[int, list[tuple[_Use, int]]]]:
    """Yield what each choice of shares adds to the jobs' own least costs, and its order."""
    shares, shift = [_PARTS] * len(uses), 2 * max(use.work for use in uses).bit_length()
    unit = 2 * capacity * _FINENESS
    for step in steps:
        order = sorted(
            zip(uses, shares, strict=True),
            key=lambda row: -((row[0].weight * row[1] << shift) // row[0].work),
        )
        uses = [use for use, _ in order]
        gains = [
            moment * _FINENESS // use.work + unit // 2 * (use.offset - 2 * use.least)
            for use, moment in zip(uses, _moments(uses, capacity), strict=True)
        ]
        rows = list(zip(order, gains, strict=True))
        total = sum(use.weight * share * gain for (use, share), gain in rows)
        yield -(-total // (unit * _PARTS)), order
        shares = [
            min(max(share + (step if gain > 0 else -step), 0), _PARTS) for (_, share), gain in rows
        ]


def _moments(uses: Sequence[_Use], capacity: int) -> list[int]:
    """Serve by priority, in time multiplied by the capacity. Sum each use's end^2 - start^2."""
    arrivals = sorted(
        ((use.head * capacity, place) for place, use in enumerate(uses)), reverse=True
    )
    left, moments = [use.work for use in uses], [0] * len(uses)
    time, ready = 0, list[int]()
    while arrivals or ready:
        if not ready or (arrivals and arrivals[-1][0] <= time):
            opens, place = arrivals.pop()
            time = max(time, opens)
            heappush(ready, place)
            continue
        place = ready[0]
        until = min(time + left[place], arrivals[-1][0]) if arrivals else time + left[place]
        moments[place] += until * until - time * time
        left[place], time = left[place] - (until - time), until
        if not left[place]:
            heappop(ready)
    return moments
