"""Any instance as tasks that run without a break, for building schedules one task at a time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import Number, ratio


class Task(NamedTuple):
    """A job, or one operation of it. With a duration of 0 it holds nothing.

    Attributes:
        durations: By machine. The one key is None where the task takes only resources.
        demands: By resource.
        waits_for: The tasks that must end before it, each with a delay.
    """

    name: str
    job: int
    durations: dict[int | None, Number]
    demands: dict[int, Number]
    waits_for: list[tuple[int, Number]]


class Tasks(NamedTuple):
    """`alike` says that the machines are identical, and `one_order` that no job overtakes."""

    tasks: Sequence[Task]
    capacities: Sequence[Number]
    alike: bool
    one_order: bool = False


def tasks_of(instance: Instance) -> Tasks:
    environment = instance.definition.parsed.environment
    shared = environment == "cusp"
    tasks = [
        Task(job.id, place, _durations(instance, job), {0: job.demand} if shared else {}, [])
        for place, job in enumerate(instance.jobs)
    ]
    columns = instance.columns
    for before, after, delay in zip(columns.before, columns.after, columns.delay, strict=True):
        tasks[after].waits_for.append((before, columns.time(delay)))
    return Tasks(tasks, [instance.machines] * shared, environment in ("p", "pinf"))


def _durations(instance: Instance, job: Job) -> dict[int | None, Number]:
    environment = instance.definition.parsed.environment
    if environment == "cusp":
        return {None: job.duration}
    if job.durations is not None:
        return {machine: time for machine, time in enumerate(job.durations) if time is not None}
    if instance.speeds:
        return {machine: ratio(job.duration, rate) for machine, rate in enumerate(instance.speeds)}
    machines = len(instance) if environment == "pinf" else min(instance.machines, len(instance))
    return dict.fromkeys(range(machines), job.duration)
