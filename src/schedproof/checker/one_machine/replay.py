"""Deciding a `proof-tree` of one machine, whose steps `proof_tree` defines, in scaled time.

These loops are proved sound for every size, and for proofs of every length.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.checker.evidence import BreachError
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number

OVERLOAD, SPLIT, AFTER, BEFORE = range(4)
NO_JOB = -1


class Target(NamedTuple):
    """The claim: no schedule exists, or if `bounded`, none whose value is below `bound`."""

    bounded: bool
    bound: int


class Step(NamedTuple):
    """`job` has a positive duration, except that an overload has `NO_JOB`."""

    rule: int
    job: int
    start: Number
    end: Number
    pivot: Number


class Steps(NamedTuple):
    rule: Sequence[int]
    job: Sequence[int]
    start: Sequence[Number]
    end: Sequence[Number]
    pivot: Sequence[Number]


class Windows(NamedTuple):
    """The jobs' windows on the current branch, then each change's job and its former window."""

    duration: list[int]
    opens: list[Number]
    closes: list[Number]
    changed: list[int]
    opened: list[Number]
    closed: list[Number]


class Branches(NamedTuple):
    """The branches to come: each returns to so many changes, and then has a job open later."""

    changes: list[int]
    job: list[int]
    opens: list[Number]


def replay(columns: Columns, target: Target, steps: Steps) -> tuple[int, int]:
    """Take steps until no branch is open, and return the number taken and the branches left."""
    windows = first_windows(columns, target)
    no_times: list[Number] = []
    pending = Branches([], [], no_times)
    for index in range(len(steps.rule)):
        step = Step(
            steps.rule[index],
            steps.job[index],
            steps.start[index],
            steps.end[index],
            steps.pivot[index],
        )
        apply_step(windows, pending, step, index)
        if step.rule == OVERLOAD:
            if not pending.job:
                return index + 1, 0
            job = pending.job.pop()
            undo(windows, pending.changes.pop())
            narrow(windows, job, pending.opens.pop(), windows.closes[job])
    return len(steps.rule), len(pending.job) + 1


def first_windows(columns: Columns, target: Target) -> Windows:
    """Return windows that hold some schedule in whole times, if any beats the target."""
    opens: list[Number] = list(columns.release)
    closes: list[Number] = [columns.horizon] * len(opens)
    for job in range(len(opens)):
        if columns.has_deadline[job]:
            closes[job] = min(closes[job], columns.deadline[job])
        if columns.counted[job] and target.bounded:
            closes[job] = min(closes[job], target.bound - 1 - columns.tail[job])
    opened: list[Number] = []
    return Windows(list(columns.duration), opens, closes, [], opened, list(opened))


def apply_step(windows: Windows, pending: Branches, step: Step, index: int) -> None:
    """Narrow a window as the step says, or raise. An overload is only confirmed."""
    rule, job, start, end, pivot = step
    others = work_within(windows, start, end, job)
    total = others if rule == OVERLOAD else others + windows.duration[job]
    if start + total <= end:
        raise BreachError("room", job, start, end, total, other=index)
    if rule == AFTER:
        if windows.opens[job] < start:
            raise BreachError("opens", job, start, end, other=index)
        start = pivot
        others = work_within(windows, start, end, job)
    elif rule == BEFORE:
        if windows.closes[job] > end:
            raise BreachError("closes", job, start, end, other=index)
        end = pivot
        others = work_within(windows, start, end, job)
    if others == 0:
        raise BreachError("alone", job, start, end, other=index)
    if rule == SPLIT:
        pending.changes.append(len(windows.changed))
        pending.job.append(job)
        pending.opens.append(start + others)
    if rule == AFTER:
        narrow(windows, job, start + others, windows.closes[job])
    elif rule != OVERLOAD:
        narrow(windows, job, windows.opens[job], end - others)


def work_within(windows: Windows, start: Number, end: Number, without: int) -> int:
    """Add up the jobs, other than one, whose windows lie in [start, end]."""
    total = 0
    for work, opens, closes in zip(windows.duration, windows.opens, windows.closes, strict=True):
        if opens >= start and closes <= end:
            total += work
    if without != NO_JOB and windows.opens[without] >= start and windows.closes[without] <= end:
        total -= windows.duration[without]
    return total


def narrow(windows: Windows, job: int, opens: Number, closes: Number) -> None:
    windows.changed.append(job)
    windows.opened.append(windows.opens[job])
    windows.closed.append(windows.closes[job])
    windows.opens[job] = max(windows.opens[job], opens)
    windows.closes[job] = min(windows.closes[job], closes)


def undo(windows: Windows, changes: int) -> None:
    """Go back to the state after so many changes."""
    while len(windows.changed) > changes:
        job = windows.changed.pop()
        windows.opens[job], windows.closes[job] = windows.opened.pop(), windows.closed.pop()
