"""How the proofs follow a rival along an envelope.

Each stint of the rival is owed its gain, and holds a line of the envelope that gains at least as
much over what is left of it. When a line goes, its stints move to a neighbour. What they lose by
that, and what passes with time, is paid into the share of one area.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from schedproof.checker.position.envelope import Areas, Envelope
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.position.hulls import (
    are_lines,
    gain_on,
    is_envelope,
    last_is_highest,
    last_leads,
    last_triangle,
)
from schedproof.proofs.all_sizes.contracts.position.lines import (
    gain,
    gain_in_parts,
    loss_in_triangle,
)
from schedproof.proofs.all_sizes.contracts.position.totals import (
    add_to_entry,
    product,
    product_of_sum,
    whole,
)
from schedproof.proofs.all_sizes.language import (
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    modifies,
    old,
    requires,
    trigger,
)


class Stints(NamedTuple):
    """What one machine runs, in the order of time. `place` is -1 until the job's line is added."""

    job: list[int]
    start: list[Number]
    end: list[Number]
    owed: list[Number]
    place: list[int]


@definition
def follow_in_time(start: Sequence[Number], end: Sequence[Number]) -> bool:
    return all(
        end[k] <= start[m]
        for m in range(len(start))
        for k in range(m)
        if trigger(end[k], start[m])
        if start[k] < end[k] and start[m] < end[m]
    )


@definition
def are_stints(stints: Stints) -> bool:
    return (
        len(stints.job) == len(stints.start) == len(stints.end)
        and len(stints.job) == len(stints.owed) == len(stints.place)
        and follow_in_time(stints.start, stints.end)
    )


@definition
def gain_left(slope: int, price: Number, stints: Stints, k: int, now: Number) -> Number:
    return (
        gain(slope, price, max(now, stints.start[k]), stints.end[k])
        if max(now, stints.start[k]) < stints.end[k]
        else 0
    )


@definition
def holds_line(envelope: Envelope, stints: Stints, k: int, now: Number) -> bool:
    return stints.place[k] == -1 or (
        0 <= stints.place[k] < len(envelope.slopes)
        and stints.owed[k]
        <= gain_left(
            envelope.slopes[stints.place[k]], envelope.prices[stints.place[k]], stints, k, now
        )
    )


@definition
def hold_lines(envelope: Envelope, stints: Stints, now: Number, first: int, past: int) -> bool:
    return all(
        holds_line(envelope, stints, k, now) for k in range(first, past) if trigger(stints.place[k])
    )


@definition
def are_held(envelope: Envelope, stints: Stints, now: Number) -> bool:
    return are_stints(stints) and hold_lines(envelope, stints, now, 0, len(stints.job))


@definition
def same_wait(former: Stints, stints: Stints) -> bool:
    """The same stints wait for their lines, and are owed as much."""
    return all(
        (stints.place[k] == -1) == (former.place[k] == -1)
        and (stints.place[k] != -1 or stints.owed[k] == former.owed[k])
        for k in range(len(stints.job))
        if trigger(stints.place[k])
    )


@definition
def are_shares(areas: Areas, shares: Sequence[Number]) -> bool:
    """Each share is at most its fraction, and so their sum is at most twice the area."""
    return len(areas.numerators) == len(areas.denominators) == len(shares) and all(
        areas.denominators[i] > 0
        and product(areas.denominators[i], shares[i]) <= areas.numerators[i]
        for i in range(len(shares))
    )


@lemma()
def pay_for_time(
    envelope: Envelope, stints: Stints, last: int, now: Number, time: Number
) -> Number:
    """Until then, the stints gain no more than the last line."""
    result = declared(Fraction)
    requires(is_envelope(envelope), are_held(envelope, stints, now))
    requires(last_leads(envelope, last, time), now <= time)
    modifies(stints.owed)
    ensures(are_held(envelope, stints, time), same_wait(old(stints), stints))
    ensures(result == whole(old(stints).owed) - whole(stints.owed))
    ensures(result <= gain_on(envelope, last, now, time))
    slopes, prices = envelope
    reached, latest = now, -1
    gain_in_parts(slopes[last], prices[last], now, now, now)
    for k in range(len(stints.job)):
        invariant(hold_lines(envelope, stints, time, 0, k), same_wait(old(stints), stints))
        invariant(hold_lines(envelope, stints, now, k, len(stints.job)))
        invariant(now <= reached <= time, is_behind(stints, latest, k, now, reached))
        invariant(
            whole(old(stints).owed) - whole(stints.owed) <= gain_on(envelope, last, now, reached)
        )
        at, start, end = stints.place[k], max(now, stints.start[k]), min(time, stints.end[k])
        if at >= 0 and start < end:
            last_is_highest(envelope, at, last, reached, start, time)
            last_is_highest(envelope, at, last, start, end, time)
            gain_in_parts(slopes[last], prices[last], now, reached, start)
            gain_in_parts(slopes[last], prices[last], now, start, end)
            gain_in_parts(slopes[at], prices[at], start, end, stints.end[k])
            add_to_entry(stints.owed, k, -gain_on(envelope, at, start, end))
            reached, latest = end, k
    last_is_highest(envelope, last, last, reached, time, time)
    gain_in_parts(slopes[last], prices[last], now, reached, time)
    return whole(old(stints).owed) - whole(stints.owed)


