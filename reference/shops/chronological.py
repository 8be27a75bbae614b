"""Every environment and objective, by starting the operations in each possible order.

No objective here can rise when a job ends sooner, so some optimum is active: no operation can be
moved to start sooner and end no later (Giffler and Thompson, 1960). Take its operations by start.
Each then starts as early as it fits on its machine, but no earlier than the one before, and no
other that is ready could have run in the time before it. The search tries all such orders and
choices of machine, in exponential time.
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
Step: TypeAlias = tuple[tuple[int, int], Piece]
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
        steps = _worthwhile(instance, list(_next_pieces(instance, routes, placed)))
        steps.sort(key=lambda step: step[1].end, reverse=True)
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


def _worthwhile(instance: Instance, steps: list[Step]) -> list[Step]:
    """Leave out a step before whose start another would be over, unless that one sets an order."""
    one_order = "prmu" in instance.definition.parsed.features
    movable = [piece for (_, step), piece in steps if step or not one_order]
    return [
        (key, piece)
        for key, piece in steps
        if not any(other.start < piece.start and other.end <= piece.start for other in movable)
    ]


def _least_value(
    instance: Instance, routes: Sequence[Sequence[Durations]], placed: Partial
) -> Extended:
    """Bound the objective: each job does its own work, and some job ends each machine's."""
    now = max((piece.start for piece in placed.values()), default=0)
    ends = [job.release for job in instance.jobs]
    free: dict[int | None, Number] = {}
    for (index, _), piece in placed.items():
        ends[index] = max(ends[index], piece.end)
        free[piece.machine] = max(free.get(piece.machine, now), piece.end)
    waiting: dict[int | None, set[int]] = {}
    for index, route in enumerate(routes):
        for own in (own for step, own in enumerate(route) if (index, step) not in placed):
            ends[index] = max(ends[index], now) + min(own.values())
            if len(own) == 1 and None not in own and all(own.values()):
                ((machine, duration),) = own.items()
                free[machine] = free.get(machine, now) + duration
                waiting.setdefault(machine, set()).add(index)
    value = _value(instance, ends)
    for machine, jobs in waiting.items():
        delayed = ([*ends[:j], max(ends[j], free[machine]), *ends[j + 1 :]] for j in jobs)
        value = max(value, min(_value(instance, times) for times in delayed))
    return value


def _value(instance: Instance, ends: Sequence[Number]) -> Extended:
    """Return the objective if the jobs end at these times, or +inf if one misses its deadline."""
    rows = [(job, end, job.due or 0) for job, end in zip(instance.jobs, ends, strict=True)]
    if any(job.deadline is not None and end > job.deadline for job, end, _ in rows):
        return INFINITY
    match instance.definition.parsed.objective:
        case "cmax":
            return max(end + job.tail for job, end, _ in rows)
        case "tmax":
            return max(0, *(end + job.tail - due for job, end, due in rows))
        case "sumwc":
            return simplest(sum(job.weight * end for job, end, _ in rows))
        case "sumwt":
            return simplest(sum(job.weight * max(0, end - due) for job, end, due in rows))
    return simplest(sum(job.weight for job, end, due in rows if end > due))


def _next_pieces(
    instance: Instance, routes: Sequence[Sequence[Durations]], placed: Partial
) -> Iterator[Step]:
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
