"""Adjusting heads and tails to a fixed point, in a time that large numbers do not decide."""

from __future__ import annotations

from collections import Counter
from math import lcm

from schedproof.fast.networks import SIDES, Bounds, Frame, Step, Trail
from schedproof.fast.propagation import RECORD, REFUTED, RESOURCES, SETTLED
from schedproof.fast.start_search import Outcome, fit

from schedproof.model.bounds import Window
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Number

_ROUNDS_AT_ONCE = 60


class Tightener:
    """The windows of an instance against an upper bound. No demand may exceed the capacity.

    Invariant: `steps` lead the checker to `bounds`, or to a contradiction if `refuted`.
    """

    def __init__(self, instance: Instance, upper: Number, clock: Clock) -> None:
        columns, self.clock = instance.columns, clock
        self.frame = Frame(instance, lcm(columns.scale, upper.denominator) // columns.scale)
        self.target = int(upper * self.frame.scale)
        self.bounds = self.frame.bounds(self.target)
        self.steps: list[Step] = []
        self.refuted = False
        self.busy = [job for job, p in enumerate(columns.duration) if p and columns.demand[job]]

    def settle(self) -> None:
        """Reach the fixed point, or raise `UndecidedError` when time runs out.

        Two bounds can push each other a little at a time, for as many passes as the numbers are
        large. One that has moved more often than there are ends to wait for is taken to do so.
        The search then finds its true value, from which it cannot move again.
        """
        moves = Counter[tuple[int, int]]()
        while not self.refuted:
            self.clock.require_time()
            engine = self.frame.engine(self.target, 10, self.clock)
            trail = Trail(self.frame, engine, self.bounds)
            outcome = trail.propagate(RESOURCES, _ROUNDS_AT_ONCE, self.clock)
            records = engine.values(trail.records, RECORD * trail.size)
            moves.update(zip(records[1::RECORD], records[2::RECORD], strict=True))
            self.refuted = outcome == REFUTED
            self.bounds = engine.values(trail.windows[0]), engine.values(trail.windows[1])
            reached = engine.array(self.bounds[0]), engine.array(self.bounds[1])
            self.steps += trail.proof(trail.given() if self.refuted else reached)
            if outcome in (SETTLED, REFUTED):
                return
            for (side, job), count in moves.most_common(1):
                if count > 2 * len(self.busy) + 20:
                    del moves[side, job]
                    self._make_exact(side, job)

    def _make_exact(self, side: int, job: int) -> None:
        time: int | None = 1 - self.bounds[1 - side][job] - self.frame.duration[job]
        while time is not None and time > self.bounds[side][job]:
            time = self.start_before(side, job, time)

    def _search(self, bounds: Bounds, side: int) -> Outcome:
        """Decide some windows, in a time that can be exponential in the number of jobs."""
        for job, length in enumerate(self.frame.duration):
            if bounds[0][job] + length + bounds[1][job] > 0:
                return Outcome(None, [("empty", self.frame.subject.ids[job])])
        engine = self.frame.engine(self.target, 100, self.clock)
        search = fit(self.frame, engine, bounds, self.busy, side)
        try:
            while self.busy:
                self.clock.require_time()
                next(search)
        except StopIteration as stop:
            outcome: Outcome = stop.value
            return outcome
        return Outcome([], [])

    def has_schedule(self) -> bool:
        """Tell whether the windows can be met, and refute them if not."""
        starts, proof = self._search(self.bounds, 0)
        self.steps += proof
        self.refuted = starts is None
        return not self.refuted

    def start_before(self, side: int, job: int, time: int) -> int | None:
        """Return a start of the job before `time` in some schedule, or else prove the bound `time`.

        On side 1 time is reversed.
        """
        duration, trial = self.frame.duration[job], (self.bounds[0][:], self.bounds[1][:])
        trial[1 - side][job] = max(trial[1 - side][job], 1 - time - duration)
        starts, proof = self._search(trial, side)
        if starts is None:
            name = self.frame.subject.ids[job]
            self.steps += [("split", SIDES[side], name, self.frame.time(time, side)), *proof]
            self.bounds[side][job] = time
            return None
        if job not in self.busy:
            return self.bounds[side][job]
        start = starts[self.busy.index(job)]
        return -start - duration if side else start

    def is_limited(self, job: int) -> bool:
        columns = self.frame.subject.columns
        return bool(columns.counted[job] or columns.has_deadline[job])

    def windows(self) -> list[Window]:
        time, (head, tail) = self.frame.time, self.bounds
        return [
            Window(
                name,
                time(head[job]),
                time(self.target + tail[job]) if self.is_limited(job) else -INFINITY,
            )
            for job, name in enumerate(self.frame.subject.ids)
        ]

    def certificate(self) -> Certificate:
        return Certificate(kind="adjustments", steps=self.steps)
