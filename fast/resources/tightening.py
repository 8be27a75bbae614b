"""Adjusting heads and tails to a fixed point, in a time that large numbers do not decide."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import repeat
from math import lcm

from schedproof.fast.resources.chronological_search import SEARCH_KERNELS, Outcome, fit
from schedproof.fast.resources.propagation import (
    JOB,
    QUICK,
    RECORD,
    REFUTED,
    RESOURCES,
    SETTLED,
    SIDE,
    Windows,
)
from schedproof.fast.resources.trail import SIDES, Bounds, Frame, Step, Trail
from schedproof.model.bounds import Window
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Number

_ROUNDS_AT_ONCE = 20
_LONG_PASS = 10**7
_MOVES_OF_A_CREEP = 8
_NODES_AT_FIRST = 200


class _OutOfNodesError(Exception):
    pass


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
        """Reach the fixed point, or raise `UndecidedError` when time runs out."""
        for _ in self.stages():
            pass

    def stages(self) -> Iterator[None]:
        """Go towards the fixed point, and yield whenever `steps` have grown.

        Two bounds can push each other a little at a time, for as many passes as the numbers are
        large. For one that keeps moving, the search looks for its true value, from which it cannot
        move again. It takes in turn the jobs involved and all the jobs, with ever more nodes.
        """
        moves, attempts = Counter[tuple[int, int]](), Counter[tuple[int, int]]()
        # Under a limit, the cheap rules go first alone, as a batch that is cut short is lost.
        is_long = self.clock.is_limited and self.frame.pass_work() > _LONG_PASS
        rounds = QUICK if is_long else _ROUNDS_AT_ONCE
        while not self.refuted:
            self.clock.require_time()
            engine = self.frame.engine(self.target, 10, self.clock)
            trail = Trail(self.frame, engine, self.bounds)
            outcome = trail.propagate(RESOURCES, rounds, self.clock)
            rounds = _ROUNDS_AT_ONCE
            records = engine.values(trail.records, RECORD * trail.size)
            moves.update(zip(records[SIDE::RECORD], records[JOB::RECORD], strict=True))
            self.refuted = outcome == REFUTED
            self.bounds = engine.values(trail.windows.head), engine.values(trail.windows.tail)
            reached = Windows(*map(engine.array, self.bounds))
            self.steps += trail.proof(trail.given() if self.refuted else reached)
            yield
            if outcome in (SETTLED, REFUTED):
                return
            for key in [key for key, count in moves.items() if count > _MOVES_OF_A_CREEP]:
                del moves[key]
                attempts[key] += 1
                jobs = self._involved(records, key[1]) if attempts[key] % 2 else self.busy
                with suppress(_OutOfNodesError):
                    self._make_exact(*key, jobs, _NODES_AT_FIRST * attempts[key])
                yield

    def _involved(self, records: list[int], job: int) -> list[int]:
        """Return the job, and all with work in the windows that last moved it."""
        duration, involved = self.frame.duration, {job}
        own = [at for at in range(0, len(records), RECORD) if records[at + JOB] == job]
        for at in own[-4:]:
            _, side, *_, opening, closing = records[at : at + RECORD]
            head, tail = self.bounds[side], self.bounds[1 - side]
            involved.update(
                other
                for other in self.busy
                if head[other] + duration[other] > opening
                and -tail[other] - duration[other] < closing
            )
        return sorted(involved)

    def _make_exact(self, side: int, job: int, jobs: list[int], nodes: int) -> None:
        time: int | None = 1 - self.bounds[1 - side][job] - self.frame.duration[job]
        while time is not None and time > self.bounds[side][job]:
            time = self.start_before(side, job, time, jobs, nodes)

    def _search(self, bounds: Bounds, side: int, jobs: list[int], nodes: int | None) -> Outcome:
        """Decide some windows, in a time that can be exponential in the number of jobs."""
        for job, length in enumerate(self.frame.duration):
            if bounds[0][job] + length + bounds[1][job] > 0:
                return Outcome(None, [("empty", self.frame.subject.ids[job])])
        if not jobs:
            return Outcome([], [])
        engine = self.frame.engine(self.target, 100, self.clock, SEARCH_KERNELS)
        search = fit(self.frame, engine, bounds, jobs, side)
        try:
            for _ in repeat(None) if nodes is None else range(nodes):
                self.clock.require_time()
                next(search)
        except StopIteration as stop:
            outcome: Outcome = stop.value
            return outcome
        raise _OutOfNodesError

    def has_schedule(self) -> bool:
        """Tell whether the windows can be met, and refute them if not."""
        starts, proof = self._search(self.bounds, 0, self.busy, None)
        self.steps += proof
        self.refuted = starts is None
        return not self.refuted

    def start_before(
        self, side: int, job: int, time: int, jobs: list[int], nodes: int | None = None
    ) -> int | None:
        """Return the job's start in a schedule of `jobs` where that is before `time`.

        If there is none, raise its bound to `time` instead. On side 1 time is reversed.
        """
        duration, trial = self.frame.duration[job], (self.bounds[0][:], self.bounds[1][:])
        trial[1 - side][job] = max(trial[1 - side][job], 1 - time - duration)
        starts, proof = self._search(trial, side, jobs, nodes)
        if starts is None:
            name = self.frame.subject.ids[job]
            self.steps += [("split", SIDES[side], name, self.frame.time(time, side)), *proof]
            self.bounds[side][job] = time
            return None
        if job not in jobs:
            return self.bounds[side][job]
        start = starts[jobs.index(job)]
        return -start - duration if side else start

    def is_limited(self, job: int) -> bool:
        columns = self.frame.subject.columns
        return bool(columns.counted[job] or columns.has_deadline[job])

    def windows(self, bounds: Bounds | None = None) -> list[Window]:
        """Return the windows reached, or the earlier ones in `bounds`."""
        time, (head, tail) = self.frame.time, bounds or self.bounds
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
