"""A schedule as CSV, safe to open in a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from schedproof.model.answer import Answer
from schedproof.model.numbers import Number, text
from schedproof.model.schedule import Piece

_ROWS_AT_ONCE = 10_000
_PLAIN_INTEGER = re.compile(r"0|[1-9][0-9]{0,10}")
# What a spreadsheet would run as a formula, or turn into a number, a date or a truth value.
_NOT_TEXT = re.compile(
    r".*\s|[\s\x00-\x1f'=+\-@\uff1d\uff0b\uff0d\uff20].*|[\d.$(][\d\s.,:/%e)+\-]*|true|false"
    r"|(\d+[- ]?)?(jan|feb|mar|march|apr|may|jun|jul|aug|sep|sept|oct|nov|dec)(?(1)|[- ]?\d+)",
    re.IGNORECASE | re.DOTALL,
)


def spreadsheet_text(name: str) -> str:
    """Put an apostrophe before a name that a spreadsheet would not keep as it is.

    >>> [spreadsheet_text(name) for name in ("a", "12", "=1+1", "007")]
    ['a', '12', "'=1+1", "'007"]
    """
    return f"'{name}" if _NOT_TEXT.fullmatch(name) and not _PLAIN_INTEGER.fullmatch(name) else name


def decimal_text(value: Number) -> str:
    """Write a time as a decimal where that is exact, and otherwise as a ratio such as 16/3."""
    if value.denominator == 1 or 10**30 % value.denominator:
        return text(value)
    whole, part = divmod(abs(value.numerator) * (10**30 // value.denominator), 10**30)
    return f"{'-' * (value < 0)}{text(whole)}.{part:030}".rstrip("0")


def schedule_text(answer: Answer, number: int, in_batch: bool) -> Iterator[str]:
    """Yield the rows of a file's `number`-th answer, under the header if it is the first."""
    if number == 1:
        # Excel needs the mark to read UTF-8. Other readers trip on it, so ASCII goes without.
        names = answer.schedule.columns.ids if answer.schedule else ()
        mark = "\ufeff" * (in_batch or not all(map(str.isascii, names)))
        yield mark + ",".join(["instance"] * in_batch + list(Piece._fields)) + "\r\n"
    pieces = iter(answer.schedule or ())
    while chunk := list(islice(pieces, _ROWS_AT_ONCE)):
        jobs, machines, starts, ends = zip(*chunk, strict=True)
        rows = zip(
            *([number] * len(chunk) for _ in range(in_batch)),
            map(spreadsheet_text, jobs),
            ("" if machine is None else text(machine) for machine in machines),
            map(decimal_text, starts),
            map(decimal_text, ends),
            strict=True,
        )
        buffer, letters = io.StringIO(), "".join(jobs)
        # Where semicolons separate cells, an unquoted one would start a cell of its own.
        risky = ";" in letters or "\t" in letters
        csv.writer(buffer, quoting=csv.QUOTE_ALL if risky else csv.QUOTE_MINIMAL).writerows(rows)
        yield buffer.getvalue()
