"""The costs of `slotted-position` as lines between corners, and their integrals."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import floor
from typing import NamedTuple

from schedproof.checker.position.lists import count_up_to
from schedproof.checker.schedules import Timeline
from schedproof.model.costs import PiecewiseLinear
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio, simplest
from schedproof.model.problems import slots


class Curve(NamedTuple):
    """A cost that is `heights[i] + slopes[i] * t` between corner i - 1 and corner i.

    The corners increase. The first line has no start, and the last has no end.
    """

    corners: Sequence[Number]
    heights: Sequence[Number]
    slopes: Sequence[Number]


def read_curve(cost: PiecewiseLinear) -> Curve:
    points = cost.points
    slopes = [ratio(high - low, end - at) for (at, low), (end, high) in pairwise(points)] or [0]
    rows = zip(points, slopes, strict=False)
    heights = [simplest(value - slope * time) for (time, value), slope in rows]
    return Curve([time for time, _ in points[1:-1]], heights, slopes)


def read_curves(instance: Instance) -> list[Curve]:
    return [*map(read_curve, slots.curves(instance))]


def twice_integral(curve: Curve, start: Number, end: Number) -> Number:
    corners, heights, slopes = curve
    line = count_up_to(corners, start)
    area: Number = 0
    while start < end:
        past = corners[line] if line < len(corners) and corners[line] < end else end
        area += (past - start) * (2 * heights[line] + slopes[line] * (start + past))
        start, line = past, line + 1
    return area


def curve_costs(curves: Sequence[Curve], timeline: Timeline) -> list[Number]:
    """Twice the integral of its job's cost over each piece."""
    costs: list[Number] = []
    for job, start, end in zip(timeline.job, timeline.start, timeline.end, strict=True):
        costs.append(twice_integral(curves[job], start, end))
    return costs


def run_from(curve: Curve, slot: int, stop: int) -> tuple[int, Number, Number]:
    """Return where some slots whose costs are in step end, and twice their first cost and step."""
    line = count_up_to(curve.corners, slot)
    if line < len(curve.corners) and curve.corners[line] < stop:
        stop = max(slot + 1, floor(curve.corners[line]))
    return stop, twice_integral(curve, slot, slot + 1), 2 * curve.slopes[line]


def dips_below(curve: Curve, price: Number, start: Number, end: Number) -> bool:
    """Say whether a cost is below a price anywhere between two times."""
    corners, heights, slopes = curve
    for line in range(len(slopes)):
        first = max(start, corners[line - 1]) if line else start
        last = min(end, corners[line]) if line < len(corners) else end
        lowest = last if slopes[line] < 0 else first
        if first < last and heights[line] + slopes[line] * lowest < price:
            return True
    return False
