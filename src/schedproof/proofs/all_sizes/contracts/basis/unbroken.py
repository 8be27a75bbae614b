"""What follows from the definition of a schedule without preemption."""

from collections.abc import Sequence
from math import floor

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.one_machine import is_piece_of
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    is_rival,
    length,
    time_given,
    uses_at_most,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import total, total_of
from schedproof.proofs.all_sizes.language import (
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    requires,
    summation,
    trigger,
)


@definition
def is_unbroken_rival(columns: Columns, machinery: Machinery, rival: Timeline) -> bool:
    return is_rival(columns, machinery, rival) and not machinery.preemptive


@lemma()
def covering_piece(
    columns: Columns, machinery: Machinery, rival: Timeline, job: int, time: Number
) -> int:
    """Without preemption, a job runs at every time in its span."""
    result = declared(int)
    requires(is_unbroken_rival(columns, machinery, rival), 0 <= job < len(columns.duration))
    requires(rival.first_start[job] <= time < rival.last_end[job])
    ensures(
        is_piece_of(rival, job, result, len(rival.job)),
        rival.start[result] <= time < rival.end[result],
    )
    latest, reached = -1, rival.first_start[job]
    for k in range(len(rival.job)):
        invariant(
            reached == rival.first_start[job]
            if latest == -1
            else is_piece_of(rival, job, latest, k) and reached == rival.end[latest]
        )
        invariant(rival.first_start[job] + time_given(rival, job, k) <= reached)
        invariant(reached <= time or rival.first_start[job] + time_given(rival, job, k) < reached)
        if rival.job[k] == job and length(rival, k) > 0:
            if rival.start[k] <= time < rival.end[k]:
                return k
            latest, reached = k, rival.end[k]
    return -1


@definition
def is_apart(duration: Sequence[int], start: Sequence[Number], job: int, other: int) -> bool:
    return (
        job == other
        or duration[job] <= 0
        or duration[other] <= 0
        or start[job] + duration[job] <= start[other]
        or start[other] + duration[other] <= start[job]
    )


@definition
def are_apart(duration: Sequence[int], start: Sequence[Number]) -> bool:
    """No two jobs that take time overlap."""
    return all(
        is_apart(duration, start, i, j)
        for i in range(len(duration))
        for j in range(len(duration))
        if trigger(start[i], start[j])
    )


@lemma()
def spans_are_apart(columns: Columns, machinery: Machinery, rival: Timeline) -> None:
    """On one machine without preemption, the spans are as long as the jobs and do not overlap."""
    requires(is_unbroken_rival(columns, machinery, rival), uses_at_most(machinery, rival, 1))
    ensures(are_apart(columns.duration, rival.first_start))
    ensures(
        all(
            rival.first_start[j] + columns.duration[j] == rival.last_end[j]
            for j in range(len(columns.duration))
        )
    )
    duration, start = columns.duration, rival.first_start
    for job in range(len(duration)):
        invariant(
            all(
                is_apart(duration, start, i, j)
                for i in range(job)
                for j in range(len(duration))
                if trigger(start[i], start[j])
            )
        )
        for other in range(len(duration)):
            invariant(all(is_apart(duration, start, job, j) for j in range(other)))
            time = max(start[job], start[other])
            if time < rival.last_end[job] and time < rival.last_end[other]:
                own = covering_piece(columns, machinery, rival, job, time)
                others = covering_piece(columns, machinery, rival, other, time)
                assert rival.machine[own] == rival.machine[others]


@summation
def work_ahead(duration: Sequence[int], start: Sequence[Number], time: Number, jobs: int) -> int:
    return sum(duration[j] for j in range(jobs) if start[j] < time)


