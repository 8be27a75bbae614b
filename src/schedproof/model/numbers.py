"""Exact numbers: reading them, writing them, and the two infinities."""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import SupportsFloat, TypeAlias

from schedproof.model.errors import InputError
from schedproof.model.limits import MAX_DIGITS, MAX_EXPONENT


class Infinity:
    """Plus or minus infinity, which compares with and absorbs exact numbers of any size."""

    __slots__ = ("_sign",)

    def __init__(self, sign: int = 1) -> None:
        self._sign = sign

    def __neg__(self) -> Infinity:
        return Infinity(-self._sign)

    def __add__(self, other: Number) -> Infinity:
        return self

    __radd__ = __sub__ = __add__

    def __rsub__(self, other: Number) -> Infinity:
        return -self

    def __mul__(self, factor: Number) -> Infinity:
        if factor == 0:
            raise ArithmeticError("infinity times zero")
        return self if factor > 0 else -self

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Infinity) and other._sign == self._sign

    def __lt__(self, other: Extended) -> bool:
        return self._sign < (other._sign if isinstance(other, Infinity) else 0)

    def __gt__(self, other: Extended) -> bool:
        return self._sign > (other._sign if isinstance(other, Infinity) else 0)

    def __le__(self, other: Extended) -> bool:
        return not self > other

    def __ge__(self, other: Extended) -> bool:
        return not self < other

    def __hash__(self) -> int:
        return hash(("infinity", self._sign))

    def __str__(self) -> str:
        return "inf" if self._sign > 0 else "-inf"

    def __repr__(self) -> str:
        return "INFINITY" if self._sign > 0 else "-INFINITY"


INFINITY = Infinity()

Number: TypeAlias = int | Fraction
Extended: TypeAlias = int | Fraction | Infinity
NumberLike: TypeAlias = Extended | str | SupportsFloat

_DECIMAL = re.compile(r"[+-]?([0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE]([+-]?[0-9]+))?")
_RATIO = re.compile(r"([+-]?[0-9]+)\s*/\s*([0-9]+)")
_INFINITE = re.compile(r"([+-]?)inf(inity)?", re.IGNORECASE)


def simplest(value: Number) -> Number:
    """Return a whole value as an `int`, and any other as it is."""
    return value.numerator if value.denominator == 1 else value


def ratio(numerator: Number, denominator: Number) -> Number:
    """Divide exactly."""
    return simplest(numerator if denominator == 1 else Fraction(numerator, denominator))


def extended(value: object) -> Extended:
    """Read a number or an infinity. A float means the decimal that it prints as.

    >>> extended(0.1), extended("16/3"), extended("-inf")
    (Fraction(1, 10), Fraction(16, 3), -INFINITY)
    """
    if type(value) is int or isinstance(value, Infinity):
        return value
    if type(value) is Fraction:
        return simplest(value)
    if type(value) is str or type(value) is Decimal:
        return _parse(str(value).strip())
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return ratio(int(value.numerator), int(value.denominator))
    if isinstance(value, str | Decimal | numbers.Real) and not isinstance(value, bool):
        return _parse(str(value).strip())
    raise InputError(f"expected a number, found {describe(value)}")


def exact(value: object) -> Number:
    """Read a finite number."""
    number = extended(value)
    if isinstance(number, Infinity):
        raise InputError(f"expected a finite number, found {number}")
    return number


def _parse(word: str) -> Extended:
    if len(word) > MAX_DIGITS:
        raise InputError(f"a number may have at most {MAX_DIGITS} digits")
    if match := _DECIMAL.fullmatch(word):
        if match[2] and abs(Decimal(match[2])) > MAX_EXPONENT:
            raise InputError(
                f"{describe(word)} is out of range: the limit on an exponent is {MAX_EXPONENT}"
            )
        if not match[2] and len(word) < 99:
            whole, _, part = word.partition(".")
            return ratio(int(whole + part), 10 ** len(part))
        return simplest(Fraction(Decimal(word)))
    if match := _RATIO.fullmatch(word):
        numerator, denominator = (int(Decimal(part)) for part in match.groups())
        if denominator == 0:
            raise InputError(f"{describe(word)} divides by zero")
        return ratio(numerator, denominator)
    if match := _INFINITE.fullmatch(word):
        return -INFINITY if match[1] == "-" else INFINITY
    raise InputError(f"expected a number such as 3, 0.5 or 16/3, found {describe(word)}")


def text(value: Extended) -> str:
    """Write a number in full. `str` would refuse one of more than 4300 digits."""
    if type(value) is int and value.bit_length() < 2000:
        return str(value)
    if isinstance(value, Infinity):
        return str(value)
    if value.denominator != 1:
        return f"{text(value.numerator)}/{text(value.denominator)}"
    return f"{Decimal(value.numerator):f}"


def long_repr(value: object) -> str:
    """Return `repr(value)`, also for numbers too long for it and for plain tuples of them."""
    if type(value) is tuple:
        return f"({', '.join(map(long_repr, value))}{',' * (len(value) == 1)})"
    if isinstance(value, Fraction):
        return f"Fraction({text(value.numerator)}, {text(value.denominator)})"
    return text(value) if type(value) is int else repr(value)


def fields_repr(value: object, names: Iterable[str]) -> str:
    """Return what a dataclass would, by `long_repr`."""
    listed = ", ".join(f"{name}={long_repr(getattr(value, name))}" for name in names)
    return f"{type(value).__name__}({listed})"


def number_to_json(value: Extended) -> int | str:
    """Return an integer where JSON readers take one, and otherwise a string such as "16/3"."""
    if type(value) is int and value.bit_length() < 14_000:
        return value
    if isinstance(value, Infinity) or value.denominator != 1:
        return text(value)
    return value.numerator if value.numerator.bit_length() < 14_000 else text(value)


def describe(value: object) -> str:
    """Show any value in an error message, briefly and on one line."""
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if (
        isinstance(value, int | Fraction)
        and max(map(int.bit_length, value.as_integer_ratio())) > 4 * MAX_DIGITS
    ):
        return "a very long number"
    if isinstance(value, int | Fraction | Infinity):
        shown = text(value)
    elif isinstance(value, str):
        shown = repr(value[:100])
    elif isinstance(value, float | Decimal):
        shown = str(value)
    else:
        return "a list" if isinstance(value, list | tuple) else f"a {type(value).__name__}"
    return shown if len(shown) <= 60 else shown[:57] + "..."
