"""A plain CSV table: a header of job fields, and one job a row."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator

from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, assemble

NAME = "table"
ORDER = 90


def recognises(source: Source, options: ReadOptions) -> bool:
    return True


def read(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    reader = csv.reader(io.StringIO(source.text), strict=True)
    try:
        rows = [(reader.line_num, row) for row in reader if any(map(str.strip, row))]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: not valid CSV ({error})") from None
    if not rows:
        raise InputError("the table has no header")
    header, body = [name.strip().lower() for name in rows[0][1]], rows[1:]
    if len(set(header)) < len(header):
        raise InputError(f"line {rows[0][0]}: two columns have the same name")
    for number, row in body:
        if len(row) != len(header):
            raise InputError(f"line {number}: has {len(row)} cells, but the header {len(header)}")
    fields = {name: [row[k].strip() or None for _, row in body] for k, name in enumerate(header)}
    problem = options.problem or options.default_problem
    problem = problem or ("rpq-deadlines" if "deadline" in header else "rpq")
    try:
        yield "", assemble(problem, fields, (), {"machines": options.machines})
    except InputError as error:
        raise (error if error.job is None else error.at(f"line {body[error.job][0]}")) from None
