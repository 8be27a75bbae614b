"""Carlier's branch and bound for one machine with releases, tails and deadlines."""

from __future__ import annotations

from contextlib import suppress

from schedproof.fast.engine.choice import choose_engine, sorting_work
from schedproof.fast.engine.kernels import Engine, Ints, kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.fast.one_machine.jackson import list_schedule
from schedproof.fast.one_machine.tails import (
    fill_absent,
    finite_deadlines,
    finite_tails,
    largest_value,
    one_machine_schedule,
    tails_engine,
)
from schedproof.fast.one_machine.window_search import SEARCH_KERNELS, Step, WindowSearch
from schedproof.model.answer import Answer, decided
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock, Overdue
from schedproof.model.columns import pack
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, Number
from schedproof.model.schedule import Schedule


@kernel
def shifted_left(
    order: Ints, release: Ints, duration: Ints, tail: Ints, deadline: Ints
) -> tuple[int, int]:
    """Run jobs in order, each at once. Return 1 if all deadlines hold, and the makespan."""
    time = makespan = 0
    for place in range(len(order)):
        job = order[place]
        time = max(time, release[job]) + duration[job]
        if time > deadline[job]:
            return 0, 0
        if place == 0 or time + tail[job] > makespan:
            makespan = time + tail[job]
    return 1, makespan


@kernel
def mirrored_closings(tail: Ints, deadline: Ints, horizon: int, target: int) -> Ints:
    """Return minus the latest end of each job in a schedule of makespan at most `target`."""
    mirror = zeros(len(tail))
    for job in range(len(tail)):
        mirror[job] = -min(horizon, deadline[job], target - tail[job])
    return mirror


class _Optimiser:
    """Closes the gap between two scaled bounds by searching windows for one target at a time.

    Invariant: `certificate` proves that nothing is below `lower`, and `best` is an order of value
    `upper`. Until there is one, `upper` is one above `ceiling`, which every schedule meets.
    Jobs of duration 0 stay out of the search: they sit at their releases, within `lower`.
    """

    def __init__(
        self, instance: Instance, clock: Clock, relaxed: Answer, nodes: int | None
    ) -> None:
        self.nodes = nodes
        self.instance, self.clock, columns = instance, clock, instance.columns
        self.jobs = [job for job, duration in enumerate(columns.duration) if duration]
        self.engine = self._choose_engine()
        whole = (
            columns.release,
            columns.duration,
            self.engine.values(finite_tails(self.engine, columns)),
            self.engine.values(finite_deadlines(self.engine, columns)),
        )
        self.data = [self.engine.array([values[job] for job in self.jobs]) for values in whole]
        self.ceiling = columns.horizon + max(whole[2])
        self.counts = relaxed.objective != -INFINITY
        self.lower = self.ceiling
        if isinstance(relaxed.objective, Number):
            self.lower = int(relaxed.objective * columns.scale)
        self.certificate = relaxed.certificate
        self.upper = self.ceiling + 1 if self.jobs else self.lower
        self.best: list[int] | None = None if self.jobs else []

    def _choose_engine(self) -> Engine:
        work, magnitude = 30 * sorting_work(len(self.jobs)), largest_value(self.instance.columns)
        kernels = *SEARCH_KERNELS, shifted_left, mirrored_closings, list_schedule, fill_absent
        return choose_engine(work, magnitude, self.clock, kernels)

    def run(self) -> None:
        """Try the lower bound, which is usually reached, and then the upper end and the middle."""
        if self.jobs:
            self._offer(self.engine(list_schedule)(*self.data[:3])[0])
        attempt = 0
        while self.lower < self.upper and not self._stopped():
            middle = (self.lower + self.upper - 1) // 2
            target = self.upper - 1 if attempt % 2 else middle if attempt else self.lower
            nodes = self.nodes
            while not self._search(target):
                self.nodes = nodes
            attempt += 1

    def _search(self, target: int) -> bool:
        """Decide a target unless time runs out. Return False to start again on compiled code.

        The same nodes then come in the same order, so the moment of the change alters no result.
        """
        release, duration, tail, deadline = self.data
        horizon = self.instance.columns.horizon
        mirror = self.engine(mirrored_closings)(tail, deadline, horizon, target)
        search = WindowSearch(self.engine, release, mirror, duration)
        for order in search:
            if order is not None:
                self._offer(order)
            self.nodes = self.nodes and self.nodes - 1
            if self.upper <= target or self._stopped():
                return True
            if not self.engine.compiled and (engine := self._choose_engine()).compiled:
                self.engine, self.data = engine, [engine.array(values) for values in self.data]
                return False
        if search.proof is not None:
            self.lower, self.certificate = target + 1, self._proof_tree(search.proof, target + 1)
            self.clock.report(self._value(self.lower), self._value(self.upper))
        return True

    def _stopped(self) -> bool:
        return self.nodes == 0 or self.clock.expired()

    def _offer(self, order: Ints) -> None:
        feasible, value = self.engine(shifted_left)(order, *self.data)
        if feasible and max(value, self.lower) < self.upper:
            self.upper, self.best = max(value, self.lower), self.engine.values(order)
            self.clock.report(self._value(self.lower), self._value(self.upper))

    def _value(self, scaled: int) -> Extended:
        if scaled > self.ceiling:
            return INFINITY
        return self.instance.columns.time(scaled) if self.counts else -INFINITY

    def _proof_tree(self, steps: list[Step], bound: int) -> Certificate:
        ids, time = self.instance.ids, self.instance.columns.time
        rows = [
            (rule, *([ids[self.jobs[job]]] if job >= 0 else []), *map(time, times))
            for rule, job, times in steps
        ]
        return Certificate(kind="proof-tree", bound=self._value(bound), steps=rows)

    def answer(self) -> Answer:
        lower, upper, certificate = (
            self._value(self.lower),
            self._value(self.upper),
            self.certificate,
        )
        schedule = None
        if self.best is not None:
            schedule = left_shifted_schedule(self.instance, [self.jobs[job] for job in self.best])
        if self.lower == self.upper:
            return decided(upper, schedule, certificate)
        if schedule is None:
            return Answer("unknown", certificate=certificate, lower_bound=lower)
        return Answer("feasible", upper, schedule, certificate, lower_bound=lower)


