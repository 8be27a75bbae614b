"""Pieces that solve an instance with arcs, in whatever order their starts put them."""

from typing import NamedTuple

from schedproof.fast.engine.kernels import Ints
from schedproof.proofs.all_sizes.contracts.algorithms.pieces import (
    Pieces,
    are_pieces,
    follow_one_another,
    give_all,
    share_of,
    units_given,
)
from schedproof.proofs.all_sizes.contracts.algorithms.sorting import (
    inverse_of,
    is_permutation,
    is_rising,
)
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    marked,
    opaque,
    requires,
    reveals,
    summation,
    trigger,
)


class Jobs(NamedTuple):
    release: Ints
    duration: Ints
    tail: Ints
    deadline: Ints
    before: Ints
    after: Ints


@definition
def precedes(jobs: Jobs, job: int, other: int) -> bool:
    """The limits of two jobs are as an arc leaves them."""
    return (
        jobs.release[job] + jobs.duration[job] <= jobs.release[other]
        and jobs.tail[job] >= jobs.tail[other] + jobs.duration[other]
        and jobs.deadline[job] <= jobs.deadline[other] - jobs.duration[other]
    )


@definition
def keep_their_limits(pieces: Pieces, jobs: Jobs, makespan: int) -> bool:
    return are_pieces(pieces, len(jobs.duration)) and all(
        jobs.release[pieces.job[k]] <= pieces.start[k]
        and pieces.end[k] <= jobs.deadline[pieces.job[k]]
        and pieces.end[k] + jobs.tail[pieces.job[k]] <= makespan
        for k in range(pieces.used)
    )


@definition
def have_a_piece(pieces: Pieces, jobs: int) -> bool:
    return all(any(pieces.job[k] == j for k in range(pieces.used)) for j in marked(jobs))


@definition
def follow_the_arcs(pieces: Pieces, jobs: Jobs) -> bool:
    return all(
        pieces.end[k] <= pieces.start[m]
        for a in range(len(jobs.before))
        for k in range(pieces.used)
        for m in range(pieces.used)
        if trigger(jobs.before[a], pieces.end[k], pieces.start[m])
        if pieces.job[k] == jobs.before[a] and pieces.job[m] == jobs.after[a]
    )


@opaque
def is_solution(pieces: Pieces, jobs: Jobs, makespan: int) -> bool:
    return (
        keep_their_limits(pieces, jobs, makespan)
        and follow_one_another(pieces)
        and follow_the_arcs(pieces, jobs)
        and give_all(pieces, jobs.duration)
        and have_a_piece(pieces, len(jobs.duration))
    )


@summation
def units_placed(pieces: Pieces, job: int, place: Ints, places: int, count: int) -> int:
    return sum(share_of(pieces, job, k) for k in range(count) if place[k] < places)


@lemma()
def sorted_by_start(former: Pieces, pieces: Pieces, jobs: Jobs, makespan: int, order: Ints) -> None:
    """A solution is still one with its pieces in order of start."""
    reveals(is_solution)
    requires(is_solution(former, jobs, makespan), is_permutation(order))
    requires(is_rising(former.start, order), len(order) == former.used == pieces.used)
    requires(len(pieces.job) == len(pieces.start) == len(pieces.end) == pieces.used)
    requires(
        all(
            0 <= order[k] < len(order)
            and pieces.job[k] == former.job[order[k]]
            and pieces.start[k] == former.start[order[k]]
            and pieces.end[k] == former.end[order[k]]
            for k in range(pieces.used)
        )
    )
    ensures(is_solution(pieces, jobs, makespan))
    place, used = inverse_of(order), pieces.used
    for job in range(len(jobs.duration)):
        invariant(all(units_given(pieces, j, used) == jobs.duration[j] for j in range(job)))
        invariant(have_a_piece(pieces, job))
        own = 0
        mark(job)
        for k in range(used):
            invariant(units_placed(former, job, place, 0, k) == 0)
            invariant(units_placed(former, job, place, used, k) == units_given(former, job, k))
            invariant(
                (0 <= own < used and former.job[own] == job)
                or all(former.job[i] != job for i in range(k))
            )
            own = k if former.job[k] == job else own
        assert pieces.job[place[own]] == job
        for at in range(used):
            invariant(units_given(pieces, job, at) == units_placed(former, job, place, at, used))
            for k in range(used):
                invariant(
                    units_placed(former, job, place, at + 1, k)
                    == units_placed(former, job, place, at, k)
                    + (share_of(pieces, job, at) if order[at] < k else 0)
                )
                assert order[place[k]] == k
