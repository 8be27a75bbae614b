"""The oracles of `slotted-position`: a linear program, and every way to fill every slot."""

from __future__ import annotations

from itertools import combinations, pairwise
from math import ceil, prod

from schedproof.model.answer import Answer, Solver, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio
from schedproof.model.problems.slots import curves
from schedproof.model.scaling import common_denominator
from schedproof.oracles.modelling.scope import require_at_most
from schedproof.oracles.position.transportation import MOST_CELLS, Cell, slot_schedule, transport


def slot_costs(instance: Instance, oracle: str) -> dict[Cell, Number]:
    """Integrate each job's cost over each slot, up to the paper's horizon.

    That is all the work after the last breakpoint, or the deadline of a cost that ends falling.
    """
    work, windows = sum(instance.columns.duration), []
    for job, curve in zip(instance.jobs, curves(instance), strict=True):
        last = curve.points[-1][0]
        end = ceil(max(job.release, last)) + work
        if job.deadline is not None and (job.deadline < end or curve(last + 1) < curve(last)):
            end = int(job.deadline)
        windows.append(range(int(job.release), end) if job.duration else range(0))
    cells = sum(max(0, window.stop - window.start) for window in windows)
    require_at_most(oracle, cells, MOST_CELLS, "pairs of job and slot")
    costs: dict[Cell, Number] = {}
    for index, (curve, window) in enumerate(zip(curves(instance), windows, strict=True)):
        for slot in window:
            cuts = {slot, slot + 1, *(time for time, _ in curve.points if 0 < time - slot < 1)}
            spans = pairwise(sorted(cuts))
            costs[index, slot] = sum((b - a) * curve(ratio(a + b, 2)) for a, b in spans)
    return costs


def _answer(instance: Instance, costs: dict[Cell, Number], chosen: list[Cell] | None) -> Answer:
    jobs = instance.jobs
    if chosen is None or any(j.deadline is not None and j.deadline < j.release for j in jobs):
        return Answer("infeasible")
    return decided(sum(costs[cell] for cell in chosen), slot_schedule(instance, chosen, int))


def _by_linear_program(instance: Instance, clock: Clock) -> Answer:
    costs = slot_costs(instance, "time-indexed")
    chosen = transport(instance.columns.duration, costs, instance.machines, clock)
    return _answer(instance, costs, chosen)


def _by_enumeration(instance: Instance, clock: Clock) -> Answer:
    """Slot by slot, keep the cheapest way to reach each vector of work left."""
    durations, costs = tuple(instance.columns.duration), slot_costs(instance, "enumeration")
    slots, scale = sorted({slot for _, slot in costs}), common_denominator(costs.values())
    require_at_most("enumeration", len(instance), 8, "jobs")
    states = prod(duration + 1 for duration in durations) * len(slots)
    require_at_most("enumeration", states, 50_000, "states")
    best: dict[tuple[int, ...], tuple[int, list[Cell]]] = {durations: (0, [])}
    for slot in slots:
        clock.require_time()
        offers = {job: int(cost * scale) for (job, time), cost in costs.items() if time == slot}
        for left, (paid, chosen) in list(best.items()):
            ready = [job for job in offers if left[job]]
            for size in range(1, min(instance.machines, len(ready)) + 1):
                for running in combinations(ready, size):
                    after = tuple(work - (job in running) for job, work in enumerate(left))
                    total = paid + sum(offers[job] for job in running)
                    if after not in best or total < best[after][0]:
                        best[after] = total, chosen + [(job, slot) for job in running]
    finished = best.get((0,) * len(durations))
    return _answer(instance, costs, None if finished is None else finished[1])


ORACLES: dict[str, Solver] = {"time-indexed": _by_linear_program, "enumeration": _by_enumeration}
