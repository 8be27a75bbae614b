"""A schedule with delays can be moved to whole times, no later, and to end by the horizon."""

from collections.abc import Sequence

from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.schedules import is_instance
from schedproof.proofs.all_sizes.contracts.basis.sums import total
from schedproof.proofs.all_sizes.contracts.basis.unbroken import are_apart
from schedproof.proofs.all_sizes.contracts.basis.whole_times import whole_order
from schedproof.proofs.all_sizes.contracts.delays.network import are_obeyed
from schedproof.proofs.all_sizes.contracts.resources.orders import rounded_starts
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
def is_timetable(columns: Columns, start: Sequence[Number]) -> bool:
    """These starts make a schedule on one machine without preemption."""
    return (
        len(start) == len(columns.duration)
        and are_apart(columns.duration, start)
        and all(columns.release[j] <= start[j] for j in range(len(start)))
        and are_obeyed(
            columns.before,
            columns.after,
            columns.delay,
            columns.duration,
            start,
            len(columns.before),
        )
    )


@definition
def all_time(columns: Columns) -> int:
    return total(columns.duration, len(columns.duration)) + total(columns.delay, len(columns.delay))


@summation
def time_over(length: Sequence[int], end: Sequence[Number], time: Number, count: int) -> int:
    return sum(length[i] for i in range(count) if end[i] <= time)


@lemma()
def more_is_over(
    length: Sequence[int], end: Sequence[Number], early: Number, late: Number, item: int
) -> None:
    """More is over at a later time, by at least an item that lies between the two, if any."""
    requires(all(length[i] >= 0 for i in range(len(length))), early <= late, item < len(length))
    requires(item < 0 or (early + length[item] <= end[item] <= late))
    ensures(
        time_over(length, end, early, len(length)) + (length[item] if item >= 0 else 0)
        <= time_over(length, end, late, len(length))
    )
    ensures(
        time_over(length, end, early, len(length)) >= 0,
        time_over(length, end, late, len(length)) <= total(length, len(length)),
    )
    for k in range(len(length)):
        invariant(
            time_over(length, end, early, k) + (length[item] if 0 <= item < k else 0)
            <= time_over(length, end, late, k)
        )
        invariant(
            time_over(length, end, early, k) >= 0,
            time_over(length, end, late, k) <= total(length, k),
        )


@lemma()
def packed_starts(columns: Columns, start: Sequence[Number]) -> list[int]:
    """Starting each job after the work and the delays that were over by then keeps all orders."""
    result = declared(list[int])
    requires(is_instance(columns), is_timetable(columns, start))
    ensures(len(result) == len(start), keep_order(columns.duration, start, result, len(start)))
    ensures(
        all(0 <= result[j] <= all_time(columns) - columns.duration[j] for j in range(len(start)))
    )
    ensures(
        are_obeyed(
            columns.before,
            columns.after,
            columns.delay,
            columns.duration,
            result,
            len(columns.before),
        )
    )
    duration, before, after, delay, count = (
        columns.duration,
        columns.before,
        columns.after,
        columns.delay,
        len(start),
    )
    end = [start[j] + duration[j] for j in range(count)]
    passed = [end[before[a]] + delay[a] for a in range(len(delay))]
    packed = [
        time_over(duration, end, start[j], count) + time_over(delay, passed, start[j], len(delay))
        for j in range(count)
    ]
    for job in range(count):
        invariant(keep_order(duration, start, packed, job))
        invariant(all(0 <= packed[j] <= all_time(columns) - duration[j] for j in range(job)))
        more_is_over(duration, end, start[job], end[job], job)
        more_is_over(delay, passed, start[job], start[job], -1)
        for later in range(count):
            invariant(
                all(
                    packed[job] + duration[job] <= packed[j]
                    for j in range(later)
                    if end[job] <= start[j]
                )
            )
            if end[job] <= start[later]:
                more_is_over(duration, end, start[job], start[later], job)
                more_is_over(delay, passed, start[job], start[later], -1)
    for arc in range(len(delay)):
        invariant(are_obeyed(before, after, delay, duration, packed, arc))
        more_is_over(duration, end, start[before[arc]], start[after[arc]], before[arc])
        more_is_over(delay, passed, start[before[arc]], start[after[arc]], arc)
    return packed


@definition
def keep_order(
    duration: Sequence[int], start: Sequence[Number], moved: Sequence[int], jobs: int
) -> bool:
    return all(
        moved[i] + duration[i] <= moved[j]
        for i in range(jobs)
        for j in range(len(start))
        if trigger(moved[i], moved[j])
        if start[i] + duration[i] <= start[j]
    )


@lemma()
def floored_starts(columns: Columns, start: Sequence[Number]) -> list[int]:
    """Rounding every start down keeps all orders, releases and delays."""
    result = declared(list[int])
    requires(is_instance(columns), is_timetable(columns, start))
    ensures(len(result) == len(start), keep_order(columns.duration, start, result, len(start)))
    ensures(all(columns.release[j] <= result[j] <= start[j] for j in range(len(start))))
    ensures(
        are_obeyed(
            columns.before,
            columns.after,
            columns.delay,
            columns.duration,
            result,
            len(columns.before),
        )
    )
    duration, before, after, count = columns.duration, columns.before, columns.after, len(start)
    whole = rounded_starts(duration, start, False)
    for job in range(count):
        invariant(all(columns.release[j] <= whole[j] for j in range(job)))
        whole_order(columns.release[job], whole[job])
    for arc in range(len(before)):
        invariant(are_obeyed(before, after, columns.delay, duration, whole, arc))
        whole_order(
            whole[before[arc]] + duration[before[arc]] + columns.delay[arc], whole[after[arc]]
        )
    return whole


@definition
def has_delay_horizon(columns: Columns) -> bool:
    return all(
        columns.release[j] + all_time(columns) <= columns.horizon
        for j in range(len(columns.duration))
    )


@lemma()
def shifted_with_delays(columns: Columns, start: Sequence[Number]) -> list[int]:
    """A job takes its rounded start, or if sooner its packed one after the last release."""
    result = declared(list[int])
    requires(is_instance(columns), has_delay_horizon(columns), is_timetable(columns, start))
    ensures(is_timetable(columns, result))
    ensures(
        all(
            result[j] <= start[j] and result[j] + columns.duration[j] <= columns.horizon
            for j in range(len(start))
        )
    )
    whole, packed = floored_starts(columns, start), packed_starts(columns, start)
    return [
        min(whole[j], columns.horizon - all_time(columns) + packed[j]) for j in range(len(start))
    ]
