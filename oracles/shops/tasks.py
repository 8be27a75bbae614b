"""An instance's jobs as the tasks that both models place, and a placement as an answer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from schedproof.model.answer import Answer, decided
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import Extended, Number, exact, simplest
from schedproof.model.problems.notation import SUMS
from schedproof.model.schedule import Piece, tidy


class Task(NamedTuple):
    """An operation, or a job that has none. In a project its one machine is None."""

    name: str
    job: Job
    durations: Mapping[int | None, Number]


def tasks_of(instance: Instance) -> list[Task]:
    """List the tasks. Identical machines are a choice among as many as there are jobs."""
    tasks = []
    for job in instance.jobs:
        if job.operations:
            for number, step in enumerate(job.operations, 1):
                given = _by_machine(step.durations or ()) or {step.machine: step.duration or 0}
                tasks.append(Task(f"{job.id}.{number}", job, given))
        elif instance.capacities is not None:
            tasks.append(Task(job.id, job, {None: job.duration}))
        else:
            alike = [job.duration] * min(instance.machines, len(tasks) + 1)
            tasks.append(Task(job.id, job, _by_machine(job.durations or alike)))
    return tasks


def _by_machine(row: Sequence[Number | None]) -> dict[int | None, Number]:
    return {machine: duration for machine, duration in enumerate(row) if duration is not None}


def arcs_of(instance: Instance, tasks: Sequence[Task]) -> list[tuple[str, str, Number]]:
    """Return (before, after, delay): the precedences, and each job's own order if it has one."""
    arcs = [(arc.before, arc.after, arc.delay or 0) for arc in instance.precedences]
    if instance.definition.parsed.environment != "o":
        arcs += [(one.name, two.name, 0) for one, two in pairwise(tasks) if one.job is two.job]
    return arcs


def is_sum(instance: Instance) -> bool:
    return instance.definition.parsed.objective in SUMS


def job_cost(instance: Instance, job: Job, end: Number) -> Extended:
    """Return the job's term in the objective, which is the sum of these or else the largest."""
    lateness = end - (job.due or 0)
    costs: dict[str, Extended] = {
        "cmax": end + job.tail,
        "tmax": max(0, lateness + job.tail),
        "sumwc": job.weight * end,
        "sumwt": job.weight * max(0, lateness),
        "sumwu": job.weight * (lateness > 0),
    }
    return costs[instance.definition.parsed.objective]


def answer_of(
    instance: Instance, tasks: Sequence[Task], spots: Sequence[tuple[int | None, Number]]
) -> Answer:
    """Build the schedule and its exact value from each task's machine and start."""
    pieces, ends = [], dict[str, Number]()
    for task, (machine, start) in zip(tasks, spots, strict=True):
        pieces.append(Piece(task.name, machine, start, start + task.durations[machine]))
        ends[task.job.id] = max(ends.get(task.job.id, 0), pieces[-1].end)
    costs = [job_cost(instance, job, ends[job.id]) for job in instance.jobs]
    if is_sum(instance):
        return decided(simplest(sum(map(exact, costs))), tidy(pieces))
    return decided(max(costs), tidy(pieces))
