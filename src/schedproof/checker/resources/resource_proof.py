"""Adjustments and branchings on resources of limited capacity, without preemption.

Against a makespan, each job has a window on the grid of the common denominator. Rounding all the
starts of a schedule down, or all up, keeps it feasible, so only whole times need be considered.

Most steps are [rule, side, c, t, ...]. On side "from" they conclude that job c starts at t or
later. On side "by" they conclude that it ends by t, and are checked in reversed time.
docs/reference/bounds.md states every rule. Each step costs O(n + arcs). This file reads the steps
and words a rejection, and `replay` decides.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from math import ceil, lcm

from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.one_machine.replay import Target
from schedproof.checker.reading import (
    fields,
    malformed,
    read_extended,
    read_job,
    read_jobs,
    read_list,
    read_number,
)
from schedproof.checker.reasons import leaning, ruled_out
from schedproof.checker.resources import steps as rules
from schedproof.checker.resources.branches import Branch, first_branch
from schedproof.checker.resources.energy import read_relaxation
from schedproof.checker.resources.replay import follows, replay, take_step
from schedproof.checker.resources.steps import NONE, Bound, Project, Step
from schedproof.model.certificate import Certificate
from schedproof.model.columns import Columns
from schedproof.model.numbers import Infinity, Number, describe, ratio
from schedproof.model.shop import Subject, resources_of

_SIDES = ("from", "by")
# Each rule, with the length of its steps.
_RULES = {
    "energy": (rules.ENERGY, 8),
    "first": (rules.FIRST, 8),
    "beside": (rules.BESIDE, 8),
    "ancestors": (rules.ANCESTORS, 8),
    "wait": (rules.WAIT, 5),
    "arc": (rules.ARC, 5),
    "overload": (rules.OVERLOAD, 5),
    "idle": (rules.IDLE, 4),
    "split": (rules.SPLIT, 4),
    "empty": (rules.EMPTY, 2),
    "suppose": (rules.SUPPOSE, 2),
    "known": (rules.KNOWN, 2),
    "shift": (rules.SHIFT, 3),
}


class Replay:
    """Steps against a makespan, and the branch that they lead to, in time multiplied by `scale`."""

    def __init__(self, subject: Subject, makespan: Number | None) -> None:
        self.subject, bounded = subject, makespan is not None
        self.scale = lcm(subject.columns.scale, 1 if makespan is None else makespan.denominator)
        self.columns = columns = _rescaled(subject.columns, self.scale)
        self.target = Target(bounded, 0 if makespan is None else int(makespan * self.scale) + 1)
        resources = resources_of(subject)
        self.project = Project(columns.duration, columns.before, columns.after, resources)
        limits = zip(columns.has_deadline, columns.counted, strict=True)
        self.limited = [bool(deadline or (counted and bounded)) for deadline, counted in limits]
        self.known = {name: job for job, name in enumerate(subject.ids)}
        self.steps: list[Step] = []
        self._arcs = {
            arc: k for k, arc in enumerate(zip(columns.before, columns.after, strict=True))
        }
        self._is_stuck = False

    @cached_property
    def branch(self) -> Branch:
        return first_branch(self.columns, self.target)

    @property
    def bounds(self) -> tuple[list[int], list[int]]:
        """The windows run from bounds[0] to minus bounds[1]."""
        return self.branch.windows.head, self.branch.windows.tail

    def run(self, raw_steps: object) -> bool:
        """Judge a whole proof, and say whether it closes every branch. The last may stay open."""
        rows, self.steps = read_list(raw_steps, "steps"), []
        with suppress(RejectionError):  # an earlier step may fail first
            for number, raw in enumerate(rows, 1):
                self.steps.append(self.read(raw, f"step {number}"))
        taken, closed, self.branch = replay(
            self.columns, self.project.resources, self.target, self.steps
        )
        if taken < len(rows):
            place = f"step {taken + 1}"
            if closed:
                raise malformed(place, "follows the end of the proof")
            raise self._rejection(rows[taken], place)
        if not closed and (self.branch.forks.step or self.branch.shift.step[0] != NONE):
            raise RejectionError("open branch", f"some are left after step {len(rows)}")
        return closed

    def take(self, raw: object) -> None:
        """Take one more step, for those who time or tell a proof. Only `run` gives a verdict."""
        index = len(self.steps)
        place = f"step {index + 1}"
        self.steps.append(step := self.read(raw, place))
        if not follows(self.project, self.steps, self.branch, index):
            raise self._rejection(raw, place)
        if step.rule < rules.OVERLOAD or self.branch.forks.step:
            take_step(self.project, self.steps, self.branch, index)

    def _rejection(self, raw: object, place: str) -> RejectionError:
        """Read the step again, now that it is known which jobs and lemmas it may name."""
        self._is_stuck = True
        self.read(raw, place)
        rule, *words = read_list(raw, place)
        shown = ", ".join(map(describe, words))
        return RejectionError("proof step", f"{place} ({rule}: {shown}) does not follow")

    def read(self, raw: object, place: str) -> Step:
        words = read_list(raw, place)
        if not words or not isinstance(words[0], str) or words[0] not in _RULES:
            raise malformed(place, f"must begin with one of {', '.join(_RULES)}")
        rule, length = _RULES[words[0]]
        words = read_list(words, place, length)[1:]
        match rule:
            case rules.EMPTY:
                return Step(rule, 0, self._job(words[0], place))
            case rules.OVERLOAD:
                return Step(rule, 0, NONE, 0, *self._window(words, 0, place))
            case rules.KNOWN:
                return Step(rule, number=self._lemma(words[0], place))
            case rules.SUPPOSE:
                rows = (read_list(row, place, 3) for row in read_list(words[0], place))
                last = {bound[:2]: bound for bound in (self._bound(row, place) for row in rows)}
                return Step(rule, bounds=[*last.values()])
            case rules.SHIFT:
                side = _read_side(words[0], place)
                return Step(rule, side, jobs=read_jobs(words[1], place, self.known))
        side, job, time = self._bound(words, place)
        if rule == rules.ARC:
            other = self._job(words[3], place)
            arc = self._arcs.get((job, other) if side else (other, job), NONE)
            return Step(rule, side, job, time, arc)
        if rule == rules.WAIT:
            return Step(rule, side, job, time, opening=self._time(words[3], side, place))
        if rule <= rules.ANCESTORS:
            return Step(rule, side, job, time, *self._window(words[3:], side, place))
        return Step(rule, side, job, time)

    def _window(self, words: Sequence[object], side: int, place: str) -> tuple[int, int, int, int]:
        number, machines = read_relaxation(self.project.resources, words[0], words[1], place)
        one, other = self._time(words[2], side, place), self._time(words[3], side, place)
        return number, machines, min(one, other), max(one, other)

    def _bound(self, words: Sequence[object], place: str) -> Bound:
        side = _read_side(words[0], place)
        return side, self._job(words[1], place), self._time(words[2], side, place)

    def _time(self, value: object, side: int, place: str) -> int:
        time = (value if type(value) is int else read_number(value, place)) * self.scale
        if time.denominator != 1:
            raise malformed(place, f"{describe(value)} is off the grid of the data")
        return -time.numerator if side else time.numerator

    def _job(self, name: object, place: str) -> int:
        job = read_job(name, place, self.known)
        if self._is_stuck and not self.branch.shift.kept[job]:
            raise malformed(place, f"job {name!r} was left out by the shift")
        return job

    def _lemma(self, number: object, place: str) -> int:
        if type(number) is int and (not self._is_stuck or 0 <= number < len(self.branch.lemmas)):
            return number
        raise malformed(place, f"there is no lemma {describe(number)} on this branch")


def _rescaled(columns: Columns, scale: int) -> Columns:
    """Put the times that the steps read on a finer grid."""
    if (factor := scale // columns.scale) == 1:
        return columns
    times = columns.duration, columns.release, columns.tail, columns.deadline
    duration, release, tail, deadline = ([factor * time for time in column] for column in times)
    return columns._replace(
        scale=scale, duration=duration, release=release, tail=tail, deadline=deadline
    )


def _read_side(word: object, place: str) -> int:
    if word not in _SIDES:
        raise malformed(place, f"expected the side from or by, found {describe(word)}")
    return _SIDES.index(word)


def resource_proof(subject: Subject, certificate: Certificate) -> Proof:
    """Prove `bound` by refuting the last whole makespan below it."""
    raw_bound, steps = fields(certificate, "bound", "steps")
    bound, scale = read_extended(raw_bound, "bound"), subject.columns.scale
    below = None if isinstance(bound, Infinity) else ratio(ceil(bound * scale) - 1, scale)
    proof = Replay(subject, below)
    if not proof.run(steps):
        raise RejectionError("open branch", "the steps end without a contradiction")
    taken = read_list(steps, "steps")
    leaves = sum(step.rule >= rules.OVERLOAD for step in proof.steps)
    return Proof(bound, ruled_out(bound, len(taken), leaves) + leaning(subject, taken))
