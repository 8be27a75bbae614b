"""One machine that runs along the lines of an envelope gains no more than the area under it."""

from collections.abc import Sequence

from schedproof.checker.position.envelope import (
    Areas,
    Envelope,
    add_line,
    advance,
    drop_steepest,
    envelope_of,
    finish,
    flat_envelope,
    is_hidden,
)
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.position.accounts import (
    Stints,
    all_wait,
    are_held,
    are_placed,
    are_shares,
    gain_left,
    holds_line,
    leave_last_line,
    none_waits,
    pay_for_time,
    same_wait,
    wait_for_lines,
)
from schedproof.proofs.all_sizes.contracts.position.hulls import (
    are_lines,
    gain_on,
    is_envelope,
    show_outside,
    shows_between,
)
from schedproof.proofs.all_sizes.contracts.position.lines import (
    gain,
    gain_by_price,
    leads_at,
    shows,
    triangle,
)
from schedproof.proofs.all_sizes.contracts.position.places import (
    arrives,
    leave_hidden_line,
    parallel_lines,
    shift_places,
    take_line,
)
from schedproof.proofs.all_sizes.contracts.position.totals import (
    add_entry,
    is_order,
    none_positive,
    product,
    whole,
)
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    behind,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    modifies,
    old,
    raises,
    requires,
    resizes,
    reveals,
    trigger,
)


@contract(flat_envelope)
def first_envelope() -> None:
    """The line 0 is an envelope."""
    result = declared(Envelope)
    ensures(is_envelope(result))


@contract(is_hidden)
def hidden_line(slopes: list[int], prices: list[Number], at: int) -> None:
    """A line is called hidden exactly if it does not show between its neighbours."""
    result = declared(bool)
    reveals(shows)
    requires(0 < at < len(slopes) - 1, len(slopes) == len(prices))
    ensures(result != shows_between(Envelope(slopes, prices), at - 1, at, at + 1))


@definition
def have_arrived(former: Stints, stints: Stints, job: int) -> bool:
    return all(
        (stints.place[k] == -1) == (former.place[k] == -1 and stints.job[k] != job)
        for k in range(len(stints.job))
        if trigger(stints.place[k])
    )


@contract(add_line)
def line_added(
    envelope: Envelope, slope: int, price: Number, *, stints: Stints, job: int, now: Number
) -> None:
    """A new line takes in the stints of its job, and no other stint loses by it."""
    at = first = declared(int)
    slopes = declared(list[int])
    prices = declared(list[Number])
    requires(is_envelope(envelope), are_held(envelope, stints, now), slope >= 0)
    requires(
        all(
            stints.owed[k] <= gain_left(slope, price, stints, k, now)
            for k in range(len(stints.job))
            if trigger(stints.place[k])
            if arrives(stints, k, job)
        )
    )
    resizes(envelope)
    modifies(stints.place)
    ensures(is_envelope(envelope), are_held(envelope, stints, now))
    ensures(have_arrived(old(stints), stints, job))
    with behind("insert_line"):
        shift_places(stints.place, at, 1)
        take_line(stints, job, at)
    with ahead_of("prices[at] = price"):
        parallel_lines(stints, slope, prices[at], price, now)
        take_line(stints, job, at)
    with ahead_of("return"):
        parallel_lines(stints, slope, price, prices[at - 1], now)
        take_line(stints, job, at - 1)
    with loop("while"):
        invariant(are_lines(envelope), show_outside(envelope, first, at), first >= -1)
        invariant(are_held(envelope, stints, now), have_arrived(old(stints), stints, job))
        decreases(at + len(slopes))
    with ahead_of("delete_line"):
        leave_hidden_line(envelope, stints, at, now)
        shift_places(stints.place, at, -1)


@definition
def are_slopes(slopes: Sequence[int], prices: Sequence[Number], jobs: int) -> bool:
    return len(slopes) == len(prices) == jobs and all(slopes[j] >= 0 for j in range(jobs))


@contract(envelope_of)
def envelope_built(
    by_slope: Sequence[int],
    work: Sequence[int],
    slopes: Sequence[int],
    prices: Sequence[Number],
    *,
    stints: Stints,
    rank: Sequence[int],
) -> None:
    """The envelope of some jobs holds all their stints."""
    result = envelope = declared(Envelope)
    requires(is_order(by_slope, rank, len(work)), are_slopes(slopes, prices, len(work)))
    requires(all_wait(stints), wait_for_lines(stints, work, slopes, prices))
    modifies(stints.place)
    ensures(is_envelope(result), are_held(result, stints, 0), are_placed(stints))
    with ahead_of("for job"):
        now = 0
    with loop("for job") as done:
        invariant(is_envelope(envelope), are_held(envelope, stints, now))
        invariant(wait_for_lines(stints, work, slopes, prices))
        invariant(none_waits(stints, work, rank, done))


