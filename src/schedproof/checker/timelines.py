"""Deciding whether pieces are a feasible schedule. One set of rules serves every environment.

These loops are proved for every size to accept only what meets the definition of a schedule.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import MutableSequence, Sequence
from typing import NamedTuple

from schedproof.checker.evidence import BreachError
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number

# The pace of a piece on an unrelated machine that cannot run its job, or needs no time for it.
BARRED, INSTANT = -1, 0


class Timeline(NamedTuple):
    """A schedule in the scaled time of `instance.columns`.

    The first four columns are the pieces, by start, with jobs as indices. The last two give
    each job's first start and last end, once `check_timeline` has accepted it.
    """

    job: Sequence[int]
    machine: Sequence[int]
    start: Sequence[Number]
    end: Sequence[Number]
    first_start: MutableSequence[Number]
    last_end: MutableSequence[Number]


class Machinery(NamedTuple):
    """How an instance's machines take the pieces of one timeline.

    Attributes:
        unrelated: Whether every job is one unit of work, and not its duration.
        pace: The work that each piece does in a unit of time. Empty where that is always 1.
        shared: Whether the jobs share one resource of `capacity`, and have no machines.
    """

    preemptive: bool
    unrelated: bool
    pace: Sequence[Number]
    shared: bool
    capacity: int


def check_timeline(
    columns: Columns, machinery: Machinery, timeline: Timeline, by_end: Sequence[int]
) -> None:
    """Fill in the first starts and last ends, or raise for the first rule that is broken.

    `by_end` lists the pieces in order of end, where they share a resource.
    """
    check_jobs(columns, machinery, timeline)
    if machinery.shared:
        check_capacity(columns.demand, machinery.capacity, timeline, by_end)
    else:
        check_machines(timeline)
    check_windows(columns, timeline)


def check_jobs(columns: Columns, machinery: Machinery, timeline: Timeline) -> None:
    """Each job gets exactly its work, on one machine at a time, and in one piece if it must."""
    duration, preemptive, pace = columns.duration, machinery.preemptive, machinery.pace
    jobs, machines, starts, ends, first_start, last_end = timeline
    left: list[Number] = list(duration)
    if machinery.unrelated:
        whole_jobs: list[Number] = [1] * len(duration)
        left = whole_jobs
    last_machine = [-1] * len(duration)
    for piece, (job, machine, start, end) in enumerate(
        zip(jobs, machines, starts, ends, strict=True)
    ):
        work = end - start
        if work < 0:
            raise BreachError("piece", job, start, end)
        if pace:
            work = paced_work(work, pace[piece], job, machine)
        if not work and duration[job]:
            continue
        if last_machine[job] < 0:
            first_start[job] = start
        elif not work:
            raise BreachError("second piece", job)
        elif start < last_end[job]:
            raise BreachError("twice at once", job, start)
        elif not preemptive and (start != last_end[job] or machine != last_machine[job]):
            raise BreachError("preemption", job, last_end[job])
        left[job] -= work
        last_end[job] = end
        last_machine[job] = machine
    if -1 in last_machine:
        raise BreachError("missing job", last_machine.index(-1))
    if any(left):
        raise BreachError("work", *next(pair for pair in enumerate(left) if pair[1]))


def paced_work(length: Number, pace: Number, job: int, machine: int) -> Number:
    if pace == BARRED:
        raise BreachError("machine", job, other=machine)
    if pace != INSTANT:
        return length * pace
    if length:
        raise BreachError("instant", job, length, other=machine)
    return 1


def check_machines(timeline: Timeline) -> None:
    """A machine runs one piece at a time."""
    jobs, machines, starts, ends, _, _ = timeline
    # Each machine's last piece, counted from 1.
    latest: defaultdict[int, int] = defaultdict(int)
    for piece, (machine, start, end) in enumerate(zip(machines, starts, ends, strict=True)):
        if start < end:
            other = latest[machine] - 1
            if other >= 0 and start < ends[other]:
                raise BreachError(
                    "overlap", jobs[piece], start, ends[other], machine, other=jobs[other]
                )
            latest[machine] = piece + 1


def check_capacity(
    demand: Sequence[int], capacity: int, timeline: Timeline, by_end: Sequence[int]
) -> None:
    """The load never passes the capacity. A wrong `by_end` could only make it seem higher."""
    jobs, _, starts, ends, _, _ = timeline
    held, load, ended = [0] * len(jobs), 0, 0
    for piece, (job, start, end) in enumerate(zip(jobs, starts, ends, strict=True)):
        if start < end:
            while ended < len(by_end) and ends[by_end[ended]] <= start:
                load -= held[by_end[ended]]
                held[by_end[ended]] = 0
                ended += 1
            held[piece] = demand[job]
            load += demand[job]
            if load > capacity:
                raise BreachError("capacity", job, start, load)


def check_windows(columns: Columns, timeline: Timeline) -> None:
    """Each job keeps to its release, its deadline and its arcs."""
    first_start, last_end = timeline.first_start, timeline.last_end
    for job, (start, release) in enumerate(zip(first_start, columns.release, strict=True)):
        if start < release:
            raise BreachError("release", job, start, release)
    for job, (end, deadline, binding) in enumerate(
        zip(last_end, columns.deadline, columns.has_deadline, strict=True)
    ):
        if binding and end > deadline:
            raise BreachError("deadline", job, end, deadline)
    for before, after, delay in zip(columns.before, columns.after, columns.delay, strict=True):
        if first_start[after] < last_end[before] + delay:
            raise BreachError(
                "precedence", after, first_start[after], last_end[before], delay, other=before
            )


def latest_delivery(columns: Columns, timeline: Timeline) -> tuple[bool, Number]:
    """Say whether any job counts, and return the largest end plus tail among those that do."""
    found = False
    largest: Number = 0
    for end, tail, counted in zip(timeline.last_end, columns.tail, columns.counted, strict=True):
        if counted and (not found or end + tail > largest):
            found, largest = True, end + tail
    return found, largest
