"""Writing the lemmas that a bound rests on as the certificate `nogoods`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, pairwise
from operator import itemgetter
from typing import TypeAlias

from schedproof.fast.engine.kernels import Engine, Ints
from schedproof.fast.engine.workspace import Storage
from schedproof.fast.learning.proof import Proof, Trimmed, mark_used, write_used
from schedproof.fast.learning.system import Name, System
from schedproof.fast.learning.trail import CYCLE, LINEAR, RULE_WORDS, TIMETABLE
from schedproof.model.numbers import number_to_json

_Rows: TypeAlias = tuple[tuple[int, ...], ...]


def trim(engine: Engine, storage: Storage, system: System, proof: Proof, last: int) -> Trimmed:
    """Find what a lemma rests on. The lemma -1 rests on nothing."""
    zeros = storage.filled
    lemma, arc, rule = zeros(last + 1), zeros(len(system.arcs)), zeros(proof.rule_count)
    trimmed = storage.hold(Trimmed(last=last, lemma=lemma, arc=arc, rule=rule))
    if last >= 0:
        engine(mark_used)(proof, trimmed)
    return trimmed


def certificate_fields(
    engine: Engine, storage: Storage, system: System, proof: Proof, trimmed: Trimmed, shift: int
) -> dict[str, object]:
    """Return the fields but `kind` and `bound` as JSON data, declaring only what is used."""
    used = list(compress(range(len(trimmed.rule)), trimmed.rule))
    rules = [proof.rules[RULE_WORDS * number : RULE_WORDS * (number + 1)] for number in used]
    for kind, first, length, *_ in rules:
        for arc in proof.paths[first : first + length] if kind == CYCLE else ():
            trimmed.arc[arc // 2] = 1
    arcs = list(compress(range(len(trimmed.arc)), trimmed.arc))
    for place, number in enumerate(arcs):
        trimmed.arc[number] = place
    for place, number in enumerate(used, 2 * len(arcs)):
        trimmed.rule[number] = place
    resources: dict[int, int] = {}
    declared = tuple(_rule_names(system, proof, trimmed, rules, resources))
    literals, lemmas, hints = _lemmas(engine, storage, proof, trimmed, 2 * len(arcs) + len(rules))
    variables, flat = dict[int, int](), []
    for literal in literals:
        level, view = divmod(literal, 1 << shift)
        flat += [2 * variables.setdefault(view // 2, len(variables)) + view % 2, level]
    return {
        "variables": tuple(system.names[variable] for variable in variables),
        "literals": tuple(map(number_to_json, flat)),
        "arcs": tuple(system.arcs[number].name for number in arcs),
        "resources": tuple(system.resources[number].name for number in resources),
        "rules": declared,
        "lemmas": lemmas,
        "hints": hints,
    }


def _rule_names(
    system: System, proof: Proof, trimmed: Trimmed, rules: Sequence[Ints], resources: dict[int, int]
) -> Iterator[Name]:
    inequalities = [name for name, _ in system.nogoods] + [name for name, _ in system.inequalities]
    for kind, number, task, opening, closing in rules:
        if kind == LINEAR:
            yield inequalities[number]
        elif kind == CYCLE:
            path = proof.paths[number : number + task]
            yield "cycle", tuple(2 * trimmed.arc[arc // 2] + arc % 2 for arc in path)
        else:
            side = 2 * resources.setdefault(number // 2, len(resources)) + number % 2
            name = system.resources[number // 2].tasks[task].name
            window = number_to_json(opening), number_to_json(closing)
            yield "timetable" if kind == TIMETABLE else "energy", side, name, *window


def _lemmas(
    engine: Engine, storage: Storage, proof: Proof, trimmed: Trimmed, constraints: int
) -> tuple[Iterable[int], _Rows, _Rows]:
    """Return the distinct literals, and each lemma's literals by their numbers, and its hints."""
    count = sum(trimmed.lemma)
    storage.extend(trimmed.literals, trimmed.literal_count)
    storage.extend(trimmed.hints, trimmed.words - trimmed.literal_count)
    storage.extend(trimmed.ends, 2 * count)
    engine(write_used)(proof, trimmed)
    numbers = {literal: place for place, literal in enumerate(dict.fromkeys(trimmed.literals))}
    # Equal numbers become one object, so that each use takes eight bytes.
    shared = [*range(constraints), *range(-count, 0)]
    lemmas = _rows(trimmed.literals, trimmed.ends[::2], numbers)
    return numbers, lemmas, _rows(trimmed.hints, trimmed.ends[1::2], shared)


def _rows(flat: Ints, ends: Ints, table: dict[int, int] | list[int]) -> _Rows:
    return tuple(
        itemgetter(*flat[first:past])(table)
        if past > first + 1
        else tuple(table[k] for k in flat[first:past])
        for first, past in pairwise([0, *ends])
    )
