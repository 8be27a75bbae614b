"""The loop of the search: propagate, learn from a conflict, restart, or decide."""

from __future__ import annotations

from schedproof.fast.engine.kernels import kernel
from schedproof.fast.learning.analysis import learn
from schedproof.fast.learning.arcs import follow_arcs
from schedproof.fast.learning.branching import decay, next_decision, restore_candidates
from schedproof.fast.learning.edge_finding import propagate_edges
from schedproof.fast.learning.energy import propagate_energy
from schedproof.fast.learning.explanations import log_root_entry
from schedproof.fast.learning.linear import propagate_slack
from schedproof.fast.learning.nogoods import (
    LITERALS,
    forget,
    keep_last,
    visit_watches,
)
from schedproof.fast.learning.propagators import BY_EDGE_FINDING, BY_SLACK, BY_TIMETABLE
from schedproof.fast.learning.state import Search, has_room
from schedproof.fast.learning.timetable import propagate_timetable
from schedproof.fast.learning.trail import (
    ALWAYS,
    DECISION,
    KINDS,
    LEARNED,
    assign,
    decide,
    holds,
    negation,
)

PAUSED, SHORT_OF_ROOM, SOLVED, REFUTED, ASSUMPTION_FAILS = range(5)

_FIRST_RESTART, _RESTART_GROWTH = 100, 2  # conflicts
_CONFLICTS_BETWEEN_FORGETTING = 1000
# After k runs of no use, edge finding sits out k / 32 turns, and the dearer energy rule 4 k.
_IDLE_RUNS_A_REST, _RESTS_AN_IDLE_RUN, _LONGEST_REST = 32, 4, 256


@kernel
def advance(search: Search, until: int) -> int:
    """Search until `ticks` reaches a count, or something is found. Where it pauses changes nothing.

    SOLVED leaves a solution in the lower bounds, REFUTED an empty lemma last in the proof, and
    ASSUMPTION_FAILS a root fact against the assumption or the ceiling.
    Invariant: every solution under the ceiling and the decisions lies within the bounds.
    """
    trail = search.trail
    while trail.ticks < until:
        if not has_room(search):
            return SHORT_OF_ROOM
        if trail.depth == 0 and search.logged < trail.size:
            log_root_entry(search, search.logged)
            search.logged += 1
        elif trail.is_failed:
            if not _resolve_conflict(search):
                return REFUTED
        elif search.opened < search.views:
            follow_arcs(search.arcs, trail, search.opened)
            search.opened += 1
        elif search.visited < trail.size:
            _visit_entry(search)
        elif not _run_a_propagator(search):
            outcome = _branch(search)
            if outcome != PAUSED:
                return outcome
    return PAUSED


@kernel(inline=True)
def _visit_entry(search: Search) -> None:
    """Draw the cheap consequences of a view's latest bound, and wake its propagators."""
    trail, table = search.trail, search.propagators
    literal = trail.literal[search.visited]
    view = literal & trail.mask
    search.visited += 1
    if trail.low[view] == literal and follow_arcs(search.arcs, trail, view):
        visit_watches(search.nogoods, trail, view)
        for place in range(table.first_woken[view], table.first_woken[view + 1]):
            table.is_waiting[table.woken[place]] = 1


@kernel
def _run_a_propagator(search: Search) -> bool:
    """Run the first that waits, if any. One that only prunes rests longer after each idle run."""
    trail, table = search.trail, search.propagators
    for propagator in range(table.count):
        if table.is_waiting[propagator] == 0:
            continue
        table.is_waiting[propagator], method, size = 0, table.method[propagator], trail.size
        if method == BY_SLACK:
            propagate_slack(table, trail, propagator)
        elif method == BY_TIMETABLE:
            propagate_timetable(table, trail, propagator)
        elif table.rest[propagator] > 0 and trail.depth > 1:
            table.rest[propagator] -= 1
            continue
        elif method == BY_EDGE_FINDING:
            is_idle = propagate_edges(table, trail, propagator) and trail.size == size
            idle = table.idle[propagator] = table.idle[propagator] + 1 if is_idle else 0
            table.rest[propagator] = min(idle // _IDLE_RUNS_A_REST, _LONGEST_REST)
        else:
            is_idle = propagate_energy(table, trail, propagator)
            idle = table.idle[propagator] = table.idle[propagator] + 1 if is_idle else 0
            table.rest[propagator] = min(idle * _RESTS_AN_IDLE_RUN, _LONGEST_REST)
        if trail.is_failed or trail.size > size:
            return True
    return False


@kernel
def _resolve_conflict(search: Search) -> bool:
    """Learn, go back, and apply the new nogood. Return False if it is empty."""
    trail, record = search.trail, search.nogoods.size
    search.conflicts += 1
    depth = learn(search)
    if depth < 0:
        return False
    trail.is_failed = 0
    _go_back(search, depth)
    keep_last(search.nogoods, trail)
    implied = negation(trail, search.nogoods.records[record + LITERALS])
    assign(trail, implied, KINDS * record + LEARNED)
    decay(search.branching)
    return True


@kernel
def _go_back(search: Search, depth: int) -> None:
    trail = search.trail
    size = trail.entries_before[depth]
    for entry in range(trail.size - 1, size - 1, -1):
        old = trail.old[entry]
        view = old & trail.mask
        trail.low[view] = search.nogoods.seen[view] = old
        trail.latest[view] = trail.previous[entry]
    trail.ticks += 2 * (trail.size - size)
    trail.size = search.visited = size
    trail.depth, trail.reasons_size = depth, trail.reasons_before[depth]
    for propagator in range(search.propagators.count):
        search.propagators.is_waiting[propagator] = 0
    restore_candidates(search.branching, depth)


@kernel
def _branch(search: Search) -> int:
    """At a fixed point: restart if it is time, and else make one more bound hold."""
    trail = search.trail
    if trail.depth > 0 and search.conflicts >= search.restart_at:
        _go_back(search, 0)
    if trail.depth == 0:
        _settle_root(search)
        literal = search.assumption if holds(trail, search.ceiling) else search.ceiling
        if holds(trail, negation(trail, literal)):
            return ASSUMPTION_FAILS
        if not holds(trail, literal):
            if literal == search.ceiling:
                assign(trail, literal, DECISION)
            else:
                decide(trail, literal)
            return PAUSED
    literal = next_decision(search.branching, trail)
    if literal == ALWAYS:
        return SOLVED
    decide(trail, literal)
    return PAUSED


@kernel
def _settle_root(search: Search) -> None:
    """Empty the trail, whose entries are all lemmas by now, and plan the next restart."""
    trail = search.trail
    for entry in range(trail.size):
        trail.latest[trail.literal[entry] & trail.mask] = -1
    trail.size = trail.reasons_size = search.visited = search.logged = 0
    if search.conflicts >= search.restart_at:
        search.restart_at = search.conflicts + _FIRST_RESTART + _RESTART_GROWTH * search.restarts
        search.restarts += 1
    if search.conflicts >= search.forget_at + _CONFLICTS_BETWEEN_FORGETTING:
        forget(search.nogoods, trail, search.views, search.conflicts)
        search.forget_at = search.conflicts
