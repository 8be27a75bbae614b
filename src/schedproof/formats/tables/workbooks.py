"""A table in an xlsx workbook, read with python-calamine."""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time
from itertools import chain, islice
from math import isfinite
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.formats.tables.grid import Grid, Unreadable
from schedproof.formats.tables.header import HEADER_ROWS, LIKELY, NO_HEADER, find_header
from schedproof.formats.tables.merged_cells import unmerged
from schedproof.formats.tables.names import same_name
from schedproof.formats.tables.numbers import cell_text
from schedproof.formats.tables.workbook_scan import scan_sheet, sheet_parts
from schedproof.model.errors import InputError
from schedproof.model.numbers import describe, exact


@contextmanager
def _opening() -> Iterator[None]:
    """Damage raises errors of many kinds, and a panic in Rust is not even an `Exception`."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError, GeneratorExit):
        raise
    except BaseException as error:
        cause = describe(str(error) or type(error).__name__)
        raise InputError(f"the workbook is damaged or cut short ({cause})") from None


def workbook_grid(source: Source, options: ReadOptions) -> tuple[Grid, str]:
    """Return the table and its sheet's name: the sheet asked for, or the only one with jobs."""
    if not source.data.startswith(b"PK"):
        raise InputError(
            "an xls workbook, or one with a password, cannot be read; save it as plain xlsx or CSV"
        )
    with _opening():
        archive = ZipFile(io.BytesIO(source.data))
        parts = sheet_parts(archive)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
    found, merged = [], {}
    for name in _sheet_names(workbook, options.sheet):
        try:
            with _opening():
                unreadable, merged[name] = scan_sheet(archive, parts[name])
            rows = _rows(workbook, name, unreadable)
            first = list(islice(rows, HEADER_ROWS))
        except InputError as error:
            raise error.at(f"sheet {describe(name)}") from None
        score, index = find_header([row for _, row in first], options.columns)
        if score:
            above = first[index - 1][1] if index else []
            found.append((name, first[index:], rows, score > LIKELY, above))
    found = [entry for entry in found if entry[3]] or found  # one stray word makes no table
    if not found:
        raise InputError(NO_HEADER)
    if len(found) > 1:
        listed = ", ".join(describe(entry[0]) for entry in found[:20])
        raise InputError(
            f"several sheets hold a table of jobs ({listed}); choose with --sheet NAME"
        )
    name, ((number, header), *body), rest, _, above = found[0]
    try:
        titles = ["" if isinstance(cell, Unreadable) else cell_text(cell) for cell in header]
        grid = Grid(titles, above, number, "row", options)
        rows = chain(body, rest)
        grid.fill(unmerged(rows, merged[name], number, grid) if merged[name] else rows, False)
    except InputError as error:
        raise error.at(f"sheet {describe(name)}") from None
    if options.sheet is None and len(workbook.sheet_names) > 1:
        grid.notes.insert(0, f"read the sheet {describe(name)}; --sheet chooses another")
    return grid, name


def _sheet_names(workbook: CalamineWorkbook, asked: str | None) -> list[str]:
    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if asked is None:
        return [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    if names := [sheet.name for sheet in sheets if same_name(sheet.name, asked)]:
        return names[:1]
    listed = ", ".join(describe(sheet.name) for sheet in sheets[:20])
    raise InputError(f"--sheet: there is no sheet {describe(asked)}; the workbook has {listed}")


def _rows(
    workbook: CalamineWorkbook, name: str, unreadable: dict[tuple[int, int], str]
) -> Iterator[tuple[int, list[object]]]:
    with _opening():
        rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
    # Calamine's rectangle leaves out formulas without a value.
    height = max([len(rows), *(row + 1 for row, _ in unreadable)])
    width = max([len(rows[0]) if rows else 0, *(column + 1 for _, column in unreadable)])
    for index in range(height):
        row = rows[index] if index < len(rows) else []
        cells = [*map(_cell, row), *[""] * (width - len(row))]
        for column in range(width if unreadable else 0):
            if (index, column) in unreadable:
                cells[column] = Unreadable(unreadable[index, column])
        if cells.count("") < width:
            yield index + 1, cells


def _cell(value: object) -> object:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        return _shown_number(value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, time):
        return datetime.combine(date.min, value) - datetime.min
    if isinstance(value, date) and not isinstance(value, datetime):
        return datetime.combine(value, time())
    return value


def _shown_number(value: float) -> object:
    """Return the decimal that was typed, or for the result of a formula, the one that shows.

    >>> _shown_number(0.1), _shown_number(10.1 - 10), _shown_number(7.0)
    (Fraction(1, 10), Fraction(1, 10), 7)
    """
    if value.is_integer() and abs(value) < 2**53:
        return int(value)
    if not isfinite(value):
        return Unreadable("the cell holds no finite number")
    full, short = f"{value:.15g}", f"{value:.10g}"
    if float(full) == value:
        return exact(full)
    if abs(value) >= 2**53:
        return Unreadable(f"a workbook keeps only 15 digits of {full}; store the number as text")
    return exact(short if abs(float(short) - value) <= abs(value) * 1e-12 else full)
