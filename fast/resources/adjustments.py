"""Head adjustments on one resource (Carlier and Pinson, 4 and 5, repaired), with witnesses.

Job j's window is [head[j], -tail[j]], and holds it. Swapping heads and tails reverses time, so the
same kernels adjust tails. Durations and demands are positive, and no demand exceeds the capacity.

A pass changes no head. It writes each job's best proposal to `found`, as (rule, new head, a, b):
the rule is a step of the checker's `resource_proof`, and [a, b] its window.
"""

from __future__ import annotations

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import argsort, zeros
from schedproof.fast.resources.energy import Orders, Tasks, owed, sweep_orders, window_work
from schedproof.fast.resources.jpps_bound import jpps_bound

ENERGY, FIRST, BESIDE = 0, 1, 2
# The offsets of a proposal's fields: its rule, the new head, and the window that shows it.
_RULE, PROPOSED, _OPENING, _CLOSING = range(4)
PROPOSAL = 4


@kernel
def no_proposals(head: Ints) -> Ints:
    found = zeros(PROPOSAL * len(head))
    for job in range(len(head)):
        found[PROPOSAL * job + PROPOSED] = head[job]
    return found


@kernel
def propose(found: Ints, job: int, rule: int, head: int, opening: int, closing: int) -> None:
    at = PROPOSAL * job
    if head > found[at + PROPOSED]:
        found[at + _RULE], found[at + PROPOSED] = rule, head
        found[at + _OPENING], found[at + _CLOSING] = opening, closing


@kernel
def proposal(found: Ints, job: int) -> tuple[int, int, int, int]:
    """Return the job's best proposal: its rule, head, opening and closing."""
    at = PROPOSAL * job
    return found[at + _RULE], found[at + PROPOSED], found[at + _OPENING], found[at + _CLOSING]


@kernel
def energy_rule(tasks: Tasks, capacity: int, thorough: bool, found: Ints) -> tuple[int, int]:
    """The repaired 4.2, for every job in O(n^2). Return an overloaded window, or an empty one.

    If the others leave job c too little of [a, b] to start at its head, it starts so late that
    its overlap fits. The best a up to c's head is a running minimum, so each b costs one sweep.
    b is a closing time or, if `thorough`, an earliest end too.
    """
    head, tail, duration, _ = tasks
    count, orders = len(head), sweep_orders(tasks)
    levels, work = zeros(2 * count if thorough else count), zeros(count)
    for index in range(len(levels)):
        job = index % count
        levels[index] = tail[job] if index < count else -head[job] - duration[job]
    by_level = argsort(levels)
    for index in range(len(levels)):
        level = levels[by_level[index]]
        if index == 0 or level != levels[by_level[index - 1]]:
            opening, closing = _try_energy(tasks, orders, capacity, level, work, found)
            if opening < closing:
                return opening, closing
    return 0, 0


