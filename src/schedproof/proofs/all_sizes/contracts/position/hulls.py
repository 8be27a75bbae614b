"""What an envelope is, and which of its lines gains most."""

from schedproof.checker.position.envelope import Envelope
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.position.lines import (
    gain,
    gain_by_price,
    gain_is_price_less_cost,
    lead_until,
    leads_at,
    shows,
    three_lines,
    triangle,
)
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    invariant,
    lemma,
    requires,
    trigger,
)


@definition
def are_lines(envelope: Envelope) -> bool:
    return (
        len(envelope.slopes) == len(envelope.prices) > 0
        and envelope.slopes[0] == 0 <= envelope.prices[0]
        and all(
            envelope.slopes[a] < envelope.slopes[b]
            for b in range(len(envelope.slopes))
            for a in range(b)
            if trigger(envelope.slopes[a], envelope.slopes[b])
        )
    )


@definition
def shows_between(envelope: Envelope, a: int, b: int, c: int) -> bool:
    return shows(
        envelope.slopes[a],
        envelope.prices[a],
        envelope.slopes[b],
        envelope.prices[b],
        envelope.slopes[c],
        envelope.prices[c],
    )


@definition
def show_outside(envelope: Envelope, first: int, last: int) -> bool:
    return all(
        shows_between(envelope, a, b, c)
        for b in range(1, len(envelope.slopes) - 1)
        for a in range(b - 1, b)
        for c in range(b + 1, b + 2)
        if trigger(shows_between(envelope, a, b, c))
        if not first <= b <= last
    )


@definition
def is_envelope(envelope: Envelope) -> bool:
    return are_lines(envelope) and show_outside(envelope, 0, 0)


@definition
def gain_on(envelope: Envelope, at: int, start: Number, end: Number) -> Number:
    return gain(envelope.slopes[at], envelope.prices[at], start, end)


@lemma()
def neighbours(envelope: Envelope, at: int, start: Number, end: Number) -> None:
    """The lemma of three lines, for a line of an envelope."""
    requires(are_lines(envelope), 0 < at < len(envelope.slopes) - 1, start < end)
    ensures(
        gain_on(envelope, at, start, end)
        > min(gain_on(envelope, at - 1, start, end), gain_on(envelope, at + 1, start, end))
        if shows_between(envelope, at - 1, at, at + 1)
        else gain_on(envelope, at, start, end)
        <= max(gain_on(envelope, at - 1, start, end), gain_on(envelope, at + 1, start, end))
    )
    slopes, prices = envelope
    flat, steep = at - 1, at + 1
    three_lines(
        slopes[flat], prices[flat], slopes[at], prices[at], slopes[steep], prices[steep], start, end
    )


@lemma()
def gains_rise(envelope: Envelope, low: int, high: int, start: Number, end: Number) -> None:
    """If a line gains as much as the one before it, that one gains as much as all before."""
    requires(is_envelope(envelope), 0 <= low < high < len(envelope.slopes), start < end)
    requires(gain_on(envelope, high - 1, start, end) <= gain_on(envelope, high, start, end))
    ensures(gain_on(envelope, low, start, end) <= gain_on(envelope, high - 1, start, end))
    for at in range(high - 1, low, -1):
        invariant(gain_on(envelope, at, start, end) <= gain_on(envelope, at + 1, start, end))
        invariant(gain_on(envelope, at, start, end) <= gain_on(envelope, high - 1, start, end))
        neighbours(envelope, at, start, end)


@definition
def last_leads(envelope: Envelope, last: int, time: Number) -> bool:
    return last == len(envelope.slopes) - 1 and (
        last == 0
        or leads_at(
            envelope.slopes[last - 1],
            envelope.prices[last - 1],
            envelope.slopes[last],
            envelope.prices[last],
            time,
        )
    )


@lemma()
def last_is_highest(
    envelope: Envelope, at: int, last: int, start: Number, end: Number, time: Number
) -> None:
    """Until the last line meets the one before it, no line gains more, and it gains at least 0."""
    requires(is_envelope(envelope), last_leads(envelope, last, time))
    requires(0 <= at <= last, start <= end <= time)
    ensures(max(0, gain_on(envelope, at, start, end)) <= gain_on(envelope, last, start, end))
    slopes, prices = envelope
    gain_by_price(0, 0, prices[0], start, end)
    if start == end:
        gain_is_price_less_cost(slopes[at], prices[at], start, end)
        gain_is_price_less_cost(slopes[last], prices[last], start, end)
    elif last:
        lead_until(slopes[last - 1], prices[last - 1], slopes[last], prices[last], start, end, time)
        gains_rise(envelope, 0, last, start, end)
        if at < last:
            gains_rise(envelope, at, last, start, end)


@definition
def last_triangle(envelope: Envelope, last: int, time: Number) -> Number:
    return triangle(
        envelope.slopes[last] - envelope.slopes[last - 1],
        envelope.prices[last] - envelope.prices[last - 1],
        time,
    )
