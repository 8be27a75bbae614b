"""Parallel machines without preemption, by trying every order and every machine."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.machines import fastest_machines
from schedproof.model.numbers import INFINITY, Extended, Number, ratio
from schedproof.model.schedule import Piece, tidy
from schedproof.model.translations import end_cost
from schedproof.oracles.modelling.scope import require_at_most


class _Partial(NamedTuple):
    value: Extended
    pieces: tuple[Piece, ...]


def solve(instance: Instance, clock: Clock) -> Answer:
    """Add the jobs one at a time, in every order, each as early as it can go on each machine.

    Of the partial schedules that leave the same choices to the other jobs, the cheapest is kept.
    """
    require_at_most("enumeration", len(instance), 8, "jobs")
    unlimited = instance.definition.parsed.environment == "pinf"
    speeds = {} if unlimited else fastest_machines(instance)
    awaited = {arc.before for arc in instance.precedences}
    partials = [_Partial(-INFINITY, ())]
    for _ in instance.jobs:
        kept: dict[object, _Partial] = {}
        for partial in partials:
            clock.require_time()
            for longer in _extensions(instance, speeds, partial):
                done = frozenset(
                    (piece.job, piece.end if piece.job in awaited else 0) for piece in longer.pieces
                )
                free = sorted((speed, _free_at(longer, i)) for i, speed in speeds.items())
                state = done, tuple(free)
                if state not in kept or longer.value < kept[state].value:
                    kept[state] = longer
        partials = list(kept.values())
    best = min(partials, key=lambda partial: partial.value)
    return decided(best.value, tidy(best.pieces))


def _free_at(partial: _Partial, machine: int) -> Number:
    return max((piece.end for piece in partial.pieces if piece.machine == machine), default=0)


def _extensions(
    instance: Instance, speeds: dict[int, Number], partial: _Partial
) -> Iterator[_Partial]:
    """Yield each way to add one job. With no `speeds`, every job has a machine of its own."""
    ends = {piece.job: piece.end for piece in partial.pieces}
    choices = {(speed, _free_at(partial, machine)): machine for machine, speed in speeds.items()}
    for number, job in enumerate(instance.jobs):
        earlier = [arc.before for arc in instance.precedences if arc.after == job.id]
        if job.id in ends or not all(name in ends for name in earlier):
            continue
        for (speed, free), machine in (choices or {(1, 0): number}).items():
            start = max(job.release, free, *(ends[name] for name in earlier))
            piece = Piece(job.id, machine, start, start + ratio(job.duration, speed))
            yield _Partial(max(partial.value, end_cost(job)(piece.end)), (*partial.pieces, piece))
