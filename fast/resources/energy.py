"""The work that jobs must do between a head and a tail, even at any rate that JPPS allows.

Job j owes demand(j) * (p - (a - r)+ - (b - q)+)+ to the stretch that begins at a and ends b ahead
of the makespan. W(a, b) is the sum over the jobs. With the makespan at 0, a tail is minus a
closing time, and the stretch is the window [a, -b].
"""

from __future__ import annotations

from typing import NamedTuple

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import argsort, zeros


class Tasks(NamedTuple):
    """The jobs on one resource. Durations are positive."""

    head: Ints
    tail: Ints
    duration: Ints
    demand: Ints


class Orders(NamedTuple):
    """The jobs by increasing head, by head + duration, and by head + duration + tail."""

    by_head: Ints
    by_end: Ints
    by_length: Ints


@kernel
def sweep_orders(tasks: Tasks) -> Orders:
    head, tail, duration, _ = tasks
    end, length = zeros(len(head)), zeros(len(head))
    for job in range(len(head)):
        end[job] = head[job] + duration[job]
        length[job] = end[job] + tail[job]
    return Orders(argsort(head), argsort(end), argsort(length))


@kernel
def window_work(tasks: Tasks, orders: Orders, level: int, work: Ints) -> None:
    """Set work[k] to W(the k-th head, level), for every k, in O(n).

    As a falls, a job's share is a ramp that levels off at its head. The ramp begins at the job's
    earliest end if its tail reaches `level`, and that much sooner as the tail falls short.
    Invariant: W = total - slope * a, summed over the corners to the right of a.
    """
    head, tail, duration, demand = tasks
    by_head, by_end, by_length = orders
    ends = lengths = len(head) - 1
    slope = total = 0
    for place in range(len(head) - 1, -1, -1):
        opening = head[by_head[place]]
        while ends >= 0:
            job = by_end[ends]
            corner = head[job] + duration[job]
            if corner <= opening:
                break
            if tail[job] >= level:
                slope, total = slope + demand[job], total + demand[job] * corner
            ends -= 1
        while lengths >= 0:
            job = by_length[lengths]
            corner = head[job] + duration[job] + tail[job] - level
            if corner <= opening:
                break
            if tail[job] < level < tail[job] + duration[job]:
                slope, total = slope + demand[job], total + demand[job] * corner
            lengths -= 1
        job = by_head[place]
        if level < tail[job] + duration[job]:
            slope, total = slope - demand[job], total - demand[job] * opening
        work[place] = total - slope * opening


@kernel
def owed(tasks: Tasks, job: int, opening: int, level: int) -> int:
    """Return one job's share of W(opening, level), before it is multiplied by the demand."""
    head, tail, duration, _ = tasks
    return max(0, duration[job] - max(0, opening - head[job]) - max(0, level - tail[job]))
