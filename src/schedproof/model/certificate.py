"""A certificate: plain, immutable JSON data that the checker turns into a bound."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction

from schedproof.model.errors import InputError
from schedproof.model.numbers import Infinity, describe, extended, number_to_json

MAX_NESTING = 16


class Certificate(Mapping[str, object]):
    """A mapping with a `kind`, as in a saved answer. Lists become tuples, and numbers their JSON
    form. Making one verifies nothing; docs/reference/certificates.md defines the kinds.

    >>> dict(Certificate(kind="window", start=Fraction(1, 2), end=3, bound=5))
    {'kind': 'window', 'start': '1/2', 'end': 3, 'bound': 5}
    """

    __slots__ = ("_fields",)
    _fields: dict[str, object]

    def __init__(self, fields: Mapping[str, object] | None = None, /, **more: object) -> None:
        self._fields = {
            name: _frozen(value, 1) for name, value in {**(fields or {}), **more}.items()
        }

    @property
    def kind(self) -> str:
        kind = self._fields.get("kind")
        return kind if isinstance(kind, str) else ""

    def __getitem__(self, name: str) -> object:
        return self._fields[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __hash__(self) -> int:
        return hash(frozenset(self._fields.items()))

    def __repr__(self) -> str:
        return f"Certificate({self._fields!r})"


def certificate_from_json(fields: dict[str, object]) -> Certificate:
    """Wrap an algorithm's fields as they are: tuples, texts, and numbers in their JSON form."""
    certificate = Certificate()
    certificate._fields = fields
    return certificate


def _frozen(value: object, depth: int) -> object:
    if type(value) is int:
        return number_to_json(value)
    if value is None or isinstance(value, str | bool | Certificate):
        return value
    if isinstance(value, int | Fraction | Infinity):
        return number_to_json(value)
    if isinstance(value, float | Decimal):
        return number_to_json(extended(value))
    if depth > MAX_NESTING:
        raise InputError(f"certificate: nested more than {MAX_NESTING} deep")
    if isinstance(value, list | tuple):
        kinds = set(map(type, value)) if len(value) > 2 else None
        if kinds == {str} or (kinds == {int} and max(map(abs, value)).bit_length() < 64):
            return tuple(value)
        return tuple([_frozen(item, depth + 1) for item in value])
    if isinstance(value, Mapping):
        return certificate_from_json(
            {name: _frozen(item, depth + 1) for name, item in value.items()}
        )
    raise InputError(f"certificate: {describe(value)} is not JSON data")


# For an instance with no jobs, or an objective of -inf, which nothing can beat.
TRIVIAL = Certificate(kind="trivial")
