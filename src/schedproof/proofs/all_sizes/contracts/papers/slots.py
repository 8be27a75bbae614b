"""Unit slots that each go to the released job which a rival ends first."""

from collections.abc import Sequence

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.proofs.all_sizes.contracts.algorithms.pieces import (
    Pieces,
    are_pieces,
    copy_matches,
    give_all,
    stretch_is_work,
    takes_time,
    time_used,
)
from schedproof.proofs.all_sizes.contracts.basis.one_machine import set_bound
from schedproof.proofs.all_sizes.contracts.basis.schedules import is_rival, uses_at_most
from schedproof.proofs.all_sizes.language import (
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    requires,
    trigger,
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
