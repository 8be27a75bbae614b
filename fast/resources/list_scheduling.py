"""Good schedules on one resource: Jackson's list schedule, and a local search over job orders."""

from __future__ import annotations

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import argsort, zeros
from schedproof.fast.resources.energy import Tasks
from schedproof.fast.structures.heap import pop, push

_MODULUS, _MULTIPLIER = 2**31 - 1, 48271  # Park and Miller's generator
_ODDS_OF_A_STEP_BACK = 50


@kernel
def largest_tail_first(tasks: Tasks, capacity: int) -> Ints:
    """Start the released job of largest tail as soon as it fits. Return the starts; O(n log n).

    On identical machines the makespan is within twice the longest duration of C(JPPS).
    """
    head, tail, duration, demand = tasks
    count, order = len(head), argsort(head)
    start, waiting, running = zeros(count), zeros(2 * count), zeros(2 * count)
    queued = busy = released = placed = 0
    time = head[order[0]]
    while placed < count:
        while busy > 0 and running[0] <= time:
            capacity += demand[running[1]]
            busy = pop(running, busy)
        while released < count and head[order[released]] <= time:
            queued = push(waiting, queued, -tail[order[released]], order[released])
            released += 1
        if queued == 0:
            time = head[order[released]]
        elif demand[waiting[1]] > capacity:
            time = running[0]
        else:
            job = waiting[1]
            start[job], capacity, placed = time, capacity - demand[job], placed + 1
            queued, busy = pop(waiting, queued), push(running, busy, time + duration[job], job)
    return start


@kernel
def _cut(times: Ints, free: Ints, size: int, place: int, time: int) -> int:
    """Divide the profile's step `place` at a time inside it."""
    for index in range(size, place, -1):
        times[index], free[index] = times[index - 1], free[index - 1]
    times[place + 1] = time
    return size + 1


@kernel
def serial_starts(tasks: Tasks, capacity: int, order: Ints) -> Ints:
    """Give each job in turn the earliest start at which it fits, in O(n^2).

    Invariant: free[k] of the capacity is left from times[k] to the next of the `size` times.
    """
    head, _, duration, demand = tasks
    start, times, free = zeros(len(head)), zeros(2 * len(head) + 2), zeros(2 * len(head) + 2)
    size, times[0], free[0] = 1, head[0], capacity
    for time in head:
        times[0] = min(times[0], time)
    for job in order:
        time, place = head[job], size - 1
        while times[place] > time:
            place -= 1
        past = place
        while past < size and times[past] < time + duration[job]:
            past += 1
            if free[past - 1] < demand[job]:
                place, time = past, times[past]
        start[job] = time
        if past == size or times[past] > time + duration[job]:
            size = _cut(times, free, size, past - 1, time + duration[job])
        if times[place] < time:
            size, place, past = _cut(times, free, size, place, time), place + 1, past + 1
        for index in range(place, past):
            free[index] -= demand[job]
    return start


@kernel
def lateness(tasks: Tasks, start: Ints, target: int) -> tuple[int, int]:
    """Return the makespan, and the sum of the jobs' excesses over `target`."""
    _, tail, duration, _ = tasks
    makespan, excess = start[0] + duration[0] + tail[0], 0
    for job in range(len(start)):
        makespan = max(makespan, start[job] + duration[job] + tail[job])
        excess += max(0, start[job] + duration[job] + tail[job] - target)
    return makespan, excess


@kernel
def improve(
    tasks: Tasks, capacity: int, order: Ints, target: int, moves: int, seed: int
) -> tuple[Ints, int]:
    """Move and swap jobs in the order until no job exceeds `target`. Return the starts and seed.

    A move that adds to the excess is seldom kept, and only if it adds little. Each move costs a
    `serial_starts`.
    """
    count, trial, unit = len(order), zeros(len(order)), 0
    for length in tasks.duration:
        unit += length
    unit //= 8 * count
    start = serial_starts(tasks, capacity, order)
    excess = lateness(tasks, start, target)[1]
    for _ in range(moves):
        if excess == 0:
            break
        for place in range(count):
            trial[place] = order[place]
        seed = seed * _MULTIPLIER % _MODULUS
        for _ in range(1 + seed % 2):
            seed = seed * _MULTIPLIER % _MODULUS
            source, swap, reach = seed % count, seed // count % 2, 4 + seed // 2**26
            seed = seed * _MULTIPLIER % _MODULUS
            low = max(0, source - reach)
            goal, job = low + seed % (min(count - 1, source + reach) - low + 1), trial[source]
            step = 1 if goal > source else -1
            if swap:
                trial[source] = trial[goal]
            else:
                for place in range(source, goal, step):
                    trial[place] = trial[place + step]
            trial[goal] = job
        starts = serial_starts(tasks, capacity, trial)
        more = lateness(tasks, starts, target)[1]
        if more <= excess or (seed // 64 % _ODDS_OF_A_STEP_BACK == 0 and more <= 2 * excess + unit):
            order, trial, start, excess = trial, order, starts, more
    return start, seed
