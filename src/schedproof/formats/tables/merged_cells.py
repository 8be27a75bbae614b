"""The merged cells of a workbook, of which the file holds only the first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from schedproof.formats.tables.grid import Grid, Unreadable
from schedproof.model.errors import InputError

_ACROSS = Unreadable("the cell is merged with one in another column; unmerge them")


class Merged(NamedTuple):
    """A rectangle of cells, with rows from 1 and columns from 0, both ends included."""

    top: int
    left: int
    bottom: int
    right: int


class _Span(NamedTuple):
    top: int
    bottom: int
    value: object


def unmerged(
    rows: Iterable[tuple[int, list[object]]], merged: Sequence[Merged], header: int, grid: Grid
) -> Iterator[tuple[int, list[object]]]:
    """Give a merged cell's value to each row that it spans, in the columns that are read.

    A row that has nothing of its own there only continues the one above, and is left out.
    """
    read = set(grid.positions)
    waiting = sorted((area for area in merged if area.bottom > header), reverse=True)
    spans: dict[int, _Span] = {}
    noted = continued = False
    for number, cells in rows:
        while waiting and waiting[-1].top <= number:
            _open(waiting.pop(), number, cells, spans)
        spans = {column: span for column, span in spans.items() if span.bottom >= number}
        above = {column for column in read & spans.keys() if spans[column].top < number}
        for column in read & spans.keys():
            cells[column] = spans[column].value
        if above and all(cells[column] == "" for column in read - above):
            if not continued:
                grid.notes.append(
                    f"row {number}: merged with the row above, and read as part of it"
                )
            continued = True
            continue
        if not noted and any(cells[column] != "" for column in above):
            grid.notes.append(f"row {number}: read a merged cell as the value of each of its rows")
            noted = True
        yield number, cells


def _open(area: Merged, number: int, cells: Sequence[object], spans: dict[int, _Span]) -> None:
    """Blank rows are never seen, so an area that began above this row is blank."""
    value = cells[area.left] if area.top == number and area.left < len(cells) else ""
    for column in range(area.left, min(area.right + 1, len(cells))):
        if column in spans and spans[column].bottom >= area.top:
            raise InputError("the workbook is damaged: merged cells overlap")
        shown = value if column == area.left or value == "" else _ACROSS
        spans[column] = _Span(area.top, area.bottom, shown)
