"""Every environment and objective, by starting the operations in each possible order.

Take an optimal schedule, and its operations by start. Start each in turn on the same machine, as
early as it fits but no earlier than the one before. By induction none starts later than it did,
and no objective here can rise when a job ends sooner. So some order and choice of machines gives
an optimum. The search takes exponential time, and prunes only by each job's own remaining work.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Extended, Number, simplest
from schedproof.model.schedule import Piece, Schedule

# The pieces so far in the order of their starts, by job and by step within the job.
Partial: TypeAlias = Mapping[tuple[int, int], Piece]
Durations: TypeAlias = dict[int | None, Number]


def solve(instance: Instance, clock: Clock) -> Answer:
    routes = [_route(job) for job in instance.jobs]
    best: Extended = INFINITY
    chosen, seen = None, set[frozenset[Piece]]()
    stack: list[Partial] = [{}]
    while stack:
        clock.require_time()
        placed = stack.pop()
        pieces, value = frozenset(placed.values()), _least_value(instance, routes, placed)
        if value >= best or pieces in seen:
            continue
        seen.add(pieces)
        if len(placed) == sum(map(len, routes)):
            best, chosen = value, Schedule(placed.values())
        steps = sorted(_next_pieces(instance, routes, placed), key=lambda step: -step[1].start)
        stack += [{**placed, key: piece} for key, piece in steps]
    return decided(best, chosen)


def _route(job: Job) -> list[Durations]:
    """Return each operation's durations by machine, where None is any machine or none."""
    route: list[Durations] = []
    for step in job.operations or ():
        row = enumerate(step.durations) if step.durations else [(step.machine, step.duration)]
        route.append({machine: time for machine, time in row if time is not None})
    if job.durations:
        return [{machine: time for machine, time in enumerate(job.durations) if time is not None}]
    return route or [{None: job.duration}]


def _least_value(
    instance: Instance, routes: Sequence[Sequence[Durations]], placed: Partial
) -> Extended:
    """Return the objective if no job were to wait from now on; +inf if a deadline is lost."""
    now, costs = max((piece.start for piece in placed.values()), default=0), []
    objective = instance.definition.parsed.objective
    for index, (job, route) in enumerate(zip(instance.jobs, routes, strict=True)):
        end = max([job.release, *(piece.end for key, piece in placed.items() if key[0] == index)])
        left = [min(own.values()) for step, own in enumerate(route) if (index, step) not in placed]
        end = max(end, now) + sum(left) if left else end
        if job.deadline is not None and end > job.deadline:
            return INFINITY
        costs.append((job, end, job.due or 0))
    if objective == "cmax":
        return max(end + job.tail for job, end, _ in costs)
    if objective == "tmax":
        return max(0, *(end + job.tail - due for job, end, due in costs))
    if objective == "sumwc":
        return simplest(sum(job.weight * end for job, end, _ in costs))
    if objective == "sumwt":
        return simplest(sum(job.weight * max(0, end - due) for job, end, due in costs))
    return simplest(sum(job.weight for job, end, due in costs if end > due))


def _next_pieces(
    instance: Instance, routes: Sequence[Sequence[Durations]], placed: Partial
) -> Iterator[tuple[tuple[int, int], Piece]]:
    now = max((piece.start for piece in placed.values()), default=0)
    for index, (job, route) in enumerate(zip(instance.jobs, routes, strict=True)):
        for step, durations in enumerate(route):
            ready = None if (index, step) in placed else _ready(instance, placed, index, step)
            if ready is None:
                continue
            name = f"{job.id}.{step + 1}" if job.operations else job.id
            for machine, duration in durations.items():
                spots = _spots(instance, placed, index, machine, duration, max(now, ready))
                if spot := next(spots, None):
                    yield (index, step), Piece(name, *spot, spot[1] + duration)


def _ready(instance: Instance, placed: Partial, index: int, step: int) -> Number | None:
    """Return when all that must precede an operation has ended, or None if some is not placed."""
    job, notation = instance.jobs[index], instance.definition.parsed
    waits: list[tuple[tuple[int, int], Number]] = [
        ((instance.ids.index(arc.before), 0), arc.delay or 0)
        for arc in instance.precedences
        if arc.after == job.id
    ]
    if step and notation.environment != "o":
        waits.append(((index, step - 1), 0))
    if step and "prmu" in notation.features and (index, 0) in placed:
        order = [other for other, first in placed if first == 0]
        waits += [((other, step), 0) for other in order[: order.index(index)]]
    if any(key not in placed for key, _ in waits):
        return None
    return max([job.release, *(placed[key].end + delay for key, delay in waits)])


def _spots(
    instance: Instance,
    placed: Partial,
    index: int,
    machine: int | None,
    duration: Number,
    ready: Number,
) -> Iterator[tuple[int | None, Number]]:
    """Yield where and when an operation fits, earliest first.

    Nothing placed starts after `ready`, so what fits at its start fits throughout.
    """
    jobs, capacities = instance.jobs, instance.capacities
    machines = range(min(instance.machines, len(jobs))) if machine is None else [machine]
    for start in sorted({ready, *(piece.end for piece in placed.values() if piece.end > ready)}):
        running = {key[0]: piece for key, piece in placed.items() if piece.end > start and duration}
        if capacities is not None:
            rows = [jobs[user].demands or () for user in (index, *running)]
            loads = zip(map(sum, zip(*rows, strict=True)), capacities, strict=True)
            if not duration or all(load <= capacity for load, capacity in loads):
                yield None, start
        elif index not in running:
            busy = {piece.machine for piece in running.values()}
            yield from ((free, start) for free in machines if free not in busy)
