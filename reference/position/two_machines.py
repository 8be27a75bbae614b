"""`two-machine-position` by Sourd's dynamic program (section 4), in O(n^2)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece, tidy
from schedproof.reference.position.compact_costs import CompactCosts
from schedproof.reference.position.linear import linear_cost


def by_falling_weight(instance: Instance) -> list[Job]:
    """Return the jobs that have work to do, steepest first."""
    return sorted((job for job in instance.jobs if job.duration), key=lambda job: -job.weight)


def dominant_pieces(jobs: Sequence[Job], second: Sequence[Number], swap: bool) -> list[Piece]:
    """Run job k on the second machine from X_(k-1) to X_k, and the rest of it on the first.

    With `swap`, a job that would move at once stays, and the machines trade all that follows.
    """
    pieces, first_machine = [], 0
    work: Number = 0
    for job, start, pause in zip(jobs, second, second[1:], strict=False):
        resume, work = work - start, work + job.duration
        pieces.append(Piece(job.id, 1 - first_machine, start, pause))
        if swap and start < pause == resume:
            first_machine = 1 - first_machine
        pieces.append(Piece(job.id, first_machine, resume, work - pause))
    return [piece for piece in pieces if piece.start != piece.end]


def best_pieces(
    instance: Instance, clock: Clock, encoding: type[CompactCosts] = CompactCosts, swap: bool = True
) -> list[Piece]:
    """Read the schedule back from f_n. Jobs of weight 0 cost nothing, and follow the others."""
    jobs = by_falling_weight(instance)

    def weighted() -> Iterator[tuple[Number, Number]]:
        for job in jobs:
            clock.require_time()
            if job.weight:
                yield job.duration, job.weight

    costs = encoding(weighted())
    second = costs.second_machine(len(costs.stages), sum(job.duration for job in jobs))
    second += second[-1:] * (len(jobs) - len(costs.stages))
    empty = [Piece(job.id, 0, 0, 0) for job in instance.jobs if not job.duration]
    return empty + dominant_pieces(jobs, second, swap)


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum with at most (n - 1) // 2 preemptions; see `CompactCosts`."""
    pieces = best_pieces(instance, clock)
    return decided(linear_cost(instance, pieces), tidy(pieces))
