"""Deciding the certificate `busy-times`, on integers. These loops are proved sound for every size.

Time is multiplied by the capacity, so that the resource does one unit of work in each. The moment
of some work is twice the integral of the time at which it is done.
"""

from typing import NamedTuple

from schedproof.checker.shops.orders import ends_from_heads, heads_of
from schedproof.model.columns import Column
from schedproof.model.operations import Operations

FINENESS = 2**20  # each mean is rounded down to this part of a unit


class Uses(NamedTuple):
    """Operations of different jobs on one resource, by falling weight per work.

    Attributes:
        weight: The job's weight, times the share of its lateness out of `parts`.
        arrival: The place of each when they are sorted by their heads.
    """

    operation: Column
    work: Column
    weight: Column
    arrival: Column
    capacity: int
    parts: int


def blended_cost(operations: Operations, duration: Column, uses: Uses) -> int:
    """Add what the uses must wait to each job's least cost, and round up."""
    head, due = heads_of(operations, duration), operations.due
    ends, following = (
        ends_from_heads(operations, duration, head),
        work_following(operations, duration),
    )
    least = 0
    for job, weight in enumerate(operations.weight):
        least += weight * max(0, ends[job] - due[job])
    release = [0] * len(uses.work)
    for place, k in enumerate(uses.operation):
        release[place] = uses.capacity * head[k]
    moments = priority_moments(release, uses.work, uses.arrival)
    half, waiting = uses.capacity * FINENESS, 0
    for place, k in enumerate(uses.operation):
        job = operations.job[k]
        rest = duration[k] + 2 * (following[k] - max(due[job], ends[job]))
        waiting += uses.weight[place] * (
            moments[place] * FINENESS // uses.work[place] + half * rest
        )
    return least - (-waiting // (2 * half * uses.parts))


def work_following(operations: Operations, duration: Column) -> list[int]:
    """Return the work that each operation's job has left after it, along its route."""
    following = [0] * len(duration)
    for a, b in zip(reversed(operations.before), reversed(operations.after), strict=True):
        if operations.job[a] == operations.job[b]:
            following[a] = duration[b] + following[b]
    return following


def moment_of(opening: int, work: int) -> int:
    """Return the moment of work that is done without a break from an opening on."""
    return work * (2 * opening + work)


def priority_moments(release: Column, work: Column, arrival: Column) -> list[int]:
    """Return each task's moment, if the resource always runs the first that is released.

    That is what the task adds to the blocks in which those before it keep the resource busy. A
    block has the place of its first arrival, to which `block` leads from the others. O(n log n).
    """
    count = len(work)
    opening, load, block, past = [0] * count, [0] * count, [0] * count, [0] * count
    for task in range(count):
        opening[arrival[task]], block[task], past[task] = release[task], task, task + 1
    for at in range(count - 1, 0, -1):
        opening[at - 1] = min(opening[at - 1], opening[at])  # so a wrong `arrival` does no harm
    moments = [0] * count
    for task in range(count):
        at = arrival[task]
        while block[at] != at:
            block[at] = block[block[at]]
            at = block[at]
        former = moment_of(opening[at], load[at])
        load[at] += work[task]
        while past[at] < count and opening[past[at]] < opening[at] + load[at]:
            later = past[at]
            former += moment_of(opening[later], load[later])
            load[at], load[later] = load[at] + load[later], 0
            block[later], past[at] = at, past[later]
        moments[task] = moment_of(opening[at], load[at]) - former
    return moments
