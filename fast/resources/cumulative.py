"""`cumulative` and `parallel-rpq`: JPPS from below, local search from above, proofs between."""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Mapping
from contextlib import suppress
from heapq import heappop, heappush
from math import ceil
from typing import TypeAlias

from schedproof.fast.engine.choice import choose_engine
from schedproof.fast.engine.kernels import Engine, Ints
from schedproof.fast.resources.chronological_search import SEARCH_KERNELS, Outcome, fit
from schedproof.fast.resources.energy import Tasks
from schedproof.fast.resources.list_scheduling import (
    improve,
    largest_tail_first,
    lateness,
    serial_starts,
)
from schedproof.fast.resources.lower_bounds import excess_demand, pseudo_preemptive, sweep_engine
from schedproof.fast.resources.trail import Frame
from schedproof.model.answer import Answer, decided
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock, Overdue
from schedproof.model.columns import pack
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, Infinity
from schedproof.model.schedule import PieceColumns, Schedule, schedule_from_columns

_Search: TypeAlias = Generator[None, None, Outcome]

_KERNELS = (*SEARCH_KERNELS, improve, lateness)
_MOVES_A_NODE = 16
_LONGEST_TURN = 256  # nodes
_SECONDS_A_ROUND = {False: 2e-7, True: 2e-9}  # of an inner loop, by `Engine.compiled`


