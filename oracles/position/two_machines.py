"""The oracle of `two-machine-position`: Sourd's quadratic program (10) to (13), corrected.

It assumes Lemma 6, that each machine takes its work in order of slope. `time_grid` brackets
the same optimum without that.
"""

from __future__ import annotations

from collections.abc import Sequence

from schedproof.model.answer import Answer, Solver
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece
from schedproof.oracles.modelling.quadratic import Point, QuadraticProgram, minimum
from schedproof.oracles.modelling.scope import require_at_most
from schedproof.oracles.position.linear import linear_answer, weighted_time


def shared_pieces(jobs: Sequence[Job], shares: Point) -> list[Piece]:
    """Give each job two pieces: its share on machine 1, and then the rest on machine 0."""
    pieces = []
    first: Number = 0
    second: Number = 0
    for job, share in zip(jobs, shares, strict=True):
        rest = job.duration - share
        pieces += [Piece(job.id, 1, second, second + share), Piece(job.id, 0, first, first + rest)]
        first, second = first + rest, second + share
    return pieces


def _slacks(pieces: Sequence[Piece]) -> list[Number]:
    """(11) and (13): no piece is negative, and a job leaves machine 1 before it enters 0."""
    pairs = zip(pieces[::2], pieces[1::2], strict=True)
    return [piece.end - piece.start for piece in pieces] + [b.start - a.end for a, b in pairs]


def whole_program(instance: Instance, jobs: Sequence[Job]) -> QuadraticProgram:
    """Return the program in x_2 to x_(n-1), for two or more jobs in the given order.

    The first job runs on machine 0 and the last on machine 1. The paper's sums run on to the last
    job, and so charge it twice.
    """

    def pieces(shares: Point) -> list[Piece]:
        return shared_pieces(jobs, [0, *shares, jobs[-1].duration])

    return QuadraticProgram(
        len(jobs) - 2,
        lambda shares: weighted_time(instance, pieces(shares)),
        lambda shares: _slacks(pieces(shares)[2:-2]),
    )


def stopped_program(instance: Instance, jobs: Sequence[Job], time: Number) -> QuadraticProgram:
    """Return QP_k(t), (14) to (18), in x_2 to x_k: machine 1 must stop by `time`."""
    return QuadraticProgram(
        len(jobs) - 1,
        lambda shares: weighted_time(instance, shared_pieces(jobs, [0, *shares])),
        lambda shares: [*_slacks(shared_pieces(jobs, [0, *shares])[2:]), time - sum(shares)],
    )


def _by_quadratic_program(instance: Instance, clock: Clock) -> Answer:
    require_at_most("z3", len(instance), 12, "jobs")
    jobs = sorted(instance.jobs, key=lambda job: -job.weight)
    shares: list[Number] = [0]
    if len(jobs) > 1:
        shares += [*minimum(whole_program(instance, jobs), clock), jobs[-1].duration]
    return linear_answer(instance, shared_pieces(jobs, shares))


ORACLES: dict[str, Solver] = {"z3": _by_quadratic_program}
