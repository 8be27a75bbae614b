"""One machine: overloads, and the head adjustments of Carlier and Pinson, 4.1."""

from __future__ import annotations

from schedproof.fast.engine.kernels import kernel
from schedproof.fast.learning.propagators import (
    Propagators,
    head_of,
    load_side,
    starts_by,
    starts_from,
)
from schedproof.fast.learning.trail import (
    ALWAYS,
    ENERGY,
    MOST_PUSHES,
    Trail,
    add_premise,
    begin_reason,
    conclude,
    holds,
    negation,
)


@kernel
def propagate_edges(table: Propagators, trail: Trail, propagator: int) -> bool:
    """Find a set of tasks that overfills its window, or that another must follow. O(n^2).

    For each closing time, work[k] is the work that must end by then, among the present tasks from
    the k-th head on. Returns False on a conflict.
    """
    head, closing, member, began = table.head, table.closing, table.member, trail.size
    for side in range(2):
        count, longest = load_side(table, trail, propagator, side), 0
        if count == 0:
            break
        everything = head[0]
        for place in range(count):
            longest = max(longest, table.duration[member[place]])
            present = holds(trail, table.guard[member[place]])
            table.load[place] = table.duration[member[place]] if present else 0
            everything = max(everything, head[place]) + table.load[place]
        for last in range(count):
            limit = closing[last]
            if limit >= everything + longest or table.load[last] == 0:
                continue
            work, finish = 0, head[0]
            for place in range(count - 1, -1, -1):
                work += table.load[place] if closing[place] <= limit else 0
                table.work[place] = work
                if work > 0 and head[place] + work > finish:
                    finish = head[place] + work
                    if finish > limit:
                        return _push(table, trail, propagator, side, count, place, limit, -1)
            trail.ticks += count
            is_tight = finish + longest > limit
            if is_tight and not _follow(table, trail, propagator, side, count, limit, began):
                return False
    return True


@kernel
def _follow(
    table: Propagators, trail: Trail, propagator: int, side: int, count: int, limit: int, began: int
) -> bool:
    """Push each task that does not fit, with the work from some earlier head on, by the limit."""
    head, work, opener = table.head, table.work, 0
    trail.ticks += count
    for place in range(count):
        if work[place] == 0 or trail.size >= began + MOST_PUSHES:
            break
        if head[place] + work[place] >= head[opener] + work[opener]:
            opener = place
        task, finish = table.member[place], head[opener] + work[opener]
        if finish + table.duration[task] <= limit or finish <= head_of(table, trail, task, side):
            continue
        if table.load[place] > 0 and table.closing[place] <= limit:
            continue
        if table.load[place] == 0 and table.closing[place] >= finish + table.duration[task]:
            continue
        if not _push(table, trail, propagator, side, count, opener, limit, place):
            return False
    return True


@kernel
def _push(
    table: Propagators,
    trail: Trail,
    propagator: int,
    side: int,
    count: int,
    opener: int,
    limit: int,
    place: int,
) -> bool:
    """Put a task after the work from `opener` on, or rule it out. With no task, fail.

    The reason has the widest window that is still too short, by 1, for all of them together.
    """
    opening = table.head[opener]
    finish = opening + table.work[opener]
    task = table.member[place if place >= 0 else opener]
    closing = finish - 1 + (table.duration[task] if place >= 0 else 0)
    number = 2 * table.number[propagator] + side
    begin_reason(trail, ENERGY, number, task - table.first[propagator], opening, closing)
    for index in range(opener, count):
        other = table.member[index]
        if table.load[index] > 0 and table.closing[index] <= limit:
            add_premise(trail, starts_from(table, trail, other, side, opening))
            add_premise(trail, starts_by(table, trail, other, side, closing - table.load[index]))
            add_premise(trail, table.guard[other])
    trail.ticks += 2 * count
    if place < 0:
        return conclude(trail, negation(trail, ALWAYS))
    add_premise(trail, starts_from(table, trail, task, side, opening))
    if table.load[place] == 0:
        add_premise(trail, starts_by(table, trail, task, side, finish - 1))
        return conclude(trail, negation(trail, table.guard[task]))
    add_premise(trail, table.guard[task])
    return conclude(trail, starts_from(table, trail, task, side, finish))
