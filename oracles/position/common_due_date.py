"""The oracle of `common-due-date`: a quadratic program in the work done early.

It assumes that the work hugs the due date, in order of slope on each side. `time_grid`
brackets the same optimum without that.
"""

from __future__ import annotations

from schedproof.model.answer import Answer, Solver, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio
from schedproof.model.schedule import Piece, tidy
from schedproof.oracles.modelling.quadratic import Point, QuadraticProgram, minimum
from schedproof.oracles.modelling.scope import require_at_most


def _layout(instance: Instance, amounts: Point) -> tuple[Number, list[Piece]]:
    jobs, due = instance.jobs, instance.due or 0
    sides = {
        -1: [(job.early, amount, job.id) for job, amount in zip(jobs, amounts, strict=True)],
        1: [(job.late, job.duration - e, job.id) for job, e in zip(jobs, amounts, strict=True)],
    }
    pieces = [Piece(job.id, 0, 0, 0) for job in jobs if not job.duration]
    twice: Number = 0
    for direction, parts in sides.items():
        near: Number = 0
        for slope, length, name in sorted(parts, key=lambda part: -part[0]):
            far = near + length
            twice += slope * (far**2 - near**2)
            if length:
                start, end = sorted((due + direction * near, due + direction * far))
                pieces.append(Piece(name, 0, start, end))
            near = far
    return ratio(twice, 2), pieces


def split_program(instance: Instance, total: Number | None = None) -> QuadraticProgram:
    """Return the program. `total` fixes the sum of the early work, which gives the paper's P(t)."""

    def slacks(amounts: Point) -> list[Number]:
        tardy = [job.duration - amount for job, amount in zip(instance.jobs, amounts, strict=True)]
        fixed = [] if total is None else [sum(amounts) - total, total - sum(amounts)]
        return [*amounts, *tardy, (instance.due or 0) - sum(amounts), *fixed]

    return QuadraticProgram(len(instance), lambda amounts: _layout(instance, amounts)[0], slacks)


def _by_quadratic_program(instance: Instance, clock: Clock) -> Answer:
    require_at_most("z3", len(instance), 12, "jobs")
    cost, pieces = _layout(instance, minimum(split_program(instance), clock))
    return decided(cost, tidy(pieces))


ORACLES: dict[str, Solver] = {"z3": _by_quadratic_program}
