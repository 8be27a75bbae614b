"""Lines of `release duration tail`, in the five layouts of the public RPQ files."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TypeAlias

from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, assemble
from schedproof.model.numbers import describe, extended

NAME = "rpq"
ORDER = 80

Lines: TypeAlias = list[tuple[int, str]]

_LABEL = re.compile(r"[^\s,;:]+:")
_ANSWER_LABELS = ("carl:", "carlier:", "schr:", "schrage:", "schrpmtn:")
_NUMBERS = re.compile(r"[-+.\d][-+./\deE]*(\s+\S+)*")
_COLUMNS = ("release", "duration", "tail")


def recognises(source: Source, options: ReadOptions) -> bool:
    first = next((line for _, line in source.head if not line.startswith("#")), "")
    return bool(_LABEL.fullmatch(first) or _NUMBERS.fullmatch(first))


def read(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    """Yield the one instance, or each labelled one. Sections that hold answers are skipped."""
    sections: list[tuple[str, Lines]] = []
    for number, line in source.lines:
        if line.endswith(":") and _LABEL.fullmatch(line):
            sections.append((line, []))
        elif not line.startswith("#"):
            if not sections:
                sections.append(("", []))
            sections[-1][1].append((number, line))
    for label, lines in sections:
        if label.lower() not in _ANSWER_LABELS:
            try:
                yield label[:-1], _instance(lines, options)
            except InputError as error:
                raise (error.at(label[:-1]) if label else error) from None


def _instance(lines: Lines, options: ReadOptions) -> Instance:
    if not lines:
        raise InputError("the section is empty; is the file cut short?")
    lines, width = _job_lines(lines)
    columns: list[list[object]] = [[] for _ in range(width)]
    for number, line in lines:
        words = line.split()
        if len(words) != width:
            expected = " ".join(_COLUMNS[:width])
            raise InputError(f"line {number}: expected `{expected}`, found {describe(line)}")
        try:
            for column, word in zip(columns, words, strict=True):
                column.append(int(word) if word.isdecimal() and len(word) < 99 else extended(word))
        except InputError as error:
            raise error.at(f"line {number}") from None
    fields = dict(zip(_COLUMNS, columns, strict=False))
    try:
        problem = options.problem or options.default_problem or "rpq"
        return assemble(problem, fields, (), {"machines": options.machines})
    except InputError as error:
        raise (error if error.job is None else error.at(f"line {lines[error.job][0]}")) from None


def _job_lines(lines: Lines) -> tuple[Lines, int]:
    """Take off a header `n` or `n 3`, hold the file to it, and return the numbers a line."""
    (number, line), rest = lines[0], lines[1:]
    header = line.split()
    if len(header) == 3:
        return lines, 3
    if not header[0].isdecimal() or len(header[0]) > 18 or header[1:] not in ([], ["3"]):
        raise InputError(
            f"line {number}: expected the job count `n`, `n 3`, or `release duration tail`, "
            f"found {describe(line)}"
        )
    if int(header[0]) != len(rest):
        cut = "; is the file cut short?" if len(rest) < int(header[0]) else ""
        raise InputError(f"line {number}: promises {header[0]} jobs, but {len(rest)} follow{cut}")
    return rest, 2 if len(header) == 1 and rest and len(rest[0][1].split()) == 2 else 3