def left_shifted_schedule(instance: Instance, order: list[int]) -> Schedule:
    """Run the jobs of positive duration in this order, and the others at their releases."""
    columns, time, pieces = instance.columns, 0, []
    for job in order:
        start = max(time, columns.release[job])
        time = start + columns.duration[job]
        pieces.append((start, time, job))
    if len(order) < len(instance):
        jobs = enumerate(zip(columns.release, columns.duration, strict=True))
        pieces += [(release, release, job) for job, (release, duration) in jobs if not duration]
        pieces.sort()
    starts, ends, indices = (pack(column) for column in zip(*pieces, strict=True))
    return one_machine_schedule(instance, indices, starts, ends)


def branch_and_bound(
    instance: Instance, clock: Clock, relaxed: Answer, nodes: int | None = None
) -> Answer:
    """Solve 1|rj,dj,qj|Cmax, given the answer to its preemptive relaxation.

    Carlier (1982), with the adjustments of Carlier and Pinson, 4.1. A node costs O(n log n) for
    each pass of adjustments, and the number of nodes can be exponential. When the clock or
    the allowance of `nodes` runs out, the answer has the best schedule and certified bound so far.
    """
    if relaxed.status == "infeasible":
        return relaxed
    optimiser = _Optimiser(instance, clock, relaxed, nodes)
    with suppress(Overdue):
        optimiser.run()
    return optimiser.answer()


def schrage_schedule(instance: Instance) -> Schedule:
    """Return Schrage's schedule, with the lowest index first among equal tails, in O(n log n)."""
    columns = instance.columns
    if not len(instance):
        return Schedule()
    engine = tails_engine(columns, sorting_work(len(instance)))
    jobs = [job for job, duration in enumerate(columns.duration) if duration]
    whole = columns.release, columns.duration, engine.values(finite_tails(engine, columns))
    order, _ = engine(list_schedule)(
        *(engine.array([values[job] for job in jobs]) for values in whole)
    )
    return left_shifted_schedule(instance, [jobs[job] for job in engine.values(order)])