@lemma()
def shifted_left(
    duration: Sequence[int], start: Sequence[Number], latest_release: int
) -> list[int]:
    """Jobs that do not overlap can start at whole times, no later, and end by the horizon."""
    result = declared(list[int])
    requires(all(duration[j] >= 0 for j in range(len(duration))), are_apart(duration, start))
    ensures(len(result) == len(duration), are_apart(duration, result))
    ensures(
        all(
            result[j] <= start[j]
            and (start[j] < result[j] + 1 or latest_release <= result[j])
            and result[j] + duration[j] <= latest_release + total(duration, len(duration))
            for j in range(len(duration))
        )
    )
    count = len(duration)
    ahead = [work_ahead(duration, start, start[j], count) for j in range(count)]
    for job in range(count):
        invariant(
            all(
                ahead[i] >= 0 and ahead[i] + duration[i] <= total(duration, count)
                for i in range(job)
            )
        )
        invariant(
            all(
                ahead[i] + duration[i] <= ahead[j]
                for i in range(job)
                for j in range(count)
                if trigger(ahead[i], ahead[j])
                if start[i] < start[j]
            )
        )
        for k in range(count):
            invariant(work_ahead(duration, start, start[job], k) >= 0)
            invariant(
                work_ahead(duration, start, start[job], k) + (duration[job] if job < k else 0)
                <= total(duration, k)
            )
        for later in range(count):
            invariant(
                all(
                    ahead[job] + duration[job] <= ahead[j]
                    for j in range(later)
                    if start[job] < start[j]
                )
            )
            for k in range(count):
                invariant(
                    start[job] >= start[later]
                    or work_ahead(duration, start, start[job], k)
                    + (duration[job] if job < k else 0)
                    <= work_ahead(duration, start, start[later], k)
                )
    whole = rounded_down(start, count)
    return [min(whole[j], latest_release + ahead[j]) for j in range(count)]


@lemma()
def rounded_down(times: Sequence[Number], count: int) -> list[int]:
    """Every rational has a whole number less than 1 below it."""
    result = declared(list[int])
    requires(count >= 0)
    ensures(len(result) == count, all(result[j] <= times[j] < result[j] + 1 for j in range(count)))
    whole = [0] * count
    for index in range(count):
        invariant(all(whole[j] <= times[j] < whole[j] + 1 for j in range(index)))
        whole[index] = floor(times[index])
    return whole


@summation
def work_ending_by(
    duration: Sequence[int], start: Sequence[int], chosen: Sequence[int], time: Number, jobs: int
) -> int:
    return sum(duration[j] for j in range(jobs) if chosen[j] and start[j] + duration[j] <= time)


@lemma()
def packing(
    duration: Sequence[int], start: Sequence[int], chosen: Sequence[int], low: Number, high: Number
) -> None:
    """Jobs in [low, high] that do not overlap hold no work, or no more than its length.

    The proof takes them off one by one, the latest first.
    """
    requires(all(duration[j] >= 0 for j in range(len(duration))), are_apart(duration, start))
    requires(
        all(
            low <= start[j] and start[j] + duration[j] <= high
            for j in range(len(duration))
            if chosen[j] and duration[j] > 0
        )
    )
    ensures(total_of(duration, chosen, len(duration)) <= max(0, high - low))
    count, time = len(duration), high
    for k in range(count):
        invariant(work_ending_by(duration, start, chosen, high, k) == total_of(duration, chosen, k))
    while work_ending_by(duration, start, chosen, time, count) > 0:
        invariant(time == high or low <= time)
        invariant(
            total_of(duration, chosen, count)
            <= work_ending_by(duration, start, chosen, time, count) + high - time
        )
        decreases(work_ending_by(duration, start, chosen, time, count))
        last = -1
        for k in range(count):
            invariant(
                work_ending_by(duration, start, chosen, time, k) == 0
                if last == -1
                else 0 <= last < k and is_packed(duration, start, chosen, time, last)
            )
            invariant(
                all(
                    last >= 0 and start[j] <= start[last]
                    for j in range(k)
                    if is_packed(duration, start, chosen, time, j)
                )
            )
            if is_packed(duration, start, chosen, time, k) and (
                last == -1 or start[k] > start[last]
            ):
                last = k
        for k in range(count):
            invariant(
                work_ending_by(duration, start, chosen, time, k)
                == work_ending_by(duration, start, chosen, start[last], k)
                + (duration[last] if last < k else 0)
            )
        time = start[last]


@definition
def is_packed(
    duration: Sequence[int], start: Sequence[int], chosen: Sequence[int], time: Number, job: int
) -> bool:
    return chosen[job] != 0 and duration[job] > 0 and start[job] + duration[job] <= time
