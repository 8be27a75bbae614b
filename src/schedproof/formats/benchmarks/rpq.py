"""Reading a file of three numbers a job: one instance, or several under labels."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain
from typing import TypeAlias

from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, assemble
from schedproof.model.numbers import describe, extended
from schedproof.model.problems.notation import SUMS
from schedproof.model.problems.registry import resolve

Lines: TypeAlias = list[tuple[int, str]]

_LABEL = re.compile(r"[^\s,;:]+:")
_LABELS = re.compile(r"\br(elease)?\W+(p|duration)\W+(q|tail)\b", re.IGNORECASE)
_ANSWER_LABELS = ("carl:", "carlier:", "schr:", "schrage:", "schrpmtn:")
_COLUMNS = ("release", "duration", "tail")
_WEIGHTED = ("duration", "weight", "due")


def read_sections(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    """Yield the one instance, or each labelled one. Sections that hold answers are skipped."""
    source.require_few_lines()
    label, lines, told = "", Lines(), False
    for entry in chain(source.each_line(), [(0, "end:")]):
        line = entry[1]
        if line[-1] == ":" and _LABEL.fullmatch(line):
            if (label or lines) and f"{label.lower()}:" not in _ANSWER_LABELS:
                try:
                    instance = _instance(lines, options)
                except InputError as error:
                    raise error.at(label) from None
                if not told:
                    told = _tell_columns(source, options, instance, lines)
                lines.clear()
                yield label, instance
            label, lines = line[:-1], []
        elif line[0] != "#":
            lines.append(entry)


def _columns(options: ReadOptions) -> tuple[str, ...]:
    """The problem asked for decides what the three numbers are."""
    objective = None if options.asked is None else resolve(options.asked)[1].objective
    return _WEIGHTED if objective in ("tmax", *SUMS) else _COLUMNS


def _tell_columns(source: Source, options: ReadOptions, instance: Instance, lines: Lines) -> bool:
    """Other files have three bare numbers a line too, so say how they were read."""
    if not len(instance) or options.notify is None:
        return False
    columns, others = _columns(options)[: len(lines[-1][1].split())], []
    if columns != _WEIGHTED:
        labelled = any(_LABELS.search(line) for _, line in source.head if line[0] == "#")
        if labelled or options.problem is not None:
            return True
        others += ["--problem '1||sum wjTj' reads `duration weight due`"] * (len(columns) == 3)
        others += ["--problem open-shop reads a duration a machine"] * (
            lines[0][1].split()[1:] == ["3"]
        )
    source.notes.append(
        f"the columns have no labels, and are read as `{' '.join(columns)}`; "
        + "; ".join([*others, "a header line names any others"])
    )
    return True


def _instance(lines: Lines, options: ReadOptions) -> Instance:
    if not lines:
        raise InputError("the section is empty; is the file cut short?")
    (lines, width), names = _job_lines(lines), _columns(options)
    width = len(names) if names == _WEIGHTED else width
    columns: list[list[object]] = [[] for _ in range(width)]
    for number, line in lines:
        words = line.split(maxsplit=3)
        if len(words) != width:
            expected = " ".join(names[:width])
            raise InputError(f"line {number}: expected `{expected}`, found {describe(line)}")
        try:
            for column, word in zip(columns, words, strict=True):
                column.append(int(word) if word.isdecimal() and len(word) < 99 else extended(word))
        except InputError as error:
            raise error.at(f"line {number}") from None
    fields = dict(zip(names, columns, strict=False))
    if names == _WEIGHTED:
        problem, asked = resolve(options.asked)
        unused = {*names} - {*problem.fields} | ({"weight"} if "wj=1" in asked.features else set())
        fields = {name: column for name, column in fields.items() if name not in unused}
    try:
        settings = {"machines": options.machines, "speeds": options.speeds}
        if options.preemptive or options.speeds or (options.machines or 1) != 1:
            from schedproof.formats.inference import assemble_inferred

            return assemble_inferred(fields, (), settings, options)
        return assemble(options.asked or "rpq", fields, (), settings)
    except InputError as error:
        raise (error if error.job is None else error.at(f"line {lines[error.job][0]}")) from None


def _job_lines(lines: Lines) -> tuple[Lines, int]:
    """Take off a header `n` or `n 3`, hold the file to it, and return the numbers a line."""
    (number, line), rest = lines[0], lines[1:]
    header = line.split(maxsplit=3)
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
    return rest, 2 if len(header) == 1 and rest and len(rest[0][1].split(maxsplit=3)) == 2 else 3
