"""Work in windows on a resource: the test behind C(JPPS), and the repaired rule A.

No window holds more work than room exactly if Jackson's pseudo-preemptive schedule meets the
deadlines (Carlier and Pinson, Theorem 2). Rule A replaces their unsound 4.2. Both come from
`fast.resources.adjustments`, and this module gives their findings reasons.
"""

from __future__ import annotations

from schedproof.fast.engine.kernels import kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.fast.learning.propagators import (
    Propagators,
    head_of,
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
    negation,
)
from schedproof.fast.resources.adjustments import energy_rule, no_proposals, proposal
from schedproof.fast.resources.energy import Tasks

_LEAST_SHARE = 16  # a push must take 1/16 of what a start can vary by, so that none creeps


@kernel
def propagate_energy(table: Propagators, trail: Trail, propagator: int) -> bool:
    """Run one pass of rule A on each side, in O(n^2). Return False on a conflict.

    Every task of the resource must be present.
    """
    first, began = table.first[propagator], trail.size
    count = table.first[propagator + 1] - first
    tasks = Tasks(zeros(count), zeros(count), zeros(count), zeros(count))
    for side in range(2):
        for place in range(count):
            tasks.head[place] = head_of(table, trail, first + place, side)
            tasks.tail[place] = head_of(table, trail, first + place, 1 - side)
            tasks.duration[place] = table.duration[first + place]
            tasks.demand[place] = table.demand[first + place]
        found = no_proposals(tasks.head)
        opening, closing = energy_rule(tasks, table.capacity[propagator], False, found)
        trail.ticks += 300 + 4 * count * count
        if opening < closing:
            return _fail(table, trail, propagator, side, opening, closing)
        for place in range(count):
            _, start, opening, closing = proposal(found, place)
            slack = -tasks.tail[place] - tasks.duration[place] - tasks.head[place]
            if _LEAST_SHARE * (start - tasks.head[place]) <= slack:
                continue
            if trail.size < began + MOST_PUSHES and not _push(
                table, trail, propagator, side, first + place, opening, closing, start
            ):
                return False
    return True


@kernel
def _inside(
    table: Propagators, trail: Trail, task: int, side: int, opening: int, closing: int
) -> int:
    """Return the least time that a task spends in a window."""
    duration = table.duration[task]
    after = head_of(table, trail, task, side) + duration - opening
    before = closing + head_of(table, trail, task, 1 - side) + duration
    return max(0, min(closing - opening, duration, after, before))


@kernel
def _fail(
    table: Propagators, trail: Trail, propagator: int, side: int, opening: int, closing: int
) -> bool:
    begin_reason(trail, ENERGY, 2 * table.number[propagator] + side, 0, opening, closing)
    _need_work(table, trail, propagator, side, -1, opening, closing, 0)
    return conclude(trail, negation(trail, ALWAYS))


@kernel
def _push(
    table: Propagators,
    trail: Trail,
    propagator: int,
    side: int,
    task: int,
    opening: int,
    closing: int,
    start: int,
) -> bool:
    """Conclude a start, since any earlier one would put this much of the task in the window."""
    inside, number = closing - start + 1, 2 * table.number[propagator] + side
    begin_reason(trail, ENERGY, number, task - table.first[propagator], opening, closing)
    earliest = opening + inside - table.duration[task]
    add_premise(trail, starts_from(table, trail, task, side, earliest))
    _need_work(table, trail, propagator, side, task, opening, closing, inside * table.demand[task])
    return conclude(trail, starts_from(table, trail, task, side, start))


@kernel
def _need_work(
    table: Propagators,
    trail: Trail,
    propagator: int,
    side: int,
    task: int,
    opening: int,
    closing: int,
    own: int,
) -> None:
    """Add premises for just enough of the other tasks' work to overfill a window beside `own`."""
    first, past = table.first[propagator], table.first[propagator + 1]
    spare = own - table.capacity[propagator] * (closing - opening) - 1
    for other in range(first, past):
        inside = 0 if other == task else _inside(table, trail, other, side, opening, closing)
        table.work[other - first] = inside
        spare += inside * table.demand[other]
    for other in range(past - 1, first - 1, -1):
        inside = table.work[other - first]
        if inside * table.demand[other] <= spare:
            spare -= inside * table.demand[other]
        else:
            earliest = opening + inside - table.duration[other]
            add_premise(trail, starts_from(table, trail, other, side, earliest))
            add_premise(trail, starts_by(table, trail, other, side, closing - inside))
    trail.ticks += 4 * (past - first)
