"""Deciding the kinds `window` and `job-set`, in scaled time and O(n + arcs).

These loops are proved sound for every size.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.model.columns import Columns
from schedproof.model.numbers import Number


class Window(NamedTuple):
    """A `window` certificate. Unless it is `bounded`, it claims that no schedule exists."""

    opening: Number
    closing: Number
    bounded: bool
    bound: Number


class Limits(NamedTuple):
    """Tails and deadlines, each with the column that says where there is one."""

    tail: list[int]
    counted: list[int]
    deadline: list[int]
    has_deadline: list[int]


class Crowd(NamedTuple):
    """The urgent jobs of a window, their work, and whether a deadline makes any of them urgent."""

    jobs: list[int]
    work: int
    by_deadline: bool


def earliest_starts(columns: Columns) -> list[int]:
    """Raise each release to the earliest end of the job's predecessors."""
    release = list(columns.release)
    for before, after, delay in zip(columns.before, columns.after, columns.delay, strict=True):
        release[after] = max(release[after], release[before] + columns.duration[before] + delay)
    return release


def inherited_limits(columns: Columns) -> Limits:
    """Make each job's tail and deadline leave room for the work of its successors."""
    tail, counted = list(columns.tail), list(columns.counted)
    deadline, has_deadline = list(columns.deadline), list(columns.has_deadline)
    for before, after in zip(reversed(columns.before), reversed(columns.after), strict=True):
        longer = tail[after] + columns.duration[after]
        if counted[after] and (not counted[before] or longer > tail[before]):
            tail[before], counted[before] = longer, True
        sooner = deadline[after] - columns.duration[after]
        if has_deadline[after] and (not has_deadline[before] or sooner < deadline[before]):
            deadline[before], has_deadline[before] = sooner, True
    return Limits(tail, counted, deadline, has_deadline)


def crowd_of(columns: Columns, window: Window) -> Crowd:
    """Return the urgent jobs that cannot start before the window opens.

    A job is urgent if ending as it closes or later would miss its deadline or cost at least the
    bound, directly or through the jobs that must follow it.
    """
    return select_urgent(
        columns.duration, earliest_starts(columns), inherited_limits(columns), window
    )


def select_urgent(
    duration: Sequence[int], release: Sequence[int], limits: Limits, window: Window
) -> Crowd:
    tail, counted, deadline, has_deadline = limits
    opening, closing, bounded, bound = window
    least_tail, work, by_deadline = bound - closing, 0, False
    jobs: list[int] = []
    for job, start in enumerate(release):
        if start >= opening:
            if has_deadline[job] and deadline[job] < closing:
                by_deadline = True
            elif not (bounded and counted[job] and tail[job] >= least_tail):
                continue
            jobs.append(job)
            work += duration[job]
    return Crowd(jobs, work, by_deadline)


def fill_window(columns: Columns, window: Window) -> tuple[bool, Crowd]:
    """Say whether the urgent jobs keep one machine busy until the window closes."""
    crowd = crowd_of(columns, window)
    return len(crowd.jobs) > 0 and window.opening + crowd.work >= window.closing, crowd


def end_of_set(columns: Columns, jobs: Sequence[int]) -> tuple[int, int, list[int]]:
    """Return a set's first release, that plus its work, and its jobs with no successor in it."""
    release, member = earliest_starts(columns), [False] * len(columns.duration)
    opening, work = release[jobs[0]], 0
    for job in jobs:
        opening = min(opening, release[job])
        work += columns.duration[job]
        member[job] = True
    may_be_last = list(member)
    for before, after in zip(columns.before, columns.after, strict=True):
        if member[after]:
            may_be_last[before] = False
    last: list[int] = []
    for job in jobs:
        if may_be_last[job]:
            last.append(job)
    return opening, opening + work, last
