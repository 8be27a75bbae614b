"""The log of lemmas, and trimming it to those that one of them rests on.

A lemma's record has its number of literals, its literals, and then its hints. A hint is
HINTS * number + its kind. A root fact is an earlier lemma of one literal. The checker applies those
unasked, so such a hint only serves trimming.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.workspace import Storage, Workspace
from schedproof.fast.learning.system import System
from schedproof.fast.learning.trail import (
    LINEAR,
    RULE,
    RULE_WORDS,
    Trail,
)

ARC_HINT, RULE_HINT, LEMMA_HINT, ROOT_FACT = range(4)
HINTS = 4

_RECENT_RULES = 65521  # a prime
_MIX = 8191


@dataclass(slots=True, kw_only=True)
class Proof(Workspace):
    """Lemma k is in `words`, from first[k] to first[k + 1].

    Attributes:
        rules: RULE_WORDS integers a rule. The system's nogoods and inequalities come first.
        recent: A cache of rules by their hash, so that most are written only once.
        paths: The arcs of the cycles. A cycle's rule has its first place here, and its length.
        fact: For each view, the lemma that gives its bound at the root, or -1.
        noted: For each view, the last lemma that has its fact among the hints.
    """

    rules: Ints
    recent: Ints
    fact: Ints
    noted: Ints
    first: Ints
    words: Ints = field(default_factory=list)
    paths: Ints = field(default_factory=list)
    rule_count: int
    lemmas: int = 0
    size: int = 0
    paths_size: int = 0
    rule_room: int = 0
    lemma_room: int = 0
    room: int = 0
    paths_room: int = 0


def new_proof(storage: Storage, system: System) -> Proof:
    count = len(system.nogoods) + len(system.inequalities)
    return Proof(
        rules=[word for number in range(count) for word in (LINEAR, number, 0, 0, 0)],
        rule_count=count,
        recent=storage.filled(_RECENT_RULES, -1),
        fact=[-1] * len(system.low),
        noted=[-1] * len(system.low),
        first=[0],
    )


@kernel(inline=True)
def write(proof: Proof, word: int) -> None:
    proof.words[proof.size] = word
    proof.size += 1


@kernel
def close_lemma(proof: Proof) -> None:
    proof.lemmas += 1
    proof.first[proof.lemmas] = proof.size


@kernel
def rule_number(proof: Proof, trail: Trail, record: int) -> int:
    """Return the number of the rule of a record in the trail's reasons, adding it if need be."""
    rule, key = record + RULE, 0
    if trail.reasons[rule] == LINEAR:
        return trail.reasons[rule + 1]
    for word in range(RULE_WORDS):
        key = (key * _MIX + trail.reasons[rule + word] % _RECENT_RULES) % _RECENT_RULES
    number = proof.recent[key]
    for word in range(RULE_WORDS):
        if number >= 0 and proof.rules[RULE_WORDS * number + word] != trail.reasons[rule + word]:
            number = -1
    if number < 0:
        number = proof.recent[key] = proof.rule_count
        proof.rule_count += 1
        for word in range(RULE_WORDS):
            proof.rules[RULE_WORDS * number + word] = trail.reasons[rule + word]
    return number


@dataclass(slots=True, kw_only=True)
class Trimmed(Workspace):
    """The part of a proof that lemma `last` rests on.

    Attributes:
        lemma: With `arc` and `rule`, 1 for each one that is used, and later its new number.
        words: The size of the records kept, of which `literal_count` are literals.
        literals: With `hints`, those of the lemmas kept, the hints as the checker numbers them.
        ends: Where each lemma's literals end, and then its hints.
    """

    last: int
    lemma: Ints
    arc: Ints
    rule: Ints
    literals: Ints = field(default_factory=list)
    hints: Ints = field(default_factory=list)
    ends: Ints = field(default_factory=list)
    literal_count: int = 0
    words: int = 0


@kernel
def mark_used(proof: Proof, trimmed: Trimmed) -> None:
    """Walk back from the last lemma, in time linear in the lemmas kept."""
    trimmed.lemma[trimmed.last] = 1
    for lemma in range(trimmed.last, -1, -1):
        if trimmed.lemma[lemma] == 0:
            continue
        first, past = proof.first[lemma], proof.first[lemma + 1]
        trimmed.words += past - first
        trimmed.literal_count += proof.words[first]
        for place in range(first + 1 + proof.words[first], past):
            number, kind = proof.words[place] // HINTS, proof.words[place] % HINTS
            if kind == ARC_HINT:
                trimmed.arc[number >> 1] = 1
            elif kind == RULE_HINT:
                trimmed.rule[number] = 1
            else:
                trimmed.lemma[number] = 1


@kernel
def write_used(proof: Proof, trimmed: Trimmed) -> None:
    """Copy out the lemmas kept, given the new numbers of the arcs and rules, in linear time."""
    literals = hints = kept = 0
    for lemma in range(trimmed.last + 1):
        if trimmed.lemma[lemma] == 0:
            continue
        first = proof.first[lemma] + 1
        middle = first + proof.words[first - 1]
        for place in range(first, middle):
            trimmed.literals[literals], literals = proof.words[place], literals + 1
        for place in range(middle, proof.first[lemma + 1]):
            number, kind = proof.words[place] // HINTS, proof.words[place] % HINTS
            if kind == ARC_HINT:
                trimmed.hints[hints] = 2 * trimmed.arc[number >> 1] + (number & 1)
            elif kind != ROOT_FACT:
                trimmed.hints[hints] = (
                    trimmed.rule[number] if kind == RULE_HINT else trimmed.lemma[number]
                )
            hints += kind != ROOT_FACT
        trimmed.ends[2 * kept], trimmed.ends[2 * kept + 1] = literals, hints
        trimmed.lemma[lemma], kept = -1 - kept, kept + 1
