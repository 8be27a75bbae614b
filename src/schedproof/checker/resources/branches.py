"""Where the replay of a `resource-proof` stands: its windows, forks, lemmas and shift.

These loops are proved for every size.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.checker.one_machine.replay import Target
from schedproof.checker.resources.steps import NONE, Bound
from schedproof.model.columns import Column, Columns


class Windows(NamedTuple):
    """The windows [head, -tail], then each change's job and its former window."""

    head: list[int]
    tail: list[int]
    changed: list[int]
    former_head: list[int]
    former_tail: list[int]


class Forks(NamedTuple):
    """Each split or supposition that is still open, with the changes and lemmas before it."""

    step: list[int]
    changes: list[int]
    lemmas: list[int]


class Shift(NamedTuple):
    """`step` has one entry: the shift in force, or `NONE`. `anchor` has the heads at that step."""

    step: list[int]
    kept: list[int]
    anchor: list[int]


class Branch(NamedTuple):
    """A lemma is the index of the step whose supposition was refuted."""

    windows: Windows
    forks: Forks
    lemmas: list[int]
    shift: Shift


def first_branch(columns: Columns, target: Target) -> Branch:
    """Return windows that hold some schedule in whole times, if any beats the target."""
    count, last, work = len(columns.duration), 0, 0
    for job in range(count):
        last = max(last, columns.release[job], latest_end(columns, target, job, 0))
        work += columns.duration[job]
    tail = [0] * count
    for job in range(count):
        # The jobs without a limit can be shifted left to end by then, and no other moves.
        tail[job] = -latest_end(columns, target, job, last + work)
    windows = Windows(list(columns.release), tail, [], [], [])
    return Branch(windows, Forks([], [], []), [], Shift([NONE] * 1, [1] * count, [0] * count))


def latest_end(columns: Columns, target: Target, job: int, otherwise: int) -> int:
    """Return the limit that a job's deadline and the target set, if they set one."""
    deadline, due = columns.deadline[job], target.bound - 1 - columns.tail[job]
    if target.bounded and columns.counted[job]:
        return min(deadline, due) if columns.has_deadline[job] else due
    return deadline if columns.has_deadline[job] else otherwise


def narrow(windows: Windows, side: int, job: int, time: int) -> None:
    windows.changed.append(job)
    windows.former_head.append(windows.head[job])
    windows.former_tail.append(windows.tail[job])
    if side:
        windows.tail[job] = max(windows.tail[job], time)
    else:
        windows.head[job] = max(windows.head[job], time)


def assume(windows: Windows, bounds: Sequence[Bound]) -> None:
    for side, job, time in bounds:
        narrow(windows, side, job, time)


def undo(windows: Windows, changes: int) -> None:
    """Go back to the windows after so many changes."""
    while len(windows.changed) > changes:
        job = windows.changed.pop()
        windows.head[job], windows.tail[job] = windows.former_head.pop(), windows.former_tail.pop()


def are_met(bounds: Sequence[Bound], windows: Windows) -> bool:
    for side, job, time in bounds:
        if (windows.tail[job] if side else windows.head[job]) < time:
            return False
    return True


def keep_only(shift: Shift, jobs: Sequence[int], head: Column) -> None:
    for job in range(len(head)):
        shift.kept[job], shift.anchor[job] = 0, head[job]
    for job in jobs:
        shift.kept[job] = 1


def end_shift(shift: Shift) -> None:
    shift.step[0] = NONE
    for job in range(len(shift.kept)):
        shift.kept[job] = 1
