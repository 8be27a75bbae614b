"""Reading a `nogoods` certificate, with every index in range, and saying what it proves."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar, cast

from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.nogoods import replay
from schedproof.checker.nogoods.constraints import Constraints
from schedproof.checker.nogoods.reasons import why_refuted
from schedproof.checker.nogoods.replay import Arc, Literal, Rule, System, Task, Term
from schedproof.checker.nogoods.variables import Variables
from schedproof.checker.reading import fields, malformed, read_extended, read_list, read_number
from schedproof.model.certificate import Certificate
from schedproof.model.numbers import INFINITY, describe
from schedproof.model.operations import Operations

Item = TypeVar("Item")

_FIELDS = "bound", "variables", "literals", "arcs", "resources", "rules", "lemmas", "hints"
_ON_RESOURCES = {"timetable": replay.TIMETABLE, "energy": replay.ENERGY}


def nogoods(operations: Operations, certificate: Certificate) -> Proof:
    """Prove `bound`, by lemmas that leave no schedule below it.

    A lemma costs a copy of the variables' bounds, and each hint the size of what it names.
    """
    _, system, named, hinted = read_nogoods(operations, certificate)
    failed = replay.first_unproved(system, named, hinted)
    if failed == len(named):
        raise RejectionError("open branch", "the lemmas end without a contradiction")
    if failed >= 0:
        raise RejectionError("lemma", f"the hints of lemma {failed} lead to no contradiction")
    return Proof(read_extended(certificate["bound"], "bound"), why_refuted(operations, certificate))


def read_nogoods(
    operations: Operations, certificate: Certificate
) -> tuple[Variables, System, list[list[Literal]], Sequence[Sequence[int]]]:
    """Return the variables, the system that holds in the instance, the lemmas and their hints."""
    stated, declared, literals, arcs, resources, rules, lemmas, hints = fields(
        certificate, *_FIELDS
    )
    bound = read_extended(stated, "bound")
    if bound == -INFINITY:
        raise malformed("bound", "expected a number or inf")
    variables = Variables(operations, bound)
    variables.objective()
    table = _read_literals(literals, _each(declared, "variables", variables.declared))
    reader = _Reader(variables, arcs, resources)
    system = reader.system(_each(rules, "rules", reader.rule))
    rows = _table(lemmas, "lemmas", 0, len(table))
    named = [[table[literal] for literal in row] for row in rows]
    hinted = _table(hints, "hints", -len(named), len(system.arcs) + len(system.rules))
    read_list(hints, "hints", len(named))
    for number, row in enumerate(hinted):
        if row and min(row) < -number:
            raise malformed(f"hints[{number}]", "names a lemma that does not come before it")
    return variables, system, named, hinted


def _each(rows: object, place: str, read: Callable[[Sequence[object]], Item]) -> list[Item]:
    items = []
    for number, row in enumerate(read_list(rows, place)):
        try:
            items.append(read(read_list(row, "entry")))
        except RejectionError as error:
            raise malformed(f"{place}[{number}]", error.detail) from None
    return items


def _table(rows: object, place: str, least: int, past: int) -> Sequence[Sequence[int]]:
    """Read lists of indices. They are long and repeat themselves, so each value is read once."""
    lists = [read_list(row, place) for row in read_list(rows, place)]
    for value in set().union(*lists):
        if not isinstance(value, int) or not least <= value < past:
            expected = f"expected numbers from {least} to {past - 1}"
            raise malformed(place, f"{expected}, found {describe(value)}")
    return cast("Sequence[Sequence[int]]", lists)


def _whole(value: object, place: str) -> int:
    number = value if type(value) is int else read_number(value, place)
    if number.denominator != 1:
        raise malformed(place, f"expected a whole number, found {describe(value)}")
    return int(number)


def _read_literals(pairs: object, views: Sequence[int]) -> list[Literal]:
    flat = tuple(read_list(pairs, "literals"))
    if len(flat) % 2:
        raise malformed("literals", "expected a view and a level for each")
    (named,) = _table((flat[::2],), "literals", 0, 2 * len(views))
    return [
        (views[view // 2] ^ view % 2, _whole(level, "literals"))
        for view, level in zip(named, flat[1::2], strict=True)
    ]


class _Reader:
    """Collects a system. Each arc and each resource is followed by its image in reversed time."""

    def __init__(self, variables: Variables, arcs: object, resources: object) -> None:
        self._variables, self._constraints = variables, Constraints(variables)
        self._arcs: list[Arc] = []
        for source, target, lag, guard, level in _each(arcs, "arcs", self._constraints.arc):
            self._arcs.append((source, target, lag, guard, level))
            self._arcs.append((target ^ 1, source ^ 1, lag, guard, level))
        self._tasks, self._capacity = list[list[Task]](), list[int]()
        self._places: list[dict[int, int]] = []
        for tasks, capacity in _each(resources, "resources", self._constraints.resource):
            self._tasks.append(list(tasks.values()))
            self._tasks.append(
                [(v ^ 1, -offset - p, p, e, g, k) for v, offset, p, e, g, k in tasks.values()]
            )
            self._capacity += capacity, capacity
            self._places.append({operation: place for place, operation in enumerate(tasks)})
        self._terms, self._limit = list[list[Term]](), list[int]()
        self._cycles: list[Sequence[int]] = []

    def rule(self, words: Sequence[object]) -> Rule:
        match words:
            case [str(kind), int(number), name, opening, closing] if kind in _ON_RESOURCES:
                places = self._places[number // 2] if 0 <= number < len(self._tasks) else {}
                task = places.get(self._variables.operation(name))
                if task is None:
                    raise malformed("resource", f"{describe(number)} does not serve {name!r}")
                window = _whole(opening, "opening"), _whole(closing, "closing")
                return _ON_RESOURCES[kind], number, task, *window
            case ["cycle", path]:
                self._cycles += _table((path,), "cycle", 0, len(self._arcs))
                return replay.CYCLE, len(self._cycles) - 1, 0, 0, 0
        terms, limit = self._constraints.inequality(words)
        self._terms.append(terms)
        self._limit.append(limit)
        return replay.LINEAR, len(self._limit) - 1, 0, 0, 0

    def system(self, rules: Sequence[Rule]) -> System:
        return System(
            self._variables.low,
            self._arcs,
            self._terms,
            self._limit,
            self._tasks,
            self._capacity,
            self._cycles,
            rules,
        )
