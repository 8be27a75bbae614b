"""C(JPPS) by Theorem 2 of Carlier and Pinson, over all subsets of the jobs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import cast

from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Extended, Number, ratio
from schedproof.oracles.modelling.scope import require_at_most


def subset_value(jobs: Sequence[Job], capacity: int) -> Number:
    """Return G'(J). A job of demand e stands for e jobs, and there are `capacity` or more."""
    heads = _smallest(((job.release, job.demand) for job in jobs), capacity)
    tails = _smallest(((cast("Number", job.tail), job.demand) for job in jobs), capacity)
    return ratio(heads + sum(job.duration * job.demand for job in jobs) + tails, capacity)


def _smallest(values: Iterable[tuple[Number, Number]], count: Number) -> Number:
    total: Number = 0
    for value, copies in sorted(values):
        total, count = total + value * min(copies, count), max(0, count - copies)
    return total


def subset_bound(jobs: Sequence[Job], capacity: int) -> Extended:
    """Return the largest r + p + q or G'(J). Jobs that take no time or do not count join no J."""
    require_at_most("subset", len(jobs), 14, "jobs")
    busy = [job for job in jobs if job.duration and job.tail != -INFINITY]
    values = [job.release + job.duration + job.tail for job in jobs]
    for size in range(1, len(busy) + 1):
        values += [
            subset_value(subset, capacity)
            for subset in combinations(busy, size)
            if sum(job.demand for job in subset) >= capacity
        ]
    return max(values, default=-INFINITY)
