"""Is a schedule feasible? One set of rules serves every machine environment."""

from __future__ import annotations

from array import array
from collections.abc import MutableSequence, Sequence
from heapq import heappop, heappush
from itertools import islice
from operator import le
from typing import NamedTuple, cast

from schedproof.checker.evidence import RejectionError
from schedproof.checker.reading import positions
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Number, describe, ratio, text
from schedproof.model.schedule import Schedule


class Timeline(NamedTuple):
    """A feasible schedule in the scaled time of `instance.columns`.

    The first four columns are the pieces, by start, with jobs as indices. The last two give
    each job's first start and last end.
    """

    job: Sequence[int]
    machine: Sequence[int]
    start: Sequence[Number]
    end: Sequence[Number]
    first_start: MutableSequence[Number]
    last_end: MutableSequence[Number]


def check_schedule(instance: Instance, schedule: Schedule) -> Timeline:
    """Accept a feasible schedule, or raise a `RejectionError` for the first rule that it breaks.

    O(pieces + jobs + arcs) after sorting the pieces. A job of duration 0 is one piece of length
    0, which occupies nothing. A piece of length 0 of any other job does nothing and is skipped.
    """
    timeline = _read_pieces(instance, schedule)
    _check_jobs(instance, timeline)
    if instance.definition.parsed.environment == "cusp":
        _check_capacity(instance, timeline)
    else:
        _check_machines(instance, timeline)
    _check_windows(instance, timeline)
    return timeline


def _time(instance: Instance, scaled: Number) -> str:
    return text(instance.columns.time(scaled))


def _broken(instance: Instance, rule: str, job: int, detail: str) -> RejectionError:
    return RejectionError(rule, f"job {instance.ids[job]!r} {detail}")


def _read_pieces(instance: Instance, schedule: Schedule) -> Timeline:
    ids, job, machine, start, end, scale = schedule.columns
    if ids is not instance.ids:
        known = positions(instance)
        try:
            job = [known[ids[index]] for index in job]
        except KeyError as error:
            detail = f"the instance has no job {describe(error.args[0])}"
            raise RejectionError("unknown job", detail) from None
    if not len(job) == len(start) == len(end) == len(job if machine is None else machine) or (
        job and not 0 <= min(job) <= max(job) < len(instance)
    ):
        raise RejectionError("unknown job", "the schedule's columns do not describe pieces")
    if scale != instance.columns.scale:
        factor = instance.columns.scale
        start, end = ([ratio(time * factor, scale) for time in times] for times in (start, end))
    machine = _read_machines(instance, job, machine)
    if not all(map(le, start, islice(start, 1, None))):
        order = sorted(range(len(job)), key=start.__getitem__)
        job, machine = [job[k] for k in order], [machine[k] for k in order]
        start, end = [start[k] for k in order], [end[k] for k in order]
    return Timeline(job, machine, start, end, _blank(instance, start), _blank(instance, end))


def _blank(instance: Instance, times: Sequence[Number]) -> MutableSequence[Number]:
    """Make room for one of these times a job. Packed times stay packed, to spare the cache."""
    if isinstance(times, memoryview):
        return cast("MutableSequence[Number]", array("q", [0]) * len(instance))
    return [0] * len(instance)


def _read_machines(
    instance: Instance, job: Sequence[int], machine: Sequence[int] | None
) -> Sequence[int]:
    environment = instance.definition.parsed.environment
    if not job:
        return []
    if machine is None:
        if environment != "cusp" and (instance.machines > 1 or environment == "pinf"):
            raise _broken(instance, "machine", job[0], "names no machine")
        return bytes(len(job))
    if environment == "cusp":
        raise _broken(instance, "machine", job[0], "names a machine, but a resource has none")
    for extreme in (min(machine), max(machine)):
        if extreme < 0 or (extreme >= instance.machines and environment != "pinf"):
            last = INFINITY if environment == "pinf" else instance.machines - 1
            detail = f"is on machine {text(extreme)}, outside 0 to {text(last)}"
            raise _broken(instance, "machine", job[list(machine).index(extreme)], detail)
    return machine


