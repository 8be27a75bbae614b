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
    are_pieces,
    booking,
    copy_matches,
    give_all,
    is_timeline_of,
    nothing_given,
    stretch_is_work,
    takes_time,
    time_used,
    timeline_of,
)
from schedproof.proofs.all_sizes.contracts.basis.cases import solved
from schedproof.proofs.all_sizes.contracts.basis.one_machine import set_bound, spans_hold_work
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    is_feasible,
    is_rival,
    uses_at_most,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import total, total_after_change
from schedproof.proofs.all_sizes.contracts.checker.replay import has_horizon
from schedproof.proofs.all_sizes.language import (
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    marked,
    requires,
    summation,
    trigger,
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


@definition
def has_raised_releases(columns: Columns) -> bool:
    return all(
        columns.duration[j] > 0 and columns.release[j] >= 0 for j in range(len(columns.duration))
    ) and all(
        columns.delay[a] == 0
        and columns.release[columns.before[a]] <= columns.release[columns.after[a]]
        for a in range(len(columns.before))
    )


@lemma()
def most_urgent(columns: Columns, rival: Timeline, left: Sequence[int], time: int) -> int:
    """Among the released jobs with work left, the rival ends one first, unless there is none."""
    result = declared(int)
    ensures(is_most_urgent(columns, rival, left, time, result, len(left)))
    best = -1
    for k in range(len(left)):
        invariant(is_most_urgent(columns, rival, left, time, best, k))
        if (
            left[k] > 0
            and columns.release[k] <= time
            and (best < 0 or rival.last_end[k] < rival.last_end[best])
        ):
            best = k
    return best


@definition
def is_most_urgent(
    columns: Columns, rival: Timeline, left: Sequence[int], time: int, best: int, jobs: int
) -> bool:
    return (
        best == -1 or (0 <= best < jobs and left[best] > 0 and columns.release[best] <= time)
    ) and all(
        best >= 0 and rival.last_end[best] <= rival.last_end[j]
        for j in range(jobs)
        if left[j] > 0 and columns.release[j] <= time
    )


@definition
def gave_way(columns: Columns, rival: Timeline, slots: Pieces, slot: int, job: int) -> bool:
    """A job that still had work was not released, or the slot went to one at least as urgent."""
    return columns.release[job] > slot or (
        takes_time(slots, slot) and rival.last_end[slots.job[slot]] <= rival.last_end[job]
    )


@definition
def are_slots(columns: Columns, rival: Timeline, slots: Pieces) -> bool:
    return (
        are_pieces(slots, len(columns.duration))
        and all(slots.start[t] == t and slots.end[t] <= t + 1 for t in range(slots.used))
        and all(
            gave_way(columns, rival, slots, s, slots.job[t])
            for t in range(slots.used)
            for s in range(t)
            if trigger(slots.end[s], slots.job[t])
            if takes_time(slots, t)
        )
    )


@lemma()
def slot_is_early(
    columns: Columns, machinery: Machinery, rival: Timeline, slots: Pieces, slot: int
) -> None:
    """A slot ends no later than its job does in the rival."""
    requires(
        is_rival(columns, machinery, rival),
        uses_at_most(machinery, rival, 1),
        has_raised_releases(columns),
    )
    requires(
        are_slots(columns, rival, slots),
        give_all(slots, columns.duration),
        0 <= slot < slots.used,
        takes_time(slots, slot),
    )
    ensures(slot + 1 <= rival.last_end[slots.job[slot]])
    limit, opening = rival.last_end[slots.job[slot]], slot
    while (
        opening > 0
        and takes_time(slots, opening - 1)
        and rival.last_end[slots.job[opening - 1]] <= limit
    ):
        invariant(
            0 <= opening <= slot,
            time_used(slots, slot + 1) - time_used(slots, opening) == slot + 1 - opening,
        )
        invariant(
            all(
                takes_time(slots, t) and rival.last_end[slots.job[t]] <= limit
                for t in range(opening, slot + 1)
            )
        )
        decreases(opening)
        opening -= 1
    chosen = [
        1 if columns.release[j] >= opening and rival.last_end[j] <= limit else 0
        for j in range(len(columns.duration))
    ]
    stretch_is_work(slots, columns.duration, chosen, opening, slot + 1)
    set_bound(columns, machinery, rival, chosen, slots.job[slot], opening)


@lemma()
def same_time_used(former: Pieces, slots: Pieces) -> None:
    """Adding a piece does not change the time used by the earlier ones."""
    requires(copy_matches(former, slots, former.used), former.used >= 0)
    ensures(
        all(
            time_used(slots, t) == time_used(former, t)
            for t in range(former.used + 1)
            if trigger(time_used(slots, t))
        )
    )
    for k in range(former.used):
        invariant(
            all(
                time_used(slots, t) == time_used(former, t)
                for t in range(k + 1)
                if trigger(time_used(slots, t))
            )
        )
        assert time_used(slots, k) == time_used(former, k)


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


@definition
def is_under_way(
    columns: Columns,
    rival: Timeline,
    slots: Pieces,
    left: Sequence[int],
    begin: Sequence[int],
    finish: Sequence[int],
    closer: Sequence[int],
) -> bool:
    """Each job that has begun has a span that holds its slots, behind its predecessors."""
    return (
        all(
            0 <= left[j] <= columns.duration[j]
            and (
                left[j] == columns.duration[j]
                or (
                    columns.release[j] <= begin[j] < finish[j] == closer[j] + 1 <= slots.used
                    and slots.job[closer[j]] == j
                    and takes_time(slots, closer[j])
                )
            )
            for j in range(len(left))
        )
        and all(
            left[slots.job[t]] < columns.duration[slots.job[t]]
            and begin[slots.job[t]] <= t < finish[slots.job[t]]
            for t in range(slots.used)
            if trigger(slots.start[t])
            if takes_time(slots, t)
        )
        and all(
            gave_way(columns, rival, slots, t, j)
            for t in range(slots.used)
            for j in range(len(left))
            if trigger(slots.end[t], left[j])
            if left[j] > 0
        )
        and all(
            left[columns.before[a]] == 0 and finish[columns.before[a]] <= begin[columns.after[a]]
            for a in range(len(columns.before))
            if left[columns.after[a]] < columns.duration[columns.after[a]]
        )
    )
