"""`common-due-date` by moving work across the due date (Sourd, Algorithm 2).

A job's `early` and `late` are the paper's alpha and beta, and `tardy` is its vector p+.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import Number, ratio
from schedproof.model.schedule import Piece, tidy


class Step(NamedTuple):
    """Job number `chosen` was moved, which left this much of each job late."""

    chosen: int
    tardy: tuple[Number, ...]


def transfer_rate(job: Job, moved: Job) -> Number:
    """How fast a job's marginal cost rises while another moves: (9), misprinted in the listing."""
    return min(job.early, moved.early) + min(job.late, moved.late)


def steps(
    jobs: Sequence[Job],
    due: Number,
    to_minimum: bool = True,
    rate: Callable[[Job, Job], Number] = transfer_rate,
    competes: Callable[[Number], bool] = bool,
) -> Iterator[Step]:
    """Start with all work late, and keep moving the job of least marginal cost. O(n^2).

    Invariant: no schedule with as much work early is cheaper. `competes` tells from a job's late
    work whether it may be chosen; the paper forgets to leave out those that have none.
    """
    tardy = [job.duration for job in jobs]
    marginal = [-sum(min(job.late, other.late) * other.duration for other in jobs) for job in jobs]
    room = due
    while room > 0 and any(tardy):
        chosen = min(
            (index for index in range(len(jobs)) if competes(tardy[index])),
            key=lambda index: (marginal[index], jobs[index].early, jobs[index].late),
        )
        if to_minimum and marginal[chosen] >= 0:
            return
        rates = [rate(job, jobs[chosen]) for job in jobs]
        events = [tardy[chosen], room]
        events += [
            ratio(marginal[index] - marginal[chosen], rates[chosen] - rates[index])
            for index in range(len(jobs))
            if tardy[index] and rates[index] < rates[chosen]
        ]
        if to_minimum:
            events.append(ratio(-marginal[chosen], rates[chosen]))
        amount = min(events)
        room -= amount
        tardy[chosen] -= amount
        marginal = [cost + speed * amount for cost, speed in zip(marginal, rates, strict=True)]
        yield Step(chosen, tuple(tardy))


def arranged(
    jobs: Sequence[Job], due: Number, tardy: Sequence[Number]
) -> tuple[Number, list[Piece]]:
    """Return the cost and the pieces, with the steepest jobs nearest to the due date."""
    pieces = [Piece(job.id, 0, due, due) for job in jobs if not job.duration]
    parts = list(zip(jobs, tardy, strict=True))
    cost: Number = 0
    time = due
    for job, part in sorted(parts, key=lambda pair: (-pair[0].early, -pair[0].late)):
        if length := job.duration - part:
            pieces.append(Piece(job.id, 0, time - length, time))
            cost += job.early * length * (due - time + ratio(length, 2))
            time -= length
    time = due
    for job, length in sorted(parts, key=lambda pair: (-pair[0].late, -pair[0].early)):
        if length:
            pieces.append(Piece(job.id, 0, time, time + length))
            cost += job.late * length * (time - due + ratio(length, 2))
            time += length
    return cost, pieces


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return the schedule at which `steps` stops."""
    jobs, due = instance.jobs, instance.due or 0
    tardy = tuple(job.duration for job in jobs)
    for step in steps(jobs, due):
        clock.require_time()
        tardy = step.tardy
    cost, pieces = arranged(jobs, due, tardy)
    return decided(cost, tidy(pieces))
