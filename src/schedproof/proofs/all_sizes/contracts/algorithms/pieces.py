"""The columns of pieces that the preemptive kernels fill, and the timeline that they amount to."""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.checker.timelines import Timeline
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.algorithms.sorting import inverse_of, is_permutation
from schedproof.proofs.all_sizes.contracts.basis.one_machine import time_of_pieces, work_by_pieces
from schedproof.proofs.all_sizes.contracts.basis.schedules import has_columns, time_given
from schedproof.proofs.all_sizes.contracts.basis.sums import total_of
from schedproof.proofs.all_sizes.language import (
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    modifies,
    old,
    opaque,
    requires,
    reveals,
    summation,
    trigger,
)


class Pieces(NamedTuple):
    """The first `used` entries of three columns."""

    job: Sequence[int]
    start: Sequence[int]
    end: Sequence[int]
    used: int


@definition
def share_of(pieces: Pieces, job: int, piece: int) -> int:
    return pieces.end[piece] - pieces.start[piece] if pieces.job[piece] == job else 0


@summation
def units_given(pieces: Pieces, job: int, count: int) -> int:
    return sum(share_of(pieces, job, k) for k in range(count))


@opaque
def are_balanced(pieces: Pieces, owed: Sequence[int], needed: Sequence[int]) -> bool:
    """What each job has been given, and what it is still owed, add up to what it needs."""
    return all(
        units_given(pieces, j, pieces.used) + owed[j] == needed[j] for j in range(len(needed))
    )


@definition
def copy_matches(former: Pieces, pieces: Pieces, changed: int) -> bool:
    return all(
        pieces.job[k] == former.job[k]
        and pieces.start[k] == former.start[k]
        and pieces.end[k] == former.end[k]
        for k in range(former.used)
        if k != changed
    )


@lemma()
def nothing_given(pieces: Pieces, needed: Sequence[int]) -> None:
    """Without pieces, each job is owed all that it needs."""
    reveals(are_balanced)
    requires(pieces.used == 0)
    ensures(are_balanced(pieces, needed, needed))


@lemma()
def booking(
    former: Pieces, pieces: Pieces, at: int, owed: list[int], needed: Sequence[int]
) -> None:
    """When a piece is added or grows, its job is owed that much less."""
    reveals(are_balanced)
    requires(
        are_balanced(former, owed, needed),
        copy_matches(former, pieces, at),
        len(owed) == len(needed),
    )
    requires(0 <= at < pieces.used, 0 <= pieces.job[at] < len(owed))
    requires(
        pieces.used == at + 1
        if at == former.used
        else pieces.used == former.used and pieces.job[at] == former.job[at]
    )
    modifies(owed)
    ensures(are_balanced(pieces, owed, needed))
    ensures(
        all(
            owed[j]
            == old(owed)[j]
            - share_of(pieces, j, at)
            + (share_of(former, j, at) if at < former.used else 0)
            for j in range(len(owed))
        )
    )
    job = pieces.job[at]
    more = share_of(pieces, job, at) - (share_of(former, job, at) if at < former.used else 0)
    owed[job] -= more
    for k in range(former.used):
        invariant(
            all(
                units_given(pieces, j, k)
                == units_given(former, j, k) + (more if j == job and at < k else 0)
                for j in range(len(owed))
                if trigger(needed[j])
            )
        )


@definition
def give_all(pieces: Pieces, duration: Sequence[int]) -> bool:
    return all(units_given(pieces, j, pieces.used) == duration[j] for j in range(len(duration)))


@lemma()
def all_given(pieces: Pieces, owed: Sequence[int], needed: Sequence[int]) -> None:
    """Once nothing is owed, each job has what it needs."""
    reveals(are_balanced)
    requires(are_balanced(pieces, owed, needed), all(owed[j] == 0 for j in range(len(needed))))
    ensures(give_all(pieces, needed))


