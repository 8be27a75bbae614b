"""A clock that stands still whenever nothing happens runs no longer than all that happens.

What happens is spans of time: span i opens at `opens[i]`, and lasts `lengths[i]`.
"""

from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.basis.sums import total
from schedproof.proofs.all_sizes.language import (
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    requires,
    summation,
    trigger,
)


@definition
def are_spans(opens: Column, lengths: Column) -> bool:
    return len(opens) == len(lengths) and all(
        opens[i] >= 0 and lengths[i] >= 0 for i in range(len(opens))
    )


@summation
def time_passed(opens: Column, lengths: Column, time: int, count: int) -> int:
    return sum(max(0, min(lengths[i], time - opens[i])) for i in range(count))


@lemma()
def is_inside_a_span(opens: Column, lengths: Column, time: int) -> bool:
    """A unit of time inside a span adds to the time passed, which is at most all the lengths."""
    result = declared(bool)
    requires(are_spans(opens, lengths))
    ensures(result or all(not 0 <= time - opens[i] < lengths[i] for i in range(len(opens))))
    ensures(time_passed(opens, lengths, time, len(opens)) >= 0)
    ensures(
        time_passed(opens, lengths, time, len(opens)) + result
        <= time_passed(opens, lengths, time + 1, len(opens))
        <= total(lengths, len(opens))
    )
    found = False
    for k in range(len(opens)):
        invariant(found or all(not 0 <= time - opens[i] < lengths[i] for i in range(k)))
        invariant(time_passed(opens, lengths, time, k) >= 0)
        invariant(
            time_passed(opens, lengths, time, k) + found
            <= time_passed(opens, lengths, time + 1, k)
            <= total(lengths, k)
        )
        found = found or 0 <= time - opens[k] < lengths[k]
    return found


@definition
def is_clock(clock: Column, ready: int, most: int, time: int) -> bool:
    """Up to a time, it never runs back or ahead, is right until `ready`, and stops by `most`."""
    return all(
        0 <= clock[t] <= min(t, most) and (t > ready or clock[t] == t) for t in range(time + 1)
    ) and all(
        clock[s] <= clock[t]
        for t in range(time + 1)
        for s in range(t)
        if trigger(clock[s], clock[t])
    )


@definition
def runs_through(clock: Column, opens: Column, lengths: Column, time: int) -> bool:
    """Up to a time, the clock has never stood still inside a span."""
    return all(
        clock[min(time, opens[i] + lengths[i])] - clock[opens[i]]
        == min(time - opens[i], lengths[i])
        for i in range(len(opens))
        if trigger(opens[i])
        if opens[i] <= time
    )


@lemma()
def busy_clock(
    ready: int, opens: Column, lengths: Column, waits: Column, delays: Column, last: int
) -> list[int]:
    """A clock can run until `ready` and through two lists of spans, and stop otherwise."""
    result = declared(list[int])
    requires(ready >= 0, last >= 0, are_spans(opens, lengths), are_spans(waits, delays))
    ensures(len(result) == last + 1)
    ensures(
        is_clock(
            result, ready, ready + total(lengths, len(opens)) + total(delays, len(waits)), last
        )
    )
    ensures(runs_through(result, opens, lengths, last), runs_through(result, waits, delays, last))
    most, clock = ready + total(lengths, len(opens)) + total(delays, len(waits)), [0] * (last + 1)
    is_inside_a_span(opens, lengths, 0)
    is_inside_a_span(waits, delays, 0)
    for time in range(last):
        invariant(is_clock(clock, ready, most, time))
        invariant(
            runs_through(clock, opens, lengths, time), runs_through(clock, waits, delays, time)
        )
        invariant(
            clock[time]
            <= min(time, ready)
            + time_passed(opens, lengths, time, len(opens))
            + time_passed(waits, delays, time, len(waits))
        )
        works = is_inside_a_span(opens, lengths, time)
        pauses = is_inside_a_span(waits, delays, time)
        clock[time + 1] = clock[time] + (time < ready or works or pauses)
    return clock
