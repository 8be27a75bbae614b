"""Can every job run in its window, under precedence delays? A search with a trimmed proof."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from schedproof.fast.delays.adjustments import follow_arcs, index_arcs, undo_following
from schedproof.fast.delays.list_scheduling import critical_pair, delayed_schrage
from schedproof.fast.engine.kernels import Engine, Ints
from schedproof.fast.one_machine.edge_finding import (
    RECORD,
    adjust_heads,
    rely_on_window,
    undo_adjustments,
)
from schedproof.fast.one_machine.window_search import (
    HEADS,
    SEARCH_KERNELS,
    TAILS,
    Step,
    Tree,
    critical_conflict,
    flatten,
    larger_of,
)

DELAY_KERNELS = (
    *SEARCH_KERNELS,
    critical_pair,
    delayed_schrage,
    follow_arcs,
    index_arcs,
    undo_following,
)


class Graph(NamedTuple):
    """The arcs as the kernels read them for one side; see `index_arcs`."""

    order: Ints
    position: Ints
    first: Ints
    entering: Ints
    before: Ints
    after: Ints
    delay: Ints


def both_graphs(engine: Engine, count: int, arcs: tuple[list[int], ...]) -> tuple[Graph, Graph]:
    """Index the columns before, after and delay for HEADS, and reversed for TAILS."""
    before, after, delay = map(engine.array, arcs)
    index = engine(index_arcs)
    return (
        Graph(*index(count, before, after), before, after, delay),
        Graph(*index(count, after, before), after, before, delay),
    )


class _Needs(NamedTuple):
    """What a refutation relies on: heads and mirrored closings, and added arcs by number."""

    bounds: tuple[Ints, Ints]
    arcs: set[int]


class _Pass(NamedTuple):
    side: int
    found: int
    records: Ints
    along_arcs: bool


@dataclass
class _Branch:
    """A "split" or an "order" step. Side TAILS puts the job first, and side HEADS last."""

    step: Step
    side: int
    work: int = 0
    old: int = 0
    refuted: tuple[Tree, _Needs] | None = None  # the other side's proof


class DelaySearch:
    """`WindowSearch` with arcs: exponential in the worst case, whatever the size of the numbers.

    A node adjusts the windows by edge finding and along the arcs. It branches as Carlier does
    while the windows alone conflict, and otherwise on the order of two jobs on the critical path
    of a list schedule, which adds an arc and never a cycle.
    It prefers jobs of high `weight`, which it raises in place for those that meet dead ends. An
    "order" step holds its second job in place of a time.

    Iterating yields orders of all the nodes, and None between them. If the last order meets the
    windows, `proof` stays None. Otherwise it holds the refutation.

    Invariant: while backing up, `tree` refutes the node from `needs` alone. A branching that
    supplies none of them is left out of the proof, and its other side is never searched.
    """

    def __init__(
        self,
        engine: Engine,
        windows: tuple[Ints, Ints],
        duration: Ints,
        count: int,
        arcs: tuple[list[int], ...],
        weight: Ints,
    ) -> None:
        self.proof: list[Step] | None = None
        self._weight = weight
        self._engine, self._duration, self._root, self._count = engine, duration, windows, count
        self._bounds = engine.array(windows[HEADS]), engine.array(windows[TAILS])
        self._arcs, self._given = tuple(map(list, arcs)), len(arcs[0])
        self._indexed: tuple[Graph, Graph] | None = None
        self._moved = engine.array([1] * count), engine.array([1] * count)
        self._resume = [0, 0]
        self._trail: list[_Pass | _Branch] = []

    def __iter__(self) -> Iterator[Ints | None]:
        engine, (head, mirror) = self._engine, self._bounds
        unsettled = {HEADS, TAILS}
        while True:
            overload = self._adjust(unsettled)
            if overload is not None:
                self._blame()
                if not self._back_up(*overload):
                    return
                unsettled = {HEADS, TAILS}
            if unsettled:
                yield None
                continue
            _, _, first, leaving, after, _, delay = self._graph(TAILS)
            order, start, cause = engine(delayed_schrage)(
                head, mirror, self._duration, first, leaving, after, delay
            )
            yield order
            one, other = engine(critical_pair)(
                head, mirror, self._duration, start, cause, self._weight
            )
            if one < 0:
                return
            self._enter(self._split() or _Branch(Step("order", one, (other,)), TAILS))
            unsettled = {HEADS, TAILS}

    def _graph(self, side: int) -> Graph:
        if self._indexed is None:
            self._indexed = both_graphs(self._engine, self._count, self._arcs)
        return self._indexed[side]

    def _adjust(self, unsettled: set[int]) -> tuple[int, int] | None:
        """Make one round of adjustments, and return an overloaded window if there is one.

        `unsettled` is left empty once a round of edge finding changes nothing.
        """
        engine, bounds = self._engine, self._bounds
        for side in sorted(unsettled):
            order, position, first, entering, before, _, delay = self._graph(side)
            self._resume[side], found, records = engine(follow_arcs)(
                self._resume[side],
                bounds[side],
                self._duration,
                self._moved[side],
                order,
                position,
                first,
                entering,
                before,
                delay,
            )
            if found:
                self._trail.append(_Pass(side, found, records[: RECORD * found].copy(), True))
            if self._resume[side]:
                return None
            unsettled.remove(side)
        for side in (HEADS, TAILS):
            found, records = engine(adjust_heads)(bounds[side], bounds[1 - side], self._duration)
            if found < 0:
                start, end = int(records[2]), int(records[3])
                return (start, end) if side == HEADS else (-end, -start)
            if found:
                self._trail.append(_Pass(side, found, records[: RECORD * found].copy(), False))
                unsettled.add(side)
                for job in records[: RECORD * found : RECORD]:
                    self._moved[side][job] = 1
        return None

    def _blame(self) -> None:
        """Add weight to the jobs of the last branching, which has just failed."""
        for entry in reversed(self._trail):
            if isinstance(entry, _Branch):
                rule, job, times = entry.step
                self._weight[job] += 1
                if rule == "order":
                    self._weight[times[0]] += 1
                return

    def _split(self) -> _Branch | None:
        head, mirror = self._bounds
        _, job, start, end, work = self._engine(critical_conflict)(head, mirror, self._duration)
        if job < 0:
            return None
        side = HEADS if -int(mirror[job]) - start > end - int(head[job]) else TAILS
        return _Branch(Step("split", job, (start, end)), side, work)

    def _enter(self, branch: _Branch) -> None:
        (rule, job, times), side = branch.step, branch.side
        if rule == "order":
            pair = (job, times[0]) if side == TAILS else (times[0], job)
            for column, value in zip(self._arcs, (*pair, 0), strict=True):
                column.append(value)
            self._moved[HEADS][pair[0]] = self._moved[TAILS][pair[1]] = 1
            self._indexed = None
        else:
            branch.old, self._moved[side][job] = int(self._bounds[side][job]), 1
            self._bounds[side][job] = branch.work + (times[0] if side == HEADS else -times[1])
        self._trail.append(branch)

    def _leave(self, branch: _Branch, needs: _Needs) -> bool:
        """Take back a branching. Return whether the refutation relies on it, and drop that need."""
        side, job = branch.side, branch.step.job
        if branch.step.rule == "order":
            for column in self._arcs:
                column.pop()
            self._indexed, arc = None, len(self._arcs[0])
            relied = arc in needs.arcs
            needs.arcs.discard(arc)
            return relied
        self._bounds[side][job] = branch.old
        if needs.bounds[side][job] <= branch.old:
            return False
        needs.bounds[side][job] = self._root[side][job]
        return True

    def _back_up(self, start: int, end: int) -> bool:
        """Undo the trail from an overload. Return whether a branch is left to search."""
        engine = self._engine
        needs = _Needs((engine.array(self._root[HEADS]), engine.array(self._root[TAILS])), set())
        engine(rely_on_window)(*self._bounds, *needs.bounds, start, end, -1)
        tree: Tree = [Step("overload", -1, (start, end))]
        while self._trail:
            entry = self._trail.pop()
            if isinstance(entry, _Pass):
                undo = self._undo_following if entry.along_arcs else self._undo_edge_finding
                tree = [*undo(entry, needs), tree]
            elif self._leave(entry, needs):
                if entry.refuted is None:
                    entry.refuted, entry.side = (tree, needs), 1 - entry.side
                    self._enter(entry)
                    return True
                other, (bounds, arcs) = entry.refuted
                heads, tails = map(engine(larger_of), needs.bounds, bounds)
                needs = _Needs((heads, tails), needs.arcs | arcs)
                if entry.step.rule == "split":
                    (start, end), job = entry.step.times, entry.step.job
                    engine(rely_on_window)(*self._bounds, *needs.bounds, start, end, job)
                tree = [entry.step, *((tree, other) if entry.side == TAILS else (other, tree))]
        self.proof = flatten(tree)
        return False

    def _undo_following(self, entry: _Pass, needs: _Needs) -> list[Step]:
        engine, side, graph = self._engine, entry.side, self._graph(entry.side)
        flags = engine.array([0] * len(graph.delay))
        used, kept = engine(undo_following)(
            self._bounds[side],
            self._duration,
            self._root[side],
            needs.bounds[side],
            flags,
            entry.records,
            entry.found,
            *graph[1:],
        )
        added = enumerate(engine.values(flags[self._given :]), self._given)
        needs.arcs.update(arc for arc, flag in added if flag)
        return [
            Step("follows", job, (start, lag))
            if side == HEADS
            else Step("precedes", job, (-start, lag))
            for job, _, start, lag, _ in self._rows(kept, used)
        ]

    def _undo_edge_finding(self, entry: _Pass, needs: _Needs) -> list[Step]:
        own, other = entry.side, 1 - entry.side
        bounds = self._bounds[own], self._bounds[other], needs.bounds[own], needs.bounds[other]
        used, kept = self._engine(undo_adjustments)(*bounds, entry.records, entry.found)
        return [
            Step("after", job, (start, end, pivot))
            if own == HEADS
            else Step("before", job, (-end, -start, -pivot))
            for job, _, start, end, pivot in self._rows(kept, used)
        ]

    def _rows(self, kept: Ints, used: int) -> list[list[int]]:
        """Turn records that stand last first into rows in the order of the proof."""
        values = self._engine.values(kept, RECORD * used)
        return [values[at : at + RECORD] for at in reversed(range(0, len(values), RECORD))]
