"""The schedule that a job order stands for on one machine."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from heapq import heappop, heappush

from schedproof.checker.evidence import RejectionError
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece, Schedule, tidy


def schedules_of(instance: Instance, order: Sequence[str]) -> list[Schedule]:
    """Return the readings of an order: two where a job of duration 0 may or may not queue.

    Without preemption each job starts as early as it can. With it, the order is that in which
    the jobs end, and the machine always runs the first unfinished job that is available.
    """
    problem = instance.definition
    if problem.parsed.environment != "1" or problem.parsed.objective not in ("cmax", "fmax"):
        raise InputError(f"a job order does not fix a schedule of {problem.name}; give the pieces")
    _require_permutation(instance, order)
    if problem.preemptive:
        return [_by_priority(instance, list(dict.fromkeys(reversed(order)))[::-1])]
    queueing = (False,) if all(instance.columns.duration) else (False, True)
    return [_in_sequence(instance, order, queue) for queue in queueing]


def _require_permutation(instance: Instance, order: Sequence[str]) -> None:
    counts, known = Counter(order), set(instance.ids)
    for name, times in counts.items():
        if name not in known:
            raise RejectionError("unknown job", f"the instance has no job {name!r}")
        if times > 1 and not instance.definition.preemptive:
            raise RejectionError("order", f"job {name!r} is listed {times} times")
    for name in instance.ids:
        if name not in counts:
            raise RejectionError("missing job", f"job {name!r} is not in the order")


def _in_sequence(instance: Instance, order: Sequence[str], zeros_queue: bool) -> Schedule:
    jobs = {job.id: job for job in instance.jobs}
    earliest = {job.id: job.release for job in instance.jobs}
    leaving = _leaving(instance)
    free: Number = 0
    pieces = []
    for name in order:
        start = earliest[name]
        if jobs[name].duration or zeros_queue:
            start = max(start, free)
            free = start + jobs[name].duration
        pieces.append(Piece(name, 0, start, start + jobs[name].duration))
        for after, delay in leaving[name]:
            earliest[after] = max(earliest[after], pieces[-1].end + delay)
    return Schedule(pieces)


def _by_priority(instance: Instance, order: Sequence[str]) -> Schedule:
    """Invariant: `coming` and `ready` hold the unfinished jobs whose predecessors have ended."""
    rank, leaving = {name: place for place, name in enumerate(order)}, _leaving(instance)
    left = {job.id: job.duration for job in instance.jobs}
    earliest = {job.id: job.release for job in instance.jobs}
    blocked = Counter(arc.after for arc in instance.precedences)
    coming = sorted((earliest[name], name) for name in order if not blocked[name])
    ready: list[tuple[int, str]] = []
    pieces: list[Piece] = []
    time: Number = 0
    while coming or ready:
        time = time if ready else max(time, coming[0][0])
        while coming and coming[0][0] <= time:
            name = heappop(coming)[1]
            heappush(ready, (rank[name] if left[name] else -1, name))
        name = ready[0][1]
        until = min(time + left[name], coming[0][0]) if coming else time + left[name]
        pieces.append(Piece(name, 0, time, until))
        left[name], time = left[name] - (until - time), until
        if not left[name]:
            heappop(ready)
            for after, delay in leaving[name]:
                earliest[after] = max(earliest[after], time + delay)
                blocked[after] -= 1
                if not blocked[after]:
                    heappush(coming, (earliest[after], after))
    return tidy(pieces)


def _leaving(instance: Instance) -> dict[str, list[tuple[str, Number]]]:
    leaving: dict[str, list[tuple[str, Number]]] = {name: [] for name in instance.ids}
    for arc in instance.precedences:
        leaving[arc.before].append((arc.after, arc.delay or 0))
    return leaving
