"""Replaying a branch-and-bound proof for one machine without preemption.

To prove `bound`, suppose that a schedule beats it. Shifting every job left harms nothing and
gives whole scaled times up to the horizon, so each job has a window from its release to the
least of the horizon, its deadline and the last whole time below bound - tail. The steps narrow
these windows until each branch ends in an overload. Jobs of duration 0 take no part.

Write W(a, b) for the work of the jobs, other than the step's own job c, whose windows lie in
[a, b].

- ["overload", a, b] closes a branch: W(a, b) > 0 and a + W(a, b) > b.
- ["split", c, a, b] needs W(a, b) > 0 and a + W(a, b) + p(c) > b, so c cannot run among those
  jobs. The branch in which c ends by b - W(a, b) comes next, and after it the branch in which
  c starts at a + W(a, b) or later.
- ["after", c, a, b, x] needs release(c) >= a and a + W(a, b) + p(c) > b, so c ends after b and
  follows every job due by b. Given W(x, b) > 0, c starts at x + W(x, b) or later.
- ["before", c, a, b, x] is its mirror image: c ends by x - W(a, x).

Each step costs O(n).
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil

from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.reading import (
    fields,
    malformed,
    positions,
    read_extended,
    read_job,
    read_list,
    read_number,
)
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, Infinity, Number, simplest, text

STEP_LENGTHS = {"overload": 3, "split": 4, "after": 5, "before": 5}
_NO_JOB = -1


class Windows:
    """The jobs' windows on the current branch, with the changes that led to them."""

    def __init__(self, instance: Instance, bound: Extended) -> None:
        self.instance, columns = instance, instance.columns
        self.duration = list(columns.duration)
        self.opens: list[Number] = list(columns.release)
        self.closes: list[Number] = [columns.horizon] * len(instance)
        self.changes: list[tuple[int, Number, Number]] = []
        target = None if isinstance(bound, Infinity) else ceil(bound * columns.scale) - 1
        for job in range(len(instance)):
            if columns.has_deadline[job]:
                self.closes[job] = min(self.closes[job], columns.deadline[job])
            if columns.counted[job] and target is not None:
                self.closes[job] = min(self.closes[job], target - columns.tail[job])

    def work(self, start: Number, end: Number, without: int) -> int:
        windows = zip(self.duration, self.opens, self.closes, strict=True)
        total = sum([work for work, opens, closes in windows if opens >= start and closes <= end])
        if without != _NO_JOB and self.opens[without] >= start and self.closes[without] <= end:
            total -= self.duration[without]
        return total

    def narrow(self, job: int, opens: Number, closes: Number) -> None:
        self.changes.append((job, self.opens[job], self.closes[job]))
        self.opens[job] = max(self.opens[job], opens)
        self.closes[job] = min(self.closes[job], closes)

    def undo(self, count: int) -> None:
        while len(self.changes) > count:
            job, self.opens[job], self.closes[job] = self.changes.pop()

    def crowded(self, job: int, start: Number, end: Number) -> None:
        """Require that the job does not fit in the window beside the others there."""
        total = self.work(start, end, job) + (0 if job == _NO_JOB else self.duration[job])
        if start + total <= end:
            raise self.fault(job, f"the work {self.show(total)} fits in", start, end)

    def occupied(self, job: int, start: Number, end: Number) -> int:
        """Require other work in the window."""
        others = self.work(start, end, job)
        if others == 0:
            raise self.fault(job, "no other job lies in", start, end)
        return others

    def show(self, time: Number) -> str:
        return text(self.instance.columns.time(time))

    def fault(self, job: int, detail: str, start: Number, end: Number) -> RejectionError:
        who = "" if job == _NO_JOB else f"for job {self.instance.ids[job]!r}, "
        return RejectionError("proof step", f"{who}{detail} [{self.show(start)}, {self.show(end)}]")


def proof_tree(instance: Instance, certificate: Certificate) -> Proof:
    """Prove `bound` by replaying `steps`, as the module's docstring defines them."""
    raw_bound, raw_steps = fields(certificate, "bound", "steps")
    bound, steps = read_extended(raw_bound, "bound"), read_list(raw_steps, "steps")
    windows, known = Windows(instance, bound), positions(instance)
    pending: list[tuple[int, int, Number]] = []
    closed, leaves = False, 0
    for number, step in enumerate(steps, 1):
        place = f"step {number}"
        if closed:
            raise malformed(place, "follows the end of the proof")
        rule, job, times = read_step(instance, read_list(step, place), place, known)
        try:
            apply_step(windows, pending, rule, job, times)
        except RejectionError as error:
            raise RejectionError(error.rule, f"{place} ({rule}): {error.detail}") from None
        if rule == "overload":
            leaves, closed = leaves + 1, not pending
            if pending:
                depth, job, opens = pending.pop()
                windows.undo(depth)
                windows.narrow(job, opens, windows.closes[job])
    if not closed:
        raise RejectionError("open branch", f"{len(pending) + 1} left after step {len(steps)}")
    goal = "meet every deadline" if bound == INFINITY else "do better"
    cases = "its one case" if leaves == 1 else f"each of its {leaves} cases"
    return Proof(
        bound,
        f"a proof of {len(steps)} steps covers every job order that could {goal}, and finds "
        f"in {cases} a window with more work than time",
    )


def read_step(
    instance: Instance, step: Sequence[object], place: str, known: dict[str, int]
) -> tuple[str, int, list[Number]]:
    rule = step[0] if step else None
    if not isinstance(rule, str) or rule not in STEP_LENGTHS:
        raise malformed(place, f"must begin with one of {', '.join(STEP_LENGTHS)}")
    read_list(step, place, STEP_LENGTHS[rule])
    job = _NO_JOB if rule == "overload" else read_job(step[1], place, known)
    if job != _NO_JOB and instance.columns.duration[job] == 0:
        raise malformed(place, f"job {instance.ids[job]!r} has duration 0, and fits anywhere")
    times = step[1:] if rule == "overload" else step[2:]
    scale = instance.columns.scale
    return rule, job, [simplest(read_number(time, place) * scale) for time in times]


def apply_step(
    windows: Windows,
    pending: list[tuple[int, int, Number]],
    rule: str,
    job: int,
    times: list[Number],
) -> None:
    start, end, pivot = times[0], times[1], times[-1]
    windows.crowded(job, start, end)
    if rule == "overload":
        windows.occupied(job, start, end)
    elif rule == "split":
        others = windows.occupied(job, start, end)
        pending.append((len(windows.changes), job, start + others))
        windows.narrow(job, windows.opens[job], end - others)
    elif rule == "after":
        if windows.opens[job] < start:
            raise windows.fault(job, "its window opens ahead of", start, end)
        windows.narrow(job, pivot + windows.occupied(job, pivot, end), windows.closes[job])
    else:
        if windows.closes[job] > end:
            raise windows.fault(job, "its window closes beyond", start, end)
        windows.narrow(job, windows.opens[job], pivot - windows.occupied(job, start, pivot))
