"""What the code under proof gets in place of the functions that cannot take a symbolic number.

Each behaves as its original does on plain values.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from fractions import Fraction
from functools import reduce
from math import floor
from typing import TypeAlias, cast

from schedproof.model.numbers import Number
from schedproof.proofs.bounded.formulas import any_of
from schedproof.proofs.bounded.terms import Term, larger, smaller

Adapter: TypeAlias = Callable[[Callable[..., object]], Callable[..., object]]

_NUMBERS = frozenset({Term, int, Fraction})


def _extreme(
    original: Callable[..., object], merged: Callable[[Number, Number], Number]
) -> Callable[..., object]:
    """`min` or `max` as one term, which spares a fork for each comparison."""

    def extreme(*arguments: object, **options: object) -> object:
        values = arguments if len(arguments) > 1 else tuple(cast("Iterable[object]", arguments[0]))
        kinds = set(map(type, values))
        if Term in kinds and kinds <= _NUMBERS and "key" not in options:
            return reduce(merged, cast("tuple[Number, ...]", values))
        return original(values, **options)

    return extreme


def _any(values: Iterable[object]) -> bool:
    if isinstance(values, tuple | list) and set(map(type, values)) <= _NUMBERS:
        return any_of(value != 0 for value in values)
    return any(values)


class _IntegerType(type):
    def __instancecheck__(cls, value: object) -> bool:
        return value.whole if isinstance(value, Term) else isinstance(value, int)

    def __call__(cls, *arguments: object) -> object:
        if len(arguments) == 1 and isinstance(value := arguments[0], Term):
            return value if value.whole else floor(value) if value >= 0 else -floor(-value)
        return cast("Callable[..., int]", int)(*arguments)


class _FractionType(type):
    def __instancecheck__(cls, value: object) -> bool:
        return not value.whole if isinstance(value, Term) else isinstance(value, Fraction)

    def __call__(cls, numerator: Number = 0, denominator: Number | None = None) -> object:
        if Term in set[type](map(type, (numerator, denominator))):
            return numerator if denominator is None else numerator / denominator
        return Fraction(numerator, denominator)


INTEGER, FRACTION = _IntegerType("int", (int,), {}), _FractionType("Fraction", (), {})


def _type(value: object) -> type:
    if isinstance(value, Term):
        return INTEGER if value.whole else FRACTION
    kinds: dict[type, type] = {int: INTEGER, Fraction: FRACTION}
    return kinds.get(type(value), type(value))


BUILTINS: dict[str, object] = {
    "any": _any,
    "int": INTEGER,
    "max": _extreme(max, larger),
    "min": _extreme(min, smaller),
    "type": _type,
}


def _holds_term(value: object) -> bool:
    return any(map(_holds_term, value)) if isinstance(value, tuple) else type(value) is Term


def distinct(values: Iterable[object]) -> Set[object]:
    """A set comprehension."""
    items = tuple(values)
    return _Pairs((item, None) for item in items).keys() if _holds_term(items) else set(items)


class _Pairs(Mapping[object, object]):
    """A dictionary that finds its keys by comparing them."""

    def __init__(self, pairs: Iterable[tuple[object, object]] = ()) -> None:
        self._keys, self._values = list[object](), list[object]()
        for key, value in pairs:
            self[key] = value

    def __iter__(self) -> Iterator[object]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __getitem__(self, key: object) -> object:
        if key not in self._keys:
            raise KeyError(key)
        return self._values[self._keys.index(key)]

    def __setitem__(self, key: object, value: object) -> None:
        if key in self._keys:
            self._values[self._keys.index(key)] = value
        else:
            self._keys.append(key)
            self._values.append(value)


def mapping(pairs: Iterable[tuple[object, object]]) -> Mapping[object, object]:
    """A dictionary comprehension."""
    items = list(pairs)
    return _Pairs(items) if any(_holds_term(key) for key, _ in items) else dict(items)


class Tally(_Pairs):
    """As much of a `defaultdict(int)` as the checker uses."""

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    def __getitem__(self, key: object) -> int:
        return cast("int", super().__getitem__(key)) if key in self else 0


def _unless_symbolic(symbolic: Callable[..., object]) -> Adapter:
    def adapt(original: Callable[..., object]) -> Callable[..., object]:
        return lambda *values: (symbolic if Term in map(type, values) else original)(*values)

    return adapt


_SAME, _NAMED = _unless_symbolic(lambda value: value), _unless_symbolic(repr)

# Functions of the model that only change a number's form, or refuse one of 100,000 digits.
# And the counters whose keys are numbers.
ADAPTERS: dict[str, dict[str, Adapter]] = {
    "schedproof.model.numbers": {
        "simplest": _SAME,
        "extended": _SAME,
        "number_to_json": _SAME,
        "text": _NAMED,
        "describe": _NAMED,
    },
    "schedproof.model.limits": {"require_affordable": _unless_symbolic(lambda *values: None)},
    "schedproof.model.sums": {"exact_sum": lambda original: sum},
    "schedproof.checker.position.overload": {"defaultdict": lambda original: lambda _: Tally()},
}
