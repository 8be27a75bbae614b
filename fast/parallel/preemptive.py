"""What the three preemptive problems on parallel machines share: all but the competing jobs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from schedproof.model.answer import Answer, decided
from schedproof.model.certificate import TRIVIAL, Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Number
from schedproof.model.schedule import PieceColumns, Schedule, schedule_from_columns

Run: TypeAlias = tuple[int, int, Number, Number]  # job, machine, and scaled start and end


class Outcome(NamedTuple):
    """The least makespan from a given one on, with its runs; or no runs, if there is none.

    The certificate is None when the given makespan was enough.
    """

    makespan: Number | None
    runs: list[Run] | None
    certificate: Certificate | None


def solve_preemptive(
    instance: Instance,
    best: Sequence[tuple[Number, int]],
    compete: Callable[[list[int], Number | None], Outcome],
) -> Answer:
    """Answer an instance, given each job's shortest scaled time and the machine that gives it.

    `compete` gets the jobs that need time within some limit, and the largest makespan that a
    single job forces, which is None if no job counts. Each of those jobs fits its window there.
    A job that takes no time sits at its release, and one with no limit runs after all others.
    """
    columns, everyone = instance.columns, range(len(instance))
    earliest = [release + time for release, (time, _) in zip(columns.release, best, strict=True)]
    for job in everyone:
        if columns.has_deadline[job] and earliest[job] > columns.deadline[job]:
            return decided(INFINITY, None, Certificate(kind="lone-job", job=instance.ids[job]))
    forced = [(earliest[job] + columns.tail[job], job) for job in everyone if columns.counted[job]]
    least, lone = max(forced, key=itemgetter(0)) if forced else (None, None)
    limited = [columns.counted[job] or columns.has_deadline[job] for job in everyone]
    competing = [job for job in everyone if limited[job] and best[job][0]]
    makespan, runs, certificate = compete(competing, least) if competing else (least, [], None)
    if runs is None:
        return decided(INFINITY, None, certificate)
    clear = max((end for _, _, _, end in runs), default=0)
    for job, (time, machine) in enumerate(best):
        if not time:
            runs.append((job, machine, earliest[job], earliest[job]))
        elif not limited[job]:
            start = max(clear, columns.release[job])
            clear = start + time
            runs.append((job, machine, start, clear))
    schedule = _merged(instance, runs)
    if makespan is None or lone is None:
        return decided(-INFINITY, schedule, TRIVIAL)
    certificate = certificate or Certificate(kind="lone-job", job=instance.ids[lone])
    return decided(columns.time(makespan), schedule, certificate)


def _merged(instance: Instance, runs: list[Run]) -> Schedule:
    """Sort the runs by start, and join those of one job that touch on one machine."""
    jobs: list[int] = []
    machines: list[int] = []
    starts: list[Number] = []
    ends: list[Number] = []
    latest: dict[int, int] = {}
    for job, machine, start, end in sorted(runs, key=itemgetter(2)):
        piece = latest.get(job)
        if piece is not None and machines[piece] == machine and ends[piece] == start:
            ends[piece] = end
        else:
            latest[job] = len(jobs)
            jobs.append(job)
            machines.append(machine)
            starts.append(start)
            ends.append(end)
    pieces = tuple(jobs), tuple(machines), tuple(starts), tuple(ends)
    return schedule_from_columns(PieceColumns(instance.ids, *pieces, instance.columns.scale))
