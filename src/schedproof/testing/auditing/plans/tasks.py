"""Any instance as tasks that run without a break, for building schedules one task at a time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.model.instance import Instance
from schedproof.model.job import Job, Operation
from schedproof.model.numbers import Number, ratio
from schedproof.model.operations import operation_name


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
    """In an open shop each job is a resource, which its operations share."""
    notation, columns = instance.definition.parsed, instance.columns
    environment, tasks = notation.environment, list[Task]()
    for place, job in enumerate(instance.jobs):
        if job.operations is None:
            amounts = (job.demand,) if environment == "cusp" else job.demands or ()
            demands = {resource: amount for resource, amount in enumerate(amounts) if amount}
            tasks.append(Task(job.id, place, _durations(instance, job), demands, []))
        for step, operation in enumerate(job.operations or (), 1):
            task = Task(operation_name(job.id, step), place, _modes(operation), {}, [])
            if environment == "o":
                task.demands[place] = 1
            elif step > 1:
                task.waits_for.append((len(tasks) - 1, 0))
            tasks.append(task)
    for before, after, delay in zip(columns.before, columns.after, columns.delay, strict=True):
        tasks[after].waits_for.append((before, columns.time(delay)))
    shared = {"cusp": [instance.machines], "o": [1] * len(instance)}
    capacities = shared.get(environment, instance.capacities or ())
    return Tasks(tasks, capacities, environment in ("p", "pinf"), "prmu" in notation.features)


def _modes(work: Operation | Job) -> dict[int | None, Number]:
    if isinstance(work, Operation) and work.duration is not None:
        return {work.machine: work.duration}
    return {machine: time for machine, time in enumerate(work.durations or ()) if time is not None}


def _durations(instance: Instance, job: Job) -> dict[int | None, Number]:
    environment = instance.definition.parsed.environment
    if environment in ("cusp", "ps"):
        return {None: job.duration}
    if job.durations is not None:
        return _modes(job)
    if instance.speeds:
        return {machine: ratio(job.duration, rate) for machine, rate in enumerate(instance.speeds)}
    machines = len(instance) if environment == "pinf" else min(instance.machines, len(instance))
    return dict.fromkeys(range(machines), job.duration)
