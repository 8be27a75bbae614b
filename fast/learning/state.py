"""All that the search holds, and keeping room for its next step."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.workspace import Storage, Workspace
from schedproof.fast.learning.arcs import RECORD, Arcs, new_arcs
from schedproof.fast.learning.branching import Branching, new_branching
from schedproof.fast.learning.nogoods import WATCH, Nogoods, keep_last, new_nogoods
from schedproof.fast.learning.proof import HINTS, RULE_HINT, Proof, new_proof
from schedproof.fast.learning.propagators import Propagators, new_propagators
from schedproof.fast.learning.system import System
from schedproof.fast.learning.trail import (
    ALWAYS,
    MOST_PUSHES,
    PREMISES,
    RULE_WORDS,
    Trail,
    literal_of,
    new_trail,
)

# Lists of watches double as they move. Were all to be laid out anew, they would need this much.
_POOL_A_NOGOOD = 12 * WATCH


@dataclass(slots=True, kw_only=True)
class Analysis(Workspace):
    """Working space for one conflict. An entry's mark counts only if it equals `stamp`.

    Attributes:
        premises: The literals that explain one entry.
        needed: By entry, the strongest literal that the conflict needs of it, if `is_needed`.
        proved: By entry, the strongest literal known to follow from the nogood, if `is_proved`.
        earlier: The needed entries below the conflict's depth, and `strongest` the last by view.
        steps: The entries whose reasons are the lemma's hints.
        facts: The views whose root facts the lemma uses.
    """

    premises: Ints = field(default_factory=list)
    is_needed: Ints = field(default_factory=list)
    needed: Ints = field(default_factory=list)
    is_proved: Ints = field(default_factory=list)
    proved: Ints = field(default_factory=list)
    is_stuck: Ints = field(default_factory=list)
    is_step: Ints = field(default_factory=list)
    has_depth: Ints = field(default_factory=list)
    earlier: Ints = field(default_factory=list)
    steps: Ints = field(default_factory=list)
    queue: Ints = field(default_factory=list)
    queued_by: Ints = field(default_factory=list)
    strongest: Ints
    facts: Ints
    stamp: int = 0
    earlier_count: int = 0
    step_count: int = 0
    fact_count: int = 0


@dataclass(slots=True, kw_only=True)
class Search(Workspace):
    """The search, which `search.advance` runs for a while at a time.

    Attributes:
        margin: The most entries, or words of reasons, that one run of a propagator adds.
        opened: The views whose given bounds have been pushed along their arcs.
        visited: The entries whose consequences have been drawn. The first `logged` are lemmas.
        ceiling: The literal that the objective beats the best schedule, which the proof assumes.
        assumption: A literal to decide first, or ALWAYS.
        restart_at: The count of conflicts at which to go back to the root.
    """

    trail: Trail
    arcs: Arcs
    nogoods: Nogoods
    propagators: Propagators
    branching: Branching
    analysis: Analysis
    proof: Proof
    views: int
    margin: int
    opened: int = 0
    visited: int = 0
    logged: int = 0
    ceiling: int = ALWAYS
    assumption: int = ALWAYS
    conflicts: int = 0
    restart_at: int = 0
    restarts: int = 0
    forget_at: int = 0


def new_search(storage: Storage, system: System) -> Search:
    trail, views = new_trail(system.low), len(system.low)
    arcs, table = new_arcs(system, trail.unit), new_propagators(system, trail.unit)
    most_woken = max(past - first for first, past in pairwise(arcs.first)) // RECORD
    search = Search(
        trail=trail,
        arcs=arcs,
        nogoods=new_nogoods(trail),
        propagators=table,
        branching=new_branching(storage, system, trail.unit),
        analysis=Analysis(strongest=[-1] * views, facts=[0] * views),
        proof=new_proof(storage, system),
        views=views,
        margin=max(most_woken + 1, (MOST_PUSHES + 1) * (2 * len(table.work) + PREMISES)),
    )
    nogoods = storage.hold(search).nogoods
    make_room(storage, search)
    for number, (_, bounds) in enumerate(system.nogoods):
        make_room(storage, search)
        literals = [literal_of(trail, *bound) for bound in bounds]
        record = storage.copy([len(bounds), HINTS * number + RULE_HINT, 0, 0, *literals])
        nogoods.records[nogoods.size : nogoods.size + len(record)] = record
        keep_last(nogoods, trail)
    return search


@kernel(inline=True)
def has_room(search: Search) -> bool:
    """Tell whether any one step fits: a view's arcs and watches, a propagator, or a lemma."""
    trail, nogoods, proof = search.trail, search.nogoods, search.proof
    entries = trail.size + search.margin + search.views
    return (
        entries + 2 * nogoods.count < trail.room
        and trail.reasons_size + entries < trail.reasons_room
        and nogoods.size + entries < nogoods.room
        and nogoods.pool_size + _POOL_A_NOGOOD * (nogoods.count + 1) < nogoods.pool_room
        and proof.size + 2 * entries < proof.room
        and proof.rule_count + entries < proof.rule_room
        and proof.paths_size + entries < proof.paths_room
        and proof.lemmas + 1 < proof.lemma_room
    )


def make_room(storage: Storage, search: Search) -> None:
    """Lengthen the arrays by half of what `has_room` asks of them, and more."""
    if has_room(search):
        return
    trail, nogoods, proof, analysis = search.trail, search.nogoods, search.proof, search.analysis
    entries = trail.size + search.margin + search.views

    def room(needed: int, *arrays: Ints, width: int = 1) -> int:
        if width * (needed + 1) >= len(arrays[0]):
            for values in arrays:
                storage.extend(values, width * (needed + needed // 2 + 1000))
        return len(arrays[0]) // width - 1

    trail.room = room(
        entries + 2 * nogoods.count,
        *(trail.literal, trail.old, trail.previous, trail.depth_of, trail.reason),
        *(trail.entries_before, trail.reasons_before),
        *(search.arcs.parent, search.arcs.chain, search.arcs.path),
        *(analysis.premises, analysis.is_needed, analysis.needed, analysis.is_proved),
        *(analysis.proved, analysis.is_stuck, analysis.is_step, analysis.has_depth),
        *(analysis.earlier, analysis.steps, analysis.queue, analysis.queued_by),
    )
    trail.reasons_room = room(trail.reasons_size + entries, trail.reasons)
    nogoods.room = room(nogoods.size + entries, nogoods.records)
    nogoods.pool_room = room(nogoods.pool_size + _POOL_A_NOGOOD * (nogoods.count + 1), nogoods.pool)
    proof.room = room(proof.size + 2 * entries, proof.words)
    proof.rule_room = room(proof.rule_count + entries, proof.rules, width=RULE_WORDS)
    proof.paths_room = room(proof.paths_size + entries, proof.paths)
    proof.lemma_room = room(proof.lemmas + 1, proof.first)
