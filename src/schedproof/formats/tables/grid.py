"""A table's cells, by column, whatever kind of file they came from."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import NamedTuple

from schedproof.formats.options import ReadOptions
from schedproof.formats.tables.header import column_fields, column_letters
from schedproof.formats.tables.names import SKIP, has_shop_name, stated_field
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
    """The columns that are read, and the line or row of the file that each job came from.

    `positions` are the places of the columns that are read, or may yet be. `above` has the cell
    that stands directly over each name of the header.
    """

    def __init__(
        self,
        header: Sequence[str],
        above: Sequence[object],
        header_row: int,
        noun: str,
        options: ReadOptions,
    ) -> None:
        self.noun, self.header = noun, [name.strip() for name in header]
        try:
            require_at_most(len(header), MAX_COLUMNS, "columns")
            self._fields = column_fields(self.header, options)
        except InputError as error:
            raise error.at(f"{noun} {header_row}") from None
        self._stated = options.columns
        self.above = dict(zip(self.header, above, strict=False))
        self.positions = [
            index
            for index, (name, field) in enumerate(zip(self.header, self._fields, strict=True))
            if field != SKIP
            or (name and self._is_open(name) and (options.capacities or has_shop_name(name)))
        ]
        width = max(index + 1 for index, name in enumerate(self.header) if name)
        others = sorted({*range(width)} - {*self.positions})[:_MOST_KEPT]
        self._kept = {
            index: TableColumn(self.header[index], self._fields[index], [])
            for index in sorted([*self.positions, *others])
        }
        self.rows = array("q")
        self.notes: list[str] = []
        self._unnamed_with_values: set[int] = set()

    def _is_open(self, name: str) -> bool:
        return stated_field(name, self._stated) is None

    @property
    def columns(self) -> list[TableColumn]:
        return [column for column in self._kept.values() if column.field != SKIP]

    @property
    def skipped(self) -> list[TableColumn]:
        """The first few columns that are not read, and any that a shop or a project may need."""
        return [column for column in self._kept.values() if column.field == SKIP]

    @property
    def open_columns(self) -> list[TableColumn]:
        """The named columns whose field the caller has not stated."""
        return [c for c in self._kept.values() if c.name and self._is_open(c.name)]

    @property
    def skipped_names(self) -> list[str]:
        pairs = zip(self.header, self._fields, strict=True)
        return [name for name, field in pairs if field == SKIP and name and self._is_open(name)]

    def of(self, field: str) -> list[TableColumn]:
        return [column for column in self._kept.values() if column.field == field]

    def assign(self, column: TableColumn, field: str) -> None:
        """Change what a column is, once the cells have shown what kind of table this is."""
        index = next(index for index, kept in self._kept.items() if kept.cells is column.cells)
        self._kept[index], self._fields[index] = column._replace(field=field), field

    def place(self, job: int, column: TableColumn | None = None) -> str:
        where = f"{self.noun} {self.rows[job]}"
        return where if column is None else f"{where}, column {describe(column.name)}"

    def fill(self, rows: Iterable[tuple[int, Sequence[object]]], ragged: bool) -> None:
        """Take the rows under the header. `ragged` rows come from text, and may be out of line."""
        width = max(index + 1 for index, name in enumerate(self.header) if name)
        ends = [index + 1 for index, f in enumerate(self._fields) if f not in _MAY_BE_LEFT_OFF]
        needed = max(ends, default=0)
        appends = [(index, column.cells.append) for index, column in self._kept.items()]
        unnamed = {index for index, name in enumerate(self.header) if not name}
        unnamed -= set(range(width, len(self.header)) if ragged else ())
        with_values = self._unnamed_with_values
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

    def remarks(self) -> list[str]:
        """Return all that the reading assumed: the columns skipped or blank, and then `notes`."""
        remarks = []
        skipped = [*map(describe, self.skipped_names)]
        skipped += [f"{column_letters(k)} (no name)" for k in sorted(self._unnamed_with_values)]
        if skipped:
            listed = ", ".join(skipped[:30]) + f" and {len(skipped) - 30} more" * (
                len(skipped) > 30
            )
            remarks.append(f"skipped the column{'s' * (len(skipped) > 1)} {listed}")
        blank = [column.name for column in self.columns if all(c == "" for c in column.cells)]
        if not self.rows:
            remarks.append("the table has a header, but no jobs")
        elif blank:
            remarks.append(f"every cell is blank under {', '.join(map(describe, blank))}")
        return remarks + self.notes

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
        for column in self._kept.values():
            column.cells[:] = compress(column.cells, kept)
