"""`delays` by branch and bound, or by LOS where the data allow it."""

from __future__ import annotations

from contextlib import suppress

from schedproof.fast.delays import unit_delays
from schedproof.fast.delays.adjustments import VISITS
from schedproof.fast.delays.list_scheduling import (
    SCORE_SCALE,
    delayed_schrage,
    earliest_times,
    push_along_delays,
)
from schedproof.fast.delays.window_search import DELAY_KERNELS, DelaySearch, both_graphs
from schedproof.fast.engine.choice import choose_engine, sorting_work
from schedproof.fast.engine.kernels import INTERPRETED, Engine, Ints
from schedproof.fast.one_machine.jackson import preemptive_jackson
from schedproof.fast.one_machine.tails import finite_tails, largest_value, one_machine_schedule
from schedproof.fast.one_machine.window_search import TAILS, Step
from schedproof.model.answer import Answer, decided
from schedproof.model.certificate import TRIVIAL, Certificate
from schedproof.model.clock import Clock, Overdue
from schedproof.model.columns import Columns, pack
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY
from schedproof.model.problems.delays import zero_delay_off_chain

_KERNELS = (*DELAY_KERNELS, earliest_times, preemptive_jackson, push_along_delays)


class _Optimiser:
    """Closes the gap between two scaled bounds by searching windows for one target at a time.

    Invariant: `proof` shows that nothing is below `lower`, and `starts` is a schedule of value
    `upper`. Node k is job `nodes[k]`, with those of positive duration first. The heads and tails
    are pushed along the arcs, which changes the value of no schedule.
    """

    def __init__(self, instance: Instance, clock: Clock) -> None:
        self.instance, self.clock, columns = instance, clock, instance.columns
        self.nodes = sorted(range(len(instance)), key=lambda job: not columns.duration[job])
        self.jobs = sum(map(bool, columns.duration))
        node = {job: index for index, job in enumerate(self.nodes)}
        before, after = ([node[job] for job in ends] for ends in (columns.before, columns.after))
        self.arcs = before, after, list(columns.delay)
        self.weight, self.allowance = [1] * self.jobs, 50 + self.jobs
        engine = self._choose_engine()
        whole = columns.release, columns.duration, finite_tails(INTERPRETED, columns)
        head, duration, tail = (engine.array([data[job] for job in self.nodes]) for data in whole)
        engine(push_along_delays)(head, tail, duration, *map(engine.array, self.arcs))
        self.head, self.duration, self.tail = map(engine.values, (head, duration, tail))
        self._use(engine)
        *_, self.lower, opening, closing = engine(preemptive_jackson)(head, duration, tail)
        self.proof = [Step("overload", -1, (opening, closing - 1))]
        if opening == closing:
            worst = max(range(len(node)), key=lambda index: self.head[index] + self.tail[index])
            self.proof = [Step("empty", worst, ())]
        order, _, _ = engine(delayed_schrage)(
            *self._jobs(self.head, self.tail, self.duration), *self.leaving
        )
        self.upper, self.starts = self._times(order)

    def _choose_engine(self) -> Engine:
        count, arcs = len(self.nodes), len(self.arcs[0])
        work = 10 * (sorting_work(count) + arcs) + 20 * min(VISITS, count * min(count, arcs) // 4)
        magnitude = SCORE_SCALE * largest_value(self.instance.columns)
        return choose_engine(work, magnitude, self.clock, _KERNELS)

    def _use(self, engine: Engine) -> None:
        _, _, first, leaving, after, _, delay = both_graphs(engine, len(self.nodes), self.arcs)[
            TAILS
        ]
        self.engine, self.leaving = engine, (first, leaving, after, delay)
        self.weight = engine.array(self.weight)
        self.data = engine.array(self.head), engine.array(self.duration), engine.array(self.tail)

    def _jobs(self, *columns: list[int]) -> tuple[Ints, Ints, Ints]:
        """Return three columns for the jobs of positive duration alone."""
        one, two, three = (self.engine.array(column[: self.jobs]) for column in columns)
        return one, two, three

    def _times(self, order: Ints) -> tuple[int, Ints]:
        return self.engine(earliest_times)(order, *self.data, *self.leaving)

    def run(self) -> None:
        """Try the lower bound, which is often reached, and then the upper end and the middle.

        A search that uses up its allowance of rounds is dropped, and the allowance doubles. So no
        hard target holds up both bounds, and the next search starts from the weights learnt.
        """
        attempt = 0
        while self.lower < self.upper and not self.clock.expired():
            middle = (self.lower + self.upper - 1) // 2
            target = self.upper - 1 if attempt % 2 else middle if attempt else self.lower
            weight = self.engine.values(self.weight)
            while not self._search(target):
                self.weight = self.engine.array(weight)
            attempt += 1

    def _search(self, target: int) -> bool:
        """Try to decide a target. Return False to start it again on compiled code.

        From the same weights it takes the same path, so the moment of the change alters no result.
        """
        horizon = self.instance.columns.horizon
        mirror = [max(-horizon, tail - target) for tail in self.tail]
        head, mirror, duration = self._jobs(self.head, mirror, self.duration)
        search = DelaySearch(
            self.engine, (head, mirror), duration, len(self.nodes), self.arcs, self.weight
        )
        for rounds, order in enumerate(search):
            if order is not None and (timed := self._times(order))[0] < self.upper:
                self.upper, self.starts = timed
                self._report()
            if self.upper <= target or self.clock.expired():
                return True
            if rounds > self.allowance:
                self.allowance *= 2
                return True
            if not self.engine.compiled and (engine := self._choose_engine()).compiled:
                self._use(engine)
                return False
        if search.proof is not None:
            self.lower, self.proof = target + 1, search.proof
            self._report()
        return True

    def _report(self) -> None:
        self.clock.report(*map(self.instance.columns.time, (self.lower, self.upper)))

    def answer(self) -> Answer:
        instance, time = self.instance, self.instance.columns.time
        rows = zip(map(int, self.starts), self.duration, self.nodes, strict=True)
        pieces = sorted((start, start + duration, job) for start, duration, job in rows)
        starts, ends, jobs = map(pack, zip(*pieces, strict=True))
        schedule = one_machine_schedule(instance, jobs, starts, ends)
        if not any(instance.columns.counted):
            return decided(-INFINITY, schedule, TRIVIAL)
        lower, upper = time(self.lower), time(self.upper)
        certificate = Certificate(
            kind="proof-tree", bound=lower, steps=list(map(self._row, self.proof))
        )
        if lower == upper:
            return decided(upper, schedule, certificate)
        return Answer("feasible", upper, schedule, certificate, lower_bound=lower)

    def _row(self, step: Step) -> tuple[object, ...]:
        rule, job, times = step
        named = [job, *times] if rule == "order" else [job] * (job >= 0)
        numbers = () if rule == "order" else map(self.instance.columns.time, times)
        return rule, *(self.instance.ids[self.nodes[node]] for node in named), *numbers


def branch_and_bound(instance: Instance, clock: Clock) -> Answer:
    """Search from Jackson's preemptive bound and a list schedule; see `DelaySearch`.

    When the clock runs out, the answer has the best schedule so far and the best certified bound.
    The horizon includes all the delays, so every time stays within `tails.largest_value`.
    """
    optimiser = _Optimiser(instance, clock)
    if any(instance.columns.counted):
        with suppress(Overdue):
            optimiser.run()
    return optimiser.answer()


def _has_unit_delays(columns: Columns) -> bool:
    return (
        columns.scale == 1
        and all(columns.duration)
        and all(columns.counted)
        and {*columns.release, *columns.tail, *columns.delay} <= {0, 1}
        and zero_delay_off_chain(columns) is None
    )


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return a certified answer, in polynomial time if the instance is one of `unit-delays`."""
    solver = unit_delays.solve if _has_unit_delays(instance.columns) else branch_and_bound
    return solver(instance, clock)


VARIANTS = {"search": branch_and_bound}
