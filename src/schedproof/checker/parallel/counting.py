"""Deciding `path`, and `window`, `job-set` and `slots` of unit jobs.

These loops are proved sound for every size. Time is scaled, but for the `end` of slots.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil

from schedproof.checker.evidence import BreachError
from schedproof.checker.one_machine.crowds import Crowd, Window, crowd_of
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number

NO_ARC = -1


def end_of_path(columns: Columns, jobs: Sequence[int], arcs: Sequence[int]) -> int:
    """Return the first job's release plus all the work. `arcs[k]` must lead on from `jobs[k]`."""
    end = columns.release[jobs[0]] + columns.duration[jobs[0]]
    for place, arc in enumerate(arcs):
        job, later = jobs[place], jobs[place + 1]
        if arc == NO_ARC or columns.before[arc] != job or columns.after[arc] != later:
            raise BreachError("path", job, other=later)
        end += columns.duration[later]
    return end


def rounds_needed(jobs: int, machines: int) -> int:
    """Count the jobs that the busiest machine must take."""
    return -(-jobs // machines)


def fill_unit_window(columns: Columns, machines: int, window: Window) -> tuple[bool, Crowd]:
    """Say whether the urgent jobs keep some machine busy until the window closes."""
    crowd = crowd_of(columns, window)
    busy_until = window.opening + columns.scale * rounds_needed(len(crowd.jobs), machines)
    return len(crowd.jobs) > 0 and busy_until >= window.closing, crowd


def end_of_unit_set(columns: Columns, machines: int, jobs: Sequence[int]) -> tuple[int, int]:
    """Return a set's first release, and that plus the rounds that it needs."""
    opening = columns.release[jobs[0]]
    for job in jobs:
        opening = min(opening, columns.release[job])
    return opening, opening + columns.scale * rounds_needed(len(jobs), machines)


def slots_before(end: Number, speed: Number) -> int:
    """Count the unit jobs that one machine can finish before a time."""
    return ceil(end * speed) - 1


def outnumber_slots(
    jobs: Sequence[int], machines: int, speeds: Sequence[Number], end: Number
) -> tuple[bool, int]:
    """Say whether there are more jobs than slots that end before a time, and count those slots."""
    sooner = 0 if speeds else machines * slots_before(end, 1)
    for speed in speeds:
        sooner += slots_before(end, speed)
    return len(jobs) > sooner, sooner
