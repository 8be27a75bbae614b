"""Reading a `nogoods` certificate, with every index in range, and saying what it proves."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar, cast

from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.nogoods import replay
from schedproof.checker.nogoods.constraints import Constraints
from schedproof.checker.nogoods.facts import Facts, unit_of
from schedproof.checker.nogoods.implied import NOT_IMPLIED, REFUTED, Grounds, first_fault
from schedproof.checker.nogoods.ranges import Bound, horizon_of, ranges
from schedproof.checker.nogoods.reasons import why_refuted
from schedproof.checker.nogoods.replay import Arc, Literal, Rule, System, Task, Term
from schedproof.checker.nogoods.variables import Variables
from schedproof.checker.reading import fields, malformed, read_extended, read_list, read_number
from schedproof.model.certificate import Certificate
from schedproof.model.columns import Column
from schedproof.model.numbers import INFINITY, Infinity, describe
from schedproof.model.operations import Operations

Item = TypeVar("Item")

_FIELDS = "bound", "variables", "literals", "arcs", "resources", "rules", "lemmas", "hints"
_ON_RESOURCES = {"timetable": replay.TIMETABLE, "energy": replay.ENERGY}


class Refutation(NamedTuple):
    """A certificate as the arguments of `first_fault`."""

    facts: Facts
    bound: Bound
    grounds: Grounds
    system: System
    lemmas: Sequence[Sequence[Literal]]
    hints: Sequence[Sequence[int]]


def nogoods(operations: Operations, certificate: Certificate) -> Proof:
    """Prove `bound`, by lemmas that leave no schedule below it.

    A lemma costs a copy of the variables' bounds, and each hint the size of what it names.
    """
    _, refutation = read_nogoods(operations, certificate)
    failed = first_fault(*refutation)
    if failed == NOT_IMPLIED:
        raise RejectionError("translation", "a constraint does not follow from the instance")
    if failed == len(refutation.lemmas):
        raise RejectionError("open branch", "the lemmas end without a contradiction")
    if failed != REFUTED:
        raise RejectionError("lemma", f"the hints of lemma {failed} lead to no contradiction")
    return Proof(read_extended(certificate["bound"], "bound"), why_refuted(operations, certificate))


def read_nogoods(operations: Operations, certificate: Certificate) -> tuple[Variables, Refutation]:
    stated, declared, literals, arcs, resources, rules, lemmas, hints = fields(
        certificate, *_FIELDS
    )
    value = read_extended(stated, "bound")
    if value == -INFINITY:
        raise malformed("bound", "expected a number or inf")
    bound = (
        Bound(False, 0) if isinstance(value, Infinity) else Bound(True, value * unit_of(operations))
    )
    variables = Variables(operations)
    table = _read_literals(literals, _each(declared, "variables", variables.declared))
    reader = _Reader(variables, arcs, resources)
    system = reader.system(bound, _each(rules, "rules", reader.rule))
    rows = _table(lemmas, "lemmas", 0, len(table))
    named = [[table[literal] for literal in row] for row in rows]
    hinted = _table(hints, "hints", -len(named), len(system.arcs) + len(system.rules))
    read_list(hints, "hints", len(named))
    for number, row in enumerate(hinted):
        if row and min(row) < -number:
            raise malformed(f"hints[{number}]", "names a lemma that does not come before it")
    grounds = Grounds(variables.meanings, reader.precedences, reader.reasons)
    return variables, Refutation(variables.facts, bound, grounds, system, named, hinted)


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
    lists = [row if type(row) is tuple else read_list(row, place) for row in read_list(rows, place)]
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
        (views[view // 2] ^ view % 2, level if type(level) is int else _whole(level, "literals"))
        for view, level in zip(named, flat[1::2], strict=True)
    ]


class _Reader:
    """Collects a system. Each arc and each resource is followed by its image in reversed time."""

    def __init__(self, variables: Variables, arcs: object, resources: object) -> None:
        self._variables, self._constraints = variables, Constraints(variables)
        self._arcs, self.precedences = list[Arc](), list[int]()
        for arc, precedence in _each(arcs, "arcs", self._constraints.arc):
            source, target, lag, guard, level = arc
            self._arcs += arc, (target ^ 1, source ^ 1, lag, guard, level)
            self.precedences.append(precedence)
        self._tasks, self._capacity = list[list[Task]](), list[int]()
        self._places, self.reasons = list[dict[int, int]](), list[tuple[int, Column]]()
        for tasks, capacity, reason, pool in _each(
            resources, "resources", self._constraints.resource
        ):
            self.reasons.append((reason, pool))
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

    def system(self, bound: Bound, rules: Sequence[Rule]) -> System:
        facts = self._variables.facts
        return System(
            ranges(facts, bound, horizon_of(facts), self._variables.meanings),
            self._arcs,
            self._terms,
            self._limit,
            self._tasks,
            self._capacity,
            self._cycles,
            rules,
        )
