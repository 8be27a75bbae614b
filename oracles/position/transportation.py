"""Units of work into time slots, as a linear program in PuLP whose optimum is confirmed exactly."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

import pulp

from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.model.scaling import common_denominator
from schedproof.model.schedule import Piece, Schedule, tidy
from schedproof.oracles.modelling.pulp_tools import Variable, new_program, optimise
from schedproof.oracles.modelling.scope import require_at_most

# A job, by its index, in a slot.
Cell: TypeAlias = tuple[int, int]

MOST_CELLS = 30_000


def transport(
    units: Sequence[int], costs: Mapping[Cell, Number], machines: int, clock: Clock
) -> list[Cell] | None:
    """Give each job its number of slots at least cost, or return None if they do not fit.

    A job takes a slot at most once, and a slot at most `machines` jobs. The matrix is that of a
    network, so HiGHS's vertex is whole. It is rounded, and then must be feasible and leave no
    cycle of negative cost in exact integers.
    """
    scale = common_denominator(costs.values())
    whole = {cell: int(cost * scale) for cell, cost in costs.items()}
    largest = max(map(abs, whole.values()), default=0)
    require_at_most("time-indexed", largest, 10**9, "as a slot's cost in whole units")
    program, machines = new_program(), min(machines, len(units))
    share = {(job, slot): program.add_variable(f"x_{job}_{slot}", 0, 1) for job, slot in whole}
    of_job: list[list[Variable]] = [[] for _ in units]
    of_slot: defaultdict[int, list[Variable]] = defaultdict(list)
    for (job, slot), variable in share.items():
        of_job[job].append(variable)
        of_slot[slot].append(variable)
    if any(len(own) < needed for own, needed in zip(of_job, units, strict=True)):
        return None
    if not share:
        return []
    program += pulp.lpSum(whole[cell] * variable for cell, variable in share.items())
    for own, needed in zip(of_job, units, strict=True):
        if own:
            program += pulp.lpSum(own) == needed
    for sharing in of_slot.values():
        program += pulp.lpSum(sharing) <= machines
    if not optimise(program, clock):
        return None
    chosen = [cell for cell, variable in share.items() if variable.value() > 0.5]
    if not is_cheapest(chosen, units, whole, machines):
        raise UndecidedError("HiGHS's optimum does not hold in exact arithmetic")
    return chosen


def is_cheapest(
    chosen: Sequence[Cell], units: Sequence[int], costs: Mapping[Cell, int], machines: int
) -> bool:
    """Tell whether cells are feasible and optimal, by Bellman and Ford's test for a cycle."""
    taken, given, load = set(chosen), [0] * len(units), defaultdict[int, int](int)
    for job, slot in taken:
        given[job] += 1
        load[slot] += 1
    if given != list(units) or max(load.values(), default=0) > machines:
        return False
    # Slots are the nodes from 0 up, the sink is -1, and the jobs lie below it.
    arcs = [
        (slot, -2 - job, -cost) if (job, slot) in taken else (-2 - job, slot, cost)
        for (job, slot), cost in costs.items()
    ]
    for slot in {slot for _, slot in costs}:
        arcs += [(slot, -1, 0)] * (load[slot] < machines) + [(-1, slot, 0)] * (load[slot] > 0)
    distance = defaultdict[int, int](int)
    # A simple path meets a job or the sink at every other step.
    for _ in range(2 * len(units) + 4):
        settled = True
        for tail, head, cost in arcs:
            if distance[tail] + cost < distance[head]:
                distance[head], settled = distance[tail] + cost, False
        if settled:
            return True
    return False


def slot_schedule(
    instance: Instance, chosen: Sequence[Cell], time: Callable[[int], Number]
) -> Schedule:
    """Fill each slot from machine 0 up. A job of duration 0 sits at its release."""
    jobs, load = instance.jobs, defaultdict[int, int](int)
    pieces = [Piece(job.id, 0, job.release, job.release) for job in jobs if not job.duration]
    for job, slot in sorted(chosen):
        pieces.append(Piece(jobs[job].id, load[slot], time(slot), time(slot + 1)))
        load[slot] += 1
    return tidy(pieces)
