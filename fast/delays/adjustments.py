"""Head adjustments along precedence delays, with their witnesses.

The graph's first nodes are the jobs of positive duration, which have windows as in
`edge_finding`. Nodes from len(duration) on take no time, and only carry paths. With the arcs and
the order reversed, the same kernels adjust tails.

A job's lag is the length of the longest path from its end to the start of job c. An adjustment is
(c, old head, a, d, new head), as in the checker's "follows" step: the jobs with a head of at least
a and a lag of at least d cannot all be done before new head - d.
"""

from __future__ import annotations

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.fast.one_machine.edge_finding import RECORD
from schedproof.fast.one_machine.jackson import preemptive_jackson
from schedproof.fast.structures.arcs import group_by
from schedproof.fast.structures.heap import pop, push
from schedproof.fast.structures.transitive_reduction import topological_order

# The ancestors whose own arcs one pass may visit, shared equally among the jobs.
VISITS = 150_000


@kernel
def index_arcs(count: int, before: Ints, after: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """Return a topological order, each node's position in it, and the arcs grouped by `after`."""
    numbers = zeros(len(after))
    for arc in range(len(after)):
        numbers[arc] = arc
    order, position = topological_order(count, before, after)
    first, entering = group_by(count, after, numbers)
    return order, position, first, entering


@kernel
def _ancestors(
    job: int,
    duration: Ints,
    position: Ints,
    first: Ints,
    entering: Ints,
    before: Ints,
    delay: Ints,
    lag: Ints,
    via: Ints,
    heap: Ints,
    found: Ints,
) -> int:
    """List a job's ancestors in `found`, the latest first, and return their number.

    `via` gets the first arc of each one's longest path, plus 1, and must be 0 on entry. In a large
    graph only the nearest are followed further, but a node that takes no time always is.
    """
    size = total = through = 0
    node = job
    while True:
        if node >= len(duration) or total <= VISITS // len(duration):
            for index in range(first[node], first[node + 1]):
                arc = entering[index]
                earlier = before[arc]
                if via[earlier] == 0:
                    size = push(heap, size, -position[earlier], earlier)
                if via[earlier] == 0 or through + delay[arc] > lag[earlier]:
                    lag[earlier], via[earlier] = through + delay[arc], arc + 1
        if size == 0:
            return total
        node = found[total] = heap[1]
        size, total = pop(heap, size), total + 1
        through = lag[node] + (duration[node] if node < len(duration) else 0)


@kernel
def follow_arcs(
    place: int,
    head: Ints,
    duration: Ints,
    moved: Ints,
    order: Ints,
    position: Ints,
    first: Ints,
    entering: Ints,
    before: Ints,
    delay: Ints,
) -> tuple[int, int, Ints]:
    """Raise each head, in place, to Jackson's bound on the job's ancestors, with lags as tails.

    Only the descendants of nodes marked in `moved` are tried, from `place` in the order on, each
    in O(n log n + arcs). Returns where to resume, the number of adjustments, and their records.
    A long pass breaks off so that the clock can be read. A finished one clears the marks, and
    resumes at 0.
    """
    count = len(order)
    lag, via, heap, found = zeros(count), zeros(count), zeros(2 * count), zeros(count)
    records, made, visited = zeros(RECORD * len(head)), 0, 0
    while place < count:
        if visited > VISITS:
            return place, made, records
        job, stale = order[place], 0
        place += 1
        for index in range(first[job], first[job + 1]):
            stale = max(stale, moved[before[entering[index]]])
        moved[job] = max(moved[job], stale)
        if not stale or job >= len(head):
            continue
        total = _ancestors(
            job, duration, position, first, entering, before, delay, lag, via, heap, found
        )
        busy, visited = 0, visited + total
        for index in range(total):
            via[found[index]] = 0
            if found[index] < len(head):
                found[busy] = found[index]
                busy += 1
        if busy == 0:
            continue
        release, length, tail = zeros(busy), zeros(busy), zeros(busy)
        for index in range(busy):
            node = found[index]
            release[index], length[index], tail[index] = head[node], duration[node], lag[node]
        _, _, _, _, bound, opening, closing = preemptive_jackson(release, length, tail)
        if bound > head[job]:
            at = RECORD * made
            records[at], records[at + 1] = job, head[job]
            records[at + 2], records[at + 3], records[at + 4] = opening, bound - closing, bound
            head[job], made = bound, made + 1
    for node in range(count):
        moved[node] = 0
    return 0, made, records


@kernel
def undo_following(
    head: Ints,
    duration: Ints,
    root: Ints,
    need_head: Ints,
    need_arc: Ints,
    records: Ints,
    made: int,
    position: Ints,
    first: Ints,
    entering: Ints,
    before: Ints,
    after: Ints,
    delay: Ints,
) -> tuple[int, Ints]:
    """Take back one pass, and return the records, last first, that the proof needs.

    A record that supplies a bound in `need_head` is kept, with its a lowered as far as that bound
    allows. Its ancestors' heads, and the arcs of their paths, are needed instead.
    """
    count = len(position)
    lag, via, heap, found = zeros(count), zeros(count), zeros(2 * count), zeros(count)
    on_path, kept, used = zeros(count), zeros(RECORD * made), 0
    for at in range(RECORD * (made - 1), -1, -RECORD):
        job, opening, least_lag = records[at], records[at + 2], records[at + 3]
        head[job] = records[at + 1]
        if need_head[job] <= head[job]:
            continue
        lowered = opening - (records[at + 4] - need_head[job])
        need_head[job] = root[job]
        total = _ancestors(
            job, duration, position, first, entering, before, delay, lag, via, heap, found
        )
        for index in range(total - 1, -1, -1):
            node = found[index]
            if node < len(head) and head[node] >= opening and lag[node] >= least_lag:
                need_head[node], on_path[node] = max(need_head[node], lowered), 1
            if on_path[node]:
                need_arc[via[node] - 1] = on_path[after[via[node] - 1]] = 1
            via[node] = on_path[node] = 0
        on_path[job] = 0
        row = RECORD * used
        kept[row], kept[row + 2], kept[row + 3] = job, lowered, least_lag
        used += 1
    return used, kept
