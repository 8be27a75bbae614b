"""The intervals of a preemptive problem, and the cells of makespans that keep their order.

For a makespan C, job j has the window [r_j, min(d_j, C - q_j)]. The ends of all windows cut time
into intervals. Their order changes only where C is some t + q, for a release or deadline t and a
tail q (Sourd and Nuijten, Proposition 6). A cell lies between two such values, and inside it every
length is linear in C. All times are scaled.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from schedproof.model.columns import Columns
from schedproof.model.numbers import Number


class Grid(NamedTuple):
    """The intervals just below a makespan, of which some may have shrunk to a point at it.

    Attributes:
        times: The ends of the intervals at the makespan, multiplied by its denominator.
        moving: For each time, 1 if it moves with the makespan, and otherwise 0.
        spans: For each job asked about, the intervals of its window.
    """

    times: list[int]
    moving: list[int]
    spans: list[range]

    @property
    def lengths(self) -> list[int]:
        return [end - start for start, end in pairwise(self.times)]

    @property
    def slopes(self) -> list[int]:
        """How fast each interval grows with the makespan: -1, 0 or 1."""
        return [end - start for start, end in pairwise(self.moving)]


def grid_below(columns: Columns, jobs: Sequence[int], makespan: Number | None) -> Grid:
    """Lay out the windows in O(n log n). With no makespan, each job must have a deadline."""
    parts = 1 if makespan is None else makespan.denominator
    windows = []
    for job in jobs:
        # The -1 puts a moving end ahead of a fixed one that it has only just reached.
        ends = [(columns.deadline[job] * parts, 0)] if columns.has_deadline[job] else []
        if makespan is not None and columns.counted[job]:
            ends.append((makespan.numerator - columns.tail[job] * parts, -1))
        windows.append(((columns.release[job] * parts, 0), min(ends)))
    events = sorted({event for window in windows for event in window})
    place = {event: index for index, event in enumerate(events)}
    spans = [range(place[opening], place[closing]) for opening, closing in windows]
    return Grid([time for time, _ in events], [-lag for _, lag in events], spans)


def ample_makespan(columns: Columns, jobs: Sequence[int], work: int) -> int:
    """Return a makespan that leaves every job `work` of time after all releases and deadlines."""
    times, tails = _times_and_tails(columns, jobs)
    return times[-1] + max(tails, default=0) + work + 1


def find_cell(
    columns: Columns, jobs: Sequence[int], low: Number, high: int, enough: Callable[[int], bool]
) -> tuple[Number, int]:
    """Narrow (low, high] to the cell in which the nondecreasing test `enough` turns true.

    O(log n) tests and O(n log^2 n) other steps, without listing the O(n^2) values t + q. Each
    tail has a sorted row of them, and the weighted median of the rows' medians has at least a
    quarter of the remaining values on either side.
    """
    times, tails = _times_and_tails(columns, jobs)
    while True:
        medians = []
        for tail in tails:
            first, last = bisect_right(times, low // 1 - tail), bisect_left(times, high - tail)
            if first < last:
                medians.append((times[(first + last) // 2] + tail, last - first))
        if not medians:
            return low, high
        medians.sort()
        weights = list(accumulate(weight for _, weight in medians))
        pivot = medians[bisect_right(weights, weights[-1] // 2)][0]
        if enough(pivot):
            high = pivot
        else:
            low = pivot


def _times_and_tails(columns: Columns, jobs: Sequence[int]) -> tuple[list[int], set[int]]:
    times = {columns.release[job] for job in jobs}
    times |= {columns.deadline[job] for job in jobs if columns.has_deadline[job]}
    return sorted(times), {columns.tail[job] for job in jobs if columns.counted[job]}
