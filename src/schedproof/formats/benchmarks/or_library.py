"""OR-Library's common due date files, by Biskup and Feldmann.

The number of instances comes first. Each is its number of jobs, and a line `duration early late`
for each job. The files hold no due date: the benchmark takes four shares of the total work.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import floor

from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, assemble
from schedproof.model.numbers import Number, describe, exact

_PROBLEM = "common-due-date"
_COLUMNS = ("duration", "early", "late")
_STANDARD_FACTORS = ("0.2", "0.4", "0.6", "0.8")


def _content(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    return [(number, line) for number, line in lines if not line.startswith("#")]


def read_due_date_sets(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    """Yield each instance at the due date asked for, or else at all four of the benchmark."""
    sections = _sections(_content(source.lines))
    if options.due is None and options.due_factor is None:
        source.notes.append(
            "the file has no due dates, so each instance is read at 0.2, 0.4, 0.6 and 0.8 of its "
            "total work; --due-factor chooses one"
        )
    for position, rows in enumerate(sections, 1):
        label = f"instance {position}" if len(sections) > 1 else ""
        work = max(0, sum(values[0] for _, values in rows))
        dues = {
            f"{label}, h = {h}".lstrip(", "): Fraction(h) * work // 1 for h in _STANDARD_FACTORS
        }
        if options.due is not None:
            yield label, _instance(rows, options.due, options)
        elif options.due_factor is not None:
            yield label, _instance(rows, floor(options.due_factor * work), options)
        else:
            yield from ((name, _instance(rows, due, options)) for name, due in dues.items())


def _sections(lines: list[tuple[int, str]]) -> list[list[tuple[int, list[Number]]]]:
    """Split the file at its counts, and hold it to every one of them before anything is solved."""
    heading = lines.pop(0) if len(lines) > 1 and lines[1][1].isdecimal() else None
    counts: list[tuple[int, str]] = []
    sections: list[list[tuple[int, list[Number]]]] = []
    for number, line in lines:
        words = line.split()
        if line.isdecimal():
            counts.append((number, line))
            sections.append([])
        elif len(words) != len(_COLUMNS):
            expected = " ".join(_COLUMNS)
            raise InputError(f"line {number}: expected `{expected}`, found {describe(line)}")
        else:
            try:
                sections[-1].append((number, [exact(word) for word in words]))
            except InputError as error:
                raise error.at(f"line {number}") from None
    for count, rows in zip(counts, sections, strict=True):
        _require_count(count, len(rows), "jobs")
    if heading is not None:
        _require_count(heading, len(sections), "instances")
    return sections


def _require_count(line: tuple[int, str], found: int, things: str) -> None:
    number, word = line
    try:
        promised = exact(word)
    except InputError as error:
        raise error.at(f"line {number}") from None
    if promised != found:
        cut = "; is the file cut short?" if found < promised else ""
        raise InputError(
            f"line {number}: promises {describe(promised)} {things}, but {found} follow{cut}"
        )


def _instance(rows: list[tuple[int, list[Number]]], due: Number, options: ReadOptions) -> Instance:
    fields = {name: [values[k] for _, values in rows] for k, name in enumerate(_COLUMNS)}
    settings = {"due": due, "machines": options.machines}
    try:
        return assemble(options.problem or _PROBLEM, fields, (), settings)
    except InputError as error:
        raise (error if error.job is None else error.at(f"line {rows[error.job][0]}")) from None
