"""Past the slots that the checker visits, no job may cost less than its price."""

from collections.abc import Sequence
from fractions import Fraction

from schedproof.checker.position.curves import Curve, dips_below
from schedproof.checker.position.slotted import check_later_slots
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.schedules import is_instance
from schedproof.proofs.all_sizes.contracts.position.costs import area_of_lines, on_line, twice_area
from schedproof.proofs.all_sizes.contracts.position.curves import are_curves, is_curve, slot_cost
from schedproof.proofs.all_sizes.contracts.position.lines import sign_of_product
from schedproof.proofs.all_sizes.contracts.position.totals import product, product_of_sum
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    opaque,
    raises,
    requires,
    reveals,
    trigger,
)


@opaque
def is_below(height: Number, slope: Number, price: Number, start: Number, end: Number) -> bool:
    """A line is below a price at the lower end of an interval."""
    return height + slope * (end if slope < 0 else start) < price


@definition
def never_dips(curve: Curve, price: Number, start: Number, end: Number, lines: int) -> bool:
    return all(
        not is_below(
            curve.heights[i],
            curve.slopes[i],
            price,
            on_line(curve, i, start),
            on_line(curve, i, end),
        )
        for i in range(lines)
        if trigger(curve.heights[i])
        if on_line(curve, i, start) < on_line(curve, i, end)
    )


@contract(dips_below)
def curve_dips(curve: Curve, price: Number, start: Number, end: Number) -> None:
    """A curve is said to dip exactly if one of its lines is below the price in the interval."""
    result = declared(bool)
    line = declared(int)
    reveals(is_below)
    requires(is_curve(curve))
    ensures(result != never_dips(curve, price, start, end, len(curve.slopes)))
    with loop("for line"):
        invariant(never_dips(curve, price, start, end, line))


@lemma()
def area_above_price(
    height: Number,
    slope: Number,
    price: Number,
    low: Number,
    start: Number,
    end: Number,
    high: Number,
) -> None:
    """Where a line is not below a price, it costs at least that price."""
    reveals(is_below, twice_area, product)
    requires(not is_below(height, slope, price, low, high))
    requires(low <= start < end, end <= high or slope >= 0)
    ensures(twice_area(height, slope, start, end) >= 2 * product(price, end - start))
    lowest = high if slope < 0 else low
    if slope:
        sign_of_product(max(slope, -slope), start + end - 2 * lowest)
    assert slope * (start + end - 2 * lowest) >= 0
    sign_of_product(end - start, 2 * height + slope * (start + end) - 2 * price)


@definition
def goes_on_rising(curve: Curve, start: Number, end: Number) -> bool:
    """An interval reaches into the last line, and that does not fall."""
    return curve.slopes[len(curve.corners)] >= 0 and on_line(curve, len(curve.corners), start) < end


@lemma()
def slot_above_price(curve: Curve, price: Number, start: Number, end: Number, slot: int) -> None:
    """A slot in which a curve never dips below a price costs at least that price."""
    reveals(slot_cost)
    requires(is_curve(curve), never_dips(curve, price, start, end, len(curve.slopes)))
    requires(start <= slot, slot + 1 <= end or goes_on_rising(curve, start, end))
    ensures(slot_cost(curve, slot) >= 2 * price)
    covered: Number = 0
    product_of_sum(price, 0, 0)
    for line in range(len(curve.slopes)):
        invariant(area_of_lines(curve, slot, slot + 1, line) >= 2 * product(price, covered))
        invariant(
            covered
            == (
                0
                if line == 0
                else 1
                if line == len(curve.slopes)
                else min(1, max(0, curve.corners[line - 1] - slot))
            )
        )
        first, last = on_line(curve, line, slot), on_line(curve, line, slot + 1)
        if first < last:
            low, high = on_line(curve, line, start), on_line(curve, line, end)
            area_above_price(curve.heights[line], curve.slopes[line], price, low, first, last, high)
            product_of_sum(price, covered, last - first)
            covered += last - first


@definition
def is_slotted(
    columns: Columns, curves: Sequence[Curve], prices: Sequence[Number], stops: Sequence[int]
) -> bool:
    """Each job has a curve, a price and a stop. Without a deadline, its last line does not fall."""
    return (
        is_instance(columns)
        and len(curves) == len(prices) == len(stops) == len(columns.duration)
        and are_curves(curves)
        and all(
            columns.has_deadline[j] or curves[j].slopes[len(curves[j].corners)] >= 0
            for j in range(len(curves))
        )
    )


@definition
def last_look(columns: Columns, curve: Curve, job: int, start: int) -> Number:
    return (
        columns.deadline[job]
        if columns.has_deadline[job]
        else on_line(curve, len(curve.corners), start) + 1
    )


@opaque
def saves_nothing_from(columns: Columns, curve: Curve, price: Number, job: int, start: int) -> bool:
    return never_dips(curve, price, start, last_look(columns, curve, job, start), len(curve.slopes))


@definition
def save_nothing_later(
    columns: Columns,
    curves: Sequence[Curve],
    prices: Sequence[Number],
    stops: Sequence[int],
    jobs: int,
) -> bool:
    return all(
        saves_nothing_from(columns, curves[j], prices[j], j, max(stops[j], columns.release[j]))
        for j in range(jobs)
        if trigger(prices[j])
        if columns.duration[j]
    )


@lemma()
def nothing_saved(columns: Columns, curve: Curve, price: Number, job: int, start: int) -> None:
    """A job saves nothing from a time on if its curve never dips below its price."""
    reveals(saves_nothing_from)
    requires(is_curve(curve))
    ensures(
        saves_nothing_from(columns, curve, price, job, start)
        == never_dips(curve, price, start, last_look(columns, curve, job, start), len(curve.slopes))
    )


@contract(check_later_slots)
def later_slots_check(
    columns: Columns, curves: Sequence[Curve], prices: Sequence[Number], stops: Sequence[int]
) -> None:
    """Prices are accepted exactly if no job with work saves anything after its stop."""
    job = start = declared(int)
    end = declared(Fraction)
    curve = declared(Curve)
    requires(is_slotted(columns, curves, prices, stops))
    raises(not save_nothing_later(columns, curves, prices, stops, len(prices)))
    ensures(save_nothing_later(columns, curves, prices, stops, len(prices)))
    with loop("for job") as done:
        invariant(save_nothing_later(columns, curves, prices, stops, done))
    with ahead_of("if columns.duration"):
        assert end == last_look(columns, curve, job, start)
        nothing_saved(columns, curve, prices[job], job, start)