@definition
def is_behind(stints: Stints, latest: int, past: int, now: Number, reached: Number) -> bool:
    """A time is now, or no later than the end of an earlier stint."""
    return reached == now or (
        0 <= latest < past
        and stints.start[latest] < stints.end[latest]
        and reached <= stints.end[latest]
    )


@lemma()
def leave_last_line(envelope: Envelope, stints: Stints, last: int, now: Number) -> Number:
    """The stints of the last line move to the one before, and lose no more than the triangle."""
    result = declared(Fraction)
    requires(are_lines(envelope), are_held(envelope, stints, now))
    requires(0 < last == len(envelope.slopes) - 1)
    modifies(stints.owed, stints.place)
    ensures(are_held(envelope, stints, now), same_wait(old(stints), stints))
    ensures(all(stints.place[k] != last for k in range(len(stints.job))))
    ensures(result == whole(old(stints).owed) - whole(stints.owed))
    ensures(
        product(envelope.slopes[last] - envelope.slopes[last - 1], result)
        <= last_triangle(envelope, last, now)
    )
    flat, flat_price = envelope.slopes[last - 1], envelope.prices[last - 1]
    slope, price = envelope.slopes[last], envelope.prices[last]
    reached, latest = now, -1
    lost: Number = 0
    product_of_sum(slope - flat, 0, 0)
    for k in range(len(stints.job)):
        invariant(are_held(envelope, stints, now), same_wait(old(stints), stints))
        invariant(all(stints.place[m] != last for m in range(k)))
        invariant(is_behind(stints, latest, k, now, reached))
        invariant(lost == whole(old(stints).owed) - whole(stints.owed))
        invariant(
            product(slope - flat, lost)
            <= last_triangle(envelope, last, now) - last_triangle(envelope, last, reached)
        )
        start, end = max(now, stints.start[k]), stints.end[k]
        if stints.place[k] == last:
            stints.place[k] = last - 1
            if start < end:
                loss = gain(slope, price, start, end) - gain(flat, flat_price, start, end)
                loss_in_triangle(flat, flat_price, slope, price, reached, start, end)
                product_of_sum(slope - flat, lost, loss)
                add_to_entry(stints.owed, k, -loss)
                reached, latest, lost = end, k, lost + loss
    loss_in_triangle(flat, flat_price, slope, price, reached, reached, reached)
    return lost


@definition
def wait_for_lines(
    stints: Stints, work: Sequence[int], slopes: Sequence[int], prices: Sequence[Number]
) -> bool:
    """Each waiting stint is owed nothing, or at most its gain on the line of a job with work."""
    return all(
        stints.owed[k] <= gain_left(slopes[stints.job[k]], prices[stints.job[k]], stints, k, 0)
        if 0 <= stints.job[k] < len(work) and work[stints.job[k]]
        else stints.owed[k] <= 0
        for k in range(len(stints.job))
        if trigger(stints.place[k])
        if stints.place[k] == -1
    )


@definition
def all_wait(stints: Stints) -> bool:
    return are_stints(stints) and all(stints.place[k] == -1 for k in range(len(stints.job)))


@definition
def none_waits(stints: Stints, work: Sequence[int], rank: Sequence[int], done: int) -> bool:
    """No stint waits for a job that has work, among the first so many."""
    return all(
        not (0 <= stints.job[k] < len(work) and work[stints.job[k]] and rank[stints.job[k]] < done)
        for k in range(len(stints.job))
        if trigger(stints.place[k])
        if stints.place[k] == -1
    )


@definition
def are_placed(stints: Stints) -> bool:
    return all(stints.place[k] != -1 or stints.owed[k] <= 0 for k in range(len(stints.job)))
