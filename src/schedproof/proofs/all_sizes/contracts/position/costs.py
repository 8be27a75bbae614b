"""The definition of a schedule's position cost: the integral of each job's cost over its pieces.

Every cost is doubled, which spares a division.
"""

from collections.abc import Sequence
from math import floor

from schedproof.checker.position.curves import Curve
from schedproof.checker.timelines import Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.schedules import length
from schedproof.proofs.all_sizes.contracts.position.totals import product
from schedproof.proofs.all_sizes.language import definition, opaque, summation


@opaque
def twice_area(height: Number, slope: Number, start: Number, end: Number) -> Number:
    """Twice the integral of height + slope * t: a trapezium."""
    return (end - start) * ((height + slope * start) + (height + slope * end))


@definition
def linear_cost_of(weight: Sequence[int], plan: Timeline, piece: int) -> Number:
    return twice_area(0, weight[plan.job[piece]], plan.start[piece], plan.end[piece])


@definition
def due_date_cost_of(columns: Columns, due: Number, plan: Timeline, piece: int) -> Number:
    """The early part, measured backwards from the due date, and the late part."""
    return twice_area(
        0,
        columns.early[plan.job[piece]],
        max(0, due - plan.end[piece]),
        max(0, due - plan.start[piece]),
    ) + twice_area(
        0,
        columns.late[plan.job[piece]],
        max(0, plan.start[piece] - due),
        max(0, plan.end[piece] - due),
    )


@definition
def on_line(curve: Curve, line: int, time: Number) -> Number:
    """The nearest time at which a curve follows one of its lines."""
    return (
        curve.corners[line - 1]
        if line > 0 and time < curve.corners[line - 1]
        else curve.corners[line]
        if line < len(curve.corners) and time > curve.corners[line]
        else time
    )


@summation
def area_of_lines(curve: Curve, start: Number, end: Number, lines: int) -> Number:
    return sum(
        twice_area(
            curve.heights[i], curve.slopes[i], on_line(curve, i, start), on_line(curve, i, end)
        )
        for i in range(lines)
        if on_line(curve, i, start) < on_line(curve, i, end)
    )


@definition
def area_under(curve: Curve, start: Number, end: Number) -> Number:
    return area_of_lines(curve, start, end, len(curve.slopes))


@definition
def curve_cost_of(curves: Sequence[Curve], plan: Timeline, piece: int) -> Number:
    return area_under(curves[plan.job[piece]], plan.start[piece], plan.end[piece])


@definition
def keeps_to_slots(plan: Timeline) -> bool:
    """Every piece begins and ends at an integer, unless it is empty."""
    return all(
        plan.start[k] == floor(plan.start[k]) and plan.end[k] == floor(plan.end[k])
        for k in range(len(plan.job))
        if length(plan, k) > 0
    )


@summation
def twice_curve_cost(curves: Sequence[Curve], plan: Timeline, pieces: int) -> Number:
    return sum(curve_cost_of(curves, plan, k) for k in range(pieces))


@summation
def twice_linear_cost(weight: Sequence[int], plan: Timeline, pieces: int) -> Number:
    return sum(linear_cost_of(weight, plan, k) for k in range(pieces))


@summation
def twice_due_date_cost(columns: Columns, due: Number, plan: Timeline, pieces: int) -> Number:
    return sum(due_date_cost_of(columns, due, plan, k) for k in range(pieces))


@summation
def worth(prices: Sequence[Number], duration: Sequence[int], jobs: int) -> Number:
    """What the work comes to at one price a job."""
    return sum(product(prices[j], duration[j]) for j in range(jobs))
