"""The block identity (Sourd and Nuijten, Lemma 3), as repaired: releases are raised along the arcs.

The block schedule works whenever released work is left, and a block ends where none is. So its
blocks are those of any schedule that has done the same amount of work at every time. From any
rival, the proof makes one such schedule in unit slots: each slot goes to the released job that the
rival ends first. No job then ends later than in the rival, so an optimum stays optimal.
"""

from collections.abc import Sequence

from schedproof.checker.one_machine.crowds import earliest_starts
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.proofs.all_sizes.contracts.algorithms.pieces import (
    Pieces,
    all_given,
    are_balanced,
    booking,
    is_timeline_of,
    nothing_given,
    time_used,
    timeline_of,
)
from schedproof.proofs.all_sizes.contracts.basis.cases import solved
from schedproof.proofs.all_sizes.contracts.basis.one_machine import spans_hold_work
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    is_feasible,
    is_rival,
    uses_at_most,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import total, total_after_change
from schedproof.proofs.all_sizes.contracts.checker.replay import has_horizon
from schedproof.proofs.all_sizes.contracts.papers.slots import (
    are_slots,
    has_raised_releases,
    is_under_way,
    most_urgent,
    same_time_used,
    slot_is_early,
)
from schedproof.proofs.all_sizes.language import (
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    marked,
    requires,
    summation,
)
from schedproof.testing.dice import Dice


def _rivals(dice: Dice) -> dict[str, object]:
    found = solved(dice, "preemptive-max-cost")
    columns = found.instance.columns
    return found.arguments() | {"columns": columns._replace(release=earliest_starts(columns))}


@summation
def released_work(columns: Columns, time: int, jobs: int) -> int:
    return sum(columns.duration[j] for j in range(jobs) if columns.release[j] < time)


@lemma()
def backlog(columns: Columns, left: Sequence[int], time: int) -> int:
    """The work done is all that was released before a time exactly if no such job has any left."""
    result = declared(int)
    requires(len(left) == len(columns.duration))
    requires(
        all(
            left[j] >= 0 and (columns.release[j] < time or left[j] == columns.duration[j])
            for j in range(len(left))
        )
    )
    ensures(
        result
        == released_work(columns, time, len(left))
        - total(columns.duration, len(left))
        + total(left, len(left))
    )
    ensures(
        result >= 0,
        (result == 0) == all(left[j] == 0 for j in range(len(left)) if columns.release[j] < time),
    )
    waiting = 0
    for k in range(len(left)):
        invariant(
            waiting == released_work(columns, time, k) - total(columns.duration, k) + total(left, k)
        )
        invariant(
            waiting >= 0,
            (waiting == 0) == all(left[j] == 0 for j in range(k) if columns.release[j] < time),
        )
        if columns.release[k] < time:
            waiting += left[k]
    return waiting


@definition
def is_past(columns: Columns, slots: Pieces, job: int, time: int) -> bool:
    """The job's block has ended by this time, at which no released work is left."""
    return columns.release[job] < time and time_used(slots, time) == released_work(
        columns, time, len(columns.duration)
    )


@definition
def has_the_blocks(columns: Columns, slots: Pieces, finish: Sequence[int]) -> bool:
    """It works whenever released work is left, and no job runs past a time at which none is."""
    return all(
        time_used(slots, t + 1)
        == min(time_used(slots, t) + 1, released_work(columns, t + 1, len(finish)))
        for t in marked(slots.used)
    ) and all(
        finish[j] <= t
        for t in marked(slots.used)
        for j in marked(len(finish))
        if is_past(columns, slots, j, t)
    )


@lemma(cases=_rivals)
def block_identity(
    columns: Columns, machinery: Machinery, rival: Timeline
) -> tuple[Timeline, Pieces, list[int]]:
    """Some schedule has the blocks of the block schedule, and ends no job later than a given one.

    The result is that schedule, the same as unit slots, and each job's end.
    """
    result = declared(tuple[Timeline, Pieces, list[int]])
    requires(
        is_rival(columns, machinery, rival), uses_at_most(machinery, rival, 1), machinery.preemptive
    )
    requires(has_raised_releases(columns), has_horizon(columns), len(columns.duration) > 0)
    ensures(is_feasible(columns, machinery, result[0]), len(result[2]) == len(columns.duration))
    ensures(
        all(
            result[0].last_end[j] == result[2][j] <= rival.last_end[j]
            for j in range(len(result[2]))
        )
    )
    ensures(is_timeline_of(result[0], result[1]), has_the_blocks(columns, result[1], result[2]))
    count, horizon, duration = len(columns.duration), columns.horizon, columns.duration
    spans_hold_work(columns, machinery, rival)
    for k in range(count):
        invariant(total(duration, k) >= 0)
    assert columns.release[0] + total(duration, count) <= horizon
    job, start, end = [0] * horizon, [0] * horizon, [0] * horizon
    left, begin, finish, closer = list(duration), [0] * count, [0] * count, [0] * count
    nothing_given(Pieces(job, start, end, 0), duration)
    for time in range(horizon):
        invariant(
            are_balanced(Pieces(job, start, end, time), left, duration),
            are_slots(columns, rival, Pieces(job, start, end, time)),
        )
        invariant(
            total(left, count) + time_used(Pieces(job, start, end, time), time)
            == total(duration, count)
        )
        invariant(
            total(left, count) <= horizon - time,
            has_the_blocks(columns, Pieces(job, start, end, time), finish),
        )
        invariant(
            all(
                left[j] == 0
                for t in marked(time)
                for j in marked(count)
                if is_past(columns, Pieces(job, start, end, time), j, t)
            )
        )
        invariant(
            is_under_way(columns, rival, Pieces(job, start, end, time), left, begin, finish, closer)
        )
        best, former, owed = (
            most_urgent(columns, rival, left, time),
            Pieces(list(job), list(start), list(end), time),
            list(left),
        )
        backlog(columns, left, time)
        backlog(columns, left, time + 1)
        job[time], start[time], end[time] = max(best, 0), time, time + (best >= 0)
        if best >= 0:
            if left[best] == duration[best]:
                begin[best] = time
            finish[best], closer[best] = time + 1, time
        elif time >= horizon - total(duration, count):
            for k in range(count):
                invariant(total(left, k) == 0)
        booking(former, Pieces(job, start, end, time + 1), time, left, duration)
        total_after_change(owed, left, count, job[time])
        same_time_used(former, Pieces(job, start, end, time + 1))
        assert time_used(Pieces(job, start, end, time), time) == time_used(former, time)
        if time < horizon - total(duration, count):
            for k in range(count):
                invariant(total(left, k) <= total(duration, k))
    slots = Pieces(job, start, end, horizon)
    for k in range(count):
        invariant(total(left, k) >= 0, all(left[j] <= total(left, k) for j in range(k)))
    all_given(slots, left, duration)
    for each in range(count):
        invariant(all(finish[j] <= rival.last_end[j] for j in range(each)))
        slot_is_early(columns, machinery, rival, slots, closer[each])
    return (
        timeline_of(slots, begin, finish),
        Pieces(list(job), list(start), list(end), horizon),
        list(finish),
    )
