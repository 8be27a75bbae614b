"""List schedules that respect precedence delays, on the graph of `adjustments`.

`first` and `leaving` group the arcs by their first node.
"""

from __future__ import annotations

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.fast.structures.arcs import degrees
from schedproof.fast.structures.heap import pop, push

SCORE_SCALE = 1024


@kernel
def delayed_schrage(
    head: Ints, mirror: Ints, duration: Ints, first: Ints, leaving: Ints, after: Ints, delay: Ints
) -> tuple[Ints, Ints, Ints]:
    """Always run the available job that closes first, in O(n log n + arcs).

    Returns all the nodes in order, their starts, and for each the node that kept it waiting:
    k + 1 for node k through an arc, -(k + 1) for job k on the machine, and 0 for its own head.
    """
    count, jobs = len(first) - 1, len(head)
    blocked, start, cause, order = degrees(count, after), zeros(count), zeros(count), zeros(count)
    waiting, available = zeros(2 * count), zeros(2 * count)
    waiting_size = available_size = time = previous = 0
    for node in range(count):
        start[node] = head[node] if node < jobs else 0
        if blocked[node] == 0:
            waiting_size = push(waiting, waiting_size, start[node] if node < jobs else -1, node)
    for place in range(count):
        if available_size == 0:
            time = max(time, waiting[0])
        while waiting_size > 0 and 0 <= waiting[0] <= time:
            available_size = push(available, available_size, -mirror[waiting[1]], waiting[1])
            waiting_size = pop(waiting, waiting_size)
        if waiting_size > 0 and waiting[0] < 0:
            node = waiting[1]
            waiting_size, end = pop(waiting, waiting_size), start[node]
        else:
            node = available[1]
            available_size = pop(available, available_size)
            if start[node] < time:
                start[node], cause[node] = time, -(previous + 1)
            previous, time = node, time + duration[node]
            end = time
        order[place] = node
        for index in range(first[node], first[node + 1]):
            later = after[leaving[index]]
            if end + delay[leaving[index]] > start[later]:
                start[later], cause[later] = end + delay[leaving[index]], node + 1
            blocked[later] -= 1
            if blocked[later] == 0:
                waiting_size = push(
                    waiting, waiting_size, start[later] if later < jobs else -1, later
                )
    return order, start, cause


@kernel
def critical_pair(
    head: Ints, mirror: Ints, duration: Ints, start: Ints, cause: Ints, weight: Ints
) -> tuple[int, int]:
    """Return two jobs whose order is open and makes a job late, or -1 twice if none is late.

    The heads must respect the arcs and leave each job room. The path of causes from the latest
    job then holds a job that waited only for the one before it on the machine, so no arcs order
    the two. Of these pairs, the one with the least slack for its weight is returned, in its
    roomier order.
    """
    node, lateness = -1, 0
    for job in range(len(head)):
        if start[job] + duration[job] + mirror[job] > lateness:
            node, lateness = job, start[job] + duration[job] + mirror[job]
    one, other, least = -1, -1, 0
    while node >= 0:
        earlier = abs(cause[node]) - 1
        if cause[node] < 0:
            kept, swapped = -mirror[node] - head[earlier], -mirror[earlier] - head[node]
            slack = kept + swapped - duration[earlier] - duration[node]
            score = SCORE_SCALE * (slack + 1) // (weight[earlier] + weight[node])
            if one < 0 or score < least:
                one, other = (earlier, node) if kept > swapped else (node, earlier)
                least = score
        node = earlier
    return one, other


@kernel
def earliest_times(
    order: Ints,
    release: Ints,
    duration: Ints,
    tail: Ints,
    first: Ints,
    leaving: Ints,
    after: Ints,
    delay: Ints,
) -> tuple[int, Ints]:
    """Start the nodes in order, each at once. Return the makespan and the starts.

    Here every node has a release, a duration and a tail.
    """
    start, time, makespan = zeros(len(order)), 0, tail[order[0]]
    for node in order:
        start[node] = max(start[node], release[node])
        if duration[node] > 0:
            start[node] = max(start[node], time)
            time = start[node] + duration[node]
        end = start[node] + duration[node]
        makespan = max(makespan, end + tail[node])
        for index in range(first[node], first[node + 1]):
            later = after[leaving[index]]
            start[later] = max(start[later], end + delay[leaving[index]])
    return makespan, start


@kernel
def push_along_delays(
    head: Ints, tail: Ints, duration: Ints, before: Ints, after: Ints, delay: Ints
) -> None:
    """Make heads and tails, in place, leave room for every path of topologically sorted arcs."""
    for arc in range(len(before)):
        job, later = before[arc], after[arc]
        head[later] = max(head[later], head[job] + duration[job] + delay[arc])
    for arc in range(len(before) - 1, -1, -1):
        job, later = before[arc], after[arc]
        tail[job] = max(tail[job], tail[later] + duration[later] + delay[arc])
