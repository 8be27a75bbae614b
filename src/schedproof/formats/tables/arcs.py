"""The cells that list a job's predecessors or successors."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import TypeAlias
from unicodedata import normalize

from schedproof.formats.options import ReadOptions
from schedproof.formats.tables.grid import Grid, TableColumn
from schedproof.formats.tables.numbers import NumberReader, cell_text
from schedproof.model.errors import InputError
from schedproof.model.job import Precedence
from schedproof.model.limits import MAX_ARCS, require_at_most
from schedproof.model.numbers import describe

ARC_FIELDS = ("predecessors", "successors")

_Link: TypeAlias = tuple[str, str | None]  # a job, and its delay as written

NO_JOBS = ("-", "\N{EN DASH}", "\N{EM DASH}", "none", "None")
_DELAY = re.compile(r"[0-9]+([.,/][0-9]+)?")
# The digits after a decimal comma end the delay. In 1+1,2+3 they start a job's name.
_COMMA_IN_DELAY = re.compile(r"(\+\s*[0-9]+),(?=[0-9]++(?![^\s;,|]|\s*\+))")
_KEPT = "\0"  # stands for a comma that separates nothing; no text holds it


def table_arcs(
    grid: Grid, ids: Sequence[str], reader: NumberReader, options: ReadOptions
) -> list[Precedence]:
    """Return the arcs of every such column. `ids` names the job of each row."""
    columns = [column for column in grid.columns if column.field in ARC_FIELDS]
    if options.delay is not None and not columns:
        raise InputError("--delay has no use, since the table has no column of predecessors")
    known, arcs = set(ids if columns else ()), list[Precedence]()
    for column in columns:
        for row, cell in enumerate(column.cells):
            try:
                for other, written in _links(normalize("NFC", cell_text(cell)), known, reader):
                    delay = options.delay if written is None else reader.delay(written, column)
                    arcs.append(Precedence(*_pair(column, other, ids[row]), delay))
                    require_at_most(len(arcs), MAX_ARCS, "arcs")
            except InputError as error:
                raise error.at(grid.place(row, column)) from None
    return arcs


def _pair(column: TableColumn, other: str, own: str) -> tuple[str, str]:
    return (other, own) if column.field == "predecessors" else (own, other)


def _links(cell: str, known: Collection[str], reader: NumberReader) -> list[_Link]:
    """Return the jobs that a cell lists, each with the delay in `name+delay`.

    In `1+1,5` the comma may be a decimal mark, or be followed by the job 5.
    """
    if cell in known:
        return [(cell, None)]
    if cell in NO_JOBS:
        return []
    listed = _split(cell, known)
    if reader.settled_mark != "." and _COMMA_IN_DELAY.search(cell):
        decimal = _split(_COMMA_IN_DELAY.sub(rf"\1{_KEPT}", cell), known)
        if isinstance(decimal, list):
            if isinstance(listed, list) and listed != decimal:
                reader.require_decimal_comma(cell)
            return decimal
    if isinstance(listed, str):
        raise InputError(f"there is no job {describe(listed)}")
    return listed


def _split(cell: str, known: Collection[str]) -> list[_Link] | str:
    """A name may hold a space or a separator, so the coarsest split that works is taken.

    Where none does, return a word that names no job.
    """
    unknown = []
    for pattern in (r"\A", r"[;\n]", r"[;\n,|]", r"[;,|\s]"):
        words = [word for word in map(str.strip, re.split(pattern, cell)) if word]
        links = [_link(word, known) for word in words]
        if all(links):
            return list(filter(None, links))
        unknown.append(words[links.index(None)])
    return unknown[2]


def _link(word: str, known: Collection[str]) -> _Link | None:
    if word in known:
        return word, None
    name, _, delay = map(str.strip, word.rpartition("+"))
    if name in known and "," not in delay and _DELAY.fullmatch(delay := delay.replace(_KEPT, ",")):
        return name, delay
    return None
