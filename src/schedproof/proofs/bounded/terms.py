"""Symbolic numbers, which Python code can use as it uses `int` and `Fraction`.

A `Term` is no subclass of `int`, so nothing can read a concrete value from it unnoticed. Equal
polynomials are one object, and each remembers its results, so running a path again costs little.
To the type checker a term passes as a number, as it does to the code under proof.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from math import floor, lcm
from operator import or_
from typing import TypeAlias, TypeVar, cast

import z3

from schedproof.model.numbers import Number
from schedproof.oracles.modelling.z3_tools import Term as Expression
from schedproof.proofs.bounded import algebra
from schedproof.proofs.bounded.algebra import Polynomial, Symbol
from schedproof.proofs.bounded.formulas import Formula, Logic, all_of, negate, symbolic

Value: TypeAlias = "Term | Number"
Numeric = TypeVar("Numeric", int, Number)


class Space(Logic):
    """The terms of one exploration.

    Where it is `real`, Z3 has no integers. A floor is then any number, which only adds paths.
    """

    def __init__(
        self, decide: Callable[[Formula], bool], pin: Callable[[Term], int], real: bool
    ) -> None:
        super().__init__(decide)
        self.pin, self.real = pin, real
        self.symbols: list[Symbol] = []
        self.named: dict[object, Term] = {}
        self._terms: dict[object, Term] = {}
        self._atoms: dict[object, Formula] = {}

    def symbol(
        self, name: object, whole: bool, build: Callable[[], Expression], hints: int = 0
    ) -> Term:
        if name not in self.named:
            self.symbols.append(Symbol(build(), whole, hints))
            self.named[name] = cast("Term", self.term({(len(self.symbols) - 1,): 1}))
        return self.named[name]

    def hints_of(self, *values: Value) -> int:
        monomials = (monomial for value in values for monomial in _polynomial(value))
        return reduce(or_, (self.symbols[k].hints for monomial in monomials for k in monomial), 0)

    def term(self, polynomial: Polynomial) -> Value:
        if not any(polynomial):
            return polynomial.get((), 0)
        key = frozenset(polynomial.items())
        if key not in self._terms:
            self._terms[key] = Term(self, polynomial)
        return self._terms[key]

    def translate(self, value: Value, whole: bool) -> Expression:
        return algebra.translate(_polynomial(value), self.symbols, whole)

    def compare(self, polynomial: Polynomial, relation: Callable[[Number, Number], bool]) -> bool:
        """Return `polynomial <= 0`, `>= 0` or `== 0`, as the variable part against a limit."""
        if not any(polynomial):
            return relation(polynomial.get((), 0), 0)
        divisor = algebra.content(polynomial)
        form = algebra.combine({}, polynomial, Fraction(1, divisor))
        limit = -form.pop((), 0)
        if divisor < 0 and relation is not operator.eq:
            relation = operator.le if relation is operator.ge else operator.ge
        whole = algebra.is_whole(form, self.symbols)
        if whole and relation is operator.ge:
            return negate(self._atom(form, operator.le, -floor(-limit) - 1, whole))
        if whole and relation is operator.eq and limit.denominator != 1:
            return False
        return self._atom(form, relation, floor(limit) if whole else limit, whole)

    def _atom(
        self, form: Polynomial, relation: Callable[..., bool], limit: Number, whole: bool
    ) -> bool:
        key = frozenset(form.items()), relation, limit
        if key not in self._atoms:
            sides = self.term(form), limit
            self._atoms[key] = Formula(
                self,
                lambda: relation(*(self.translate(side, whole) for side in sides)),
                self.hints_of(*sides),
            )
        return cast("bool", self._atoms[key])


def _polynomial(value: Value) -> Polynomial:
    return value.polynomial if isinstance(value, Term) else {(): value} if value else {}


def _key(value: Value) -> object:
    return value.key if isinstance(value, Term) else value


def is_whole(value: Value) -> bool:
    return value.whole if isinstance(value, Term) else value.denominator == 1


Result = TypeVar("Result")


def _remembered(compute: Callable[[Term, Value], Result]) -> Callable[[Term, object], Result]:
    """Make an operator that takes exact numbers only, and works out each result once."""

    def method(self: Term, other: object) -> Result:
        if type(other) is Term:
            key: object = compute, other.key
        elif isinstance(other, int | Fraction):
            key = compute, other
        else:
            return cast("Result", NotImplemented)
        result = self.results.get(key)
        if result is None:
            result = self.results[key] = compute(self, other)
        return cast("Result", result)

    return method


def _sum(sign: int, other_sign: int) -> Callable[[Term, object], Value]:
    def compute(term: Term, other: Value) -> Value:
        own = algebra.combine({}, term.polynomial, sign)
        return term.space.term(algebra.combine(own, _polynomial(other), other_sign))

    return _remembered(compute)


def _comparison(
    relation: Callable[[Number, Number], bool], holds: bool
) -> Callable[[Term, object], bool]:
    def compute(term: Term, other: Value) -> bool:
        difference = algebra.combine(term.polynomial, _polynomial(other), -1)
        condition = term.space.compare(difference, relation)
        return condition if holds else negate(condition)

    return _remembered(compute)


def _product(term: Term, other: Value) -> Value:
    return term.space.term(algebra.multiply(term.polynomial, _polynomial(other)))


class Term:
    """A number that depends on the inputs: a polynomial in the symbols of its space."""

    __slots__ = ("key", "polynomial", "results", "space", "whole")

    def __init__(self, space: Space, polynomial: Polynomial) -> None:
        self.space, self.polynomial, self.key = space, polynomial, object()
        self.whole = algebra.is_whole(polynomial, space.symbols)
        self.results: dict[object, object] = {}

    __add__ = __radd__ = _sum(1, 1)
    __sub__, __rsub__ = _sum(1, -1), _sum(-1, 1)
    __mul__ = __rmul__ = _remembered(_product)
    __le__, __gt__ = _comparison(operator.le, True), _comparison(operator.le, False)
    __ge__, __lt__ = _comparison(operator.ge, True), _comparison(operator.ge, False)
    __eq__, __ne__ = _comparison(operator.eq, True), _comparison(operator.eq, False)

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __neg__(self) -> Value:
        return self * -1

    def __abs__(self) -> Number:
        return select(self >= 0, cast("Number", self), cast("Number", -self))

    def __pow__(self, exponent: int) -> Value:
        if exponent < 0:
            return NotImplemented
        return self * self ** (exponent - 1) if exponent else 1

    def __truediv__(self, other: Value) -> Value:
        return _quotient(self.space, self, other)

    def __rtruediv__(self, other: Value) -> Value:
        return _quotient(self.space, other, self)

    def __floordiv__(self, other: Value) -> Value:
        return _floor_quotient(self.space, self, other)

    def __rfloordiv__(self, other: Value) -> Value:
        return _floor_quotient(self.space, other, self)

    def __mod__(self, other: Value) -> Value:
        return self - self // other * other

    def __rmod__(self, other: Value) -> Value:
        return other - other // self * self

    def __divmod__(self, other: Value) -> tuple[Value, Value]:
        return self // other, self % other

    def __rshift__(self, bits: int) -> Value:
        return self // (1 << bits)

    def __rlshift__(self, other: int) -> int:
        return other << self.__index__()

    def __floor__(self) -> Value:
        if self.whole:
            return self
        space, factor = self.space, self._common_denominator
        if is_whole(multiple := self * factor):
            return multiple // factor
        if space.real:
            name = f"floor{len(space.symbols)}"
            return space.symbol(("floor", self.key), False, lambda: z3.Real(name))
        return space.symbol(
            ("floor", self.key),
            True,
            lambda: z3.ToInt(space.translate(self, False)),
            space.hints_of(self),
        )

    def __ceil__(self) -> Value:
        return -floor(-self)

    def __index__(self) -> int:
        """Fork once for each value. The step limit ends this if there is no end to them."""
        return self.space.pin(self)

    def __hash__(self) -> int:
        return hash(self.__index__())

    @property
    def denominator(self) -> int:
        """Fork once for each remainder that decides it."""
        factor = self._common_denominator
        if not is_whole(multiple := self * factor):
            raise TypeError("a real number has no denominator")
        constant = self.polynomial.get((), 0)
        if is_whole(self - constant):
            return constant.denominator
        return Fraction(operator.index(cast("int", multiple % factor)), factor).denominator

    @property
    def _common_denominator(self) -> int:
        return lcm(*(part.denominator for part in self.polynomial.values()))

    @property
    def numerator(self) -> Value:
        return self if self.whole else floor(self * self.denominator)

    def bit_length(self) -> int:
        """Any integer. Code asks for this only to refuse huge numbers, so both sides are tried."""
        name = f"bits{len(self.space.symbols)}"
        return cast("int", self.space.symbol(("bits", self.key), True, lambda: z3.Int(name)))

    def __repr__(self) -> str:
        return "a symbolic number"


def _quotient(space: Space, dividend: Value, divisor: Value) -> Value:
    if divisor == 0:
        raise ZeroDivisionError("division by zero")
    exact = algebra.divide(_polynomial(dividend), _polynomial(divisor))
    if exact is not None:
        return space.term(exact)
    return space.symbol(
        ("/", _key(dividend), _key(divisor)),
        False,
        lambda: space.translate(dividend, False) / space.translate(divisor, False),
    )


def _floor_quotient(space: Space, dividend: Value, divisor: Value) -> Value:
    """Z3's integer division rounds as Python's does only when the divisor is positive."""
    exact = _quotient(space, dividend, divisor)
    if is_whole(exact) or not (is_whole(dividend) and is_whole(divisor)):
        return floor(exact)
    top, bottom = (dividend, divisor) if divisor > 0 else (-dividend, -divisor)
    return space.symbol(
        ("//", _key(top), _key(bottom)),
        True,
        lambda: space.translate(top, True) / space.translate(bottom, True),
        space.hints_of(top, bottom),
    )


def select(condition: bool, if_true: Numeric, if_false: Numeric) -> Numeric:
    """Return `if_true if condition else if_false` as one term, without forking."""
    formula = symbolic(condition)
    if formula is None:
        return if_true if condition else if_false
    name, space = (id(formula), _key(if_true), _key(if_false)), cast("Space", formula.logic)
    if name[1] == name[2]:
        return if_true
    if name not in space.named:
        _define(space, name, formula, if_true, if_false)
    return cast("Numeric", space.named[name])


def _define(space: Space, name: object, test: Formula, taken: Number, skipped: Number) -> None:
    whole, hints = is_whole(taken) and is_whole(skipped), space.hints_of(taken, skipped)
    is_maximum = id(test) in map(id, (taken >= skipped, taken > skipped))
    is_minimum = id(test) in map(id, (taken <= skipped, taken < skipped))
    expression = z3.If(
        test.expression, *(space.translate(side, whole) for side in (taken, skipped))
    )
    hints |= test.hints | (is_maximum or is_minimum) << len(space.hints)
    chosen = space.symbol(name, whole, lambda: expression, hints)
    if is_maximum or is_minimum:
        sign = 1 if is_maximum else -1
        beyond = all_of((chosen - side) * sign >= 0 for side in (taken, skipped))
        space.hints.append(cast("Formula", beyond))


def larger(first: Numeric, second: Numeric) -> Numeric:
    return select(first >= second, first, second)


def smaller(first: Numeric, second: Numeric) -> Numeric:
    return select(first <= second, first, second)
