"""The oracles of `linear-position`. Neither knows which job to prefer across a release."""

from __future__ import annotations

from collections.abc import Iterable

from schedproof.model.answer import Answer, Solver, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio
from schedproof.model.schedule import Piece, tidy
from schedproof.oracles.modelling.quadratic import Point, QuadraticProgram, minimum
from schedproof.oracles.modelling.scope import require_at_most
from schedproof.oracles.position.time_grid import best_on_grid


def weighted_time(instance: Instance, pieces: Iterable[Piece]) -> Number:
    """Charge each piece its length times the rate at its middle, whatever the length's sign."""
    weight = {job.id: job.weight for job in instance.jobs}
    return ratio(sum(weight[job] * (end - at) * (end + at) for job, _, at, end in pieces), 2)


def linear_answer(instance: Instance, pieces: Iterable[Piece]) -> Answer:
    """Drop the empty pieces, and put each job of duration 0 at its release."""
    kept = [piece for piece in pieces if piece.start < piece.end]
    kept += [
        Piece(job.id, 0, job.release, job.release) for job in instance.jobs if not job.duration
    ]
    return decided(weighted_time(instance, kept), tidy(kept))


def _by_quadratic_program(instance: Instance, clock: Clock) -> Answer:
    """Choose each job's work between each two releases, and run such a stretch by slope."""
    require_at_most("z3", len(instance), 7, "jobs")
    jobs = sorted((job for job in instance.jobs if job.duration), key=lambda job: -job.weight)
    releases = sorted({job.release for job in jobs})
    # What a job has left runs after the last release, and needs no variable.
    cells = [(job, opening) for opening in releases[:-1] for job in jobs if job.release <= opening]

    def layout(amounts: Point) -> tuple[list[Piece], list[Number]]:
        left = {job.id: job.duration for job in jobs}
        reached = dict(zip(releases, releases, strict=True))
        pieces = []
        for (job, opening), amount in zip(cells, amounts, strict=True):
            pieces.append(Piece(job.id, 0, reached[opening], reached[opening] + amount))
            reached[opening] += amount
            left[job.id] -= amount
        for name, amount in left.items():
            pieces.append(Piece(name, 0, reached[releases[-1]], reached[releases[-1]] + amount))
            reached[releases[-1]] += amount
        room = [end - time for time, end in zip(reached.values(), releases[1:], strict=False)]
        return pieces, [*amounts, *left.values(), *room]

    program = QuadraticProgram(
        len(cells),
        lambda amounts: weighted_time(instance, layout(amounts)[0]),
        lambda amounts: layout(amounts)[1],
    )
    return linear_answer(instance, layout(minimum(program, clock))[0])


def _by_slots(instance: Instance, clock: Clock) -> Answer:
    """Fill the slots of the data's own grid. This takes some optimum to lie on that grid."""
    return decided(*best_on_grid(instance, 1, clock))


ORACLES: dict[str, Solver] = {"z3": _by_quadratic_program, "time-indexed": _by_slots}
