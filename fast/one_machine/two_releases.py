"""One machine with two release times, when the jobs released first have equal length.

With two release times, a schedule is settled by its front: the jobs that start before the second
release. They run from the first release by falling tail, and all the others follow by falling tail.
Chinos and Vakhania give only sufficient conditions for this problem; the algorithm is ours.
"""

from __future__ import annotations

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import argsort, zeros
from schedproof.fast.one_machine.jackson import gather


@kernel
def release_pair(release: Ints, duration: Ints) -> tuple[int, int, int]:
    """Return the two releases of the jobs of positive duration, and the first ones' common length.

    The length is 0 if they differ, and -1 if there are not exactly two releases. O(n).
    """
    first = second = length = -1
    for job in range(len(release)):
        if duration[job] > 0:
            if first < 0 or release[job] < first:
                if second >= 0:
                    return first, second, -1
                first, second, length = release[job], first, duration[job]
            elif release[job] == first:
                length = length if duration[job] == length else 0
            elif second < 0:
                second = release[job]
            elif release[job] != second:
                return first, second, -1
    return first, second, length if second >= 0 else -1


@kernel
def by_falling_tail(tail: Ints) -> Ints:
    keys = zeros(len(tail))
    for job in range(len(tail)):
        keys[job] = -tail[job]
    return argsort(keys)


@kernel
def run_with_front(
    release: Ints, duration: Ints, tail: Ints, first: int, second: int, last_start: int
) -> tuple[Ints, int, int]:
    """Put in front every job of the first release that can start by `last_start`, in O(n).

    The jobs come by falling tail. Returns their starts, and the largest end plus tail behind the
    front, with the job that attains it. A job of duration 0 sits at its release.
    """
    start, time = zeros(len(release)), first
    for job in range(len(release)):
        start[job] = -1
        if duration[job] == 0:
            start[job] = release[job]
        elif release[job] == first and time <= last_start:
            start[job] = time
            time += duration[job]
    time, worst, critical = max(time, second), 0, -1
    for job in range(len(release)):
        if start[job] < 0:
            start[job] = time
            time += duration[job]
            if critical < 0 or time + tail[job] > worst:
                worst, critical = time + tail[job], job
    return start, worst, critical


@kernel
def equal_lengths(
    release: Ints, duration: Ints, tail: Ints, first: int, second: int, length: int
) -> tuple[Ints, Ints, Ints, int, int, int, int]:
    """Solve the case that `release_pair` found, for a positive `length`, in O(n log n).

    Returns the pieces' job, start and end, the makespan, and a certificate: either 1 and two tail
    thresholds, or 0 and the start and end of a window.

    Invariant: the front holds the largest tails of the first release. Either it ends by the second
    release, and then it may as well be as long as fits, or one more job runs across that release.
    A front job that attains the makespan does so among the first jobs alone, which is a window.
    """
    order = by_falling_tail(tail)
    opening, work, urgency = gather(release, order), gather(duration, order), gather(tail, order)
    start, makespan, early = run_with_front(opening, work, urgency, first, second, second - length)
    other, value, late = run_with_front(opening, work, urgency, first, second, second - 1)
    if value < makespan:
        start, makespan = other, value
    thresholds, low, high = 1, urgency[early], urgency[late]
    end = zeros(len(order))
    for job in range(len(order)):
        end[job] = start[job] + work[job]
        if end[job] + urgency[job] > makespan:
            makespan, thresholds, low, high = end[job] + urgency[job], 0, opening[job], end[job]
    by_start = argsort(start)
    jobs, starts = gather(order, by_start), gather(start, by_start)
    return jobs, starts, gather(end, by_start), makespan, thresholds, low, high
