"""The schedule that start times stand for, and the exact one that a rounded schedule does."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress

from schedproof.checker.evidence import RejectionError
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.machines import number_machines
from schedproof.model.numbers import Number, describe, exact, ratio
from schedproof.model.schedule import Piece, Schedule
from schedproof.testing.auditing.plans.building import Plan, earliest_schedule
from schedproof.testing.auditing.plans.tasks import Task, Tasks, tasks_of


def from_starts(
    instance: Instance, starts: object, machines: object, snapped: Callable[[Number], Number]
) -> Schedule:
    """Read a start for each task, and its machine where that decides its duration."""
    tasks = tasks_of(instance)
    times = [snapped(time) for time in _by_task(instance, tasks, starts, "starts")]
    if machines is not None:
        places = [_machine(number) for number in _by_task(instance, tasks, machines, "machines")]
    elif tasks.alike:
        ends = [time + task.durations[0] for time, task in zip(times, tasks.tasks, strict=True)]
        places = list(number_machines(times, ends))
    else:
        places = [_only_machine(task) for task in tasks.tasks]
    pieces = []
    for task, machine, start in zip(tasks.tasks, places, times, strict=True):
        duration = task.durations.get(0 if tasks.alike else machine)
        if duration is None:
            raise RejectionError("machine", f"{task.name!r} cannot run on machine {machine}")
        pieces.append(Piece(task.name, machine, start, start + duration))
    return Schedule(pieces)


def _machine(number: Number) -> int | None:
    if not isinstance(number, int):
        raise InputError(f"machines: expected whole numbers, found {describe(number)}")
    return number


def _only_machine(task: Task) -> int | None:
    if len(task.durations) > 1:
        raise InputError(f'{task.name!r} has a choice of machines, so "starts" needs "machines"')
    return next(iter(task.durations))


def _by_task(instance: Instance, tasks: Tasks, given: object, field: str) -> list[Number]:
    """Take one list, a list for each job, or an object by the names of jobs or operations."""
    if isinstance(given, Mapping):
        by_job = given.keys() <= set(instance.ids)
        names = instance.ids if by_job else [task.name for task in tasks.tasks]
        for name in (*names, *given):
            if (name in given) != (name in names):
                cause = "is missing" if name in names else "is not in the instance"
                raise RejectionError("missing job", f"{field}: {describe(name)} {cause}")
        given = [given[name] for name in names]
    if not isinstance(given, list):
        raise InputError(f"{field}: expected a list, found {describe(given)}")
    rows = [row if isinstance(row, list) else [row] for row in given]
    numbers = [number for row in rows for number in row]
    if len(numbers) != len(tasks.tasks):
        raise InputError(f"{field}: expected {len(tasks.tasks)} numbers, found {len(numbers)}")
    try:
        return [exact(number) for number in numbers]
    except InputError as error:
        raise error.at(field) from None


def on_grid(instance: Instance, time: Number) -> Number:
    """Return the nearest time that the instance's own numbers can add up to."""
    return ratio(round(time * instance.columns.scale), instance.columns.scale)


def mended(instance: Instance, schedule: Schedule) -> Schedule | None:
    """Keep the machines and the order of the starts, and delay each task as far as the rules ask.

    The result has the pieces in the given order. It is None unless each task has one piece.
    """
    tasks, by_name = tasks_of(instance), {piece.job: piece for piece in schedule}
    if sorted(piece.job for piece in schedule) != sorted(task.name for task in tasks.tasks):
        return None
    given = [by_name[task.name] for task in tasks.tasks]
    ranking = sorted(range(len(given)), key=lambda index: given[index].start)
    machines: list[int | None] = []
    for task, piece in zip(tasks.tasks, given, strict=True):
        machines.append(next(iter(task.durations)) if piece.machine is None else piece.machine)
        if machines[-1] not in task.durations:
            return None
    queues: dict[int | None, list[int]] = {}
    for index in ranking:
        if machines[index] is not None and tasks.tasks[index].durations[machines[index]]:
            queues.setdefault(machines[index], []).append(index)
    floors = {index: piece.start for index, piece in enumerate(given)}
    with suppress(RejectionError):
        plan = Plan(machines, list(queues.values()), ranking, floors)
        moved = {piece.job: piece for piece in earliest_schedule(instance, tasks, plan)}
        return Schedule(moved[piece.job] for piece in schedule)
    return None
