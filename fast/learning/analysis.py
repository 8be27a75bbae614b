"""Learning a nogood from a conflict, at its first unique implication point, with its hints.

Invariant: the needed literals, the root facts and the reasons of the steps taken lead to the
conflict. Applied in the order of the trail, those reasons are therefore the lemma's hints.
"""

from __future__ import annotations

from schedproof.fast.engine.kernels import kernel
from schedproof.fast.learning.branching import bump
from schedproof.fast.learning.explanations import end_lemma, explain, note_fact, write_hint
from schedproof.fast.learning.nogoods import (
    COUNT,
    GLUE,
    HINT,
    LITERALS,
    USED,
)
from schedproof.fast.learning.proof import (
    HINTS,
    LEMMA_HINT,
    write,
)
from schedproof.fast.learning.state import Search
from schedproof.fast.learning.trail import (
    ARC,
    DECISION,
    KINDS,
    first_entry,
    negation,
)

_MOST_STEPS_TO_DROP = 30  # a literal, since each is one more hint to check


@kernel
def learn(search: Search) -> int:
    """Log the lemma of the conflict in hand, and leave it as a record past the last nogood.

    Its first literal is the only one of the conflict's depth, and its second the deepest of the
    rest. Returns that one's depth, or -1 if the lemma is empty. O(the premises of its steps).
    """
    trail, analysis = search.trail, search.analysis
    analysis.stamp += 1
    analysis.earlier_count = analysis.step_count = 0
    literal = trail.failed
    if trail.failure % KINDS == ARC:
        literal = negation(trail, trail.low[(literal & trail.mask) ^ 1])
    count = explain(search, trail.failure, literal, trail.size) + 1
    analysis.premises[count - 1], depth = negation(trail, literal), 0
    for place in range(count):
        entry = first_entry(trail, analysis.premises[place])
        depth = max(depth, trail.depth_of[entry] if entry >= 0 else 0)
    unresolved, entry = _need(search, count, depth), trail.size
    if depth == 0:
        write(search.proof, 0)
        end_lemma(search, trail.failure)
        return -1
    while True:
        entry -= 1
        if analysis.is_needed[entry] != analysis.stamp:
            continue
        if unresolved == 1:
            break
        _take_step(search, entry)
        count = explain(search, trail.reason[entry], analysis.needed[entry], entry)
        unresolved += _need(search, count, depth) - 1
    depth = _write_nogood(search, analysis.needed[entry])
    _write_lemma(search)
    return depth


@kernel
def _need(search: Search, count: int, depth: int) -> int:
    """Mark the entries of the premises. Return how many of the conflict's depth are new."""
    trail, analysis, new = search.trail, search.analysis, 0
    for place in range(count):
        literal = analysis.premises[place]
        entry = first_entry(trail, literal)
        if entry < 0 or trail.depth_of[entry] == 0:
            note_fact(search, literal)
        elif analysis.is_needed[entry] == analysis.stamp:
            analysis.needed[entry] = max(analysis.needed[entry], literal)
        else:
            analysis.is_needed[entry], analysis.needed[entry] = analysis.stamp, literal
            bump(search.branching, trail, literal)
            if trail.depth_of[entry] == depth:
                new += 1
            else:
                analysis.earlier[analysis.earlier_count] = entry
                analysis.earlier_count += 1
    trail.ticks += 4 * count
    return new


@kernel(inline=True)
def _take_step(search: Search, entry: int) -> None:
    analysis = search.analysis
    if analysis.is_step[entry] != analysis.stamp:
        analysis.is_step[entry], analysis.steps[analysis.step_count] = analysis.stamp, entry
        analysis.step_count += 1