@lemma()
def renaming(
    former: Pieces,
    pieces: Pieces,
    owed: Sequence[int],
    needed: Sequence[int],
    order: Sequence[int],
    duration: Sequence[int],
) -> None:
    """Jobs that got their work under their sorted numbers get it under their own."""
    reveals(are_balanced)
    requires(are_balanced(former, owed, needed), pieces.used == former.used >= 0)
    requires(is_permutation(order), len(order) == len(needed) == len(duration))
    requires(
        all(
            0 <= order[i] < len(order) and owed[i] == 0 and needed[i] == duration[order[i]]
            for i in range(len(order))
        )
    )
    requires(
        all(
            0 <= former.job[k] < len(order)
            and pieces.job[k] == order[former.job[k]]
            and pieces.start[k] == former.start[k]
            and pieces.end[k] == former.end[k]
            for k in range(pieces.used)
        )
    )
    ensures(give_all(pieces, duration))
    place = inverse_of(order)
    for job in range(len(order)):
        invariant(all(units_given(pieces, j, pieces.used) == duration[j] for j in range(job)))
        for k in range(pieces.used):
            invariant(units_given(pieces, job, k) == units_given(former, place[job], k))


@definition
def takes_time(pieces: Pieces, piece: int) -> bool:
    return pieces.start[piece] < pieces.end[piece]


@definition
def follow_one_another(pieces: Pieces) -> bool:
    return all(
        pieces.end[k] <= pieces.start[m]
        for m in range(pieces.used)
        for k in range(m)
        if trigger(pieces.end[k], pieces.start[m])
        if takes_time(pieces, k) and takes_time(pieces, m)
    )


@definition
def are_pieces(pieces: Pieces, jobs: int) -> bool:
    return 0 <= pieces.used <= min(len(pieces.job), len(pieces.start), len(pieces.end)) and all(
        0 <= pieces.job[k] < jobs and pieces.start[k] <= pieces.end[k] for k in range(pieces.used)
    )


@definition
def is_timeline_of(plan: Timeline, pieces: Pieces) -> bool:
    return len(plan.job) == pieces.used and all(
        plan.job[k] == pieces.job[k]
        and plan.machine[k] == 0
        and plan.start[k] == pieces.start[k]
        and plan.end[k] == pieces.end[k]
        for k in range(pieces.used)
    )


@lemma()
def timeline_of(pieces: Pieces, first_start: Sequence[int], last_end: Sequence[int]) -> Timeline:
    """Pieces and spans make a timeline on machine 0, in which each job gets as much."""
    result = declared(Timeline)
    requires(are_pieces(pieces, len(last_end)), len(first_start) == len(last_end))
    ensures(has_columns(result, len(last_end)), is_timeline_of(result, pieces))
    ensures(
        all(
            result.first_start[j] == first_start[j] and result.last_end[j] == last_end[j]
            for j in range(len(last_end))
        )
    )
    ensures(
        all(
            time_given(result, j, len(result.job)) == units_given(pieces, j, pieces.used)
            for j in range(len(last_end))
        )
    )
    count = pieces.used
    start: list[Number] = [pieces.start[k] for k in range(count)]
    end: list[Number] = [pieces.end[k] for k in range(count)]
    opens: list[Number] = list(first_start)
    closes: list[Number] = list(last_end)
    plan = Timeline([pieces.job[k] for k in range(count)], [0] * count, start, end, opens, closes)
    for job in range(len(last_end)):
        invariant(
            all(time_given(plan, j, count) == units_given(pieces, j, count) for j in range(job))
        )
        for k in range(count):
            invariant(time_given(plan, job, k) == units_given(pieces, job, k))
    return plan


@summation
def time_used(pieces: Pieces, count: int) -> int:
    return sum(pieces.end[k] - pieces.start[k] for k in range(count))


@lemma()
def stretch_is_work(
    pieces: Pieces, duration: Sequence[int], chosen: Sequence[int], low: int, high: int
) -> None:
    """A stretch of pieces of chosen jobs is no longer than the work of those jobs."""
    requires(
        are_pieces(pieces, len(duration)),
        give_all(pieces, duration),
        0 <= low <= high <= pieces.used,
    )
    requires(all(chosen[pieces.job[k]] for k in range(low, high) if takes_time(pieces, k)))
    ensures(
        total_of(duration, chosen, len(duration))
        >= time_used(pieces, high) - time_used(pieces, low)
    )
    plan = timeline_of(pieces, duration, duration)
    work_by_pieces(plan, duration, chosen, pieces.used)
    stretch = 0
    for k in range(pieces.used):
        invariant(time_of_pieces(plan, chosen, k) >= stretch)
        invariant(stretch == time_used(pieces, max(low, min(k, high))) - time_used(pieces, low))
        if low <= k < high:
            stretch += pieces.end[k] - pieces.start[k]
