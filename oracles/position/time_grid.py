"""Bracketing a position-cost optimum between two linear programs on a grid of time.

Nothing is assumed about the order of the jobs or their interruptions. The one fact used is that
nothing need run after the last release or due date plus all the work, as costs then only rise.
"""

from __future__ import annotations

from collections.abc import Callable
from math import lcm
from typing import NamedTuple

from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import Number, ratio
from schedproof.model.schedule import Schedule
from schedproof.oracles.modelling.scope import require_at_most
from schedproof.oracles.position.transportation import MOST_CELLS, Cell, slot_schedule, transport


class Bracket(NamedTuple):
    """No schedule costs less than `lower`, and `schedule` costs `upper`."""

    lower: Number
    upper: Number
    schedule: Schedule


def bracket(instance: Instance, refinement: int, clock: Clock) -> Bracket:
    """Bracket the optimum on the data's own grid, cut `refinement` times finer.

    Charging each slot the least rate within it gives the lower bound. With slots of length h,
    upper - lower <= h / 2 * sum(duration * largest slope), so the two close in on the optimum.
    """
    return Bracket(
        _on_grid(instance, refinement, min, clock)[0], *best_on_grid(instance, refinement, clock)
    )


def best_on_grid(instance: Instance, refinement: int, clock: Clock) -> tuple[Number, Schedule]:
    """Return the best schedule that starts and stops jobs only on the grid, after its cost."""
    return _on_grid(instance, refinement, lambda first, last: ratio(first + last, 2), clock)


def _rate(instance: Instance, job: Job, time: Number) -> Number:
    if instance.due is None:
        return job.weight * time
    return max(job.early * (instance.due - time), job.late * (time - instance.due))


def _on_grid(
    instance: Instance, refinement: int, charge: Callable[[Number, Number], Number], clock: Clock
) -> tuple[Number, Schedule]:
    """Charge each slot by the rates at its two ends, between which a rate is linear."""
    jobs, due = instance.jobs, instance.due or 0
    scale = refinement * lcm(instance.columns.scale, due.denominator)
    units = [int(job.duration * scale) for job in jobs]
    slots = int(max(due, *(job.release for job in jobs)) * scale) + sum(units)
    require_at_most("time-indexed", slots * len(jobs), MOST_CELLS, "pairs of job and slot")
    costs: dict[Cell, Number] = {}
    for index, job in enumerate(jobs):
        rates = [_rate(instance, job, ratio(slot, scale)) for slot in range(slots + 1)]
        for slot in range(int(job.release * scale), slots):
            costs[index, slot] = charge(rates[slot], rates[slot + 1])
    chosen = transport(units, costs, instance.machines, clock)
    if chosen is None:
        raise UndecidedError("HiGHS found no room for work that fits")
    cost = ratio(sum(costs[cell] for cell in chosen), scale)
    return cost, slot_schedule(instance, chosen, lambda slot: ratio(slot, scale))
