"""SN never runs a job after one that has a later release, a smaller tail and no earlier deadline.

That is why it keeps the arcs, once the limits are pushed along them.
"""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.proofs.all_sizes.contracts.algorithms.pieces import Pieces, copy_matches
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    lemma,
    opaque,
    requires,
    reveals,
    trigger,
)


class Limits(NamedTuple):
    release: Sequence[int]
    tail: Sequence[int]
    deadline: Sequence[int]


@definition
def dominates(limits: Limits, job: int, other: int) -> bool:
    return (
        limits.release[job] < limits.release[other]
        and limits.tail[job] > limits.tail[other]
        and limits.deadline[job] <= limits.deadline[other]
    )


@definition
def list_dominant_last(pieces: Pieces, limits: Limits) -> bool:
    return all(
        not dominates(limits, pieces.job[k], pieces.job[m])
        for m in range(pieces.used)
        for k in range(m)
        if trigger(pieces.job[k], pieces.job[m])
    )


@definition
def has_waited(limits: Limits, owed: Sequence[int], job: int, jobs: int) -> bool:
    """Each of the first jobs that this one dominates has all its pieces."""
    return all(owed[j] == 0 for j in range(jobs) if dominates(limits, job, j))


@opaque
def follow_dominance(pieces: Pieces, limits: Limits, owed: Sequence[int]) -> bool:
    return list_dominant_last(pieces, limits) and all(
        owed[j] == 0
        for k in range(pieces.used)
        for j in range(len(owed))
        if trigger(pieces.job[k], owed[j])
        if dominates(limits, pieces.job[k], j)
    )


@lemma()
def dominance_at_ends(pieces: Pieces, limits: Limits, owed: Sequence[int]) -> None:
    """No pieces follow the dominance, and any that do list a dominant job last."""
    reveals(follow_dominance)
    ensures(pieces.used > 0 or follow_dominance(pieces, limits, owed))
    ensures(not follow_dominance(pieces, limits, owed) or list_dominant_last(pieces, limits))


@lemma()
def one_more_piece(
    former: Pieces, pieces: Pieces, limits: Limits, was_owed: Sequence[int], owed: Sequence[int]
) -> None:
    """A job that is still owed work may get the next piece, if it has waited."""
    reveals(follow_dominance)
    requires(follow_dominance(former, limits, was_owed), copy_matches(former, pieces, -1))
    requires(pieces.used == former.used + 1, len(owed) == len(was_owed))
    requires(0 <= pieces.job[former.used] < len(owed), was_owed[pieces.job[former.used]] > 0)
    requires(has_waited(limits, was_owed, pieces.job[former.used], len(owed)))
    requires(all(owed[j] == was_owed[j] for j in range(len(owed)) if j != pieces.job[former.used]))
    ensures(follow_dominance(pieces, limits, owed))
