"""Can every job run in its window? Carlier's branching, with adjustments and a trimmed proof."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from schedproof.fast.engine.kernels import Engine, Ints, kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.fast.one_machine.edge_finding import (
    RECORD,
    adjust_heads,
    rely_on_window,
    undo_adjustments,
)
from schedproof.fast.one_machine.jackson import list_schedule

HEADS, TAILS = 0, 1


class Step(NamedTuple):
    """A step of the checker's proof tree, in scaled time. An overload's job is -1."""

    rule: str
    job: int
    times: tuple[int, ...]


# Steps in order. A nested list stands for its own steps, so joining subtrees copies nothing.
Tree: TypeAlias = "list[Step | Tree]"


@kernel
def critical_conflict(head: Ints, mirror: Ints, duration: Ints) -> tuple[Ints, int, int, int, int]:
    """Run Schrage's heuristic on windows that hold no overload, in O(n log n).

    Returns its order and -1 if every job is on time. Otherwise returns the order, the last job c
    ahead of the latest one that closes later than it, the window [a, b] of the jobs between them,
    and the work of all other jobs in that window. c started before a, and still made the last of
    them late, so it cannot run among them.
    """
    order, start = list_schedule(head, duration, mirror)
    latest, lateness = -1, 0
    for place in range(len(order)):
        late = start[place] + duration[order[place]] + mirror[order[place]]
        if late > lateness:
            latest, lateness = place, late
    if latest < 0:
        return order, -1, 0, 0, 0
    opening, closing, place = head[order[latest]], -mirror[order[latest]], latest
    while -mirror[order[place]] <= closing:
        opening = min(opening, head[order[place]])
        place -= 1
    work = 0
    for job in range(len(order)):
        if head[job] >= opening and -mirror[job] <= closing:
            work += duration[job]
    return order, order[place], opening, closing, work


@kernel
def larger_of(first: Ints, second: Ints) -> Ints:
    larger = zeros(len(first))
    for index in range(len(first)):
        larger[index] = max(first[index], second[index])
    return larger


class _Pass(NamedTuple):
    side: int
    found: int
    records: Ints


@dataclass
class _Split:
    """A branching on `job`. Side HEADS puts it after the window's jobs, and TAILS before them."""

    job: int
    start: int
    end: int
    work: int
    side: int
    old: int = 0
    refuted: tuple[Tree, tuple[Ints, Ints]] | None = None  # the other side's proof and its needs


class WindowSearch:
    """Depth-first search for an order that meets every window; exponential in the worst case.

    Iterating yields each node's Schrage order. If the last one meets the windows, `proof` stays
    None. Otherwise it holds the refutation.

    Invariant: while backing up, `needs` holds bounds under which `tree` refutes the node. A step
    that supplies none of them is left out of the proof. If that step is a branching, the same
    proof refutes its other side too, which is then never searched.
    """

    def __init__(self, engine: Engine, head: Ints, mirror: Ints, duration: Ints) -> None:
        self.proof: list[Step] | None = None
        self._engine, self._duration = engine, duration
        self._root = head, mirror
        self._bounds = engine.array(head), engine.array(mirror)
        self._trail: list[_Pass | _Split] = []

    def __iter__(self) -> Iterator[Ints | None]:
        """Yield once a node: its order, or None where it was refuted."""
        while True:
            overload = self._adjust()
            if overload is not None:
                if not self._back_up(*overload):
                    return
                yield None
                continue
            head, mirror = self._bounds
            order, job, start, end, work = self._engine(critical_conflict)(
                head, mirror, self._duration
            )
            yield order
            if job < 0:
                return
            room_before, room_after = end - int(head[job]), -int(mirror[job]) - start
            self._enter(_Split(job, start, end, work, HEADS if room_after > room_before else TAILS))

    def _adjust(self) -> tuple[int, int] | None:
        """Adjust heads and tails to a fixed point, or return an overloaded window."""
        side, quiet = HEADS, 0
        while quiet < 2:
            found, records = self._engine(adjust_heads)(
                self._bounds[side], self._bounds[1 - side], self._duration
            )
            if found < 0:
                start, end = int(records[2]), int(records[3])
                return (start, end) if side == HEADS else (-end, -start)
            if found:
                self._trail.append(_Pass(side, found, records[: RECORD * found].copy()))
            side, quiet = 1 - side, 0 if found else quiet + 1
        return None

    def _enter(self, split: _Split) -> None:
        bound = self._bounds[split.side]
        split.old = int(bound[split.job])
        bound[split.job] = split.work + (split.start if split.side == HEADS else -split.end)
        self._trail.append(split)

    def _back_up(self, start: int, end: int) -> bool:
        """Undo the trail from an overload. Return whether a branch is left to search."""
        engine = self._engine
        needs = engine.array(self._root[HEADS]), engine.array(self._root[TAILS])
        engine(rely_on_window)(*self._bounds, *needs, start, end, -1)
        tree: Tree = [Step("overload", -1, (start, end))]
        while self._trail:
            entry = self._trail.pop()
            if isinstance(entry, _Pass):
                tree = [*self._undo(entry, needs), tree]
                continue
            side, job = entry.side, entry.job
            self._bounds[side][job] = entry.old
            if needs[side][job] <= entry.old:
                continue
            needs[side][job] = self._root[side][job]
            if entry.refuted is None:
                entry.refuted, entry.side = (tree, needs), 1 - side
                self._enter(entry)
                return True
            other, (heads, tails) = entry.refuted
            needs = engine(larger_of)(needs[HEADS], heads), engine(larger_of)(needs[TAILS], tails)
            engine(rely_on_window)(*self._bounds, *needs, entry.start, entry.end, job)
            branches = (tree, other) if side == TAILS else (other, tree)
            tree = [Step("split", job, (entry.start, entry.end)), *branches]
        self.proof = flatten(tree)
        return False

    def _undo(self, entry: _Pass, needs: tuple[Ints, Ints]) -> list[Step]:
        own, other = entry.side, 1 - entry.side
        used, kept = self._engine(undo_adjustments)(
            self._bounds[own],
            self._bounds[other],
            needs[own],
            needs[other],
            entry.records,
            entry.found,
        )
        values, steps = self._engine.values(kept, RECORD * used), []
        for at in reversed(range(0, len(values), RECORD)):
            job, _, start, end, pivot = values[at : at + RECORD]
            steps.append(
                Step("after", job, (start, end, pivot))
                if own == HEADS
                else Step("before", job, (-end, -start, -pivot))
            )
        return steps


SEARCH_KERNELS = (adjust_heads, critical_conflict, larger_of, rely_on_window, undo_adjustments)


def flatten(tree: Tree) -> list[Step]:
    steps: list[Step] = []
    stack: Tree = [tree]
    while stack:
        item = stack.pop()
        if isinstance(item, Step):
            steps.append(item)
        else:
            stack += reversed(item)
    return steps
