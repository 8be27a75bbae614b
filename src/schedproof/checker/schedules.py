"""Reading a schedule into the columns on which `timelines` decides whether it is feasible."""

from __future__ import annotations

from array import array
from collections.abc import MutableSequence, Sequence
from itertools import islice
from operator import le
from typing import cast

from schedproof.checker.evidence import BreachError, RejectionError
from schedproof.checker.reading import positions
from schedproof.checker.reasons import broken_by, schedule_breach
from schedproof.checker.timelines import BARRED, INSTANT, Machinery, check_timeline
from schedproof.checker.timelines import Timeline as Timeline
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Number, describe, ratio, text
from schedproof.model.schedule import Schedule


def check_schedule(instance: Instance, schedule: Schedule) -> Timeline:
    """Accept a feasible schedule, or raise a `RejectionError` for the first rule that it breaks.

    O(pieces + jobs + arcs) after sorting the pieces. A job of duration 0 is one piece of length
    0, which occupies nothing. A piece of length 0 of any other job does nothing and is skipped.
    """
    timeline = read_pieces(instance, schedule)
    machinery = read_machinery(instance, timeline)
    by_end = sorted(range(len(timeline.end) * machinery.shared), key=timeline.end.__getitem__)
    try:
        check_timeline(instance.columns, machinery, timeline, by_end)
    except BreachError as breach:
        raise schedule_breach(instance, breach) from None
    return timeline


def read_machinery(instance: Instance, timeline: Timeline) -> Machinery:
    """Say how the instance's machines take these pieces."""
    unrelated, speeds, pace = instance.columns.durations, instance.speeds, list[Number]()
    if unrelated:
        pieces = zip(timeline.job, timeline.machine, strict=True)
        durations = (unrelated[job][machine] for job, machine in pieces)
        pace = [
            BARRED if time is None else ratio(1, time) if time else INSTANT for time in durations
        ]
    elif speeds:
        pace = [speeds[machine] for machine in timeline.machine]
    shared = instance.definition.parsed.environment == "cusp"
    return Machinery(
        instance.definition.preemptive, bool(unrelated), pace, shared, instance.machines
    )


def read_pieces(instance: Instance, schedule: Schedule) -> Timeline:
    """Return the pieces in scaled time and in order of start, on jobs and machines that exist."""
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
            raise broken_by(instance, "machine", job[0], "names no machine")
        return bytes(len(job))
    if environment == "cusp":
        raise broken_by(instance, "machine", job[0], "names a machine, but a resource has none")
    for extreme in (min(machine), max(machine)):
        if extreme < 0 or (extreme >= instance.machines and environment != "pinf"):
            last = INFINITY if environment == "pinf" else instance.machines - 1
            detail = f"is on machine {text(extreme)}, outside 0 to {text(last)}"
            raise broken_by(instance, "machine", job[list(machine).index(extreme)], detail)
    return machine
