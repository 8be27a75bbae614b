"""`cumulative` and `parallel-rpq` by a plain branch and bound on C(JPPS)."""

from __future__ import annotations

from dataclasses import replace

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Extended, Number
from schedproof.model.schedule import Piece, tidy
from schedproof.reference.resources.jpps import makespan, tail_of

_Placed = list[tuple[Job, Number]]


def solve(instance: Instance, clock: Clock) -> Answer:
    """Choose the jobs in order of start, each as early as it fits. Exponential in the worst case.

    Invariant: the load of the placed jobs only falls after the last start, so a job that fits
    when it starts fits throughout. A node is dropped if JPPS of the rest cannot beat the best.
    """
    capacity = instance.machines
    busy = [job for job in instance.jobs if job.duration and job.demand]
    if any(job.demand > capacity for job in busy):
        return Answer("infeasible")
    best: Extended = INFINITY
    chosen: _Placed = []
    stack: list[tuple[_Placed, list[Job]]] = [([], [job for job in busy if job.tail > -INFINITY])]
    while stack:
        clock.require_time()
        placed, rest = stack.pop()
        value = max((start + job.duration + job.tail for job, start in placed), default=-INFINITY)
        if not rest and value < best:
            best, chosen = value, placed
        heads = [replace(job, release=_earliest(job, placed, capacity)) for job in rest]
        if not rest or value >= best or makespan(heads, capacity) >= best:
            continue
        # A job that starts only after another could have ended does no better than following it.
        first_end = min(job.release + job.duration for job in heads)
        for job in sorted(heads, key=lambda job: (-job.release, tail_of(job))):
            if job.release < first_end:
                others = [other for other in rest if other.id != job.id]
                stack.append(([*placed, (job, job.release)], others))
    for job in busy:
        if job.tail == -INFINITY:
            chosen = [*chosen, (job, _earliest(job, chosen, capacity))]
    chosen += [(job, job.release) for job in instance.jobs if not (job.duration and job.demand)]
    value = max(start + job.duration + job.tail for job, start in chosen)
    return decided(value, tidy(_pieces(chosen, instance.problem != "cumulative")))


def _earliest(job: Job, placed: _Placed, capacity: int) -> Number:
    ready = max([job.release, *(start for _, start in placed)])
    ends = [(start + other.duration, other.demand) for other, start in placed]
    return min(
        time
        for time in [ready, *(end for end, _ in ends if end > ready)]
        if job.demand + sum(demand for end, demand in ends if end > time) <= capacity
    )


def _pieces(placed: _Placed, on_machines: bool) -> list[Piece]:
    pieces: list[Piece] = []
    for job, start in placed:
        taken = {piece.machine for piece in pieces if piece.end > start and job.duration}
        machine = min(set(range(len(taken) + 1)) - taken) if on_machines else None
        pieces.append(Piece(job.id, machine, start, start + job.duration))
    return pieces
