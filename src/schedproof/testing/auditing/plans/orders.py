"""The schedule that an order for each machine stands for, or one order of all the tasks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from schedproof.checker.evidence import RejectionError
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.job import job_id
from schedproof.model.schedule import Schedule
from schedproof.testing.auditing.plans.building import Plan, earliest_schedule
from schedproof.testing.auditing.plans.tasks import Tasks, tasks_of


def from_machine_orders(instance: Instance, rows: Sequence[Sequence[object]]) -> list[Schedule]:
    """Read the jobs or operations of each machine. A job's k-th mention is its k-th visit."""
    environment, tasks = instance.definition.parsed.environment, tasks_of(instance)
    if environment in ("o", "ps", "cusp"):
        raise InputError(
            f"an order for each machine does not fix a schedule of {instance.problem}; give "
            "start times, or one order of everything that runs"
        )
    if tasks.alike:
        rows = [row for row in rows if row]
    named, queues = _names(instance, rows), list[list[int]]()
    for machine, names in enumerate(named):
        if environment == "fj" and (job := next((n for n in names if n in instance.ids), None)):
            raise InputError(
                f"job {job!r} has a choice of machines; name its operation, as {job}.1"
            )
        queues.append(_tasks_named(instance, tasks, names, machine))
    listed = [task for queue in queues for task in queue]
    _require_each_once(tasks, listed)
    chosen = {task: machine for machine, queue in enumerate(queues) for task in queue}
    for task, machine in chosen.items():
        if machine not in tasks.tasks[task].durations:
            detail = f"{tasks.tasks[task].name!r} cannot run on machine {machine}"
            raise RejectionError("machine", detail)
    return _readings(instance, tasks, chosen, queues, listed)


def from_one_order(instance: Instance, order: Sequence[object]) -> list[Schedule]:
    """Read one list: every job once, a job for each of its operations, or the operations."""
    environment, tasks = instance.definition.parsed.environment, tasks_of(instance)
    if any(len(task.durations) > 1 for task in tasks.tasks):
        raise InputError(
            f"one order does not fix a schedule of {instance.problem}; give start times, or an "
            "order for each machine"
        )
    (names,) = _names(instance, [order])
    steps = Counter(instance.ids[task.job] for task in tasks.tasks)
    if environment == "o" and len(steps) < len(tasks.tasks) and steps.keys() & set(names):
        raise InputError("in an open shop an order must name the operations, such as 1.2")
    if len(set(names)) == len(names):
        names = [name for name in names for _ in range(steps[name] or 1)]
    listed = _tasks_named(instance, tasks, names, None)
    _require_each_once(tasks, listed)
    chosen = {task: next(iter(tasks.tasks[task].durations)) for task in listed}
    queues: dict[tuple[str, int | None], list[int]] = {}
    for task in listed:
        if chosen[task] is not None:
            queues.setdefault(("machine", chosen[task]), []).append(task)
        if environment == "o":
            queues.setdefault(("job", tasks.tasks[task].job), []).append(task)
    return _readings(instance, tasks, chosen, list(queues.values()), listed)


def _names(instance: Instance, rows: Sequence[Sequence[object]]) -> list[list[str]]:
    """Where the entries are not the ids, positions from 0 or from 1 serve too."""
    names = [[job_id(item) for item in row] for row in rows]
    given = {name for row in names for name in row}
    if given <= set(instance.ids):
        return names
    positions = {str(k): name for k, name in enumerate(instance.ids, 0 if "0" in given else 1)}
    return [[positions.get(name, name) for name in row] for row in names]


def _tasks_named(
    instance: Instance, tasks: Tasks, names: Sequence[str], machine: int | None
) -> list[int]:
    by_name = {task.name: index for index, task in enumerate(tasks.tasks)}
    left: dict[str, list[int]] = {name: [] for name in instance.ids}
    for index, task in reversed(list(enumerate(tasks.tasks))):
        if machine is None or machine in task.durations:
            left[instance.ids[task.job]].append(index)
    found = []
    for name in names:
        if name in by_name:
            found.append(by_name[name])
        elif name not in left:
            raise RejectionError("unknown job", f"the instance has no job {name!r}")
        elif not left[name]:
            where = "" if machine is None else f" for machine {machine}"
            raise RejectionError("order", f"job {name!r} is listed too often{where}")
        else:
            found.append(left[name].pop())
    return found


def _require_each_once(tasks: Tasks, listed: Sequence[int]) -> None:
    """What can take no time may be left out."""
    counts = Counter(listed)
    for index, task in enumerate(tasks.tasks):
        if counts[index] > 1:
            raise RejectionError("order", f"{task.name!r} is listed {counts[index]} times")
        if not counts[index] and all(task.durations.values()):
            raise RejectionError("missing job", f"{task.name!r} is not in the order")


def _readings(
    instance: Instance,
    tasks: Tasks,
    chosen: dict[int, int] | dict[int, int | None],
    queues: Sequence[Sequence[int]],
    ranking: Sequence[int],
) -> list[Schedule]:
    """Return two schedules where a task of duration 0 may or may not wait for its turn."""
    machines = [
        chosen.get(index, min(task.durations, key=task.durations.__getitem__))
        for index, task in enumerate(tasks.tasks)
    ]
    lasting = [[k for k in queue if tasks.tasks[k].durations[machines[k]]] for queue in queues]
    readings = [earliest_schedule(instance, tasks, Plan(machines, lasting, ranking, {}))]
    if lasting != queues:
        with suppress(RejectionError):
            readings.append(earliest_schedule(instance, tasks, Plan(machines, queues, ranking, {})))
    return readings
