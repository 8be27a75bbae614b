"""The nogoods in use: two watched literals each, and forgetting those that have gone idle.

Invariant: while neither of a nogood's first two literals holds, it implies nothing. When it implies
the negation of a literal, that one stands first.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.workspace import Workspace
from schedproof.fast.learning.trail import (
    KINDS,
    LEARNED,
    Trail,
    assign,
    holds,
    negation,
)

# A record. HINT names it in the proof, GLUE counts its depths, and USED is its last conflict.
COUNT, HINT, GLUE, USED, LITERALS = range(5)

# A watch. It is idle while BLOCKER, the negation of another of its literals, holds.
_WATCHED, _NOGOOD, _BLOCKER = range(3)
WATCH = 3

_CONFLICTS_UNUSED = 2000
_TIGHT, _LOOSE = 2, 5  # glue


@dataclass(slots=True, kw_only=True)
class Nogoods(Workspace):
    """View v's watches are in `pool`, from first[v] to past[v], with room until end[v].

    `seen` has each view's literal when its watches were last visited.
    """

    seen: Ints
    first: Ints
    past: Ints
    end: Ints
    pool: Ints = field(default_factory=list)
    records: Ints = field(default_factory=list)
    count: int = 0
    size: int = 0
    room: int = 0
    pool_size: int = 0
    pool_room: int = 0


def new_nogoods(trail: Trail) -> Nogoods:
    views = len(trail.low)
    return Nogoods(seen=trail.low[:], first=[0] * views, past=[0] * views, end=[0] * views)


@kernel
def _watch(nogoods: Nogoods, trail: Trail, literal: int, record: int, other: int) -> None:
    view, pool = literal & trail.mask, nogoods.pool
    at = nogoods.past[view]
    if at == nogoods.end[view]:
        first, moved = nogoods.first[view], nogoods.pool_size
        for offset in range(at - first):
            pool[moved + offset] = pool[first + offset]
        nogoods.pool_size += 2 * (at - first) + 2 * WATCH
        nogoods.first[view], nogoods.end[view], at = moved, nogoods.pool_size, moved + at - first
    pool[at + _WATCHED], pool[at + _NOGOOD] = literal, record
    pool[at + _BLOCKER], nogoods.past[view] = negation(trail, other), at + WATCH


@kernel
def keep_last(nogoods: Nogoods, trail: Trail) -> None:
    """Take in the record that stands at `size`. One of a single literal needs no watch."""
    record, records = nogoods.size, nogoods.records
    nogoods.size += LITERALS + records[record + COUNT]
    if records[record + COUNT] > 1:
        first, second = records[record + LITERALS], records[record + LITERALS + 1]
        _watch(nogoods, trail, first, record, second)
        _watch(nogoods, trail, second, record, first)
        nogoods.count += 1


@kernel
def visit_watches(nogoods: Nogoods, trail: Trail, view: int) -> bool:
    """Apply the nogoods whose watched literal on this view has come to hold. False on conflict."""
    pool, records, low, mask = nogoods.pool, nogoods.records, trail.low, trail.mask
    old, new = nogoods.seen[view], low[view]
    at, past = nogoods.first[view], nogoods.past[view]
    nogoods.seen[view] = new
    trail.ticks += (past - at) // WATCH
    while at < past:
        watched = pool[at + _WATCHED]
        if watched > new or watched <= old or holds(trail, pool[at + _BLOCKER]):
            at += WATCH
            continue
        record = pool[at + _NOGOOD]
        first = record + LITERALS
        if records[first] == watched:
            records[first], records[first + 1] = records[first + 1], watched
        implied = negation(trail, records[first])
        place, last = first + 2, first + records[record + COUNT]
        if not holds(trail, implied):
            while place < last and low[records[place] & mask] >= records[place]:
                place += 1
            trail.ticks += 4 + place - first
            if place < last:
                records[first + 1], records[place] = records[place], watched
                past -= WATCH
                nogoods.past[view] = past
                for word in range(WATCH):
                    pool[at + word] = pool[past + word]
                _watch(nogoods, trail, records[first + 1], record, records[first])
                continue
            if not assign(trail, implied, KINDS * record + LEARNED):
                return False
        pool[at + _BLOCKER] = implied
        at += WATCH
    return True


@kernel
def forget(nogoods: Nogoods, trail: Trail, views: int, conflicts: int) -> None:
    """Drop the loose nogoods that no recent conflict has used, and watch the rest anew.

    The trail must be empty. The proof keeps its own copy of every nogood.
    """
    records, record, past = nogoods.records, 0, nogoods.size
    nogoods.size = nogoods.count = nogoods.pool_size = 0
    for view in range(views):
        nogoods.first[view] = nogoods.past[view] = nogoods.end[view] = 0
    while record < past:
        length, glue = LITERALS + records[record + COUNT], records[record + GLUE]
        patience = _CONFLICTS_UNUSED * (4 if glue <= _LOOSE else 1)
        kept = glue <= _TIGHT or conflicts - records[record + USED] < patience
        for place in range(record + LITERALS, record + length):
            kept = kept and not holds(trail, negation(trail, records[place]))
        if kept:
            for offset in range(length):
                records[nogoods.size + offset] = records[record + offset]
            keep_last(nogoods, trail)
        record += length
    trail.ticks += past + views
