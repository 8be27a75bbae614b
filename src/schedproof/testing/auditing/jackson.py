"""Is this what Schrage's heuristic gives, under some way of breaking ties?"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from schedproof.model.errors import UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Extended, Number, text
from schedproof.model.schedule import Schedule
from schedproof.testing.auditing.tolerance import Tolerance

_MOST_STATES = 20_000
# The time, the largest end plus tail so far, how many jobs are released, and those that wait.
_State: TypeAlias = tuple[Number, Extended, int, tuple[Job, ...]]
_USUAL_RULES: tuple[Callable[[Job], Number], ...] = (
    lambda job: job.release,
    lambda job: -job.release,
    lambda job: job.duration,
    lambda job: -job.duration,
)


def departure(instance: Instance, schedule: Schedule, tolerance: Tolerance) -> str | None:
    """Say where a feasible schedule leaves Jackson's rule, or return None. O(n^2).

    A job of duration 0 may take its turn, or go at any time before that.
    """
    start: dict[str, Number] = {}
    for piece in schedule:
        start[piece.job] = min(piece.start, start.get(piece.job, piece.start))
    free: Number = 0
    jobs = sorted(instance.jobs, key=lambda job: (start[job.id], job.duration))
    for place, job in enumerate(jobs):
        begin, waiting = start[job.id], jobs[place:]
        first = min(waiting, key=lambda other: other.release)
        if tolerance.above(begin, idle := max(free, first.release)):
            return f"the machine idles at time {text(idle)}, while job {first.id!r} waits"
        for other in waiting if job.duration else ():
            late = tolerance.above(start[other.id], begin)
            if other.tail > job.tail and other.release <= idle and late:
                return (
                    f"job {job.id!r} starts at time {text(begin)}, while job {other.id!r} "
                    "waits with a larger tail"
                )
        free = max(free, idle + job.duration) if job.duration else free
    return None


def reaches(instance: Instance, value: Extended, tolerance: Tolerance) -> bool:
    """Tell whether some tie-break gives this makespan, by a search over the ties.

    Raises:
        UndecidedError: There are too many ties to try them all.
    """
    jobs = instance.jobs
    readings: list[tuple[Sequence[Job], Extended]] = [(jobs, -INFINITY)]
    if zeros := [job.release + job.tail for job in jobs if not job.duration]:
        readings.append(([job for job in jobs if job.duration], max(zeros)))
    starts = [(sorted(some, key=lambda job: job.release), floor) for some, floor in readings]
    return any(
        _search(arrivals, floor, value, tolerance, rule)
        for rule in (*_USUAL_RULES, None)
        for arrivals, floor in starts
    )


def _search(
    arrivals: list[Job],
    floor: Extended,
    value: Extended,
    tolerance: Tolerance,
    rule: Callable[[Job], Number] | None,
) -> bool:
    """Follow one rule, or all choices. The jobs that are left fix the time, so states merge."""
    stack: list[_State] = [(0, floor, 0, ())]
    seen = set()
    while stack:
        _, makespan, released, waiting = state = stack.pop()
        key = released, frozenset(map(id, waiting)), tolerance.differ(makespan, value)
        if tolerance.above(makespan, value) or key in seen:
            continue
        if released == len(arrivals) and not waiting and not key[2]:
            return True
        seen.add(key)
        if len(seen) > _MOST_STATES + len(arrivals):
            raise UndecidedError("there are too many ties to try every tie-break")
        stack += _steps(arrivals, state, rule)
    return False


def _steps(
    arrivals: list[Job], state: _State, rule: Callable[[Job], Number] | None
) -> Iterator[_State]:
    time, makespan, released, waiting = state
    if not waiting and released < len(arrivals):
        time = max(time, arrivals[released].release)
    while released < len(arrivals) and arrivals[released].release <= time:
        waiting, released = (*waiting, arrivals[released]), released + 1
    largest = max((job.tail for job in waiting), default=None)
    tied = [job for job in waiting if job.tail == largest]
    choices = sorted(tied, key=rule)[:1] if rule else {job.duration: job for job in tied}.values()
    for job in choices:
        end = time + job.duration
        others = tuple(other for other in waiting if other is not job)
        yield end, max(makespan, end + job.tail), released, others