class _Optimiser:
    """Closes the gap between two scaled bounds, giving turns to a local search and to proofs.

    Invariant: `certificate` proves that nothing is below `lower`, and `best` holds the starts of
    `jobs` in a schedule of value `upper`. The other jobs need no resource or do not count.
    """

    def __init__(self, instance: Instance, clock: Clock) -> None:
        self.instance, self.clock, self.frame = instance, clock, Frame(instance)
        columns = instance.columns
        needs = zip(columns.duration, columns.demand, columns.counted, strict=True)
        self.jobs = [job for job, row in enumerate(needs) if all(row)]
        value, certificate = pseudo_preemptive(instance, self.frame.views, clock)
        self.certificate: Mapping[str, object] = certificate
        self.counts = not isinstance(value, Infinity)
        self.lower = 0 if isinstance(value, Infinity) else ceil(value * columns.scale)
        self.upper, self.best = self.lower, list[int]()
        self._searches: dict[tuple[int, int], _Search] = {}
        self._nodes = Counter[tuple[int, int]]()
        self._seed, self._magnitude = 1, self.frame.magnitude(columns.magnitude)
        if self.jobs:
            self._use(sweep_engine(len(self.jobs), self._magnitude, clock))
            start = self.engine(largest_tail_first)(self._tasks[0], instance.machines)
            self.upper = max(self.lower, self.engine(lateness)(self._tasks[0], start, 0)[0])
            self.best = self._current = self.engine.values(start)

    def _use(self, engine: Engine) -> None:
        columns, self.engine = self.instance.columns, engine
        head, tail, duration, demand = (
            engine.array([column[job] for job in self.jobs])
            for column in (columns.release, columns.tail, columns.duration, columns.demand)
        )
        self._tasks: tuple[Tasks, Tasks] = (
            Tasks(head, tail, duration, demand),
            Tasks(tail, head, duration, demand),
        )
        self._searches.clear()

    def _can_afford(self, work: int) -> bool:
        """Tell whether the gap is open, with time for a kernel call that cannot be interrupted."""
        remaining = self.clock.remaining()
        in_time = remaining is None or remaining > work * _SECONDS_A_ROUND[self.engine.compiled]
        return self.lower < self.upper and in_time

    def run(self) -> None:
        """Refute one below the best makespan from either end of time, and raise the lower bound."""
        count, turn, step, rounds = len(self.jobs), 4, 0, 0
        while self.lower < self.upper:
            self.clock.report(self._value(self.lower), self._value(self.upper))
            if not (rounds and self.engine.compiled):
                engine = choose_engine(100 * turn * count**2, self._magnitude, self.clock, _KERNELS)
                if engine is not self.engine:
                    self._use(engine)
            if not self._can_afford(4 * count * count):
                return
            for side in (0, 1):
                self._improve(side, _MOVES_A_NODE * turn)
            for side in (0, 1):
                self._decide(self.upper - 1, side, turn)
            target = min(self.lower + step, self.upper - 2)
            if target >= self.lower:
                self._decide(target, rounds % 2, turn)
                step = 2 * step + 1 if self.lower > target else step // 2
            turn, rounds = min(2 * turn, _LONGEST_TURN), rounds + 1

    def _order(self, starts: list[int], side: int) -> Ints:
        duration = self.engine.values(self._tasks[0].duration)
        keys = [-time - duration[k] for k, time in enumerate(starts)] if side else starts
        return self.engine.array(sorted(range(len(keys)), key=keys.__getitem__))

    def _improve(self, side: int, moves: int) -> None:
        size, capacity = len(self.jobs) ** 2, self.instance.machines
        batch = max(1, min(moves, 500_000 // size))
        for _ in range(moves // batch):
            if not self._can_afford(batch * size):
                return
            start, self._seed = self.engine(improve)(
                self._tasks[side],
                capacity,
                self._order(self._current, side),
                self.upper - 1,
                batch,
                self._seed,
            )
            self._current = self._offer(self.engine.values(start), side)

    def _offer(self, starts: list[int], side: int) -> list[int]:
        """Shift a schedule to the left of forward time, and keep it if it is the best so far."""
        tasks, order = self._tasks[0], self._order(starts, side)
        start = self.engine(serial_starts)(tasks, self.instance.machines, order)
        value = max(self.lower, self.engine(lateness)(tasks, start, 0)[0])
        if value < self.upper:
            self.upper, self.best = value, self.engine.values(start)
        return self.engine.values(start)

    def _decide(self, target: int, side: int, nodes: int) -> None:
        """Go on with the search of a target for some nodes.

        On a new engine it first repeats its earlier nodes, so the change alters no result.
        """
        for stale in [key for key in self._searches if not self.lower <= key[0] < self.upper]:
            del self._searches[stale]
        self._nodes[target, side] += nodes
        if (target, side) not in self._searches:
            bounds = self.frame.bounds(target)
            self._searches[target, side] = fit(self.frame, self.engine, bounds, self.jobs, side)
            nodes = self._nodes[target, side]
        try:
            for _ in range(nodes):
                if not self._can_afford(len(self.jobs) ** 2):
                    return
                next(self._searches[target, side])
        except StopIteration as stop:
            starts, proof = stop.value
            if starts is not None:
                self._current = self._offer(starts, 0)
            else:
                bound = self._value(target + 1)
                certificate = {"kind": "resource-proof", "bound": bound, "steps": proof}
                self.lower, self.certificate = target + 1, certificate

    def _value(self, scaled: int) -> Extended:
        return self.frame.time(scaled) if self.counts else -INFINITY

    def answer(self) -> Answer:
        schedule = _schedule(self.instance, dict(zip(self.jobs, self.best, strict=True)))
        lower, upper = self._value(self.lower), self._value(self.upper)
        if lower == upper:
            return decided(upper, schedule, Certificate(self.certificate))
        return Answer("feasible", upper, schedule, self.certificate, lower_bound=lower)


def _schedule(instance: Instance, placed: dict[int, int]) -> Schedule:
    """Add the jobs that were left out, and on identical machines give each job the lowest free."""
    columns = instance.columns
    duration, start = columns.duration, list(columns.release)
    time = max((begins + duration[job] for job, begins in placed.items()), default=0)
    for job in range(len(instance)):
        if job in placed:
            start[job] = placed[job]
        elif duration[job] and columns.demand[job]:
            start[job] = max(time, start[job])
            time = start[job] + duration[job]
    order = sorted(range(len(start)), key=start.__getitem__)
    machines = None
    if instance.problem != "cumulative":
        machines, free, busy = [], list[int](), list[tuple[int, int]]()
        for job in order:
            while busy and busy[0][0] <= start[job]:
                heappush(free, heappop(busy)[1])
            machines.append(0 if not duration[job] else heappop(free) if free else len(busy))
            if duration[job]:
                heappush(busy, (start[job] + duration[job], machines[-1]))
    starts, ends = [start[job] for job in order], [start[job] + duration[job] for job in order]
    where = None if machines is None else pack(machines)
    pieces = PieceColumns(instance.ids, pack(order), where, pack(starts), pack(ends), columns.scale)
    return schedule_from_columns(pieces)


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return a certified optimum, or the best schedule and bound when time runs out.

    The first bound and schedule take O(n log n). A node of the search takes O(n^2) for each pass
    of adjustments, and the number of nodes can be exponential.
    """
    if impossible := excess_demand(instance):
        return decided(INFINITY, None, impossible.certificate)
    optimiser = _Optimiser(instance, clock)
    with suppress(Overdue):
        optimiser.run()
    return optimiser.answer()
