"""From a reason on the trail to its premises, and to its hint in the proof."""

from __future__ import annotations

from schedproof.fast.engine.kernels import kernel
from schedproof.fast.learning.arcs import GUARD, NUMBER, SOURCE, STEP, TARGET
from schedproof.fast.learning.nogoods import (
    COUNT,
    HINT,
    LITERALS,
    USED,
)
from schedproof.fast.learning.proof import (
    ARC_HINT,
    HINTS,
    ROOT_FACT,
    RULE_HINT,
    close_lemma,
    rule_number,
    write,
)
from schedproof.fast.learning.state import Search
from schedproof.fast.learning.trail import (
    ARC,
    CYCLE,
    DECISION,
    KINDS,
    LEARNED,
    PREMISES,
    RULE,
    SIZE,
    Trail,
    negation,
)


@kernel
def explain(search: Search, reason: int, literal: int, entry: int) -> int:
    """List in `premises` literals that held before an entry and imply this one. Return how many."""
    trail, premises, at = search.trail, search.analysis.premises, reason // KINDS
    if reason % KINDS == ARC:
        records = search.arcs.records
        trail.ticks += 4
        if literal & trail.mask == records[at + TARGET]:
            premises[0], premises[1] = literal - records[at + STEP], records[at + GUARD]
        else:
            _explain_misfit(search, at, entry)
        return 2
    if reason % KINDS == LEARNED:
        records = search.nogoods.records
        records[at + USED], count, first = search.conflicts, records[at + COUNT] - 1, LITERALS + 1
    else:
        records = trail.reasons
        count, first = records[at + SIZE], PREMISES
    for place in range(count):
        premises[place] = records[at + first + place]
    trail.ticks += 2 * count
    return count


@kernel(inline=True)
def _last_before(trail: Trail, view: int, entry: int) -> tuple[int, int]:
    """Return a view's last entry before this one, or -1, and the literal that it then had."""
    last, literal = trail.latest[view], trail.low[view]
    while last >= entry:
        last, literal = trail.previous[last], trail.old[last]
    return last, literal


@kernel
def _explain_misfit(search: Search, arc: int, entry: int) -> None:
    """Give two bounds between which an arc does not fit, with no slack to spare.

    The slack goes to the later of the two. It is never halved: with sums of the data alone, the
    search takes the same course when all times are scaled.
    """
    trail, records, premises = search.trail, search.arcs.records, search.analysis.premises
    rose, source = _last_before(trail, records[arc + SOURCE], entry)
    fell, target = _last_before(trail, records[arc + TARGET] ^ 1, entry)
    slack = target - negation(trail, source + records[arc + STEP])
    premises[0] = source - (slack if rose > fell else 0)
    premises[1] = target - (0 if rose > fell else slack)


@kernel(inline=True)
def note_fact(search: Search, literal: int) -> None:
    """Note that the lemma in hand uses a literal that holds at the root."""
    view, proof, analysis = literal & search.trail.mask, search.proof, search.analysis
    if literal > search.trail.given[view] and proof.noted[view] != proof.lemmas:
        proof.noted[view], analysis.facts[analysis.fact_count] = proof.lemmas, view
        analysis.fact_count += 1


@kernel
def write_hint(search: Search, reason: int) -> None:
    trail, proof, at = search.trail, search.proof, reason // KINDS
    if reason % KINDS == ARC:
        write(proof, HINTS * search.arcs.records[at + NUMBER] + ARC_HINT)
    elif reason % KINDS == LEARNED:
        write(proof, search.nogoods.records[at + HINT])
    else:
        if trail.reasons[at + RULE] == CYCLE:
            trail.reasons[at + RULE + 1] = proof.paths_size
            for place in range(trail.reasons[at + RULE + 2]):
                proof.paths[proof.paths_size] = search.arcs.path[place]
                proof.paths_size += 1
        write(proof, HINTS * rule_number(proof, trail, at) + RULE_HINT)


@kernel
def end_lemma(search: Search, reason: int) -> None:
    """Write the hint that gives the contradiction, and the root facts that were noted."""
    proof, analysis = search.proof, search.analysis
    write_hint(search, reason)
    for place in range(analysis.fact_count):
        write(proof, HINTS * proof.fact[analysis.facts[place]] + ROOT_FACT)
    analysis.fact_count = 0
    close_lemma(proof)


@kernel
def log_root_entry(search: Search, entry: int) -> None:
    """Turn a bound that holds at the root into a lemma of one literal, its negation."""
    trail, proof = search.trail, search.proof
    literal, reason = trail.literal[entry], trail.reason[entry]
    if reason == DECISION:
        trail.given[literal & trail.mask] = literal
        return
    for place in range(explain(search, reason, literal, entry)):
        note_fact(search, search.analysis.premises[place])
    write(proof, 1)
    write(proof, negation(trail, literal))
    end_lemma(search, reason)
    proof.fact[literal & trail.mask] = proof.lemmas - 1
