"""The makespan of Jackson's pseudo-preemptive schedule, without building it (Theorem 3).

Write L = r + p + q. At time t there is a level x such that every job in process has the complete
tail max(x, L - t). The sweep therefore skips the events at which a job gains or loses slack, and
needs only sums over the jobs of largest L. A Fenwick tree by decreasing L holds the demand e and
e * L of the jobs with r <= t < r + p.
"""

from __future__ import annotations

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import argsort, zeros
from schedproof.fast.one_machine.jackson import gather
from schedproof.fast.resources.energy import Orders, Tasks, sweep_orders, window_work
from schedproof.fast.structures.heap import pop, push

_NODE = 3  # a node's own L, and its two sums


def largest_value(times: int, total_demand: int, capacity: int) -> int:
    """Bound every value in the kernels, if no head, tail or sum of durations exceeds `times`."""
    return (total_demand + capacity + 1) * max(32 * (times + 1), total_demand)


@kernel
def _add(tree: Ints, node: int, demand: int) -> None:
    weighted = demand * tree[_NODE * node]
    while _NODE * node < len(tree):
        tree[_NODE * node + 1] += demand
        tree[_NODE * node + 2] += weighted
        node += node & -node


@kernel
def _sums_above(tree: Ints, stride: int, floor: int, running: int, total: int) -> tuple[int, int]:
    """Sum e and e * L over the jobs whose L exceeds `floor`.

    With `running` positive, L must also exceed the largest y at which the sum of e * max(y, L),
    over a running set of that demand, is `total`.
    """
    node = demand = weighted = 0
    while stride > 0:
        at = _NODE * (node + stride)
        if at < len(tree) and tree[at] > floor:
            more, heavier = demand + tree[at + 1], weighted + tree[at + 2]
            if running == 0 or (running - more) * tree[at] + heavier > total:
                node, demand, weighted = node + stride, more, heavier
        stride >>= 1
    return demand, weighted


@kernel
def _reached(
    tree: Ints,
    stride: int,
    capacity: int,
    time: int,
    running: int,
    kept: int,
    mass: int,
    weight: int,
) -> bool:
    """Tell whether the level is down to mass / weight. The jobs above it must fit at rate 1."""
    whole = mass // weight
    ahead, weighted = _sums_above(tree, stride, time + whole, 0, 0)
    level = (running - ahead) * whole + (running - ahead) * (mass - whole * weight) // weight
    return ahead <= capacity and level + weighted + (capacity - ahead) * time >= kept


@kernel
def _sweep(tasks: Tasks, orders: Orders, capacity: int, longest: int) -> tuple[int, int]:
    """Return capacity * makespan, and the tail of a job that attains it if it exceeds `longest`.

    Invariant: `running` is the demand in process, and `kept` is capacity * t plus the sum of
    e * complete tail over it, which no time changes unless capacity is idle. The heap holds the
    levels at which a waiting job joins and a job with slack ends. The stack holds the suspended
    groups, highest last, each as its demand and demand * level.
    """
    head, tail, duration, demand = tasks
    by_head, by_end, by_length = orders
    count, stride = len(head), 1
    while 2 * stride <= count:
        stride *= 2
    tree, node_of = zeros(_NODE * (count + 1)), zeros(count)
    for node in range(1, count + 1):
        job = by_length[count - node]
        node_of[job], tree[_NODE * node] = node, head[job] + duration[job] + tail[job]
    heap, group_mass, group_demand = zeros(4 * count), zeros(count), zeros(count)
    size = groups = released = ended = running = kept = in_tree = critical = time = 0
    best, lowest = capacity * longest, tail[0] - 1
    for job in range(count):
        lowest = min(lowest, tail[job] - 1)
    for event in range(2 * count + 1):
        job, last, ending = 0, event == 2 * count, True
        if not last:
            job = by_end[ended]
            time = head[job] + duration[job]
            if released < count and head[by_head[released]] < time:
                job, ending = by_head[released], False
                time = head[job]
        top = lowest
        while size > 0 or groups > 0:
            mass, weight, resumes = -heap[0], 1, False
            if groups > 0 and (
                size == 0 or group_mass[groups - 1] >= mass * group_demand[groups - 1]
            ):
                mass, weight, resumes = group_mass[groups - 1], group_demand[groups - 1], True
            if not last and not _reached(tree, stride, capacity, time, running, kept, mass, weight):
                top = mass // weight
                break
            if resumes:
                groups, running, kept = groups - 1, running + weight, kept + mass
                continue
            change = demand[heap[1]] if heap[1] < count else -demand[heap[1] - count]
            if change < 0 and kept + (capacity - running) * mass > best:
                best, critical = kept + (capacity - running) * mass, mass
            running, kept, size = running + change, kept + change * mass, pop(heap, size)
        if last:
            break
        if size == 0 and groups == 0:
            idle = in_tree + (capacity - running) * time
            kept = idle if running == 0 else max(kept, idle)
        level = tail[job] if ending else tail[job] + duration[job]
        change = -demand[job] if ending else demand[job]
        if level > top and _reached(tree, stride, capacity, time, running, kept, level, 1):
            running, kept = running + change, kept + change * level
        else:
            size = push(heap, size, -level, count + job if ending else job)
        _add(tree, node_of[job], change)
        in_tree += change * (time + level)
        if ending:
            ended += 1
            continue
        released += 1
        while level > top and running > capacity:
            total = kept + (running - capacity) * time
            floor = time + (max(top, -heap[0]) if size > 0 else top)
            ahead, weighted = _sums_above(tree, stride, floor, running, total)
            if ahead <= capacity:
                break
            weight = running - ahead
            mass = total - weighted - weight * time
            group_mass[groups], group_demand[groups] = mass, weight
            groups, running, kept, top = groups + 1, ahead, kept - mass, mass // weight
    return best, critical


@kernel
def jpps_bound(tasks: Tasks, capacity: int) -> tuple[int, int, int, int]:
    """Return capacity * C(JPPS) and its witness, for at least one job, all of positive demand.

    The witness is a job whose r + p + q is the makespan; or else -1, and a head a and a tail b
    with W(a, b) > 0 and a + b + W(a, b) / capacity equal to it. The jobs with a share in that W
    are the critical subset of Theorem 2.

    O((n + s) log n) for s suspensions, and s is at most the sum of the demands: O(n log n) on
    identical machines, however many. No demand may exceed the capacity.
    """
    head, tail, duration, demand = tasks
    order = argsort(head)
    ranked = Tasks(
        gather(head, order),
        gather(tail, order),
        gather(duration, order),
        gather(demand, order),
    )
    best, job, opening, level = _ranked_bound(ranked, capacity)
    return best, order[job] if job >= 0 else -1, opening, level


@kernel
def _ranked_bound(tasks: Tasks, capacity: int) -> tuple[int, int, int, int]:
    """`jpps_bound` of jobs in order of head. Proving it for that one order is n! times quicker."""
    head, tail, duration, _ = tasks
    orders = sweep_orders(tasks)
    job = orders.by_length[len(head) - 1]
    longest = head[job] + duration[job] + tail[job]
    best, level = _sweep(tasks, orders, capacity, longest)
    if best == capacity * longest:
        return best, job, 0, 0
    work, place = zeros(len(head)), 0
    window_work(tasks, orders, level, work)
    while (
        place < len(head) - 1
        and capacity * (head[orders.by_head[place]] + level) + work[place] < best
    ):
        place += 1
    return best, -1, head[orders.by_head[place]], level
