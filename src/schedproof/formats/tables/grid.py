"""A table's cells, by column, whatever kind of file they came from."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import NamedTuple

from schedproof.formats.options import ReadOptions
from schedproof.formats.tables.header import column_fields, column_letters
from schedproof.formats.tables.names import SKIP, stated_field
from schedproof.model.errors import InputError
from schedproof.model.limits import MAX_COLUMNS, MAX_JOBS, require_at_most
from schedproof.model.numbers import describe

_MOST_KEPT = 4  # of the skipped columns, in which a total may have its label
_MAY_BE_LEFT_OFF = (SKIP, "predecessors", "successors")


class Unreadable(NamedTuple):
    """A workbook cell that holds no value, and why."""

    cause: str


class TableColumn(NamedTuple):
    """Text cells are stripped, and a blank one is ""."""

    name: str
    field: str
    cells: list[object]


class Grid:
    """The columns that are read, and the line or row of the file that each job came from."""

    def __init__(
        self, header: Sequence[str], header_row: int, noun: str, options: ReadOptions
    ) -> None:
        self.noun, self.header = noun, [name.strip() for name in header]
        try:
            require_at_most(len(header), MAX_COLUMNS, "columns")
            self._fields = column_fields(self.header, options.columns)
        except InputError as error:
            raise error.at(f"{noun} {header_row}") from None
        self._read = [
            (index, TableColumn(self.header[index], field, []))
            for index, field in enumerate(self._fields)
            if field != SKIP
        ]
        self.columns = [column for _, column in self._read]
        self.positions = [index for index, _ in self._read]
        self.skipped: list[list[object]] = []  # the cells of the first columns that are not read
        self.rows = array("q")
        self.notes: list[str] = []
        self._stated = options.columns

    def place(self, job: int, column: TableColumn | None = None) -> str:
        where = f"{self.noun} {self.rows[job]}"
        return where if column is None else f"{where}, column {describe(column.name)}"

    def fill(self, rows: Iterable[tuple[int, Sequence[object]]], ragged: bool) -> None:
        """Take the rows under the header. `ragged` rows come from text, and may be out of line."""
        width = max(index + 1 for index, name in enumerate(self.header) if name)
        ends = [index + 1 for index, f in enumerate(self._fields) if f not in _MAY_BE_LEFT_OFF]
        needed = max(ends, default=0)
        appends = [(index, column.cells.append) for index, column in self._read]
        for index in [k for k in range(width) if self._fields[k] == SKIP][:_MOST_KEPT]:
            self.skipped.append([])
            appends.append((index, self.skipped[-1].append))
        unnamed = {index for index, name in enumerate(self.header) if not name}
        unnamed -= set(range(width, len(self.header)) if ragged else ())
        with_values: set[int] = set()
        for number, row in rows:
            if row.count("") == len(row):
                continue
            if ragged and len(row) != width:
                row = self._aligned(number, row, needed, width)
            for index, append in appends:
                append(row[index])
            if unnamed:
                with_values.update(k for k in unnamed if k < len(row) and row[k] != "")
            self.rows.append(number)
        require_at_most(len(self.rows), MAX_JOBS, "jobs")
        skipped = [
            describe(name) if name else f"{column_letters(index)} (no name)"
            for index, name in enumerate(self.header)
            if self._fields[index] == SKIP and not stated_field(name, self._stated)
            if name or index in with_values
        ]
        if skipped:
            listed = ", ".join(skipped[:30]) + f" and {len(skipped) - 30} more" * (
                len(skipped) > 30
            )
            self.notes.append(f"skipped the column{'s' * (len(skipped) > 1)} {listed}")
        blank = [column.name for column in self.columns if all(c == "" for c in column.cells)]
        if not self.rows:
            self.notes.append("the table has a header, but no jobs")
        elif blank:
            self.notes.append(f"every cell is blank under {', '.join(map(describe, blank))}")

    def _aligned(
        self, number: int, row: Sequence[object], needed: int, width: int
    ) -> Sequence[object]:
        """Allow blank cells to spare, and missing ones only where no number can have shifted."""
        if len(row) >= needed and not any(row[width:]):
            return [*row, *[""] * (width - len(row))]
        advice = (
            "keep the separator of each blank cell; is the file cut short?"
            if len(row) < width
            else "put quotes around a cell that holds the separator, such as a decimal comma"
        )
        raise InputError(f"line {number}: has {len(row)} cells, but the header {width}; {advice}")

    def drop(self, rows: Iterable[int]) -> None:
        gone = set(rows)
        kept = [row not in gone for row in range(len(self.rows))]
        self.rows = array("q", compress(self.rows, kept))
        for column in self.columns:
            column.cells[:] = compress(column.cells, kept)
