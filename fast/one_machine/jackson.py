"""Jackson's rule, with and without preemption: always run the released job of largest tail."""

from __future__ import annotations

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import argsort, zeros
from schedproof.fast.structures.heap import pop, push


@kernel
def gather(values: Ints, order: Ints) -> Ints:
    """Return the values in the given order, so that a sweep reads memory in sequence."""
    ordered = zeros(len(order))
    for index in range(len(order)):
        ordered[index] = values[order[index]]
    return ordered


@kernel
def preemptive_jackson(
    release: Ints, duration: Ints, tail: Ints
) -> tuple[int, Ints, Ints, Ints, int, int, int]:
    """Jackson's preemptive schedule for at least one job (Carlier and Pinson, 2.2), O(n log n).

    Returns the number of pieces, their job, start and end in order of start, the makespan, and
    the window of the critical component. Only a release with a strictly larger tail interrupts,
    so there are at most n - 1 preemptions. A job of duration 0 sits at its release.

    Invariant: the heap holds the released, unfinished jobs. The machine therefore never idles or
    runs a smaller tail while a job waits, and the stretch of tails >= q that ends with a job of
    tail q holds only jobs released inside it.
    """
    count = len(release)
    order = argsort(release)
    arrival, left, urgency = gather(release, order), gather(duration, order), gather(tail, order)
    job, start, end = zeros(2 * count), zeros(2 * count), zeros(2 * count)
    heap = zeros(2 * count)
    size = released = pieces = 0
    running = critical = -1
    time = arrival[0]
    makespan = time + urgency[0] - 1
    while released < count or size > 0:
        if size == 0 and arrival[released] > time:
            time = arrival[released]
        while released < count and arrival[released] <= time:
            if left[released] > 0:
                size = push(heap, size, -urgency[released], released)
            else:
                job[pieces], start[pieces], end[pieces] = released, time, time
                if time + urgency[released] > makespan:
                    makespan, critical = time + urgency[released], pieces
                pieces += 1
            released += 1
        if size == 0:
            continue
        chosen = heap[1]
        if running < 0 or job[running] != chosen:
            running = pieces
            job[running], start[running] = chosen, time
            pieces += 1
        finish = time + left[chosen]
        if released < count and arrival[released] < finish:
            time = arrival[released]
            left[chosen] = finish - time
        else:
            time = finish
            if time - heap[0] > makespan:
                makespan, critical = time - heap[0], running
            size = pop(heap, size)
        end[running] = time
    opening = component_start(job, start, end, urgency, critical)
    for piece in range(pieces):
        job[piece] = order[job[piece]]
    return pieces, job, start, end, makespan, opening, end[critical]


@kernel
def component_start(job: Ints, start: Ints, end: Ints, tail: Ints, last: int) -> int:
    """Scan back from a piece to the first idle time or smaller tail, and return that time."""
    opening = start[last]
    if opening < end[last]:
        for piece in range(last - 1, -1, -1):
            if start[piece] < end[piece]:
                if end[piece] < opening or tail[job[piece]] < tail[job[last]]:
                    break
                opening = start[piece]
    return opening


@kernel
def list_schedule(release: Ints, duration: Ints, tail: Ints) -> tuple[Ints, Ints]:
    """Schrage's heuristic: Jackson's rule without preemption, O(n log n).

    Returns the jobs in order and their starts. Among equal tails the lowest index goes first.
    Invariant: the heap holds the released jobs that have not run, so the machine never idles
    while one waits.
    """
    count = len(release)
    order = argsort(release)
    job, start, heap = zeros(count), zeros(count), zeros(2 * count)
    size = released = 0
    time = release[order[0]] if count else 0
    for position in range(count):
        if size == 0 and release[order[released]] > time:
            time = release[order[released]]
        while released < count and release[order[released]] <= time:
            size = push(heap, size, -tail[order[released]], order[released])
            released += 1
        job[position], start[position] = heap[1], time
        time += duration[heap[1]]
        size = pop(heap, size)
    return job, start
