"""Polynomials in normal form, and their translation to Z3.

A polynomial maps each monomial, a sorted tuple of symbol numbers, to a coefficient other than 0.
The empty monomial holds the constant.
"""

from __future__ import annotations

from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple, TypeAlias

import z3

from schedproof.model.numbers import Number, simplest
from schedproof.oracles.modelling.z3_tools import Term as Expression

Polynomial: TypeAlias = dict[tuple[int, ...], Number]


class Symbol(NamedTuple):
    """A variable, or an operation that no polynomial expresses. `whole` means an integer."""

    expression: Expression
    whole: bool
    hints: int


def combine(left: Polynomial, right: Polynomial, factor: Number = 1) -> Polynomial:
    """Return left + factor * right."""
    total = dict(left)
    for monomial, coefficient in right.items():
        total[monomial] = simplest(total.get(monomial, 0) + factor * coefficient)
    return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}


def multiply(left: Polynomial, right: Polynomial) -> Polynomial:
    product: Polynomial = {}
    for first, factor in left.items():
        for second, coefficient in right.items():
            monomial = tuple(sorted(first + second))
            product[monomial] = product.get(monomial, 0) + factor * coefficient
    return combine({}, product)


def divide(dividend: Polynomial, divisor: Polynomial) -> Polynomial | None:
    """Return the quotient if it is a polynomial, by long division."""
    leading, quotient = max(divisor, key=_degree_first), {}
    while dividend:
        monomial = max(dividend, key=_degree_first)
        rest = list(monomial)
        for symbol in leading:
            if symbol not in rest:
                return None
            rest.remove(symbol)
        step = {tuple(rest): simplest(Fraction(dividend[monomial], divisor[leading]))}
        quotient.update(step)
        dividend = combine(dividend, multiply(step, divisor), -1)
    return quotient


def content(polynomial: Polynomial) -> Number:
    """Return the divisor that makes the variables' coefficients coprime, and the first positive."""
    varying = [value for monomial, value in sorted(polynomial.items()) if monomial]
    numerator = gcd(*(value.numerator for value in varying))
    size = Fraction(numerator, lcm(*(value.denominator for value in varying)))
    return simplest(size if varying[0] > 0 else -size)


def is_whole(polynomial: Polynomial, symbols: list[Symbol]) -> bool:
    """Say whether the form alone makes the value an integer."""
    return all(
        coefficient.denominator == 1 and all(symbols[symbol].whole for symbol in monomial)
        for monomial, coefficient in polynomial.items()
    )


def translate(polynomial: Polynomial, symbols: list[Symbol], whole: bool) -> Expression:
    """Return the polynomial in Z3's integers if `whole`, and otherwise in its reals."""
    summands = []
    for monomial, coefficient in sorted(polynomial.items()) or [((), 0)]:
        factors = [
            z3.ToReal(symbol.expression) if symbol.whole and not whole else symbol.expression
            for symbol in map(symbols.__getitem__, monomial)
        ]
        if coefficient != 1 or not factors:
            factors.insert(0, (z3.IntVal if whole else z3.RealVal)(str(coefficient)))
        summands.append(_apply(z3.Z3_mk_mul, factors))
    return _apply(z3.Z3_mk_add, summands)


def _degree_first(monomial: tuple[int, ...]) -> tuple[int, tuple[int, ...]]:
    return len(monomial), monomial[::-1]


def _apply(operation: Expression, operands: list[Expression]) -> Expression:
    if len(operands) == 1:
        return operands[0]
    context = z3.main_ctx()
    array = (z3.Ast * len(operands))(*[operand.ast for operand in operands])
    return z3.ArithRef(operation(context.ref(), len(operands), array), context)