def _check_jobs(instance: Instance, timeline: Timeline) -> None:
    """Each job gets exactly its work, on one machine at a time, and in one piece if it must."""
    columns, speeds, preemptive = instance.columns, instance.speeds, instance.definition.preemptive
    unrelated, first_start, last_end = columns.durations, timeline.first_start, timeline.last_end
    # On unrelated machines, work is the fraction of the job done.
    left: list[Number] = [1] * len(instance) if unrelated else list(columns.duration)
    last_machine = [-1] * len(instance)
    for job, machine, start, end in zip(*timeline[:4], strict=True):
        work = end - start
        if work < 0:
            detail = f"ends at {_time(instance, end)}, before its start {_time(instance, start)}"
            raise _broken(instance, "piece", job, detail)
        if unrelated:
            duration = unrelated[job][machine]
            if duration is None:
                raise _broken(instance, "machine", job, f"cannot run on machine {machine}")
            if duration == 0 < work:
                detail = f"takes no time on machine {machine}, but gets {_time(instance, work)}"
                raise _broken(instance, "work", job, detail)
            work = ratio(work, duration) if duration else 1
        elif speeds:
            work *= speeds[machine]
        if not work and columns.duration[job]:
            continue
        if last_machine[job] < 0:
            first_start[job] = start
        elif not work:
            raise _broken(instance, "work", job, "has duration 0, and so takes exactly one piece")
        elif start < last_end[job]:
            detail = f"runs twice at once, at time {_time(instance, start)}"
            raise _broken(instance, "overlap", job, detail)
        elif not preemptive and (start != last_end[job] or machine != last_machine[job]):
            detail = f"is interrupted at {_time(instance, last_end[job])}, which is not allowed"
            raise _broken(instance, "preemption", job, detail)
        left[job] -= work
        last_end[job] = end
        last_machine[job] = machine
    if -1 in last_machine:
        raise _broken(instance, "missing job", last_machine.index(-1), "never runs")
    if any(left):
        job = next(job for job, work in enumerate(left) if work)
        detail = f"gets {text(1 - left[job])} of its work, not all of it"
        if not unrelated:
            given, needed = columns.duration[job] - left[job], columns.duration[job]
            detail = f"gets {_time(instance, given)} of work, but needs {_time(instance, needed)}"
        raise _broken(instance, "work", job, detail)


def _check_machines(instance: Instance, timeline: Timeline) -> None:
    running: dict[int, tuple[int, Number]] = {}
    for job, machine, start, end in zip(*timeline[:4], strict=True):
        if start < end:
            other, busy_until = running.get(machine) or (job, start)
            if start < busy_until:
                detail = (
                    f"starts at {_time(instance, start)} on machine {text(machine)}, while job "
                    f"{instance.ids[other]!r} runs there until {_time(instance, busy_until)}"
                )
                raise _broken(instance, "overlap", job, detail)
            running[machine] = job, end


def _check_capacity(instance: Instance, timeline: Timeline) -> None:
    demand, load = instance.columns.demand, 0
    running: list[tuple[Number, int]] = []
    for job, start, end in zip(timeline.job, timeline.start, timeline.end, strict=True):
        if start < end:
            while running and running[0][0] <= start:
                load -= heappop(running)[1]
            heappush(running, (end, demand[job]))
            load += demand[job]
            if load > instance.machines:
                detail = (
                    f"raises the load to {text(load)} at time {_time(instance, start)}, "
                    f"above the capacity {text(instance.machines)}"
                )
                raise _broken(instance, "capacity", job, detail)


def _check_windows(instance: Instance, timeline: Timeline) -> None:
    columns, first_start, last_end = instance.columns, timeline.first_start, timeline.last_end
    for job, (start, release) in enumerate(zip(first_start, columns.release, strict=True)):
        if start < release:
            detail = f"starts at {_time(instance, start)}, before {_time(instance, release)}"
            raise _broken(instance, "release", job, detail)
    limits = zip(last_end, columns.deadline, columns.has_deadline, strict=True)
    for job, (end, deadline, binding) in enumerate(limits):
        if binding and end > deadline:
            detail = f"ends at {_time(instance, end)}, after {_time(instance, deadline)}"
            raise _broken(instance, "deadline", job, detail)
    for before, after, delay in zip(columns.before, columns.after, columns.delay, strict=True):
        if first_start[after] < last_end[before] + delay:
            detail = (
                f"starts at {_time(instance, first_start[after])}, but must wait for job "
                f"{instance.ids[before]!r} until {_time(instance, last_end[before] + delay)}"
            )
            raise _broken(instance, "precedence", after, detail)
