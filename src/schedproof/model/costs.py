"""Cost functions of time."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from operator import itemgetter
from typing import TypeAlias

from schedproof.model.errors import InputError
from schedproof.model.numbers import (
    Extended,
    Number,
    NumberLike,
    describe,
    exact,
    extended,
    fields_repr,
    ratio,
    simplest,
    text,
)

Cost: TypeAlias = Callable[[Number], Extended]
CostLike: TypeAlias = Callable[[Number], NumberLike] | Iterable[Iterable[NumberLike]]


@dataclass(frozen=True, init=False)
class PiecewiseLinear:
    """A cost through the given (time, value) points, with the outer slopes continued.

    A single point is a constant.

    >>> PiecewiseLinear([(0, 0), (3, 1)])(4)
    Fraction(4, 3)
    """

    points: tuple[tuple[Number, Number], ...]

    def __init__(self, points: Iterable[Iterable[NumberLike]]) -> None:
        pairs = tuple(_point(point) for point in _items(points))
        if not pairs:
            raise InputError("needs at least one [time, value] breakpoint")
        for (earlier, _), (later, _) in pairwise(pairs):
            if later <= earlier:
                raise InputError(
                    f"breakpoint times must increase, but {text(later)} follows {text(earlier)}"
                )
        object.__setattr__(self, "points", pairs)

    def __repr__(self) -> str:
        return fields_repr(self, ["points"])

    def __call__(self, time: Number) -> Number:
        points = self.points
        if len(points) == 1:
            return points[0][1]
        index = bisect_right(points, time, 1, len(points) - 1, key=itemgetter(0))
        (left, low), (right, high) = points[index - 1], points[index]
        return simplest(low + ratio((high - low) * (time - left), right - left))


@dataclass(frozen=True)
class CallableCost:
    """A caller's function, with its values made exact."""

    function: Callable[[Number], NumberLike]

    def __call__(self, time: Number) -> Extended:
        try:
            return extended(self.function(time))
        except InputError as error:
            raise error.at(f"a cost function, at time {text(time)}") from None


def as_cost(value: object) -> Cost:
    """Read breakpoints or wrap a function."""
    if isinstance(value, PiecewiseLinear | CallableCost):
        return value
    return CallableCost(value) if callable(value) else PiecewiseLinear(_items(value))


def require_nondecreasing(cost: Cost, horizon: Number, scale: int) -> None:
    """Refuse a cost that falls. Breakpoints are decided; a function can only be sampled."""
    samples: Iterable[tuple[Number, Extended]]
    if isinstance(cost, PiecewiseLinear):
        samples = cost.points
    else:
        steps = max(1, min(64, int(horizon * scale)))
        times = [ratio(horizon * scale * step // steps, scale) for step in range(steps + 1)]
        samples = [(time, cost(time)) for time in times]
    for (earlier, high), (later, low) in pairwise(samples):
        if low < high:
            raise InputError(
                f"must not decrease, but falls from {text(high)} at time {text(earlier)} "
                f"to {text(low)} at time {text(later)}"
            )


def _items(value: object) -> list[Iterable[NumberLike]]:
    if isinstance(value, str | dict) or not isinstance(value, Iterable):
        raise InputError(f"expected breakpoints [[time, value], ...], found {describe(value)}")
    return list(value)


def _point(point: object) -> tuple[Number, Number]:
    pair = _items(point)
    if len(pair) != 2:
        raise InputError(f"a breakpoint is [time, value], but one has {len(pair)} entries")
    return exact(pair[0]), exact(pair[1])
