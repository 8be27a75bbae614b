"""Deciding `path`, and `window` and `job-set` of unit jobs, in scaled time.

These loops are proved sound for every size.
"""

from __future__ import annotations

from collections.abc import Sequence

from schedproof.checker.evidence import BreachError
from schedproof.checker.one_machine.crowds import Crowd, Window, crowd_of
from schedproof.model.columns import Columns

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
