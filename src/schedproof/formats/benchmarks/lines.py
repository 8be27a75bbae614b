"""The numbered lines of a benchmark file."""

from __future__ import annotations

from typing import TypeAlias

from schedproof.model.errors import InputError
from schedproof.model.numbers import describe

Lines: TypeAlias = list[tuple[int, str]]

CUT_SHORT = "is the file cut short?"


def whole_numbers(number: int, line: str) -> list[int]:
    for word in line.split():
        if not (word.isascii() and word.isdecimal() and len(word) < 4000):
            raise InputError(
                f"line {number}: expected a whole number from 0, found {describe(word)}"
            )
    return list(map(int, line.split()))
