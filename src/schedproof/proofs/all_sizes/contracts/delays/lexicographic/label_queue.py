"""The queue of the fast labelling, which holds the jobs whose successors all have labels."""

from typing import NamedTuple

from schedproof.fast.engine.kernels import Ints
from schedproof.proofs.all_sizes.contracts.basis.sums import any_chosen, number_of, take_out
from schedproof.proofs.all_sizes.language import (
    Table,
    definition,
    ensures,
    lemma,
    mark,
    marked,
    modifies,
    old,
    opaque,
    requires,
    reveals,
    trigger,
)


class Queue(NamedTuple):
    """The first `queued` of `jobs`. `slot` has each one's place from 1, and 0 for the others."""

    jobs: Ints
    queued: int
    slot: Table
    outside: Ints


@opaque
def is_queue(queue: Queue, rank: Ints, tail: Ints, degree: Ints) -> bool:
    """The ranks rise along the queue, and so do the tails of the final jobs."""
    return (
        0 <= queue.queued <= len(rank) == len(queue.outside)
        and queue.queued + number_of(queue.outside, len(rank)) == len(rank)
        and all(
            0 <= queue.jobs[i] < len(rank) and queue.slot[queue.jobs[i]] == i + 1
            for i in marked(queue.queued)
        )
        and all(
            0 <= queue.slot[j] <= queue.queued and (queue.slot[j] == 0) == (queue.outside[j] != 0)
            for j in range(len(rank))
        )
        and all(
            queue.jobs[queue.slot[j] - 1] == j
            for j in range(len(rank))
            if trigger(queue.slot[j])
            if queue.slot[j]
        )
        and rise_in_turn(queue.slot, rank, tail, degree)
    )


@lemma()
def empty_queue(queue: Queue, rank: Ints, tail: Ints, degree: Ints) -> None:
    """All jobs begin outside the queue."""
    reveals(is_queue)
    requires(
        queue.queued == 0, number_of(queue.outside, len(rank)) == len(queue.outside) == len(rank)
    )
    requires(all(queue.slot[j] == 0 and queue.outside[j] for j in range(len(rank))))
    ensures(is_queue(queue, rank, tail, degree))


@lemma()
def room_in_queue(queue: Queue, rank: Ints, tail: Ints, degree: Ints, job: int) -> None:
    """There is a place for a job that is still outside."""
    reveals(is_queue)
    requires(is_queue(queue, rank, tail, degree), 0 <= job < len(rank), queue.slot[job] == 0)
    ensures(0 <= queue.queued < len(rank))
    any_chosen(queue.outside)


@lemma()
def rank_outside(queue: Queue, former: Ints, rank: Ints, tail: Ints, degree: Ints) -> None:
    """The ranks of the jobs outside the queue are free to change."""
    reveals(is_queue)
    requires(is_queue(queue, former, tail, degree), len(rank) == len(former))
    requires(all(rank[j] == former[j] for j in range(len(rank)) if queue.slot[j] > 0))
    ensures(is_queue(queue, rank, tail, degree))


@lemma()
def join_queue(former: Ints, queue: Queue, rank: Ints, tail: Ints, degree: Ints, job: int) -> None:
    """A job of the highest rank, and if it is final of the highest tail, goes to the end."""
    reveals(is_queue)
    requires(is_queue(Queue(former, queue.queued, queue.slot, queue.outside), rank, tail, degree))
    requires(0 <= job < len(rank), queue.slot[job] == 0, queue.queued < len(rank))
    requires(
        queue.jobs[queue.queued] == job,
        all(queue.jobs[i] == former[i] for i in range(queue.queued)),
    )
    requires(
        all(
            rank[j] <= rank[job] and (degree[job] > 0 or tail[j] <= tail[job])
            for j in range(len(rank))
            if queue.slot[j] > 0
        )
    )
    modifies(queue.slot, queue.outside)
    ensures(
        is_queue(Queue(queue.jobs, queue.queued + 1, queue.slot, queue.outside), rank, tail, degree)
    )
    ensures(
        all(
            queue.slot[j] == (queue.queued + 1 if j == job else old(queue).slot[j])
            for j in range(len(rank))
        )
    )
    take_out(tail, queue.outside, job)
    queue.slot[job] = queue.queued + 1


@lemma()
def next_in_queue(queue: Queue, rank: Ints, tail: Ints, degree: Ints, place: int) -> None:
    """A place has one job."""
    reveals(is_queue)
    requires(is_queue(queue, rank, tail, degree), 0 <= place < queue.queued)
    ensures(queue.queued <= len(rank), 0 <= queue.jobs[place] < len(rank))
    ensures(all((queue.slot[j] == place + 1) == (j == queue.jobs[place]) for j in range(len(rank))))
    mark(place)


@lemma()
def order_of_queue(queue: Queue, rank: Ints, tail: Ints, degree: Ints) -> None:
    """A later job has no lower rank."""
    reveals(is_queue)
    requires(is_queue(queue, rank, tail, degree))
    ensures(
        queue.queued <= len(rank),
        rise_in_turn(queue.slot, rank, tail, degree),
        all(queue.slot[j] <= queue.queued for j in range(len(rank))),
    )


@definition
def rise_in_turn(slot: Table, rank: Ints, tail: Ints, degree: Ints) -> bool:
    return all(
        rank[z] <= rank[u] and (degree[u] > 0 or degree[z] > 0 or tail[z] <= tail[u])
        for u in marked(len(rank))
        for z in marked(len(rank))
        if 0 < slot[z] <= slot[u]
    )