@kernel
def _write_nogood(search: Search, first: int) -> int:
    """Keep the strongest needed literal of each view, unless the others imply it."""
    trail, analysis, records = search.trail, search.analysis, search.nogoods.records
    record, count, deepest, glue = search.nogoods.size, 1, 0, 1
    literals, strongest = record + LITERALS, analysis.strongest
    for place in range(analysis.earlier_count):
        entry = analysis.earlier[place]
        view = analysis.needed[entry] & trail.mask
        strongest[view] = max(strongest[view], entry)
        analysis.has_depth[trail.depth_of[entry]] = analysis.stamp
    for place in range(analysis.earlier_count):
        entry = analysis.earlier[place]
        literal, depth = analysis.needed[entry], trail.depth_of[entry]
        view = literal & trail.mask
        if strongest[view] != entry or view == first & trail.mask or _follows(search, entry):
            continue
        records[literals + count] = literal
        if depth > deepest:
            records[literals + count] = records[literals + 1]
            records[literals + 1], deepest = literal, depth
        count += 1
        _bump_premises(search, entry)
    for place in range(literals + 1, literals + count):
        depth = trail.depth_of[strongest[records[place] & trail.mask]]
        glue += analysis.has_depth[depth] == analysis.stamp
        analysis.has_depth[depth] = 0
    for place in range(analysis.earlier_count):
        strongest[analysis.needed[analysis.earlier[place]] & trail.mask] = -1
    records[literals], records[record + COUNT], records[record + GLUE] = first, count, glue
    records[record + HINT] = HINTS * search.proof.lemmas + LEMMA_HINT
    records[record + USED] = search.conflicts
    return deepest


@kernel
def _bump_premises(search: Search, entry: int) -> None:
    """Credit what led to a literal of the nogood. The order behind a bound is what we branch on."""
    trail, analysis = search.trail, search.analysis
    if trail.reason[entry] != DECISION:
        for place in range(explain(search, trail.reason[entry], analysis.needed[entry], entry)):
            literal = analysis.premises[place]
            if literal > trail.given[literal & trail.mask]:
                bump(search.branching, trail, literal)


@kernel
def _follows(search: Search, origin: int) -> bool:
    """Tell whether a few steps derive a needed literal from earlier ones, and if so take them.

    The search is breadth first. An entry is stuck once it is known to rest on anything else.
    """
    trail, analysis, stamp = search.trail, search.analysis, search.analysis.stamp
    queue, size, done = analysis.queue, 1, 0
    if trail.reason[origin] == DECISION:
        return False
    facts, queue[0], analysis.queued_by[0] = analysis.fact_count, origin, -1
    analysis.proved[origin] = analysis.needed[origin]
    while done < size:
        entry = queue[done]
        for place in range(explain(search, trail.reason[entry], analysis.proved[entry], entry)):
            literal = analysis.premises[place]
            kept = analysis.strongest[literal & trail.mask]
            if 0 <= kept < entry and analysis.needed[kept] >= literal:
                continue
            cause = first_entry(trail, literal)
            if cause < 0 or trail.depth_of[cause] == 0:
                note_fact(search, literal)
            elif analysis.is_proved[cause] == stamp and analysis.proved[cause] >= literal:
                continue
            elif (
                trail.reason[cause] == DECISION
                or analysis.has_depth[trail.depth_of[cause]] != stamp
                or analysis.is_stuck[cause] == stamp
                or size > _MOST_STEPS_TO_DROP
            ):
                _give_up(search, done, size, facts)
                return False
            else:
                analysis.is_proved[cause], analysis.proved[cause] = stamp, literal
                queue[size], analysis.queued_by[size] = cause, done
                size += 1
        done += 1
    for place in range(size):
        _take_step(search, queue[place])
    return True


@kernel
def _give_up(search: Search, failed: int, size: int, facts: int) -> None:
    analysis = search.analysis
    while failed >= 0:
        analysis.is_stuck[analysis.queue[failed]] = analysis.stamp
        failed = analysis.queued_by[failed]
    for place in range(size):
        analysis.is_proved[analysis.queue[place]] = 0
    while analysis.fact_count > facts:
        analysis.fact_count -= 1
        search.proof.noted[analysis.facts[analysis.fact_count]] = -1


@kernel
def _write_lemma(search: Search) -> None:
    """Log the new record's literals, and its steps in the order of the trail (by Shell's sort)."""
    trail, proof, records = search.trail, search.proof, search.nogoods.records
    record, steps, count = search.nogoods.size, search.analysis.steps, search.analysis.step_count
    write(proof, records[record + COUNT])
    for place in range(records[record + COUNT]):
        write(proof, records[record + LITERALS + place])
    gap = 1
    while 9 * gap < count:
        gap = 3 * gap + 1
    while gap > 0:
        for place in range(gap, count):
            entry, hole = steps[place], place
            while hole >= gap and steps[hole - gap] < entry:
                steps[hole], hole = steps[hole - gap], hole - gap
            steps[hole] = entry
        gap //= 3
    for place in range(count - 1, -1, -1):
        write_hint(search, trail.reason[steps[place]])
    end_lemma(search, trail.failure)
    trail.ticks += 8 * count
