"""Deciding `single-job`, `excess-demand` and `energy`, in scaled time.

These functions are proved sound for every size. `demand` has an entry for every job.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

from schedproof.checker.evidence import BreachError
from schedproof.checker.resources.forced_work import forced_work, machine_shares
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.model.shop import pushed_along_arcs


class Window(NamedTuple):
    """The time from `opening` to `margin` before the makespan, on a resource or so many shares."""

    machines: int
    opening: Number
    margin: Number


class EnergyBound(NamedTuple):
    """The bound is the fraction `total` over `capacity`, and `work` must be done in the window."""

    total: Number
    capacity: int
    work: Number


def path_through(columns: Columns, job: int) -> tuple[int, int, int]:
    """Return a bound, then the head and the tail that give it. Raise if the job does not count."""
    if not columns.counted[job]:
        raise BreachError("window", job)
    head, tail = columns.release[job], columns.tail[job]
    if columns.before:
        heads, tails = pushed_along_arcs(columns)
        head, tail = heads[job], tails[job]
    return head + columns.duration[job] + tail, head, tail


def never_fits(columns: Columns, demand: Sequence[int], capacity: int, job: int) -> bool:
    return columns.duration[job] > 0 and demand[job] > capacity


def energy_bound(
    columns: Columns, demand: Sequence[int], capacity: int, window: Window
) -> EnergyBound:
    """Return opening + margin + W / capacity, or raise if there is no work W or no capacity."""
    machines, opening, margin = window
    if machines:
        demand, capacity = machine_shares(demand, capacity, machines), machines
    work = forced_work(columns, demand, opening, margin)
    if not work or not capacity:
        raise BreachError("window", -1)
    return EnergyBound(capacity * (opening + margin) + work, capacity, work)


def whole_energy_bound(
    columns: Columns, demand: Sequence[int], capacity: int, window: Window
) -> tuple[int, EnergyBound]:
    """Return that bound rounded up, as it may be without preemption, and then as it was."""
    exact = energy_bound(columns, demand, capacity, window)
    return -(-ceil(exact.total) // exact.capacity), exact
