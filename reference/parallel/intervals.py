"""What the preemptive problems on parallel machines share: windows, intervals and timetables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from schedproof.model.answer import Answer, decided
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.machines import fastest_machines
from schedproof.model.numbers import Infinity, Number, ratio
from schedproof.model.schedule import Piece, tidy
from schedproof.model.translations import end_cost

Amounts: TypeAlias = Mapping[tuple[str, int], Number]  # the time of each job on each machine


class Interval(NamedTuple):
    """A stretch between neighbouring ends of windows, and the jobs that may run in it."""

    start: Number
    end: Number
    jobs: list[Job]


def shortest(instance: Instance, job: Job) -> tuple[Number, int]:
    """Return the least time that a job can take, and the machine on which it does."""
    if job.durations is not None:
        return min((time, i) for i, time in enumerate(job.durations) if time is not None)
    return min((ratio(job.duration, speed), i) for i, speed in fastest_machines(instance).items())


def competing_jobs(instance: Instance) -> list[Job]:
    """Return the jobs that need time, and have a deadline or a finite tail."""
    limited = [
        job
        for job in instance.jobs
        if job.deadline is not None or not isinstance(job.tail, Infinity)
    ]
    return [job for job in limited if shortest(instance, job)[0]]


def critical_makespans(instance: Instance) -> list[Number]:
    """Return the paper's values t + q in order, between two bounds on the optimum.

    The first is what a single job forces. At the last, all jobs could run in turn after the last
    release and deadline, so only the deadlines matter.
    """
    jobs = instance.jobs
    least = {job.id: shortest(instance, job)[0] for job in jobs}
    tails = {job.id: job.tail for job in jobs if not isinstance(job.tail, Infinity)}
    times = {time for job in jobs for time in (job.release, job.deadline) if time is not None}
    alone = [job.release + least[job.id] + tails[job.id] for job in jobs if job.id in tails]
    low, high = max(alone, default=0), max(times) + max(tails.values(), default=0)
    values = {time + tail for time in times for tail in tails.values() if time + tail > low}
    return [low, *sorted(values), high + sum(least.values()) + 1]


def window_end(job: Job, makespan: Number) -> Number:
    limits = [job.deadline, makespan - job.tail]
    return min(limit for limit in limits if not isinstance(limit, Infinity | None))


def intervals_at(jobs: Sequence[Job], makespan: Number) -> list[Interval]:
    windows = [(job, job.release, window_end(job, makespan)) for job in jobs]
    times = sorted({time for _, start, end in windows for time in (start, end)})
    return [
        Interval(start, end, [job for job, low, high in windows if low <= start and end <= high])
        for start, end in pairwise(times)
    ]


def timetable(amounts: Amounts, start: Number, end: Number) -> list[Piece]:
    """Run amounts that give no job and no machine more than the interval; the paper omits this.

    Pad the matrix of jobs by machines to [[amounts, idle jobs], [idle machines, amounts
    transposed]]. Invariant: all its lines sum to the time left, so by Birkhoff's theorem its
    positive entries hold a perfect matching, which runs until one of them is used up.
    """
    amounts = {pair: time for pair, time in amounts.items() if time}
    matrix: dict[tuple[str | int, str | int], Number] = {}
    for (job, machine), time in amounts.items():
        matrix[job, machine] = matrix[machine, job] = time
    for line in dict.fromkeys(row for row, _ in list(matrix)):
        matrix[line, line] = end - start - sum(amounts[pair] for pair in amounts if line in pair)
    pieces = []
    while any(matrix.values()):
        matching = _perfect_matching([pair for pair, time in matrix.items() if time])
        step = min(matrix[pair] for pair in matching)
        for row, column in matching:
            matrix[row, column] -= step
            if isinstance(row, str) and isinstance(column, int):
                pieces.append(Piece(row, column, start, start + step))
        start += step
    return pieces


def _perfect_matching(
    pairs: Sequence[tuple[str | int, str | int]],
) -> list[tuple[str | int, str | int]]:
    """Match each row in turn, along an alternating path that ends in a free column."""
    row_of: dict[str | int, str | int] = {}
    for first in dict.fromkeys(row for row, _ in pairs):
        paths = [[pair] for pair in pairs if pair[0] == first]
        for path in paths:
            if path[-1][1] not in row_of:
                row_of.update((column, row) for row, column in path)
                break
            displaced, seen = row_of[path[-1][1]], {other[-1][1] for other in paths}
            paths += [
                [*path, pair] for pair in pairs if pair[0] == displaced and pair[1] not in seen
            ]
    return [(row, column) for column, row in row_of.items()]


def with_other_jobs(instance: Instance, placed: Iterable[Piece]) -> Answer:
    """Put the jobs that take no time at their releases and those with no limit last; value it."""
    pieces = list(placed)
    present = {piece.job for piece in pieces}
    for job in instance.jobs:
        if job.id not in present:
            time, machine = shortest(instance, job)
            start = max([job.release, *(piece.end for piece in pieces if time)])
            pieces.append(Piece(job.id, machine, start, start + time))
    cost = {job.id: end_cost(job) for job in instance.jobs}
    return decided(max(cost[piece.job](piece.end) for piece in pieces), tidy(pieces))
