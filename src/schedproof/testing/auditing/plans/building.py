"""The earliest schedule that keeps to a plan."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from heapq import heapify, heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from schedproof.checker.evidence import RejectionError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece, Schedule
from schedproof.testing.auditing.plans.tasks import Tasks


class Plan(NamedTuple):
    """What a program has decided, with tasks by their position.

    Attributes:
        machines: Each task's machine, which must be able to run it.
        chains: Tasks that follow each other.
        ranking: The order in which tasks claim the resources, as far as they are free to.
        floors: Times before which tasks do not start.
    """

    machines: Sequence[int | None]
    chains: Sequence[Sequence[int]]
    ranking: Sequence[int]
    floors: Mapping[int, Number]


def earliest_schedule(instance: Instance, tasks: Tasks, plan: Plan) -> Schedule:
    """Place the tasks one at a time, and return the pieces in the order of the tasks.

    This is the serial scheme: a task may fill a gap on a resource, ahead of those placed before.
    Raises `RejectionError` if the chains and the arcs form a circle.
    """
    waits_for = [list(task.waits_for) for task in tasks.tasks]
    for chain in plan.chains:
        for before, after in pairwise(chain):
            waits_for[after].append((before, 0))
    following: list[list[int]] = [[] for _ in waits_for]
    for after, arcs in enumerate(waits_for):
        for before, _ in arcs:
            following[before].append(after)
    rank, blocked = {task: k for k, task in enumerate(plan.ranking)}, list(map(len, waits_for))
    ready = [(rank.get(task, -1), task) for task, count in enumerate(blocked) if not count]
    heapify(ready)
    pieces: dict[int, Piece] = {}
    while ready:
        index = heappop(ready)[1]
        task, machine = tasks.tasks[index], plan.machines[index]
        start = max(instance.jobs[task.job].release, plan.floors.get(index, 0))
        start = max([start, *(pieces[before].end + delay for before, delay in waits_for[index])])
        duration = task.durations[machine]
        if task.demands and duration:
            start = _first_gap(tasks, pieces, index, start, duration)
        pieces[index] = Piece(task.name, machine, start, start + duration)
        for after in following[index]:
            blocked[after] -= 1
            if not blocked[after]:
                heappush(ready, (rank.get(after, -1), after))
    if len(pieces) < len(waits_for):
        stuck = next(task.name for index, task in enumerate(tasks.tasks) if index not in pieces)
        raise RejectionError("order", f"{stuck!r} can never start, as the orders form a circle")
    return Schedule(pieces[index] for index in range(len(pieces)))


def _first_gap(
    tasks: Tasks, pieces: Mapping[int, Piece], index: int, ready: Number, duration: Number
) -> Number:
    """A task that asks for more than there is goes last, where the checker will refuse it."""
    held = [(tasks.tasks[k].demands, piece) for k, piece in pieces.items() if piece.end > ready]
    held = [(demands, piece) for demands, piece in held if piece.start < piece.end]

    def fits(time: Number) -> bool:
        running = [demands for demands, piece in held if piece.start <= time < piece.end]
        return all(
            demand + sum(other.get(resource, 0) for other in running) <= tasks.capacities[resource]
            for resource, demand in tasks.tasks[index].demands.items()
        )

    times = sorted({ready, *(max(ready, time) for _, piece in held for time in piece[2:])})
    start = ready
    for time, following in pairwise(times):
        if time >= start + duration:
            break
        if not fits(time):
            start = following
    return start
