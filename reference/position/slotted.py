"""`slotted-position` as a transportation problem (Sourd, section 2), by successive shortest paths.

The paper leaves out that a job may take a slot only once, which matters from two machines on.
"""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.costs import PiecewiseLinear
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio
from schedproof.model.problems.slots import curves, useful_windows
from schedproof.model.scaling import common_denominator
from schedproof.model.schedule import Piece, tidy


def slot_cost(curve: PiecewiseLinear, slot: int) -> Number:
    """Integrate a cost over one slot, which may have breakpoints inside it."""
    times = [slot, *(time for time, _ in curve.points if slot < time < slot + 1), slot + 1]
    return ratio(sum((b - a) * (curve(a) + curve(b)) for a, b in pairwise(times)), 2)


def _add_unit(
    source: int, costs: list[dict[int, int]], holders: defaultdict[int, set[int]], machines: int
) -> bool:
    """Give a job one more slot along a cheapest chain of handovers, by Bellman and Ford."""
    to_job, to_slot = {source: 0}, dict[int, int]()
    gives_up, taken_by = dict[int, int](), dict[int, int]()
    changed = {source}
    while changed:
        job = changed.pop()
        for slot, cost in costs[job].items():
            if job in holders[slot] or (slot in to_slot and to_slot[slot] <= to_job[job] + cost):
                continue
            to_slot[slot], taken_by[slot] = to_job[job] + cost, job
            for holder in holders[slot]:
                distance = to_slot[slot] - costs[holder][slot]
                if holder not in to_job or distance < to_job[holder]:
                    to_job[holder], gives_up[holder] = distance, slot
                    changed.add(holder)
    free = [slot for slot in to_slot if len(holders[slot]) < machines]
    if not free:
        return False
    slot = min(free, key=to_slot.__getitem__)
    while (job := taken_by[slot]) != source:
        holders[slot].add(job)
        slot = gives_up[job]
        holders[slot].remove(job)
    holders[slot].add(source)
    return True


def solve(instance: Instance, clock: Clock) -> Answer:
    """Add the units of work one by one. Invariant: those placed cost as little as they can."""
    jobs = instance.jobs
    if any(job.deadline is not None and job.deadline < job.release for job in jobs):
        return Answer("infeasible")
    exact = [
        {slot: slot_cost(curve, slot) for slot in window}
        for curve, window in zip(curves(instance), useful_windows(instance), strict=True)
    ]
    scale = common_denominator(cost for row in exact for cost in row.values())
    costs = [{slot: int(cost * scale) for slot, cost in row.items()} for row in exact]
    holders = defaultdict[int, set[int]](set)
    for index, job in enumerate(jobs):
        for _ in range(int(job.duration)):
            clock.require_time()
            if not _add_unit(index, costs, holders, instance.machines):
                return Answer("infeasible")
    pieces = [Piece(job.id, 0, job.release, job.release) for job in jobs if not job.duration]
    pieces += [
        Piece(jobs[index].id, machine, slot, slot + 1)
        for slot, sharing in holders.items()
        for machine, index in enumerate(sorted(sharing))
    ]
    total = sum(costs[index][slot] for slot, sharing in holders.items() for index in sharing)
    return decided(ratio(total, scale), tidy(pieces))
