"""Deciding `earliest-ends`, and Smith's, Johnson's, and Moore and Hodgson's rules, on integers.

An order has no job twice. A function that finds a fault returns -1 if there is none.
These loops are proved sound for every size.
"""

from typing import NamedTuple

from schedproof.model.columns import Column
from schedproof.model.operations import Operations


def ends_without_waiting(operations: Operations, duration: Column) -> list[int]:
    return ends_from_heads(operations, duration, heads_of(operations, duration))


def heads_of(operations: Operations, duration: Column) -> list[int]:
    """Push the releases along the arcs, in one pass."""
    head = [0] * len(duration)
    for k, job in enumerate(operations.job):
        head[k] = operations.release[job]
    for a, b, delay in zip(operations.before, operations.after, operations.delay, strict=True):
        head[b] = max(head[b], head[a] + duration[a] + delay)
    return head


def ends_from_heads(operations: Operations, duration: Column, head: Column) -> list[int]:
    """A job ends no sooner than its release plus all its work, nor than any operation of it can."""
    ends = list(operations.release)
    for k, job in enumerate(operations.job):
        ends[job] += duration[k]
    for k, job in enumerate(operations.job):
        ends[job] = max(ends[job], head[k] + duration[k])
    return ends


def against_smith(order: Column, duration: Column, weight: Column) -> int:
    """Find a place whose job has more weight per duration than the one before. None takes 0."""
    for place in range(1, len(order)):
        earlier, later = order[place - 1], order[place]
        if weight[earlier] * duration[later] < weight[later] * duration[earlier]:
            return place
    return -1


def weighted_ends_in_order(
    order: Column, opening: int, release: Column, duration: Column, weight: Column
) -> int:
    """Run `order` from `opening` without a gap, and let each other job start at its release."""
    end = [0] * len(duration)
    for job in range(len(duration)):
        end[job] = release[job] + duration[job]
    time = opening
    for job in order:
        time += duration[job]
        end[job] = time
    cost = 0
    for job in range(len(duration)):
        cost += weight[job] * end[job]
    return cost


def against_johnson(order: Column, first: Column, second: Column) -> int:
    """Find a place that breaks the rule: first < second by rising first, then by falling second."""
    for place in range(1, len(order)):
        earlier, later = order[place - 1], order[place]
        if first[later] < second[later]:
            if first[earlier] >= second[earlier] or first[earlier] > first[later]:
                return place
        elif first[earlier] >= second[earlier] and second[earlier] < second[later]:
            return place
    return -1


class Stages(NamedTuple):
    """Each job's work on two machines, the lag between them, and its least head and tail."""

    head: Column
    first: Column
    lag: Column
    second: Column
    tail: Column


def flow_makespan(order: Column, stages: Stages) -> int:
    """Run `order` through two machines from its least head on, and add its least tail."""
    head, tail = stages.head[order[0]], stages.tail[order[0]]
    one = two = 0
    for job in order:
        head, tail = min(head, stages.head[job]), min(tail, stages.tail[job])
        one += stages.first[job]
        two = max(two, one + stages.lag[job]) + stages.second[job]
    return head + two + tail


class Limits(NamedTuple):
    """Limit k has a time and a length, which both rise with k.

    Attributes:
        reaching: For each job, the first limit whose time reaches its due date.
        holding: For each job, the first limit whose length reaches its duration.
    """

    times: Column
    lengths: Column
    reaching: Column
    holding: Column


def unblocked(named: Column, duration: Column, limits: Limits) -> int:
    """Find a named job that is shorter than the first limit whose time reaches its due date."""
    for job in named:
        limit = limits.reaching[job]
        if limit == len(limits.times) or duration[job] < limits.lengths[limit]:
            return job
    return -1


def least_late_weight(
    jobs: Operations, duration: Column, is_named: Column, limits: Limits, opening: int
) -> tuple[int, int]:
    """Find a limit (t, L) where the unnamed jobs due by t, of lengths up to L, leave L free.

    Only jobs with a weight count, that alone are on time. If there is no such limit, and no job is
    `unblocked`, a named job is on time only in place of another. Return the limit or -1, and the
    weight that is then late.
    """
    work = [0] * (len(limits.times) + 1)
    hopeless = named = lightest = 0
    for job, weight in enumerate(jobs.weight):
        if weight == 0 or jobs.release[job] + duration[job] > jobs.due[job]:
            hopeless += weight
            continue
        if lightest == 0 or weight < lightest:
            lightest = weight
        if is_named[job]:
            named += 1
        else:
            work[max(limits.reaching[job], limits.holding[job])] += duration[job]
    end = opening
    for limit in range(len(limits.times)):
        end += work[limit]
        if end + limits.lengths[limit] <= limits.times[limit]:
            return limit, 0
    return -1, hopeless + named * lightest
