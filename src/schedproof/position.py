"""The cost of `common-due-date` as a function of when the schedule ends (Sourd's OPT(t))."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass
from operator import mul
from typing import NamedTuple

from schedproof.catalog.solving import require_instance
from schedproof.fast.position.common_due_date import scaled_due
from schedproof.fast.position.transfers import capped_sums, transfers
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, NumberLike, exact, ratio, simplest, text

__all__ = ["CurvePiece", "DueDateCurve", "due_date_curve"]


class CurvePiece(NamedTuple):
    """From `start` to `end`, the curve is value + slope * x + curvature * x^2 / 2 at start + x.

    The last piece goes on for ever, and its `end` is None.
    """

    start: Number
    end: Number | None
    value: Number
    slope: Number
    curvature: Number


@dataclass(frozen=True)
class DueDateCurve:
    """The least cost of running all the work without a pause so that it ends at a given time.

    Call it with any time from the total work on. It is convex, and exact.

    Attributes:
        pieces: Its quadratic pieces, in order of time.
        best_end: The latest end, up to the due date plus all the work, that has the least cost.
    """

    pieces: tuple[CurvePiece, ...]
    best_end: Number

    def __call__(self, end: NumberLike) -> Number:
        time, earliest = exact(end), self.pieces[0].start
        if time < earliest:
            raise InputError(f"the work cannot end before {text(earliest)}, found {text(time)}")
        piece = self.pieces[bisect_right(self.pieces, time, key=lambda piece: piece.start) - 1]
        elapsed = time - piece.start
        return simplest(piece.value + (piece.slope + ratio(piece.curvature * elapsed, 2)) * elapsed)


def due_date_curve(instance: Instance) -> DueDateCurve:
    """Trace the whole curve of a `common-due-date` instance, in O(n^2).

    >>> from schedproof import Job
    >>> jobs = [Job("a", 1, early=2, late=1)]
    >>> curve = due_date_curve(Instance("common-due-date", jobs, due=1))
    >>> curve(1), curve(2), curve.best_end, curve(curve.best_end)
    (1, Fraction(1, 2), Fraction(5, 3), Fraction(1, 3))
    """
    require_instance(instance)
    if instance.due is None:
        raise InputError(f"the curve belongs to common-due-date, but this is {instance.problem}")
    columns, due = instance.columns, scaled_due(instance)
    duration, early, late = columns.duration, columns.early, columns.late
    work = sum(duration)
    # Scaled pieces, from the right. First all the work is late.
    time, value = due + work, ratio(sum(map(mul, capped_sums(late, duration), duration)), 2)
    pieces = [CurvePiece(time, None, value, sum(map(mul, late, duration)), 0)]
    best_end = time
    for _, amount, marginal, growth in transfers(duration, early, late, due, to_minimum=False):
        if marginal < 0:
            best_end = time - min(amount, ratio(-marginal, growth))
        value += (marginal + ratio(growth * amount, 2)) * amount
        pieces.append(CurvePiece(time - amount, time, value, -marginal - growth * amount, growth))
        time -= amount
    if work < time:
        slope = -sum(map(mul, early, duration))
        pieces.append(CurvePiece(work, time, value - slope * (time - work), slope, 0))
    scale, unit = columns.scale, columns.slope_scale
    unscaled = (
        CurvePiece(
            ratio(start, scale),
            None if end is None else ratio(end, scale),
            ratio(height, unit * scale**2),
            ratio(rise, unit * scale),
            ratio(curvature, unit),
        )
        for start, end, height, rise, curvature in reversed(pieces)
    )
    return DueDateCurve(tuple(unscaled), ratio(best_end, scale))
