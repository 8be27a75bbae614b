"""Choosing the next decision: the literal most active in recent conflicts, as in the best schedule.

A flag is one candidate. A start has a candidate for each of some equal parts of its range, which
stands for the bound in that part that a conflict met last. So no table grows with the numbers.
"""

from __future__ import annotations

from dataclasses import dataclass

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.workspace import Storage, Workspace
from schedproof.fast.learning.system import System
from schedproof.fast.learning.trail import (
    ALWAYS,
    Trail,
    holds,
    level_of,
    literal_of,
    negation,
)

_MOST_PARTS, _MOST_CANDIDATES = 256, 2**20
_LARGEST_BUMP, _RESCALING = 2**50, 2**30
_DECAY = 19  # each conflict counts 1/19 more than the one before
_UNQUEUED, _UNMET = -1, -2


@dataclass(slots=True, kw_only=True)
class Branching(Workspace):
    """A heap of candidates, the most active first.

    Attributes:
        first: Each variable's first candidate, or -1. A part of its range is `grain` wide.
        guide: Each variable's value in the best schedule, as a literal.
        place: Each candidate's place in `heap`, _UNQUEUED while it is decided, or else _UNMET.
        taken: The candidates that left the heap, and `taken_at` the depth at which each did.
        starts: The views that must be fixed in a solution.
    """

    candidates: int
    size: int
    start_count: int
    first: Ints
    grain: Ints
    guide: Ints
    literal: Ints
    activity: Ints
    place: Ints
    heap: Ints
    taken: Ints
    taken_at: Ints
    starts: Ints
    taken_count: int = 0
    bump: int = _LARGEST_BUMP // _RESCALING


def new_branching(storage: Storage, system: System, unit: int) -> Branching:
    timed = (resource for resource in system.resources if not resource.is_implied)
    starts = list(dict.fromkeys(task.start for resource in timed for task in resource.tasks))
    first, grain, flags = [-1] * len(system.names), [2] * len(system.names), len(system.flags)
    for candidate, view in enumerate(system.flags):
        first[view // 2] = candidate
    count, parts = flags, max(1, min(_MOST_PARTS, _MOST_CANDIDATES // max(1, len(starts))))
    for view in starts:
        latest = -system.low[view ^ 1]
        first[view // 2], grain[view // 2] = count, latest // parts + 1
        count += latest // grain[view // 2] + 1
    rest = storage.filled(count - flags)
    return Branching(
        candidates=count,
        size=flags,
        start_count=len(starts),
        first=first,
        grain=grain,
        guide=[level * unit for level in system.low[::2]],
        literal=storage.copy(unit + view for view in system.flags) + rest,
        activity=storage.filled(count),
        place=storage.copy(range(flags)) + storage.filled(count - flags, _UNMET),
        heap=storage.copy(range(flags)) + rest,
        taken=storage.filled(count),
        taken_at=storage.filled(count),
        starts=starts,
    )


@kernel
def _rise(branching: Branching, candidate: int) -> None:
    """Move a candidate up to its place in the heap, adding it if it is not there."""
    heap, activity, hole = branching.heap, branching.activity, branching.place[candidate]
    if hole < 0:
        hole = branching.size
        branching.size += 1
    while hole > 0 and activity[heap[(hole - 1) >> 1]] < activity[candidate]:
        heap[hole] = heap[(hole - 1) >> 1]
        branching.place[heap[hole]], hole = hole, (hole - 1) >> 1
    heap[hole], branching.place[candidate] = candidate, hole


@kernel
def _take_first(branching: Branching, depth: int) -> None:
    heap, activity, taken = branching.heap, branching.activity, branching.heap[0]
    branching.size -= 1
    last, hole, child = heap[branching.size], 0, 1
    while child < branching.size:
        if child + 1 < branching.size and activity[heap[child + 1]] > activity[heap[child]]:
            child += 1
        if activity[heap[child]] <= activity[last]:
            break
        heap[hole] = heap[child]
        branching.place[heap[hole]], hole, child = hole, child, 2 * child + 1
    heap[hole], branching.place[last] = last, hole
    branching.place[taken] = _UNQUEUED
    branching.taken[branching.taken_count], branching.taken_at[branching.taken_count] = taken, depth
    branching.taken_count += 1


@kernel
def restore_candidates(branching: Branching, depth: int) -> None:
    while branching.taken_count > 0 and branching.taken_at[branching.taken_count - 1] > depth:
        branching.taken_count -= 1
        _rise(branching, branching.taken[branching.taken_count])


@kernel
def bump(branching: Branching, trail: Trail, literal: int) -> None:
    """Count a literal's part in a conflict."""
    variable = (literal & trail.mask) >> 1
    candidate = branching.first[variable]
    if candidate < 0:
        return
    if literal & 1:
        literal = negation(trail, literal)
    level, grain = literal >> trail.shift, branching.grain[variable]
    if level >= grain:
        candidate += level // grain
    branching.literal[candidate] = literal
    branching.activity[candidate] += branching.bump
    if branching.place[candidate] != _UNQUEUED:
        _rise(branching, candidate)


@kernel
def decay(branching: Branching) -> None:
    branching.bump += branching.bump // _DECAY
    if branching.bump > _LARGEST_BUMP:
        branching.bump //= _RESCALING
        for candidate in range(branching.candidates):
            branching.activity[candidate] //= _RESCALING


@kernel
def next_decision(branching: Branching, trail: Trail) -> int:
    """Return an open literal, or ALWAYS if the lower bounds are a solution.

    When no candidate is open, the first start that is not yet fixed goes as early as it can.
    """
    while branching.size > 0:
        literal = branching.literal[branching.heap[0]]
        opposite = negation(trail, literal)
        trail.ticks += 8
        if not holds(trail, literal) and not holds(trail, opposite):
            return literal if branching.guide[(literal & trail.mask) >> 1] >= literal else opposite
        _take_first(branching, trail.depth)
    decision, soonest = ALWAYS, 0
    for place in range(branching.start_count):
        view = branching.starts[place]
        time = level_of(trail, view)
        if time + level_of(trail, view ^ 1) < 0 and (decision == ALWAYS or time < soonest):
            decision, soonest = literal_of(trail, view ^ 1, -time), time
    trail.ticks += branching.start_count
    return decision