@kernel
def _try_energy(
    tasks: Tasks, orders: Orders, capacity: int, level: int, work: Ints, found: Ints
) -> tuple[int, int]:
    head, tail, duration, demand = tasks
    window_work(tasks, orders, level, work)
    least = opening = 0
    for place in range(len(head)):
        job = orders.by_head[place]
        room = -level - head[job]
        if room <= 0:
            break
        if place == 0 or capacity * room - work[place] <= least:
            least, opening = capacity * room - work[place], head[job]
            if least < 0:
                return opening, -level
        if tail[job] < level:
            free = least + demand[job] * max(0, duration[job] + tail[job] - level)
            if demand[job] * min(duration[job], room) > free:
                propose(found, job, ENERGY, -level - free // demand[job], opening, -level)
    return 0, 0


@kernel
def _first_end(tasks: Tasks, opening: int, level: int) -> int:
    """Return the earliest end among the jobs with a share in W(opening, level), which has some."""
    head, _, duration, demand = tasks
    end, seen = 0, False
    for job in range(len(head)):
        if demand[job] > 0 and owed(tasks, job, opening, level) > 0:
            if not seen or head[job] + duration[job] < end:
                end = head[job] + duration[job]
            seen = True
    return end


@kernel
def beside_rule(tasks: Tasks, capacity: int, thorough: bool, found: Ints) -> None:
    """Delay a job that at its head would overlap a set of jobs with no room beside it.

    The set cannot fit in the rest of the capacity if one demand is too large, if its compulsory
    parts pile too high, or (tried if `thorough`) if JPPS is late. The job then waits for one of
    them to end. O(n + k^2) for a job that would overlap k others.
    """
    head, tail, duration, demand = tasks
    met = zeros(len(head))
    for job in range(len(head)):
        start, end, rest = head[job], head[job] + duration[job], capacity - demand[job]
        size = load = 0
        for other in range(len(head)):
            ends, begins = head[other] + duration[other], -tail[other] - duration[other]
            if ends > start and begins < end and other != job:
                met[size] = other
                size, load = size + 1, load + demand[other]
        if load <= rest:
            continue
        for index in range(size):
            other = met[index]
            time = head[other] + duration[other]
            if demand[other] > rest:
                propose(found, job, BESIDE, time, time, time)
            elif time > found[PROPOSAL * job + PROPOSED]:
                load = 0
                for place in range(size):
                    third = met[place]
                    if -tail[third] - duration[third] < time <= head[third] + duration[third]:
                        load += demand[third]
                if load > rest:
                    propose(found, job, BESIDE, time, time - 1, time)
        if thorough and found[PROPOSAL * job + PROPOSED] == start:
            subset = select(tasks, met, size)
            late, _, opening, level = jpps_bound(subset, rest)
            if late > 0:
                propose(found, job, BESIDE, _first_end(subset, opening, level), opening, -level)


@kernel
def select(tasks: Tasks, jobs: Ints, size: int) -> Tasks:
    """Copy the first `size` of the listed jobs."""
    head, tail, duration, demand = zeros(size), zeros(size), zeros(size), zeros(size)
    for index in range(size):
        job = jobs[index]
        head[index], tail[index] = tasks.head[job], tasks.tail[job]
        duration[index], demand[index] = tasks.duration[job], tasks.demand[job]
    return Tasks(head, tail, duration, demand)


@kernel
def first_rule(tasks: Tasks, capacity: int, found: Ints) -> None:
    """The repaired Proposition 9: delay a job that cannot start before all of a set have ended.

    Until one of them ends their load only rises, so the job could just as well run any time
    sooner. If that overloads a window, it waits for the first end. O(n^2), and O(n) more for each
    job and closing time where all the jobs together leave less slack than the job's own work.
    """
    head, tail, duration, _ = tasks
    count, orders = len(head), sweep_orders(tasks)
    work, scratch, soonest = zeros(count), zeros(count), zeros(count)
    for job in range(count):
        soonest[job] = -tail[job] - duration[job]
        for other in range(count):
            if head[other] + duration[other] > head[job]:
                soonest[job] = min(soonest[job], -tail[other] - duration[other])
    by_tail = argsort(tail)
    for index in range(count):
        level = tail[by_tail[index]]
        if index == 0 or level != tail[by_tail[index - 1]]:
            _screen_first(tasks, orders, capacity, level, soonest, work, scratch, found)


@kernel
def _screen_first(
    tasks: Tasks,
    orders: Orders,
    capacity: int,
    level: int,
    soonest: Ints,
    work: Ints,
    scratch: Ints,
    found: Ints,
) -> None:
    """Try each job that the windows closing at -level might be too tight for."""
    head, _, duration, demand = tasks
    by_head, by_end, _ = orders
    window_work(tasks, orders, level, work)
    place = least = 0
    for job in by_end:
        while place < len(head) and head[by_head[place]] < min(-level, head[job] + duration[job]):
            slack = capacity * (-level - head[by_head[place]]) - work[place]
            least, place = slack if place == 0 else min(least, slack), place + 1
        if place > 0 and least < demand[job] * duration[job] and soonest[job] < -level:
            _try_first(tasks, orders, capacity, job, level, scratch, found)


@kernel
def _try_first(
    tasks: Tasks, orders: Orders, capacity: int, job: int, level: int, work: Ints, found: Ints
) -> None:
    head, tail, duration, demand = tasks
    later = zeros(len(head))
    for other in range(len(head)):
        if other != job and head[other] + duration[other] > found[PROPOSAL * job + PROPOSED]:
            later[other] = demand[other]
    subset = Tasks(head, tail, duration, later)
    window_work(subset, orders, level, work)
    for place in range(len(head) - 1, -1, -1):
        opening = head[orders.by_head[place]]
        overlap = min(duration[job], -level - opening, head[job] + duration[job] - opening)
        if overlap > 0 and work[place] + demand[job] * overlap > capacity * (-level - opening):
            propose(found, job, FIRST, _first_end(subset, opening, level), opening, -level)
            return
