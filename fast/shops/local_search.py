"""Good schedules: walks of a local search, each from a blend of the best that earlier ones found.

A blend takes the operations in the order of a weighted mean of their starts in two schedules,
which keeps the arcs. Everything is seeded, and counted in ticks, so a run repeats.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from random import Random

from schedproof.fast.engine.choice import INT64_MAX
from schedproof.fast.engine.kernels import Engine
from schedproof.fast.engine.workspace import Storage
from schedproof.fast.shops.floor import Plan, kept_plan, magnitude_of, meets_target, new_floor
from schedproof.fast.shops.flow_shop import new_sequencing, walk_sequences
from schedproof.fast.shops.list_scheduling import ANY_MODE, new_lists, walk_lists
from schedproof.fast.shops.tabu import has_chains, link_chains, new_tabu, walk_tabu
from schedproof.model.operations import Operations

_ELITE = 12
_WALKS_BEFORE_RENEWAL = 150  # without a better schedule


class LocalSearch:
    """`best` is the best feasible schedule so far. No demand may exceed its resource's capacity."""

    def __init__(self, operations: Operations) -> None:
        self._operations, self.magnitude = operations, magnitude_of(operations)
        storage = self._storage = Storage(self.magnitude <= INT64_MAX)
        floor = self._floor = storage.hold(new_floor(operations))
        self._lists = storage.hold(new_lists(operations, floor))
        self._tabu = None
        if has_chains(operations):
            self._tabu = storage.hold(new_tabu(storage, operations, floor))
        self._sequencing = storage.hold(new_sequencing(floor)) if operations.one_order else None
        self.kernels = (
            (walk_sequences,)
            if operations.one_order
            else (walk_lists, walk_tabu)[: 1 + bool(self._tabu)]
        )
        self._random, self._elite, self._stale = Random(0), list[Plan](), 0
        self.best: Plan | None = None
        self._is_walking = False

    @property
    def ticks(self) -> int:
        return self._floor.ticks

    def run(self, engine: Engine, until: int) -> None:
        """Go on until `ticks` reaches a count, a walk ends, or `best` improves."""
        floor = self._floor
        if not self._is_walking:
            self._begin(engine, *self._next_start())
            has_stalled = False
        elif self._sequencing:
            has_stalled = engine(walk_sequences)(floor, self._sequencing, until)
        elif self._tabu:
            has_stalled = engine(walk_tabu)(floor, self._tabu, until)
        else:
            has_stalled = engine(walk_lists)(floor, self._lists, until)
        self._note_best()
        if has_stalled:
            self._end_walk()

    def adopt(self, engine: Engine, starts: Sequence[int], modes: Sequence[int]) -> None:
        """Walk on from a feasible schedule that beats `best`, after shifting it left."""
        self._end_walk()
        self._begin(engine, starts, modes)
        self._note_best()

    def _note_best(self) -> None:
        if meets_target(self._floor):
            self.best, self._stale = kept_plan(self._floor), 0
            self._floor.target = self.best.value - 1

    def _end_walk(self) -> None:
        if not self._is_walking:
            return
        self._is_walking, self._stale = False, self._stale + 1
        plan = kept_plan(self._floor)
        if self._stale % _WALKS_BEFORE_RENEWAL == 0:
            self._elite.clear()
        if all(plan[:2] != other[:2] for other in self._elite):
            self._elite = sorted([*self._elite, plan])[:_ELITE]
        self._floor.ticks += 500 * self._floor.count  # what Python spends between two walks

    def _next_start(self) -> tuple[Sequence[int], Sequence[int] | None]:
        floor, random = self._floor, self._random
        if self._floor.ticks == 0:
            return self._urgency(), None
        if len(self._elite) < 2 or (len(self._elite) < _ELITE and random.random() < 0.7):
            return [random.getrandbits(20) for _ in range(floor.count)], None
        (first, second), share = random.sample(self._elite, 2), random.randint(3, 7)
        keys = [
            share * a + (10 - share) * b for a, b in zip(first.starts, second.starts, strict=True)
        ]
        pairs = zip(first.modes, second.modes, strict=True)
        return keys, [a if a == b or random.randrange(10) < share else b for a, b in pairs]

    def _urgency(self) -> list[int]:
        """Return each operation's latest start, by its deadline and its due date or tail."""
        operations, floor = self._operations, self._floor
        dates = [floor.least + floor.horizon - tail for tail in floor.tail]
        if operations.objective in ("sum_tardiness", "sum_late"):
            dates = list(floor.due)
        shortest = [min(duration for _, duration in modes) for modes in operations.modes]
        latest = [
            min(dates[job], floor.deadline[job]) - p
            for job, p in zip(floor.job, shortest, strict=True)
        ]
        arcs = list(zip(operations.before, operations.after, operations.delay, strict=True))
        for a, b, delay in reversed(arcs):
            latest[a] = min(latest[a], latest[b] - delay - shortest[a])
        return latest

    def _order(self, keys: Sequence[int]) -> list[int]:
        """Take the operations by key, as far as the arcs allow."""
        lists, order = self._lists, []
        first = lists.first_arc
        waiting = [first[2 * k + 1] - first[2 * k] for k in range(len(keys))]
        ready = [(key, k) for k, key in enumerate(keys) if not waiting[k]]
        heapify(ready)
        while ready:
            order.append(operation := heappop(ready)[1])
            for after in lists.other[first[2 * operation + 1] : first[2 * operation + 2]]:
                waiting[after] -= 1
                if not waiting[after]:
                    heappush(ready, (keys[after], after))
        return order

    def _begin(self, engine: Engine, keys: Sequence[int], modes: Sequence[int] | None) -> None:
        """Schedule the operations by key, in these modes or the quickest, and walk from there."""
        floor, lists, copy = self._floor, self._lists, self._storage.copy
        floor.kept_excess, self._is_walking = -1, True
        if state := self._sequencing:
            firsts = range(0, floor.count, floor.machines)
            state.order = copy(k // floor.machines for k in sorted(firsts, key=keys.__getitem__))
            state.placed, state.excess, state.idle = floor.jobs, -1, 0
            floor.mode, is_first = copy(range(floor.count)), floor.ticks == 0
            engine(walk_sequences)(floor, state, floor.ticks + 1)
            if is_first:  # NEH, from the most urgent or the longest job on
                state.order, state.placed = copy(state.current), 0
            return
        lists.current, lists.idle = copy(self._order(keys)), -1
        lists.current_mode = self._storage.filled(floor.count, ANY_MODE)
        if modes is not None:
            lists.current_mode = copy(map(sum, zip(floor.first_mode, modes, strict=False)))
        engine(walk_lists)(floor, lists, floor.ticks + 1)
        if self._tabu:
            link_chains(floor, self._tabu, sorted(lists.current, key=floor.start.__getitem__))
