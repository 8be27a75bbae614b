"""What follows from the definition of a schedule, on one machine."""

from collections.abc import Sequence

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    is_rival,
    length,
    time_given,
    uses_at_most,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import total_of
from schedproof.proofs.all_sizes.language import (
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    requires,
    summation,
)


@lemma()
def spans_hold_work(columns: Columns, machinery: Machinery, rival: Timeline) -> None:
    """A job's span is at least as long as its duration."""
    requires(is_rival(columns, machinery, rival))
    ensures(hold_their_work(columns, rival))
    for job in range(len(columns.duration)):
        invariant(
            all(rival.first_start[j] + columns.duration[j] <= rival.last_end[j] for j in range(job))
        )
        latest = -1
        for k in range(len(rival.job)):
            invariant(latest == -1 or is_piece_of(rival, job, latest, k))
            invariant(
                rival.first_start[job] + time_given(rival, job, k)
                <= (rival.end[latest] if latest >= 0 else rival.first_start[job])
            )
            if rival.job[k] == job and length(rival, k) > 0:
                latest = k


@definition
def hold_their_work(columns: Columns, rival: Timeline) -> bool:
    return all(
        rival.first_start[j] + columns.duration[j] <= rival.last_end[j]
        for j in range(len(columns.duration))
    )


@definition
def is_piece_of(plan: Timeline, job: int, piece: int, pieces: int) -> bool:
    return 0 <= piece < pieces and plan.job[piece] == job and length(plan, piece) > 0


@summation
def time_of_jobs(plan: Timeline, chosen: Sequence[int], pieces: int, jobs: int) -> Number:
    return sum(time_given(plan, j, pieces) for j in range(jobs) if chosen[j])


@summation
def time_of_pieces(plan: Timeline, chosen: Sequence[int], pieces: int) -> Number:
    return sum(length(plan, k) for k in range(pieces) if chosen[plan.job[k]])


@lemma()
def work_by_pieces(
    plan: Timeline, duration: Sequence[int], chosen: Sequence[int], pieces: int
) -> None:
    """The work of some jobs is the length of their pieces."""
    requires(pieces >= 0, all(0 <= plan.job[k] < len(duration) for k in range(pieces)))
    requires(all(time_given(plan, j, pieces) == duration[j] for j in range(len(duration))))
    ensures(total_of(duration, chosen, len(duration)) == time_of_pieces(plan, chosen, pieces))
    for j in range(len(duration)):
        invariant(time_of_jobs(plan, chosen, 0, j) == 0)
        invariant(time_of_jobs(plan, chosen, pieces, j) == total_of(duration, chosen, j))
    for k in range(pieces):
        invariant(time_of_jobs(plan, chosen, k, len(duration)) == time_of_pieces(plan, chosen, k))
        for j in range(len(duration)):
            invariant(
                time_of_jobs(plan, chosen, k + 1, j)
                == time_of_jobs(plan, chosen, k, j)
                + (length(plan, k) if plan.job[k] < j and chosen[plan.job[k]] else 0)
            )


@lemma()
def set_bound(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    chosen: Sequence[int],
    member: int,
    opening: Number,
) -> int:
    """Of jobs that start at `opening` or later, one ends no sooner than that plus their work."""
    result = declared(int)
    requires(is_rival(columns, machinery, rival), uses_at_most(machinery, rival, 1))
    requires(0 <= member < len(columns.duration), chosen[member])
    requires(
        all(opening <= rival.first_start[j] for j in range(len(columns.duration)) if chosen[j])
    )
    ensures(0 <= result < len(columns.duration), chosen[result])
    ensures(
        rival.last_end[result]
        >= opening + total_of(columns.duration, chosen, len(columns.duration))
    )
    work_by_pieces(rival, columns.duration, chosen, len(rival.job))
    latest = -1
    for k in range(len(rival.job)):
        invariant(
            latest == -1
            or (0 <= latest < k and chosen[rival.job[latest]] and length(rival, latest) > 0)
        )
        invariant(
            opening + time_of_pieces(rival, chosen, k)
            <= (rival.end[latest] if latest >= 0 else opening)
        )
        if chosen[rival.job[k]] and length(rival, k) > 0:
            assert latest < 0 or rival.machine[latest] == rival.machine[k]
            latest = k
    return rival.job[latest] if latest >= 0 else member
