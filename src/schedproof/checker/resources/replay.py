"""Deciding a `resource-proof` or the `adjustments` of a tightening, in whole times.

These loops are proved sound for every size, and for proofs of every length.
"""

from __future__ import annotations

from collections.abc import Sequence

from schedproof.checker.one_machine.replay import Target
from schedproof.checker.resources.branches import (
    Branch,
    are_met,
    assume,
    end_shift,
    first_branch,
    keep_only,
    narrow,
    undo,
)
from schedproof.checker.resources.steps import (
    ARC,
    EMPTY,
    IDLE,
    KNOWN,
    NONE,
    OVERLOAD,
    SHIFT,
    SPLIT,
    SUPPOSE,
    WAIT,
    Project,
    Step,
    View,
    crowds,
    is_idle,
    is_pushed,
    must_wait,
)
from schedproof.model.columns import Columns
from schedproof.model.shop import Resource


def replay(
    columns: Columns, resources: Sequence[Resource], target: Target, steps: Sequence[Step]
) -> tuple[int, bool, Branch]:
    """Take steps while they follow and a branch is open.

    Return the number taken, whether they close every branch, and the last branch.
    """
    project = Project(columns.duration, columns.before, columns.after, resources)
    branch = first_branch(columns, target)
    for index in range(len(steps)):
        if not follows(project, steps, branch, index):
            return index, False, branch
        if steps[index].rule >= OVERLOAD and not branch.forks.step:
            return index + 1, True, branch
        take_step(project, steps, branch, index)
    return len(steps), False, branch


def follows(project: Project, steps: Sequence[Step], branch: Branch, index: int) -> bool:
    """A lemma speaks of the schedule as it was shifted when the lemma was proved."""
    windows, _, lemmas, shift = branch
    step, shifted = steps[index], shift.step[0]
    rule, job, number, duration = step.rule, step.job, step.number, project.duration
    if job != NONE and not shift.kept[job]:
        return False
    if SPLIT <= rule <= SUPPOSE:
        for _side, other, _time in step.bounds:  # noqa: SIM110
            if not shift.kept[other]:
                return False
        return True
    if rule == SHIFT:
        return shifted == NONE and not project.before and len(project.resources) == 1
    if rule == EMPTY:
        return windows.head[job] + duration[job] + windows.tail[job] > 0
    if rule == KNOWN:
        usable = 0 <= number < len(lemmas) and lemmas[number] > shifted
        return usable and are_met(steps[lemmas[number]].bounds, windows)
    if step.side:
        view = View(duration, windows.tail, windows.head, shift.kept)
    else:
        view = View(duration, windows.head, windows.tail, shift.kept)
    if rule == ARC:
        return number != NONE and is_pushed(project, view, step)
    if WAIT <= rule <= IDLE:
        if shifted == NONE or steps[shifted].side != step.side:
            return False
        if rule == WAIT:
            return must_wait(view, shift.anchor, step)
        return is_idle(project.resources[0], view, shift.anchor, step)
    return crowds(project, view, step)


def take_step(project: Project, steps: Sequence[Step], branch: Branch, index: int) -> None:
    """Do what a step says. One that closes the branch needs a fork to go back to."""
    windows, forks, lemmas, shift = branch
    step = steps[index]
    if step.rule < SPLIT:
        narrow(windows, step.side, step.job, step.time)
    elif step.rule >= OVERLOAD:
        next_branch(steps, branch)
    elif step.rule == SHIFT:
        shift.step[0] = index
        if step.side:
            keep_only(shift, step.jobs, windows.tail)
        else:
            keep_only(shift, step.jobs, windows.head)
    else:
        forks.step.append(index)
        forks.changes.append(len(windows.changed))
        forks.lemmas.append(len(lemmas))
        if step.rule == SPLIT:
            narrow(windows, 1 - step.side, step.job, 1 - step.time - project.duration[step.job])
        else:
            assume(windows, step.bounds)


def next_branch(steps: Sequence[Step], branch: Branch) -> None:
    """Go back to the last fork. Take a split's other case, or keep a supposition as a lemma."""
    windows, forks, lemmas, shift = branch
    fork, count = forks.step.pop(), forks.lemmas.pop()
    undo(windows, forks.changes.pop())
    while len(lemmas) > count:
        lemmas.pop()
    if shift.step[0] > fork:
        end_shift(shift)
    step = steps[fork]
    if step.rule == SPLIT:
        narrow(windows, step.side, step.job, step.time)
    else:
        lemmas.append(fork)
