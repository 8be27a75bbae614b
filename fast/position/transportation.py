"""The transportation problem of jobs and unit slots (Sourd, section 2), by shortest paths.

A job takes a slot at most once, which the paper leaves unsaid, and a slot takes m jobs. Units of
work are placed one at a time. Slots far outnumber jobs, so paths are sought among the jobs alone:
the arc from i to k is the cheapest way for i to take over one of k's slots. A tournament tree over
k's units keeps that arc for every i. With n jobs, a unit takes O(n^2 log p).

Invariant: the placed units cost as little as they can, and the prices show it. No job holds a
slot dearer than its price or passes up a free one that is cheaper, and no arc from i to k is below
price[i] - price[k].

With costs within C, a price is the length of a simple path, within 2nC. `absent` stands for
infinity and is 8 (n + 1)(C + 1); no value passes twice that.

    cost[slot * n + job]           `absent` outside the job's window
    choice[job * (T + 1) + rank]   its slots from the cheapest, and then -1
    first_unit[job]                the units of a job are consecutive
    owner[unit], slot_of[unit]     the slot is -1 until the unit is placed
    seat[slot * m + rank]          the `load[slot]` units in a slot
    tree[(2 * first_unit[k] + node) * n + i]   the root is node 1, and k's units are the leaves
"""

from __future__ import annotations

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import argsort, zeros


@kernel
def filled(count: int, value: int) -> Ints:
    values = zeros(count)
    for index in range(count):
        values[index] = value
    return values


@kernel
def slot_tables(runs: Ints, jobs: int, horizon: int, absent: int) -> tuple[Ints, Ints, Ints]:
    """Return `cost`, `choice` and the first prices, from runs (job, start, end, cost, step)."""
    cost, choice = filled(horizon * jobs, absent), filled(jobs * (horizon + 1), -1)
    for run in range(0, len(runs), 5):
        for slot in range(runs[run + 1], runs[run + 2]):
            cost[slot * jobs + runs[run]] = runs[run + 3] + runs[run + 4] * (slot - runs[run + 1])
    price, slots = zeros(jobs), zeros(horizon)
    for job in range(jobs):
        count = 0
        for slot in range(horizon):
            if cost[slot * jobs + job] < absent:
                slots[count] = slot
                count += 1
        own = zeros(count)
        for rank in range(count):
            own[rank] = cost[slots[rank] * jobs + job]
        order = argsort(own)
        for rank in range(count):
            choice[job * (horizon + 1) + rank] = slots[order[rank]]
        price[job] = own[order[0]]
    return cost, choice, price


@kernel
def free_slot(job: int, choice: Ints, passed: Ints, owner: Ints, seat: Ints, load: Ints) -> int:
    """Return the cheapest slot with room for the job, or -1. One that is passed never reopens."""
    machines = len(seat) // len(load)
    while True:
        slot = choice[job * (len(load) + 1) + passed[job]]
        if slot < 0:
            return slot
        is_free = load[slot] < machines
        if is_free:
            for rank in range(load[slot]):
                is_free = is_free and owner[seat[slot * machines + rank]] != job
        if is_free:
            return slot
        passed[job] += 1


@kernel
def replay(tree: Ints, base: int, leaf: int, jobs: int, low: int, high: int) -> None:
    """Carry a changed leaf up to the root, for the takers from `low` to `high`."""
    node = leaf // 2
    while node > 0:
        row, below = (base + node) * jobs, (base + 2 * node) * jobs
        for taker in range(low, high):
            tree[row + taker] = min(tree[below + taker], tree[below + jobs + taker])
        node //= 2


@kernel
def cheapest_unit(tree: Ints, first_unit: Ints, taker: int, holder: int) -> int:
    """Return the holder's unit whose slot the taker can have at the least extra cost."""
    jobs, base = len(first_unit) - 1, 2 * first_unit[holder]
    node, size = 1, first_unit[holder + 1] - first_unit[holder]
    while node < size:
        node *= 2
        if tree[(base + node + 1) * jobs + taker] < tree[(base + node) * jobs + taker]:
            node += 1
    return first_unit[holder] + node - size


