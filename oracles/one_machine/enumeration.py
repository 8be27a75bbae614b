"""One machine by trying every order of completion."""

from __future__ import annotations

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Extended, Number
from schedproof.model.schedule import Piece, tidy
from schedproof.model.translations import end_cost
from schedproof.oracles.modelling.scope import require_at_most


def solve(instance: Instance, clock: Clock) -> Answer:
    """Give each job in turn the earliest machine time left, in every order that the arcs allow.

    Costs do not decrease, so this does no worse than any schedule that finishes in that order.
    A partial order is dropped only once it already costs as much as the best whole one.
    """
    require_at_most("enumeration", len(instance), 8, "jobs")
    best: Extended = INFINITY
    best_pieces: list[Piece] = []
    stack: list[tuple[Extended, dict[str, Number], list[Piece]]] = [(-INFINITY, {}, [])]
    while stack:
        clock.require_time()
        value, ends, pieces = stack.pop()
        if value >= best:
            continue
        if len(ends) == len(instance):
            best, best_pieces = value, pieces
        for job in instance.jobs:
            arcs = [arc for arc in instance.precedences if arc.after == job.id]
            if job.id not in ends and all(arc.before in ends for arc in arcs):
                ready = max([job.release, *(ends[arc.before] + (arc.delay or 0) for arc in arcs)])
                own = _earliest(job, ready, pieces, instance.definition.preemptive)
                end = own[-1].end
                stack.append((max(value, end_cost(job)(end)), {**ends, job.id: end}, pieces + own))
    return decided(best, tidy(best_pieces))


def _earliest(job: Job, ready: Number, taken: list[Piece], preemptive: bool) -> list[Piece]:
    busy = sorted((piece.start, piece.end) for piece in taken if piece.start < piece.end)
    own, left, time = [], job.duration, ready
    for start, end in busy if left else ():
        if preemptive and time + left <= start:
            break
        if preemptive and time < start:
            own.append(Piece(job.id, 0, time, start))
            left -= start - time
        time = max(time, end)
    return [*own, Piece(job.id, 0, time, time + left)]
