"""Refuted nodes of a search, kept so that any node with windows at least as tight is closed.

Many orders of the first jobs leave the same jobs to be done from the same time. A lemma holds only
the bounds that its proof needs, and so closes all of them.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from schedproof.fast.engine.kernels import Engine, Ints, kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.fast.resources.propagation import Windows

# Records, last first; or subtrees in order; or a lemma. Joining two copies nothing.
Tree: TypeAlias = "Ints | tuple[Tree, ...] | Lemma"

_MOST_LEMMAS = 2**15
_MOST_BOUNDS = 2**22


@dataclass(eq=False, slots=True)
class Lemma:
    """`tree` refutes any windows within `needs`."""

    needs: Windows
    tree: Tree


@kernel
def store_bounds(needs: Windows, bounds: Ints, watch: Ints, lemma: int) -> None:
    """Write a lemma's bounds, two a job."""
    width = 2 * len(needs.head)
    for slot in range(width):
        bounds[width * lemma + slot] = needs[slot % 2][slot // 2]
    watch[2 * lemma], watch[2 * lemma + 1] = 0, needs.head[0]


@kernel
def find_lemma(windows: Windows, bounds: Ints, watch: Ints, count: int) -> int:
    """Return the latest lemma whose bounds all hold, or -1.

    `watch` has for each the slot and value of the bound that failed last, which mostly fails again.
    """
    width = 2 * len(windows.head)
    now = zeros(width)
    for slot in range(width):
        now[slot] = windows[slot % 2][slot // 2]
    for lemma in range(count - 1, -1, -1):
        if now[watch[2 * lemma]] >= watch[2 * lemma + 1]:
            failed, gap = -1, 0
            for slot in range(width):
                if bounds[width * lemma + slot] - now[slot] > gap:
                    failed, gap = slot, bounds[width * lemma + slot] - now[slot]
            if failed < 0:
                return lemma
            watch[2 * lemma], watch[2 * lemma + 1] = failed, bounds[width * lemma + failed]
    return -1


class Lemmas:
    """The lemmas of one search. When there are too many, all are forgotten."""

    def __init__(self, engine: Engine, jobs: int) -> None:
        self._engine, self._most = engine, max(1, min(_MOST_LEMMAS, _MOST_BOUNDS // jobs))
        self._lemmas: list[Lemma] = []
        self._bounds, self._watch = engine.array([0] * 2 * jobs), engine.array([0, 0])

    def add(self, needs: Windows, tree: Tree) -> Lemma:
        engine, lemmas = self._engine, self._lemmas
        if len(lemmas) == self._most:
            lemmas.clear()
        if 2 * len(lemmas) == len(self._watch):
            self._bounds = engine.array(2 * engine.values(self._bounds))
            self._watch = engine.array(2 * engine.values(self._watch))
        engine(store_bounds)(needs, self._bounds, self._watch, len(lemmas))
        lemmas.append(Lemma(Windows(needs.head.copy(), needs.tail.copy()), tree))
        return lemmas[-1]

    def find(self, windows: Windows) -> Lemma | None:
        index = self._engine(find_lemma)(windows, self._bounds, self._watch, len(self._lemmas))
        return None if index < 0 else self._lemmas[index]


def shared_lemmas(tree: Tree) -> list[Lemma]:
    """Return the lemmas that a tree uses more than once, each after those that it uses."""
    uses: dict[Lemma, int] = {}
    order: list[Lemma] = []
    stack = [(tree, False)]
    while stack:
        item, finished = stack.pop()
        if isinstance(item, tuple):
            stack += [(part, False) for part in item]
        elif isinstance(item, Lemma) and finished:
            order.append(item)
        elif isinstance(item, Lemma):
            uses[item] = uses.get(item, 0) + 1
            stack += [(item, True), (item.tree, False)] if uses[item] == 1 else []
    return [lemma for lemma in order if uses[lemma] > 1]