@kernel
def move_unit(
    unit: int,
    slot: int,
    absent: int,
    cost: Ints,
    first_unit: Ints,
    owner: Ints,
    slot_of: Ints,
    seat: Ints,
    load: Ints,
    tree: Ints,
) -> None:
    """Move a unit into a slot with room for it, and bring the arcs up to date."""
    jobs, machines = len(first_unit) - 1, len(seat) // len(load)
    job, old = owner[unit], slot_of[unit]
    if old >= 0:
        load[old] -= 1
        for place in range(old * machines, old * machines + load[old]):
            if seat[place] == unit:
                seat[place] = seat[old * machines + load[old]]
            other = owner[seat[place]]
            leaf = seat[place] + first_unit[other + 1] - 2 * first_unit[other]
            extra = cost[old * jobs + job] - cost[old * jobs + other]
            tree[(2 * first_unit[other] + leaf) * jobs + job] = extra
            replay(tree, 2 * first_unit[other], leaf, jobs, job, job + 1)
    base, own_leaf = 2 * first_unit[job], unit + first_unit[job + 1] - 2 * first_unit[job]
    row, paid = (base + own_leaf) * jobs, cost[slot * jobs + job]
    for taker in range(jobs):
        asked = cost[slot * jobs + taker]
        tree[row + taker] = asked - paid if asked < absent else absent
    tree[row + job] = absent
    for place in range(slot * machines, slot * machines + load[slot]):
        other = owner[seat[place]]
        leaf = seat[place] + first_unit[other + 1] - 2 * first_unit[other]
        tree[row + other] = tree[(2 * first_unit[other] + leaf) * jobs + job] = absent
        replay(tree, 2 * first_unit[other], leaf, jobs, job, job + 1)
    replay(tree, base, own_leaf, jobs, 0, jobs)
    seat[slot * machines + load[slot]], slot_of[unit] = unit, slot
    load[slot] += 1


@kernel
def place_job(
    source: int,
    absent: int,
    cost: Ints,
    choice: Ints,
    passed: Ints,
    price: Ints,
    first_unit: Ints,
    owner: Ints,
    slot_of: Ints,
    seat: Ints,
    load: Ints,
    tree: Ints,
) -> Ints:
    """Place all units of the next job by Dijkstra's method, and return an empty array.

    If a unit finds no free slot, return the jobs that its search reached. Each slot in their
    windows is then full of them, or holds all of them that it can, so their work does not fit.
    """
    jobs, count = len(price), source + 1
    distance, parent, done = zeros(count), zeros(count), zeros(count)
    reached, moving, target = zeros(count), zeros(count), zeros(count)
    for unit in range(first_unit[source], first_unit[source + 1]):
        for job in range(count):
            distance[job], done[job] = absent, 0
        job, size, best, last, opening = source, 0, absent, -1, -1
        distance[source] = 0
        while job >= 0:
            done[job], reached[size] = 1, job
            size += 1
            slot = free_slot(job, choice, passed, owner, seat, load)
            so_far = distance[job] - price[job]
            if slot >= 0 and so_far + cost[slot * jobs + job] < best:
                best, last, opening = so_far + cost[slot * jobs + job], job, slot
            nearest, least = -1, best
            for other in range(count):
                if done[other] == 0:
                    extra = tree[(2 * first_unit[other] + 1) * jobs + job]
                    if extra < absent and so_far + extra + price[other] < distance[other]:
                        distance[other], parent[other] = so_far + extra + price[other], job
                    if distance[other] < least:
                        nearest, least = other, distance[other]
            job = nearest
        if last < 0:
            stuck = zeros(size)
            for rank in range(size):
                stuck[rank] = reached[rank]
            return stuck
        for rank in range(size):
            price[reached[rank]] += best - distance[reached[rank]]
        length = 0
        while last != source:
            moving[length], target[length] = (
                cheapest_unit(tree, first_unit, parent[last], last),
                opening,
            )
            opening, last = slot_of[moving[length]], parent[last]
            length += 1
        moving[length], target[length] = unit, opening
        for step in range(length + 1):
            move_unit(
                moving[step],
                target[step],
                absent,
                cost,
                first_unit,
                owner,
                slot_of,
                seat,
                load,
                tree,
            )
    return zeros(0)
