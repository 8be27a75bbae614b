"""Validating what a caller adds to a file."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, TypedDict, Unpack

from schedproof.formats.options import ReadOptions
from schedproof.model.errors import InputError
from schedproof.model.numbers import Number, NumberLike, describe, exact
from schedproof.model.problems.definition import NONNEGATIVE
from schedproof.model.validation import as_list

if TYPE_CHECKING:
    from datetime import date


class FileOptions(TypedDict, total=False):
    """The keyword arguments of `read` and `read_all`."""

    machines: int | None
    preemptive: bool
    speeds: Iterable[NumberLike] | None
    due: NumberLike | None
    due_factor: NumberLike | None
    delay: NumberLike | None
    columns: Mapping[str, str] | None
    decimal: str | None
    origin: str | date | None
    unit: str | None
    capacities: Iterable[NumberLike] | Mapping[str, NumberLike] | None
    sheet: str | None
    encoding: str | None


def read_options(problem: str | None = None, **given: Unpack[FileOptions]) -> ReadOptions:
    """Validate what a caller adds to a file."""
    for name in given.keys() - FileOptions.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {name!r}")
    for name, value in given.items():
        if name in ("decimal", "unit", "sheet", "encoding") and not isinstance(value, str | None):
            raise InputError(f"{name}: expected a text, found {describe(value)}")
    if given.get("due") is not None and given.get("due_factor") is not None:
        raise InputError("give either --due or --due-factor, not both")
    if given.get("decimal") not in (None, "point", "comma"):
        raise InputError(f"--decimal: expected point or comma, found {describe(given['decimal'])}")
    speeds = None if given.get("speeds") is None else as_list(given["speeds"], "speeds")
    capacities, columns = _capacities(given.get("capacities")), _columns(given.get("columns"))
    if isinstance(capacities, Mapping):
        columns = dict.fromkeys(capacities, "resource") | (columns or {})
    return ReadOptions(
        problem,
        given.get("machines"),
        preemptive=bool(given.get("preemptive")) or None,
        speeds=None if speeds is None else tuple(_amount("--speeds", s) or 0 for s in speeds),
        due=_amount("--due", given.get("due")),
        due_factor=_amount("--due-factor", given.get("due_factor")),
        delay=_amount("--delay", given.get("delay")),
        columns=columns,
        capacities=capacities,
        decimal=given.get("decimal"),
        origin=_origin(given.get("origin")),
        unit=_unit(given.get("unit")),
        sheet=given.get("sheet"),
        encoding=given.get("encoding"),
    )


def _columns(columns: object) -> dict[str, str] | None:
    if columns is None:
        return None
    from schedproof.formats.tables.names import FIELDS, SKIP, SPELLINGS, spelling

    if not isinstance(columns, Mapping):
        raise InputError(f"columns: expected a dict of names and fields, found {describe(columns)}")
    known = SPELLINGS | {field: field for field in (*FIELDS, SKIP)}
    for field in columns.values():
        if spelling(str(field)) not in known:
            raise InputError(f"--column: {describe(field)} is none of {', '.join(FIELDS)} and skip")
    return {str(name): known[spelling(str(field))] for name, field in columns.items()}


def _capacities(given: object) -> tuple[int, ...] | dict[str, int] | None:
    if given is None:
        return None
    listed = as_list(given.values() if isinstance(given, Mapping) else given, "--capacities")
    amounts = [_amount("--capacities", value) for value in listed]
    whole = tuple(amount for amount in amounts if isinstance(amount, int))
    if not whole or len(whole) < len(amounts):
        raise InputError("--capacities: expected a whole number for each resource, as in 4,3")
    return dict(zip(map(str, given), whole, strict=True)) if isinstance(given, Mapping) else whole


def _origin(origin: object) -> str | None:
    if origin is None:
        return None
    from schedproof.formats.tables.numbers import read_date

    try:
        return read_date(str(origin)).isoformat()
    except InputError as error:
        raise error.at("--origin") from None


def _unit(word: str | None) -> str | None:
    if word is None:
        return None
    from schedproof.formats.tables.names import SECONDS, time_unit

    if time_unit(word) is None:
        raise InputError(f"--unit: expected one of {', '.join(SECONDS)}, found {describe(word)}")
    return time_unit(word)


def _amount(flag: str, value: object) -> Number | None:
    try:
        number = None if value is None else exact(value)
    except InputError as error:
        raise error.at(flag) from None
    if number is not None and (fault := NONNEGATIVE.fault(number)):
        raise InputError(f"{flag}: {fault}")
    return number
