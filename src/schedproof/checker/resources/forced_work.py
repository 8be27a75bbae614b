"""Deciding the kind `energy`, in scaled time. These loops are proved sound for every size."""

from __future__ import annotations

from collections.abc import Sequence

from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.model.shop import Resource, pushed_along_arcs


def forced_work(columns: Columns, demand: Sequence[int], opening: Number, margin: Number) -> Number:
    """Return the demand times the work that lies after `opening` and `margin` before the makespan.

    A job can do at most opening - head of its work before, and at most margin - tail of it after.
    """
    heads, tails = pushed_along_arcs(columns)
    work: Number = 0
    for amount, head, duration, tail, counted in zip(
        demand, heads, columns.duration, tails, columns.counted, strict=True
    ):
        early = opening - head if opening > head else 0
        inside = duration - early - (margin - tail if margin > tail else 0)
        if inside > 0 and counted:
            work += amount * inside
    return work


def machine_shares(demand: Sequence[int], capacity: int, machines: int) -> list[int]:
    """Count each demand e as the largest whole number below e (machines + 1) / capacity.

    Jobs that fit together then count less than machines + 1, and so at most `machines`.
    """
    shares: list[int] = []
    for amount in demand:
        shares.append((amount * (machines + 1) - 1) // capacity if amount else 0)
    return shares


def demand_of(resource: Resource, duration: Sequence[int], job: int) -> int:
    """Return what a job holds of a resource, which is nothing if it takes no time."""
    own = 0
    for other, amount in zip(resource.jobs, resource.demand, strict=True):
        if other == job and duration[job]:
            own += amount
    return own
