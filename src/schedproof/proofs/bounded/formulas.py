"""Conditions on symbolic numbers. Asking for the truth of one forks the path.

The connectives never fork, and take plain truth values too. A specification written with them
therefore runs on symbolic numbers to be proved, and on plain ones to confirm a counterexample.
To the type checker a `Formula` passes as a `bool`, as it does to the code under proof.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import reduce
from operator import or_
from typing import cast

import z3

from schedproof.oracles.modelling.z3_tools import Term as Expression


class Logic:
    """The formulas of one exploration. Equal formulas are one object.

    A hint is true of all inputs, such as max(a, b) >= a. It saves Z3 from splitting cases.
    """

    def __init__(self, decide: Callable[[Formula], bool]) -> None:
        self.decide = decide
        self.conjunctions: dict[frozenset[int], Formula] = {}
        self.hints: list[Formula] = []


class Formula:
    """A condition, with its `value` on the current path once that is known.

    `hints` has a bit set for each of the logic's hints that concerns it.
    """

    __slots__ = ("_build", "_expression", "forced", "hints", "logic", "negation", "value")

    def __init__(
        self,
        logic: Logic,
        build: Callable[[], Expression],
        hints: int,
        negation: Formula | None = None,
    ) -> None:
        self.logic, self._build, self.hints = logic, build, hints
        self._expression: Expression = None
        self.value: bool | None = None
        self.forced = False  # whether the last path to ask about it left it no way to be false
        if negation is None:
            negation = Formula(logic, lambda: z3.Not(self.expression), hints, self)
        self.negation: Formula = negation

    @property
    def expression(self) -> Expression:
        if self._expression is None:
            self._expression = self._build()
        return self._expression

    def __bool__(self) -> bool:
        return self.logic.decide(self) if self.value is None else self.value

    def __and__(self, other: bool) -> bool:
        return both(cast("bool", self), other)

    __rand__ = __and__

    # Used as a number, a condition forks and becomes 0 or 1.
    def __index__(self) -> int:
        return int(bool(self))

    def __hash__(self) -> int:
        return int(self)

    def __eq__(self, other: object) -> bool:
        return int(self) == other

    def __lt__(self, other: int) -> bool:
        return int(self) < other

    def __gt__(self, other: int) -> bool:
        return int(self) > other

    def __add__(self, other: int) -> int:
        return int(self) + other

    def __sub__(self, other: int) -> int:
        return int(self) - other

    def __rsub__(self, other: int) -> int:
        return other - int(self)

    def __mul__(self, other: int) -> int:
        return int(self) * other

    __radd__, __rmul__ = __add__, __mul__


def symbolic(condition: object) -> Formula | None:
    """Return a condition as a formula, or None if it is a plain truth value."""
    if isinstance(condition, Formula):
        return condition
    if not isinstance(condition, bool):
        raise TypeError(f"expected a condition, found a {type(condition).__name__}")
    return None


def negate(condition: bool) -> bool:
    formula = symbolic(condition)
    return not condition if formula is None else cast("bool", formula.negation)


def all_of(conditions: Iterable[bool]) -> bool:
    parts: dict[int, Formula] = {}
    for condition in conditions:
        if condition is False:
            return False
        if condition is not True and (formula := symbolic(condition)) is not None:
            parts[id(formula)] = formula
    if len(parts) < 2:
        return cast("bool", next(iter(parts.values()), True))
    members = list(parts.values())
    logic, key = members[0].logic, frozenset(parts)
    if key not in logic.conjunctions:
        hints = reduce(or_, [member.hints for member in members])
        logic.conjunctions[key] = Formula(logic, lambda: _conjunction(members), hints)
    return cast("bool", logic.conjunctions[key])


def any_of(conditions: Iterable[bool]) -> bool:
    return negate(all_of(map(negate, conditions)))


def both(*conditions: bool) -> bool:
    return all_of(conditions)


def either(*conditions: bool) -> bool:
    return any_of(conditions)


def implies(premise: bool, conclusion: bool) -> bool:
    return negate(all_of((premise, negate(conclusion))))


def _conjunction(members: list[Formula]) -> Expression:
    """`z3.And`, without the checks of sorts that make it thirty times slower."""
    context = z3.main_ctx()
    array = (z3.Ast * len(members))(*[member.expression.ast for member in members])
    return z3.BoolRef(z3.Z3_mk_and(context.ref(), len(members), array), context)
