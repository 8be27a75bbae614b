"""The numbered lines of a benchmark file."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

from schedproof.model.errors import InputError
from schedproof.model.numbers import Number, describe, exact
from schedproof.model.problems.definition import NONNEGATIVE

Lines: TypeAlias = list[tuple[int, str]]

CUT_SHORT = "is the file cut short?"


def whole_numbers(number: int, line: str) -> list[int]:
    for word in line.split():
        if not (word.isascii() and word.isdecimal() and len(word) < 4000):
            raise InputError(
                f"line {number}: expected a whole number from 0, found {describe(word)}"
            )
    return list(map(int, line.split()))


def durations_of(number: int, words: Iterable[str]) -> list[Number]:
    try:
        durations = [exact(word) for word in words]
        if fault := NONNEGATIVE.fault(min(durations, default=0)):
            raise InputError(fault)
    except InputError as error:
        raise error.at(f"line {number}, duration") from None
    return durations


def require_rows(line: int, promised: int, found: int, things: str) -> None:
    if promised != found:
        cut = f"; {CUT_SHORT}" if found < promised else ""
        raise InputError(
            f"line {line}: promises {describe(promised)} {things}, but {found} follow{cut}"
        )
