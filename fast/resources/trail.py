"""Between a shop or an instance and the kernels: its network, its trail, and a proof's steps."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import TypeAlias

from schedproof.fast.engine.choice import choose_engine
from schedproof.fast.engine.kernels import Engine, Ints
from schedproof.fast.resources.explanations import explain
from schedproof.fast.resources.jpps_bound import largest_value
from schedproof.fast.resources.propagation import (
    ARC,
    EMPTY,
    IDLE,
    OVERLOAD,
    RECORD,
    RULES,
    SPLIT,
    UNFINISHED,
    WAIT,
    Network,
    Windows,
    propagate,
    room_needed,
)
from schedproof.fast.resources.relaxations import k_machine_views, own_views
from schedproof.model.clock import Clock
from schedproof.model.numbers import Number, ratio
from schedproof.model.shop import Subject

SIDES = ("from", "by")

Step: TypeAlias = tuple[object, ...]
Bounds: TypeAlias = tuple[list[int], list[int]]  # `Windows` as Python integers


class Frame:
    """A subject in whole time units, `factor` times as fine as its columns'."""

    def __init__(self, subject: Subject, factor: int = 1) -> None:
        self.subject, self.factor, self.scale = subject, factor, subject.columns.scale * factor
        self.duration = [factor * length for length in subject.columns.duration]
        self.views = [*own_views(subject), *k_machine_views(subject, only_new=True)]

    def bounds(self, makespan: int | None) -> Bounds:
        """Return the windows against a makespan. A job without a limit gets one past all others."""
        columns, factor = self.subject.columns, self.factor
        head, closing = [factor * release for release in columns.release], {}
        for job in range(len(head)):
            limits = [factor * columns.deadline[job]] if columns.has_deadline[job] else []
            if columns.counted[job] and makespan is not None:
                limits.append(makespan - factor * columns.tail[job])
            if limits:
                closing[job] = min(limits)
        far = max([0, *head, *closing.values()]) + sum(self.duration)
        return head, [-closing.get(job, far) for job in range(len(head))]

    def magnitude(self, makespan: int) -> int:
        """Bound every value in the kernels, against makespans no larger in absolute value."""
        times = abs(makespan) + 2 * self.factor * self.subject.columns.magnitude
        resources = [view.resource for view in self.views]
        demand = max((sum(resource.demand) for resource in resources), default=0)
        capacity = max((resource.capacity for resource in resources), default=0)
        return largest_value(times, demand + len(self.duration), capacity)

    def pass_work(self) -> int:
        """Estimate the inner-loop rounds of one pass of adjustments."""
        return sum(20 * len(view.resource.jobs) ** 2 for view in self.views)

    def engine(
        self,
        makespan: int,
        passes: int,
        clock: Clock,
        kernels: Sequence[Callable[..., object]] = (propagate, explain),
    ) -> Engine:
        return choose_engine(passes * self.pass_work(), self.magnitude(makespan), clock, kernels)

    def time(self, scaled: int, side: int = 0) -> Number:
        return ratio(-scaled if side else scaled, self.scale)


class Trail:
    """Windows under adjustment, for all of a frame's jobs or, without arcs, for some of them."""

    def __init__(
        self, frame: Frame, engine: Engine, bounds: Bounds, jobs: Sequence[int] | None = None
    ) -> None:
        self.frame, self.engine, columns = frame, engine, frame.subject.columns
        self.jobs = range(len(frame.duration)) if jobs is None else jobs
        place = {job: index for index, job in enumerate(self.jobs) if frame.duration[job]}
        served = [
            {place[job]: e for job, e in zip(*view.resource[1:], strict=True) if e and job in place}
            for view in frame.views
        ]
        array = engine.array
        self.network = Network(
            array([frame.duration[job] for job in self.jobs]),
            array(columns.before),
            array(columns.after),
            array([0, *accumulate(map(len, served))]),
            array([job for demands in served for job in demands]),
            array([e for demands in served for e in demands.values()]),
            array([view.resource.capacity for view in frame.views]),
        )
        head, tail = (array([side[job] for job in self.jobs]) for side in bounds)
        self.root = Windows(head, tail)
        self.windows = self.given()
        self._room = room_needed(self.network)
        self.records, self.size = array([0] * (4 * RECORD * self._room)), 0

    def given(self) -> Windows:
        return Windows(self.root.head.copy(), self.root.tail.copy())

    def make_room(self) -> None:
        if RECORD * (self.size + 2 * self._room) > len(self.records):
            self.records = self.engine.array(2 * self.engine.values(self.records))

    def propagate(self, stages: int, rounds: int, clock: Clock) -> int:
        """Adjust for at most about `rounds` rounds, or until time runs out. Return the outcome."""
        at_once = min(rounds, max(4 * stages, 10**8 // max(1, self.frame.pass_work())))
        outcome, run = UNFINISHED, self.engine(propagate)
        if self.engine.compiled:
            from schedproof.fast.engine.long_calls import abandonable

            run = abandonable(run, self.frame.pass_work(), clock)
        while outcome == UNFINISHED and rounds > 0 and not clock.expired():
            self.make_room()
            outcome, self.size = run(
                self.network, self.windows, stages, at_once, self.records, self.size
            )
            rounds -= at_once
        return outcome

    def undo(self, size: int, needs: Windows) -> Ints:
        """Go back to an earlier size, and return the records that `needs` rest on, last first."""
        span, self.size = (size, self.size), size
        run = self.engine(explain)
        return run(self.network, self.root, self.windows, needs, self.records, *span)

    def proof(self, needs: Windows) -> list[Step]:
        """Undo everything, and return the steps that lead to `needs` or to the contradiction."""
        return list(self.steps(self.engine.values(self.undo(0, needs))))

    def steps(self, kept: Sequence[int]) -> Iterator[Step]:
        """Write records, given last first, as the checker's steps."""
        frame, ids = self.frame, self.frame.subject.ids
        for at in reversed(range(0, len(kept), RECORD)):
            rule, side, job, old, new, source, a, b = kept[at : at + RECORD]
            name = ids[self.jobs[job]]
            claim = RULES[rule], SIDES[side], name, frame.time(new, side)
            if rule == EMPTY:
                yield RULES[rule], name
            elif rule in (IDLE, SPLIT):
                yield claim
            elif rule == WAIT:
                yield *claim, frame.time(old, side)
            elif rule == ARC:
                yield *claim, ids[source]
            else:
                window = sorted((frame.time(a, side), frame.time(b, side)))
                yield *(claim[:1] if rule == OVERLOAD else claim), *frame.views[source][:2], *window
