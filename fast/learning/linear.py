"""A weighted sum that is at most 0."""

from __future__ import annotations

from schedproof.fast.engine.kernels import kernel
from schedproof.fast.learning.propagators import (
    Propagators,
)
from schedproof.fast.learning.trail import (
    LINEAR,
    MOST_PUSHES,
    Trail,
    add_premise,
    begin_reason,
    conclude,
    holds,
    level_of,
    literal_of,
)


@kernel
def propagate_slack(table: Propagators, trail: Trail, propagator: int) -> bool:
    """Cap each term by the slack that the others leave. Return False on a conflict.

    O(n), and O(n) more for each term that it caps.
    """
    first, past = table.first[propagator], table.first[propagator + 1]
    slack = pushes = 0
    for term in range(first, past):
        slack -= table.demand[term] * level_of(trail, table.variable[term])
    trail.ticks += 2 * (past - first)
    for term in range(first, past):
        view = table.variable[term]
        cap = literal_of(trail, view ^ 1, -level_of(trail, view) - slack // table.demand[term])
        if holds(trail, cap):
            continue
        if pushes == MOST_PUSHES:
            table.is_waiting[propagator] = 1
            break
        begin_reason(trail, LINEAR, table.number[propagator], 0, 0, 0)
        for other in range(first, past):
            if other != term:
                add_premise(trail, trail.low[table.variable[other]])
        pushes, trail.ticks = pushes + 1, trail.ticks + past - first
        if not conclude(trail, cap):
            return False
    return True