@definition
def is_paid(
    former: Stints, stints: Stints, former_shares: Sequence[Number], shares: Sequence[Number]
) -> bool:
    """What the stints are no longer owed went into the shares."""
    return same_wait(former, stints) and whole(stints.owed) + whole(shares) == whole(
        former.owed
    ) + whole(former_shares)


@contract(drop_steepest)
def steepest_dropped(
    envelope: Envelope, areas: Areas, now: Number, *, stints: Stints, shares: list[Number]
) -> None:
    """The triangle of the last line pays for what its stints lose."""
    reveals(triangle)
    requires(is_envelope(envelope), len(envelope.slopes) > 1)
    requires(are_held(envelope, stints, now), are_shares(areas, shares))
    resizes(envelope, areas, shares)
    modifies(stints.owed, stints.place)
    ensures(is_envelope(envelope), len(envelope.slopes) == len(old(envelope).slopes) - 1)
    ensures(envelope.prices[0] == old(envelope).prices[0])
    ensures(are_held(envelope, stints, now), are_shares(areas, shares))
    ensures(is_paid(old(stints), stints, old(shares), shares))
    with ahead_of("run ="):
        add_entry(shares, leave_last_line(envelope, stints, len(envelope.slopes) - 1, now))


@lemma()
def trapezium(slope: int, price: Number, start: Number, end: Number, share: Number) -> None:
    """A line's gain is the area of its trapezium, which needs no denominator."""
    reveals(gain, product)
    ensures(gain(slope, price, start, end) == (end - start) * (2 * price - slope * (start + end)))
    ensures(product(1, share) == share)


@contract(advance)
def time_advanced(
    envelope: Envelope,
    areas: Areas,
    now: Number,
    time: Number,
    *,
    stints: Stints,
    shares: list[Number],
) -> None:
    """The areas pay for all that the stints gain until a later time."""
    last = declared(int)
    reveals(leads_at)
    requires(is_envelope(envelope), now <= time)
    requires(are_held(envelope, stints, now), are_shares(areas, shares))
    resizes(envelope, areas, shares)
    modifies(stints.owed, stints.place)
    ensures(is_envelope(envelope), are_held(envelope, stints, time), are_shares(areas, shares))
    ensures(is_paid(old(stints), stints, old(shares), shares))
    ensures(
        areas.numerators[len(shares) - 1] == gain_on(envelope, len(envelope.slopes) - 1, now, time)
    )
    with loop("while"):
        invariant(is_envelope(envelope), last == len(envelope.slopes) - 1)
        invariant(are_held(envelope, stints, now), are_shares(areas, shares))
        invariant(is_paid(old(stints), stints, old(shares), shares))
        decreases(last)
    with behind("while"):
        share = pay_for_time(envelope, stints, last, now, time)
        trapezium(envelope.slopes[last], envelope.prices[last], now, time, share)
        add_entry(shares, share)


@contract(finish)
def area_finished(
    envelope: Envelope, areas: Areas, now: Number, *, stints: Stints, shares: list[Number]
) -> None:
    """The areas pay for all that the stints are still owed, unless a flat line is above 0."""
    requires(is_envelope(envelope), are_placed(stints))
    requires(are_held(envelope, stints, now), are_shares(areas, shares))
    resizes(envelope, areas, shares)
    modifies(stints.owed, stints.place)
    raises(envelope.prices[0] > 0)
    ensures(are_shares(areas, shares))
    ensures(whole(shares) >= whole(old(shares)) + whole(old(stints).owed))
    with loop("while"):
        invariant(is_envelope(envelope), envelope.prices[0] == 0)
        invariant(are_held(envelope, stints, now), are_shares(areas, shares))
        invariant(is_paid(old(stints), stints, old(shares), shares))
        decreases(len(envelope.slopes))
    with behind("while"):
        for k in range(len(stints.job)):
            invariant(all(stints.owed[m] <= 0 for m in range(k)))
            assert holds_line(envelope, stints, k, now)
            if max(now, stints.start[k]) < stints.end[k]:
                gain_by_price(0, 0, 0, max(now, stints.start[k]), stints.end[k])
        none_positive(stints.owed)
