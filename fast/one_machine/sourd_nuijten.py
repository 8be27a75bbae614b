"""Algorithm SN for one machine with preemption, releases, deadlines and tails."""

from __future__ import annotations

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import argsort, zeros
from schedproof.fast.one_machine.jackson import gather
from schedproof.fast.structures.block_trees import (
    leaf_count,
    least_rank_from,
    refresh,
    set_rank,
    set_slack,
    slack_after,
    tightest_after,
)


@kernel
def block_schedule(arrival: Ints, work: Ints) -> tuple[int, Ints, Ints]:
    """Run the jobs in order of release, and return the blocks' count, first jobs and ends."""
    first, end = zeros(len(arrival)), zeros(len(arrival))
    blocks = 0
    for job in range(len(arrival)):
        if blocks == 0 or arrival[job] >= end[blocks - 1]:
            first[blocks], end[blocks] = job, arrival[job]
            blocks += 1
        end[blocks - 1] += work[job]
    return blocks, first, end


@kernel
def schedule_blocks(
    release: Ints, duration: Ints, tail: Ints, deadline: Ints
) -> tuple[int, Ints, Ints, Ints, int, int, int]:
    """SN (Sourd and Nuijten, Theorem 4) for one or more jobs of positive duration, O(n log n).

    Releases must not be negative.

    Returns the number of pieces (-1 if no schedule exists), their job, start and end, latest
    first, the makespan, and the block of the worst step. Each step finishes a job or splits a
    block, so there are at most 2n - 1 steps and n - 1 preemptions.

    Invariant: the stack holds blocks (first, time), latest on top. The unfinished jobs from
    `first` on fill [release(first), time] exactly, and can do so within their releases. One of
    them ends at `time` or later in any schedule, so the smallest tail among those whose deadline
    allows it gives a bound. That job runs last, until a later job has no slack left.

    Departures from the paper: the slack of j sums the work strictly ahead of j, only jobs strictly
    after the chosen one limit it, and a split leaves the block [release(first), release(j)].
    """
    count = len(release)
    order = argsort(release)
    arrival, work, urgency = gather(release, order), gather(duration, order), gather(tail, order)
    by_rank, limit = argsort(urgency), gather(deadline, order)
    by_deadline = argsort(limit)
    blocks, block_first, block_end = block_schedule(arrival, work)
    leaves, never = leaf_count(count), block_end[blocks - 1] + 1
    rank, ranks, slack = zeros(count), zeros(2 * leaves), zeros(4 * leaves)
    for node in range(2 * leaves):
        ranks[node], slack[2 * node + 1] = count, never
    for index in range(count):
        rank[by_rank[index]] = index
        slack[2 * (leaves + index)], slack[2 * (leaves + index) + 1] = work[index], -arrival[index]
    for node in range(leaves - 1, 0, -1):
        refresh(slack, node)
    job, start, end = zeros(2 * count), zeros(2 * count), zeros(2 * count)
    pieces = makespan = opening = closing = 0
    unavailable = count
    while blocks > 0:
        first, time = block_first[blocks - 1], block_end[blocks - 1]
        if time == arrival[first]:
            blocks -= 1
            continue
        while unavailable > 0 and limit[by_deadline[unavailable - 1]] >= time:
            unavailable -= 1
            set_rank(ranks, leaves + by_deadline[unavailable], rank[by_deadline[unavailable]])
        least = least_rank_from(ranks, leaves + first)
        if least == count:
            return -1, job, start, end, 0, arrival[first], time
        chosen = by_rank[least]
        if closing == 0 or time + urgency[chosen] > makespan:
            makespan, opening, closing = time + urgency[chosen], arrival[first], time
        leaf = leaves + chosen
        left = slack[2 * leaf]
        sigma, mu = slack_after(slack, leaf, never)
        length = min(left, time - sigma + mu)
        if length > 0:
            job[pieces], start[pieces], end[pieces] = order[chosen], time - length, time
            pieces += 1
        if length == left:
            set_slack(slack, leaf, 0, never)
            set_rank(ranks, leaf, count)
        else:
            split = tightest_after(slack, leaf, leaves, mu)
            set_slack(slack, leaf, left - length, -arrival[chosen])
            block_end[blocks - 1], block_first[blocks] = arrival[split], split
            blocks += 1
        block_end[blocks - 1] = time - length
    return pieces, job, start, end, makespan, opening, closing
