"""The checker integrates a piecewise linear cost as defined."""

from collections.abc import Sequence
from fractions import Fraction

from schedproof.checker.position.curves import (
    Curve,
    curve_costs,
    read_curves,
    run_from,
    twice_integral,
)
from schedproof.checker.timelines import Timeline
from schedproof.model.numbers import Number, ratio
from schedproof.proofs.all_sizes.contracts.basis.cases import integers, small_instance
from schedproof.proofs.all_sizes.contracts.basis.schedules import has_columns, length
from schedproof.proofs.all_sizes.contracts.position.costs import (
    area_of_lines,
    area_under,
    curve_cost_of,
    on_line,
    twice_area,
)
from schedproof.proofs.all_sizes.contracts.position.lists import is_increasing
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    old,
    opaque,
    requires,
    reveals,
    trigger,
)
from schedproof.testing.dice import Dice


def _curves_case(dice: Dice) -> dict[str, object]:
    """Any intervals will do, whether they are a schedule or not."""
    instance = small_instance(dice, "slotted-position")
    jobs = integers(dice, 4, 0, len(instance) - 1)
    starts = [ratio(time, 2) for time in integers(dice, 4, -2, 16)]
    ends = [start + ratio(dice.integer(0, 24), 3) for start in starts]
    spans: list[Number] = [0] * len(instance)
    timeline = Timeline(jobs, [0] * 4, starts, ends, spans, spans)
    return {"curves": read_curves(instance), "timeline": timeline}


@definition
def is_curve(curve: Curve) -> bool:
    """What `read_curve` returns."""
    return len(curve.heights) == len(curve.slopes) == len(curve.corners) + 1 and is_increasing(
        curve.corners
    )


@definition
def are_curves(curves: Sequence[Curve]) -> bool:
    return all(is_curve(curves[j]) for j in range(len(curves)))


@lemma()
def area_in_parts(
    height: Number, slope: Number, start: Number, middle: Number, end: Number
) -> None:
    """The trapeziums of two intervals that touch add up."""
    reveals(twice_area)
    ensures(
        twice_area(height, slope, start, end)
        == twice_area(height, slope, start, middle) + twice_area(height, slope, middle, end)
    )


@lemma()
def area_by_middle(height: Number, slope: Number, start: Number, end: Number) -> None:
    """A trapezium is as large as the rectangle through its middle."""
    reveals(twice_area)
    ensures(
        twice_area(height, slope, start, end)
        == (end - start) * (2 * height + slope * (start + end))
    )


@lemma()
def area_of_next_slot(height: Number, slope: Number, slot: int) -> None:
    """Along a line, each slot costs the slope more than the one before."""
    reveals(twice_area)
    ensures(
        twice_area(height, slope, slot, slot + 1)
        == twice_area(height, slope, slot - 1, slot) + 2 * slope
    )


@lemma()
def integral_in_parts(curve: Curve, start: Number, middle: Number, end: Number) -> None:
    """The integrals over two intervals that touch add up."""
    requires(is_curve(curve), start <= middle <= end)
    ensures(
        area_under(curve, start, end)
        == area_under(curve, start, middle) + area_under(curve, middle, end)
    )
    for line in range(len(curve.slopes)):
        invariant(
            area_of_lines(curve, start, end, line)
            == area_of_lines(curve, start, middle, line) + area_of_lines(curve, middle, end, line)
        )
        first, last = on_line(curve, line, start), on_line(curve, line, end)
        between = on_line(curve, line, middle)
        area_in_parts(curve.heights[line], curve.slopes[line], first, between, last)


@contract(twice_integral)
def curve_integral(curve: Curve, start: Number, end: Number) -> None:
    """The result is twice the integral of a curve."""
    result = area = past = declared(Fraction)
    line = declared(int)
    requires(is_curve(curve), start <= end)
    ensures(result == area_under(curve, start, end))
    with ahead_of("while"):
        for i in range(line):
            invariant(area_of_lines(curve, start, end, i) == 0)
    with loop("while"):
        invariant(
            0 <= line <= len(curve.slopes), area == area_of_lines(curve, old(start), end, line)
        )
        invariant(
            line < len(curve.slopes)
            and start == on_line(curve, line, old(start)) >= old(start)
            and (line == len(curve.corners) or start < curve.corners[line])
            if start < end
            else old(start) == end
            or line == len(curve.slopes)
            or (line > 0 and end <= curve.corners[line - 1])
        )
        decreases(len(curve.slopes) - line)
    with ahead_of("area "):
        area_by_middle(curve.heights[line], curve.slopes[line], start, past)
    with ahead_of("return"):
        for i in range(line, len(curve.slopes)):
            invariant(area == area_of_lines(curve, old(start), end, i))


@contract(curve_costs, cases=_curves_case)
def slotted_value(curves: Sequence[Curve], timeline: Timeline) -> None:
    """The result lists twice the integral of its job's curve over each piece."""
    result = costs = declared(list[Number])
    requires(has_columns(timeline, len(curves)), are_curves(curves))
    requires(all(length(timeline, k) >= 0 for k in range(len(timeline.job))))
    ensures(len(result) == len(timeline.job))
    ensures(all(result[k] == curve_cost_of(curves, timeline, k) for k in range(len(result))))
    with loop("for job") as done:
        invariant(len(costs) == done)
        invariant(all(costs[k] == curve_cost_of(curves, timeline, k) for k in range(done)))


@opaque
def slot_cost(curve: Curve, slot: int) -> Number:
    return area_under(curve, slot, slot + 1)


@lemma()
def slot_on_line(curve: Curve, line: int, slot: int) -> None:
    """A slot without a corner inside costs what its line does."""
    reveals(slot_cost)
    requires(is_curve(curve), 0 <= line < len(curve.slopes))
    requires(on_line(curve, line, slot) == slot, on_line(curve, line, slot + 1) == slot + 1)
    ensures(
        slot_cost(curve, slot)
        == twice_area(curve.heights[line], curve.slopes[line], slot, slot + 1)
    )
    cost = twice_area(curve.heights[line], curve.slopes[line], slot, slot + 1)
    for i in range(len(curve.slopes)):
        invariant(area_of_lines(curve, slot, slot + 1, i) == (cost if line < i else 0))


@lemma()
def slot_integral(curve: Curve, slot: int) -> None:
    """A slot costs the integral over it."""
    reveals(slot_cost)
    ensures(slot_cost(curve, slot) == area_under(curve, slot, slot + 1))


@definition
def are_in_step(curve: Curve, first: int, past: int, step: Number) -> bool:
    return all(
        slot_cost(curve, b) == slot_cost(curve, a) + step
        for b in range(first + 1, past)
        for a in range(b - 1, b)
        if trigger(slot_cost(curve, a), slot_cost(curve, b))
    )


@contract(run_from)
def run_of_slots(curve: Curve, slot: int, stop: int) -> None:
    """A run has at least one slot, and its slots cost as stated."""
    result = declared(tuple[int, Fraction, Fraction])
    line = declared(int)
    requires(is_curve(curve), slot < stop)
    ensures(slot < result[0] <= stop, result[1] == slot_cost(curve, slot))
    ensures(are_in_step(curve, slot, result[0], result[2]))
    with ahead_of("return"):
        slot_integral(curve, slot)
        for later in range(slot + 1, stop):
            invariant(are_in_step(curve, slot, later, 2 * curve.slopes[line]))
            slot_on_line(curve, line, later - 1)
            slot_on_line(curve, line, later)
            area_of_next_slot(curve.heights[line], curve.slopes[line], later)
