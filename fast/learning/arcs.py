"""Pushing bounds along arcs, and cutting short a cycle that would creep."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import accumulate, chain

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.workspace import Workspace
from schedproof.fast.learning.system import System
from schedproof.fast.learning.trail import (
    ALWAYS,
    ARC,
    CYCLE,
    KINDS,
    Trail,
    add_premise,
    assign,
    begin_reason,
    conclude,
    holds,
    negation,
)

# A record for each view that wakes an arc. The arc implies the literal low[SOURCE] + STEP.
# NUMBER counts the arcs, each followed by its image in reversed time.
SOURCE, TARGET, STEP, GUARD, NUMBER = range(5)
RECORD = 5

_PUSHES_BETWEEN_LOOKS = 16


@dataclass(slots=True, kw_only=True)
class Arcs(Workspace):
    """View v wakes the records from first[v] to first[v + 1].

    Attributes:
        parent: For an entry that an arc pushed, its source's entry, and `chain` counts such steps.
        path: The numbers of the arcs of the last cycle found.
    """

    first: Ints
    records: Ints
    parent: Ints = field(default_factory=list)
    chain: Ints = field(default_factory=list)
    path: Ints = field(default_factory=list)


def new_arcs(system: System, unit: int) -> Arcs:
    woken: list[list[int]] = [[] for _ in system.low]
    for number, (_, source, target, lag, (flag, level)) in enumerate(system.arcs):
        guard = level * unit + flag
        forwards = source, target, lag * unit + target - source, guard, 2 * number
        start, end = target ^ 1, source ^ 1
        backwards = start, end, lag * unit + end - start, guard, 2 * number + 1
        woken[source] += forwards
        woken[start] += backwards
        if guard != ALWAYS:
            woken[flag] += forwards + backwards
    first = list(accumulate(map(len, woken), initial=0))
    return Arcs(first=first, records=list(chain.from_iterable(woken)))


@kernel
def follow_arcs(arcs: Arcs, trail: Trail, view: int) -> bool:
    """Apply the arcs that a view wakes. Return False on a conflict. O(1) an arc, amortised."""
    records, low, mask = arcs.records, trail.low, trail.mask
    first, past = arcs.first[view], arcs.first[view + 1]
    trail.ticks += 2 + (past - first) // RECORD
    for at in range(first, past, RECORD):
        source = records[at + SOURCE]
        pushed = low[source] + records[at + STEP]
        if pushed <= low[records[at + TARGET]]:
            continue
        guard = records[at + GUARD]
        if low[guard & mask] < guard:
            if holds(trail, negation(trail, pushed)):
                assign(trail, negation(trail, guard), KINDS * at + ARC)
            continue
        parent, entry = trail.latest[source], trail.size
        if not assign(trail, pushed, KINDS * at + ARC):
            return False
        length = arcs.chain[parent] + 1 if _was_pushed(arcs, trail, parent) else 1
        arcs.parent[entry], arcs.chain[entry] = parent, length
        if length % _PUSHES_BETWEEN_LOOKS == 0 and _closes_cycle(arcs, trail, entry):
            return False
    return True


@kernel(inline=True)
def _was_pushed(arcs: Arcs, trail: Trail, entry: int) -> bool:
    """Tell whether an arc raised its target in this entry, since the last decision."""
    if entry < 0 or trail.reason[entry] % KINDS != ARC or trail.depth_of[entry] != trail.depth:
        return False
    return arcs.records[trail.reason[entry] // KINDS + TARGET] == trail.literal[entry] & trail.mask


@kernel
def _closes_cycle(arcs: Arcs, trail: Trail, entry: int) -> bool:
    """Fail on the guards of a chain of pushes that led from a view back to itself.

    Its lag is positive, as the view rose. Left alone, it would go round until a window closes.
    """
    view, count, walker = trail.literal[entry] & trail.mask, 0, entry
    while _was_pushed(arcs, trail, walker):
        count += 1
        if arcs.records[trail.reason[walker] // KINDS + SOURCE] == view:
            begin_reason(trail, CYCLE, 0, count, 0, 0)
            for place in range(count - 1, -1, -1):
                at = trail.reason[entry] // KINDS
                arcs.path[place], entry = arcs.records[at + NUMBER], arcs.parent[entry]
                add_premise(trail, arcs.records[at + GUARD])
            return not conclude(trail, negation(trail, ALWAYS))
        walker = arcs.parent[walker]
    return False
