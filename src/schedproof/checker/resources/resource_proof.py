"""Replaying adjustments and branchings on resources of limited capacity, without preemption.

Against a makespan, each job has a window on the grid of the common denominator. Rounding all the
starts of a schedule down, or all up, keeps it feasible, so only whole times need be considered.

Most steps are [rule, side, c, t, ...]. On side "from" they conclude that job c starts at t or
later. On side "by" they conclude that it ends by t, and are checked in reversed time.
docs/reference/bounds.md states every rule. Each step costs O(n + arcs).
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, lcm
from typing import NamedTuple

from schedproof.checker.evidence import Proof, RejectionError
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
from schedproof.checker.resources.energy import read_resource
from schedproof.model.certificate import Certificate
from schedproof.model.numbers import Infinity, Number, describe, ratio
from schedproof.model.shop import Subject, resources_of

_SIDES = ("from", "by")
_LENGTHS = {
    **dict.fromkeys(("energy", "first", "beside", "ancestors"), 8),
    **dict.fromkeys(("wait", "arc", "overload"), 5),
    **dict.fromkeys(("idle", "split"), 4),
    **dict.fromkeys(("empty", "suppose", "known"), 2),
    "shift": 3,
}
# The side that jobs were shifted to, and where the window of each job kept then began.
_Shift = tuple[int, dict[int, int]]
_Bounds = dict[tuple[int, int], int]  # by side and job


class _Pending(NamedTuple):
    """What to go back to when a branch closes, and the bounds to assume then or to call refuted."""

    changes: int
    lemmas: int
    shift: _Shift | None
    bounds: _Bounds
    supposed: bool


class Replay:
    """The windows on the current branch, as bounds[0] and minus bounds[1], in scaled time."""

    def __init__(self, subject: Subject, makespan: Number | None) -> None:
        self.subject, columns = subject, subject.columns
        self.scale = lcm(columns.scale, 1 if makespan is None else makespan.denominator)
        factor = self.scale // columns.scale
        self.duration = [factor * length for length in columns.duration]
        opens = [factor * release for release in columns.release]
        limits: list[list[int]] = [[] for _ in opens]
        for job, limit in enumerate(limits):
            if columns.has_deadline[job]:
                limit.append(factor * columns.deadline[job])
            if columns.counted[job] and makespan is not None:
                limit.append(int(makespan * self.scale) - factor * columns.tail[job])
        # The jobs without a limit can be shifted left to end by this time, and no other moves.
        far = max([0, *opens, *map(min, filter(None, limits))]) + sum(self.duration)
        self.limited = [bool(limit) for limit in limits]
        self.bounds = opens, [-min(limit, default=far) for limit in limits]
        self.known = {name: job for job, name in enumerate(subject.ids)}
        self.arcs = list(zip(columns.before, columns.after, strict=True))
        self.arc_set = set(self.arcs)
        self.shift: _Shift | None = None
        self.leaves = 0
        self._changes: list[tuple[int, int, int]] = []
        self._pending: list[_Pending] = []
        self._lemmas: list[_Pending] = []

    def run(self, raw_steps: object) -> bool:
        """Return whether the steps close every branch. At most the last may stay open."""
        steps, closed = read_list(raw_steps, "steps"), False
        for number, raw in enumerate(steps, 1):
            place = f"step {number}"
            if closed:
                raise malformed(place, "follows the end of the proof")
            step = read_list(raw, place)
            rule = step[0] if step else None
            if not isinstance(rule, str) or rule not in _LENGTHS:
                raise malformed(place, f"must begin with one of {', '.join(_LENGTHS)}")
            if not self._follows(rule, read_list(step, place, _LENGTHS[rule])[1:], place):
                shown = ", ".join(map(describe, step[1:]))
                raise RejectionError("proof step", f"{place} ({rule}: {shown}) does not follow")
            if rule in ("overload", "empty", "known"):
                self.leaves, closed = self.leaves + 1, not self._pending
                self._next_branch()
        if not closed and (self._pending or self.shift):
            raise RejectionError("open branch", f"some are left after step {len(steps)}")
        return closed

    def _open_branch(self, assumed: _Bounds, later: _Bounds | None) -> None:
        """Assume some bounds. Once that is refuted, assume `later` or else keep it as a lemma."""
        depth = len(self._changes), len(self._lemmas)
        self._pending.append(_Pending(*depth, self.shift, later or assumed, later is None))
        for (side, job), time in assumed.items():
            self._raise(side, job, time)

    def _next_branch(self) -> None:
        if self._pending:
            branch = self._pending.pop()
            while len(self._changes) > branch.changes:
                side, job, old = self._changes.pop()
                self.bounds[side][job] = old
            self.shift, self._lemmas[branch.lemmas :] = branch.shift, [branch] * branch.supposed
            for (side, job), time in () if branch.supposed else branch.bounds.items():
                self._raise(side, job, time)

    def _is_refuted(self, number: object, place: str) -> bool:
        """A lemma speaks of the schedule as it was shifted when the lemma was proved."""
        if type(number) is not int or not 0 <= number < len(self._lemmas):
            raise malformed(place, f"there is no lemma {describe(number)} on this branch")
        lemma = self._lemmas[number]
        return lemma.shift is self.shift and all(
            self.bounds[side][job] >= time for (side, job), time in lemma.bounds.items()
        )

    def _bound(self, words: Sequence[object], place: str) -> tuple[int, int, int]:
        side = _read_side(words[0], place)
        return side, self._job(words[1], place), self._time(words[2], side, place)

    def _raise(self, side: int, job: int, time: int) -> None:
        self._changes.append((side, job, self.bounds[side][job]))
        self.bounds[side][job] = max(self.bounds[side][job], time)

    def _time(self, value: object, side: int, place: str) -> int:
        time = (value if type(value) is int else read_number(value, place)) * self.scale
        if time.denominator != 1:
            raise malformed(place, f"{describe(value)} is off the grid of the data")
        return -time.numerator if side else time.numerator

    def _job(self, name: object, place: str) -> int:
        job = read_job(name, place, self.known)
        if self.shift and job not in self.shift[1]:
            raise malformed(place, f"job {name!r} was left out by the shift")
        return job

    def _demands(self, number: object, machines: object, place: str) -> tuple[int, dict[int, int]]:
        capacity, jobs, demands = read_resource(self.subject, number, machines, place)
        kept = self.shift[1] if self.shift else range(len(self.duration))
        pairs = zip(jobs, demands, strict=True)
        return capacity, {job: e for job, e in pairs if e and job in kept and self.duration[job]}

    def _follows(self, rule: str, step: Sequence[object], place: str) -> bool:
        if rule == "empty":
            job = self._job(step[0], place)
            return self.bounds[0][job] + self.duration[job] + self.bounds[1][job] > 0
        if rule == "overload":
            return self._crowded(rule, 0, -1, 0, step, place)
        if rule == "known":
            return self._is_refuted(step[0], place)
        if rule == "suppose":
            rows = [
                self._bound(read_list(row, place, 3), place) for row in read_list(step[0], place)
            ]
            self._open_branch({(side, job): time for side, job, time in rows}, None)
            return True
        if rule == "shift":
            allowed = not self.shift and not self.arcs and len(resources_of(self.subject)) == 1
            side, jobs = _read_side(step[0], place), read_jobs(step[1], place, self.known)
            self.shift = side, {job: self.bounds[side][job] for job in jobs}
            return allowed
        side, job, time = self._bound(step, place)
        if rule == "split":
            self._open_branch({(1 - side, job): 1 - time - self.duration[job]}, {(side, job): time})
            return True
        if rule == "arc":
            other = self._job(step[3], place)
            follows = ((job, other) if side else (other, job)) in self.arc_set
            follows &= time <= self.bounds[side][other] + self.duration[other]
        elif rule == "wait":
            follows = self._unblocked(side, job, self._time(step[3], side, place), time)
        elif rule == "idle":
            follows = self._unblocked(side, job, time - 1, None)
        else:
            follows = self._crowded(rule, side, job, time, step[3:], place)
        self._raise(side, job, time)
        return follows

    def _crowded(
        self, rule: str, side: int, job: int, time: int, witness: Sequence[object], place: str
    ) -> bool:
        """Tell whether starting the job before `time` puts too much work in the window."""
        capacity, demand = self._demands(witness[0], witness[1], place)
        a, b = sorted(self._time(value, side, place) for value in witness[2:])
        head, tail, duration, own = self.bounds[side], self.bounds[1 - side], self.duration, 0
        if rule == "ancestors":
            tail = self._tails_before(side, job, time - 1)
        elif rule != "overload":
            own, end = demand.pop(job, 0), head[job] + duration[job]
            overlap = min(b - a, duration[job], end - a)
            if rule == "energy":
                overlap = min(overlap, b - time + 1)
            else:
                demand = {j: e for j, e in demand.items() if head[j] + duration[j] >= time}
            if rule == "beside":
                demand = {j: e for j, e in demand.items() if -tail[j] - duration[j] < end}
                if own + max(demand.values(), default=0) > capacity:
                    return True
                overlap = b - a
            own *= max(0, overlap)
        work = sum(
            e
            * max(0, min(b - a, duration[j], head[j] + duration[j] - a, b + tail[j] + duration[j]))
            for j, e in demand.items()
        )
        return own + work > capacity * (b - a)

    def _tails_before(self, side: int, job: int, start: int) -> list[int]:
        """Return the tails, pushed back along the arcs from the job starting by `start`."""
        tail = list(self.bounds[1 - side])
        tail[job] = max(tail[job], -start - self.duration[job])
        for arc in self.arcs if side else reversed(self.arcs):
            before, after = reversed(arc) if side else arc
            tail[before] = max(tail[before], tail[after] + self.duration[after])
        return tail

    def _unblocked(self, side: int, job: int, start: int, until: int | None) -> bool:
        """Tell whether nothing could stop the job from moving left, were it to start at `start`.

        With `until`, at any time from `start` to before that. After a shift no job can move left.
        """
        if self.shift is None or self.shift[0] != side:
            return False
        head, tail, anchor = self.bounds[side], self.bounds[1 - side], self.shift[1]
        if not anchor[job] < start <= head[job]:
            return False
        others = [j for j in anchor if j != job and -tail[j] >= start]
        if until is None:
            capacity, demand = self._demands(0, 0, "idle")
            running = [job, *(j for j in others if head[j] < start)]
            return sum(demand.get(j, 0) for j in running) <= capacity
        return all(
            head[j] + self.duration[j] >= until or head[j] >= max(start, anchor[j] + 1)
            for j in others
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
    replay = Replay(subject, below)
    if not replay.run(steps):
        raise RejectionError("open branch", "the steps end without a contradiction")
    taken = read_list(steps, "steps")
    return Proof(bound, ruled_out(bound, len(taken), replay.leaves) + leaning(subject, taken))
