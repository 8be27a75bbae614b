"""The objective and the certificates of `slotted-position`. Its times are never scaled."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from heapq import heappush, heapreplace
from itertools import count, pairwise
from math import ceil, floor, lcm
from operator import itemgetter

from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.position.prices import dual_bound, read_prices
from schedproof.checker.reading import fields, malformed, positions, read_jobs
from schedproof.checker.reasons import name_jobs
from schedproof.checker.schedules import Timeline
from schedproof.model.certificate import Certificate
from schedproof.model.costs import PiecewiseLinear
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Number, ratio, text
from schedproof.model.problems.slots import curves, useful_windows
from schedproof.model.sums import exact_sum

# How much larger or finer than the costs a price may be. It bounds the checker's memory.
_LEEWAY = 2**256


def _corners(curve: PiecewiseLinear, start: Number, end: Number) -> list[Number]:
    """Return two times, and the breakpoints between them."""
    first = bisect_right(curve.points, start, key=itemgetter(0))
    last = bisect_left(curve.points, end, key=itemgetter(0))
    return [start, *(time for time, _ in curve.points[first:last]), end]


def _integral(curve: PiecewiseLinear, start: Number, end: Number) -> Number:
    spans = pairwise(_corners(curve, start, end))
    return ratio(sum((right - left) * (curve(left) + curve(right)) for left, right in spans), 2)


def objective(instance: Instance, timeline: Timeline) -> Number:
    """The integral of each job's cost over its pieces, which must begin and end at integers."""
    pieces = [piece for piece in zip(*timeline[:4], strict=True) if piece[2] < piece[3]]
    # Two pieces that touch on one machine are one piece.
    starts = {(job, machine, start) for job, machine, start, _ in pieces if start % 1}
    ends = {(job, machine, end) for job, machine, _, end in pieces if end % 1}
    if starts != ends:
        job, _, time = min(starts ^ ends)
        detail = f"job {instance.ids[job]!r} starts or stops at {text(time)}, not at an integer"
        raise RejectionError("slot", detail)
    costs = curves(instance)
    return exact_sum(_integral(costs[job], start, end) for job, _, start, end in pieces)


def _runs(curve: PiecewiseLinear, window: range) -> Iterator[tuple[range, Number, Number]]:
    """Cut a window into slots whose costs are in step, each run with its first cost and step."""
    corners = _corners(curve, window.start, window.stop)
    for start, end in pairwise(sorted({*map(floor, corners), *map(ceil, corners)})):
        step = ratio(curve(end) - curve(start), end - start)
        yield range(start, end), _integral(curve, start, start + 1), step


def _require_no_later_saving(instance: Instance, job: int, start: int, price: Number) -> None:
    """From `start` to its deadline, or for ever, a job must cost at least its price."""
    columns, curve = instance.columns, curves(instance)[job]
    # Without a deadline, the model has made sure that the last stretch does not fall.
    end = (
        columns.deadline[job] if columns.has_deadline[job] else max(start, curve.points[-1][0]) + 1
    )
    if start < end and min(map(curve, _corners(curve, start, end))) < price:
        detail = f"job {instance.ids[job]!r} is priced above its cost after time {start}"
        raise RejectionError("prices", detail)


def prices(instance: Instance, certificate: Certificate) -> Proof:
    """The saving is the sum, over the slots, of the m largest positive values of price - cost.

    O(n T log m) for a horizon T. The windows only say where to look, and are not trusted.
    """
    prices, windows = read_prices(instance, certificate), useful_windows(instance)
    runs: list[tuple[int, range, Number, Number]] = []
    for job, (curve, window) in enumerate(zip(curves(instance), windows, strict=True)):
        if instance.columns.duration[job]:
            _require_no_later_saving(
                instance, job, max(window.stop, instance.columns.release[job]), prices[job]
            )
            runs += [(job, *run) for run in _runs(curve, window)]
    scale = lcm(*{value.denominator for run in runs for value in run[2:]})
    largest = max(
        (ceil(max(cost, -cost) + max(step, -step)) for _, _, cost, step in runs), default=0
    )
    finest, dearest = scale * _LEEWAY, (largest + 1) * _LEEWAY
    for job, price in enumerate(prices):
        scale = lcm(scale, price.denominator)
        if scale > finest or not -dearest <= price <= dearest:
            raise malformed(f"prices[{job}]", "has far more digits than the costs call for")
    best: list[list[int]] = [[] for _ in range(max(window.stop for window in windows))]
    for job, slots, cost, step in runs:
        savings = count(int((prices[job] - cost) * scale), int(-step * scale))
        for kept, saving in zip(best[slots.start : slots.stop], savings, strict=False):
            if saving > 0:
                if len(kept) < instance.machines:
                    heappush(kept, saving)
                elif saving > kept[0]:
                    heapreplace(kept, saving)
    return dual_bound(instance, prices, ratio(sum(map(sum, best)), scale))


def overload(instance: Instance, certificate: Certificate) -> Proof:
    """Prove that some jobs hold more work than the machines can give them, in O(n log n)."""
    (listed,) = fields(certificate, "jobs")
    jobs, columns = read_jobs(listed, "jobs", positions(instance)), instance.columns
    changes = Counter[int]()
    for job in jobs:
        if not columns.has_deadline[job]:
            raise RejectionError("overload", f"job {instance.ids[job]!r} has no deadline")
        if columns.deadline[job] < columns.release[job]:
            return Proof(INFINITY, f"job {instance.ids[job]} is due before it is released")
        changes[columns.release[job]] += 1
        changes[columns.deadline[job]] -= 1
    room = available = 0
    for start, end in pairwise(sorted(changes)):
        available += changes[start]
        room += (end - start) * min(available, instance.machines)
    work = sum(columns.duration[job] for job in jobs)
    account = (
        f"the work of {name_jobs(instance, jobs)} is {text(work)}, and between releases and "
        f"deadlines the machines can do {text(room)} of it"
    )
    if work <= room:
        raise RejectionError("overload", f"{account}, which is enough")
    return Proof(INFINITY, account)
