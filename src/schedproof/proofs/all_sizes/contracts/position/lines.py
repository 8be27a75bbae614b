"""The arithmetic of lines `price - slope * time`. Each lemma is free of quantifiers."""

from fractions import Fraction

from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.position.costs import twice_area
from schedproof.proofs.all_sizes.contracts.position.totals import product
from schedproof.proofs.all_sizes.language import declared, ensures, lemma, opaque, requires, reveals


@opaque
def gain(slope: int, price: Number, start: Number, end: Number) -> Number:
    """Twice the integral of a line."""
    return (end - start) * (2 * price - slope * (start + end))


@opaque
def shows(
    flat: int, flat_price: Number, slope: int, price: Number, steep: int, steep_price: Number
) -> bool:
    """The middle one of three lines is somewhere above both others."""
    return (price - flat_price) * (steep - slope) > (steep_price - price) * (slope - flat)


@opaque
def triangle(run: int, rise: Number, time: Number) -> Number:
    """The area under `rise - run * t` and above 0 from a time on, times 2 * run."""
    return (rise - run * time) * (rise - run * time) if rise - run * time > 0 else 0


@lemma()
def gain_is_price_less_cost(slope: int, price: Number, start: Number, end: Number) -> None:
    """Running gains the price of the time, less its cost."""
    reveals(gain, product, twice_area)
    ensures(
        gain(slope, price, start, end)
        == 2 * product(price, end - start) - twice_area(0, slope, start, end)
    )
    ensures(start != end or gain(slope, price, start, end) == 0)


@lemma()
def gain_in_parts(slope: int, price: Number, start: Number, middle: Number, end: Number) -> None:
    """The gains of two intervals that touch add up."""
    reveals(gain)
    ensures(
        gain(slope, price, start, end)
        == gain(slope, price, start, middle) + gain(slope, price, middle, end)
    )


@lemma()
def gain_by_price(slope: int, price: Number, higher: Number, start: Number, end: Number) -> None:
    """Of two parallel lines, the higher gains more."""
    reveals(gain)
    requires(price <= higher, start <= end)
    ensures(gain(slope, price, start, end) <= gain(slope, higher, start, end))
    ensures(gain(0, 0, start, end) == 0)


@lemma()
def sign_of_product(factor: Number, value: Number) -> None:
    """A positive factor keeps the sign."""
    requires(factor > 0)
    ensures((factor * value > 0) == (value > 0), (factor * value < 0) == (value < 0))


@lemma()
def compare_gains(
    flat: int, flat_price: Number, slope: int, price: Number, start: Number, end: Number
) -> Number:
    """Of two lines, the one that is higher in the middle of an interval gains more."""
    result = declared(Fraction)
    reveals(gain)
    requires(start < end)
    ensures(result == 2 * (price - flat_price) - (slope - flat) * (start + end))
    ensures((result > 0) == (gain(slope, price, start, end) > gain(flat, flat_price, start, end)))
    ensures((result < 0) == (gain(slope, price, start, end) < gain(flat, flat_price, start, end)))
    lead = 2 * (price - flat_price) - (slope - flat) * (start + end)
    assert (
        gain(slope, price, start, end) - gain(flat, flat_price, start, end) == (end - start) * lead
    )
    sign_of_product(end - start, lead)
    return lead


@lemma()
def three_lines(
    flat: int,
    flat_price: Number,
    slope: int,
    price: Number,
    steep: int,
    steep_price: Number,
    start: Number,
    end: Number,
) -> None:
    """A hidden line never gains more than both neighbours, and one that shows never less."""
    reveals(shows)
    requires(flat < slope < steep, start < end)
    ensures(
        gain(slope, price, start, end) > gain(flat, flat_price, start, end)
        or gain(slope, price, start, end) > gain(steep, steep_price, start, end)
        if shows(flat, flat_price, slope, price, steep, steep_price)
        else gain(slope, price, start, end) <= gain(flat, flat_price, start, end)
        or gain(slope, price, start, end) <= gain(steep, steep_price, start, end)
    )
    over_flat = compare_gains(flat, flat_price, slope, price, start, end)
    under_steep = compare_gains(slope, price, steep, steep_price, start, end)
    sign_of_product(steep - slope, over_flat)
    sign_of_product(slope - flat, under_steep)
    assert (steep - slope) * over_flat - (slope - flat) * under_steep == 2 * (
        (price - flat_price) * (steep - slope) - (steep_price - price) * (slope - flat)
    )


@opaque
def leads_at(flat: int, flat_price: Number, slope: int, price: Number, time: Number) -> bool:
    return price - flat_price > (slope - flat) * time


@lemma()
def lead_until(
    flat: int,
    flat_price: Number,
    slope: int,
    price: Number,
    start: Number,
    end: Number,
    time: Number,
) -> None:
    """A steeper line that is still higher at some time gains more before it."""
    reveals(leads_at)
    requires(flat < slope, start < end <= time, leads_at(flat, flat_price, slope, price, time))
    ensures(gain(slope, price, start, end) > gain(flat, flat_price, start, end))
    compare_gains(flat, flat_price, slope, price, start, end)
    sign_of_product(slope - flat, 2 * time - start - end)


@lemma()
def order_of_squares(one: Number, other: Number) -> None:
    """Squares keep the order of positive numbers, and reverse that of negative ones."""
    requires(one <= other)
    ensures(one < 0 or one * one <= other * other, other > 0 or one * one >= other * other)
    ensures(one * one >= 0, other * other >= 0)


@lemma()
def triangle_shrinks(run: int, rise: Number, start: Number, end: Number) -> None:
    """A triangle shrinks with time, and by no less than the integral of its line."""
    reveals(triangle)
    requires(run > 0, start <= end)
    ensures(0 <= triangle(run, rise, end) <= triangle(run, rise, start))
    ensures(
        (rise - run * start) * (rise - run * start) - (rise - run * end) * (rise - run * end)
        <= triangle(run, rise, start) - triangle(run, rise, end)
    )
    sign_of_product(run, end - start)
    order_of_squares(rise - run * end, rise - run * start)


@lemma()
def loss_in_triangle(
    flat: int,
    flat_price: Number,
    slope: int,
    price: Number,
    since: Number,
    start: Number,
    end: Number,
) -> None:
    """What a line gains over a flatter one comes out of the triangle between them."""
    reveals(gain, product)
    requires(flat < slope, since <= start <= end)
    ensures(triangle(slope - flat, price - flat_price, end) >= 0)
    ensures(
        product(slope - flat, gain(slope, price, start, end) - gain(flat, flat_price, start, end))
        <= triangle(slope - flat, price - flat_price, since)
        - triangle(slope - flat, price - flat_price, end)
    )
    triangle_shrinks(slope - flat, price - flat_price, since, start)
    triangle_shrinks(slope - flat, price - flat_price, start, end)
