"""Writing the lemmas that a bound rests on as the certificate `nogoods`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import compress

from schedproof.fast.engine.kernels import Engine, Ints
from schedproof.fast.engine.workspace import Storage
from schedproof.fast.learning.proof import Proof, Trimmed, mark_used, write_used
from schedproof.fast.learning.system import Name, System
from schedproof.fast.learning.trail import CYCLE, LINEAR, RULE_WORDS, TIMETABLE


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
    """Return every field but `kind` and `bound`, declaring only what the lemmas use."""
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
    declared = list(_rule_names(system, proof, trimmed, rules, resources))
    storage.extend(trimmed.output, trimmed.words)
    engine(write_used)(proof, trimmed)
    literals, lemmas, hints = _lemmas(trimmed, 2 * len(arcs) + len(rules))
    variables, flat = dict[int, int](), []
    for literal in literals:
        level, view = divmod(literal, 1 << shift)
        flat += [2 * variables.setdefault(view // 2, len(variables)) + view % 2, level]
    return {
        "variables": [system.names[variable] for variable in variables],
        "literals": flat,
        "arcs": [system.arcs[number].name for number in arcs],
        "resources": [system.resources[number].name for number in resources],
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
            yield "cycle", [2 * trimmed.arc[arc // 2] + arc % 2 for arc in path]
        else:
            side = 2 * resources.setdefault(number // 2, len(resources)) + number % 2
            name = system.resources[number // 2].tasks[task].name
            yield "timetable" if kind == TIMETABLE else "energy", side, name, opening, closing


class _Numbering(dict[int, int]):
    def __missing__(self, key: int) -> int:
        number = self[key] = len(self)
        return number


def _lemmas(
    trimmed: Trimmed, constraints: int
) -> tuple[dict[int, int], list[tuple[int, ...]], list[tuple[int, ...]]]:
    """Return the literals by number, and each lemma's literals and hints.

    Equal numbers are one object, so that each use takes eight bytes.
    """
    literals, lemmas, hints = _Numbering(), [], []
    shared = [*range(constraints), *range(-trimmed.last - 1, 0)]
    output, at = trimmed.output, 0
    while at < trimmed.words:
        middle = at + 2 + output[at]
        end = middle + output[at + 1]
        lemmas.append(tuple(map(literals.__getitem__, output[at + 2 : middle])))
        hints.append(tuple(map(shared.__getitem__, output[middle:end])))
        at = end
    return literals, lemmas, hints
