"""The numbers of a table: decimal commas, thousands marks, and dates."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from fractions import Fraction
from typing import NamedTuple
from unicodedata import normalize

from schedproof.formats.options import ReadOptions
from schedproof.formats.tables.grid import Grid, TableColumn, Unreadable
from schedproof.formats.tables.names import SECONDS, unit_in, unit_of
from schedproof.model.errors import InputError
from schedproof.model.numbers import Extended, Number, describe, exact, extended, ratio, text

_MOMENTS = ("release", "deadline", "due")
_TIMES = (*_MOMENTS, "duration", "durations", "tail")
_MAY_BE_DASHED = ("deadline", "durations", "resource")
_NAMES = {".": "point", ",": "comma"}
_OTHER = {".": ",", ",": "."}
_PLAIN = str.maketrans(
    {0xFF10 + digit: str(digit) for digit in range(10)}
    | dict.fromkeys((0xA0, 0x202F, 0x2009, 0x2019, ord("'")), " ")
    | {0x2212: "-", 0xFF0D: "-", 0xFF0E: ".", 0x221E: "inf"}
)
# How a number looks under each decimal mark. The other mark, or a space, may group thousands.
_SHAPES = {
    mark: re.compile(
        rf"[+-]?([0-9]*|[1-9][0-9]{{0,2}}(\{other}[0-9]{{3}})+|[1-9][0-9]{{0,2}}( [0-9]{{3}})+)"
        rf"(\{mark}[0-9]*)?([eE][+-]?[0-9]+)?"
    )
    for mark, other in _OTHER.items()
}
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}([T ].{1,40})?")
_OTHER_DATE = re.compile(r"\d{1,4}([-/.])\w{1,9}\1\d{1,4}( .*)?|\d{1,2}[- ][^\W\d]{3,9}([- ]\d+)?")
_CLOCK = re.compile(r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9]))?")


class _Example(NamedTuple):
    place: str
    cell: str


class NumberReader:
    """Reads a table's numeric columns under the one decimal mark that the table uses."""

    def __init__(
        self, grid: Grid, columns: Sequence[TableColumn], separator: str, options: ReadOptions
    ) -> None:
        self._grid, self._options, self._separator = grid, options, separator
        self._evidence: str | None = None
        self.settled_mark = {"point": ".", "comma": ","}.get(options.decimal or "")
        self.settled_mark = self.settled_mark or self._find_mark(columns)
        self._mark = self.settled_mark or "."
        self._timed = [column for column in grid.columns if column.field in _TIMES]
        self._unit = self._common_unit(self._timed)
        self._factors: dict[str, Number] = {}
        self._refuse_units_above()

    def _refuse_units_above(self) -> None:
        """A row over the header is skipped as a title, so it must not hold a second unit."""
        above = {
            c.name: unit for c in self._timed if (unit := unit_in(self._grid.above.get(c.name)))
        }
        own = {self._options.unit, *(unit_of(column.name) for column in self._timed)}
        if above and len({*above.values(), *own} - {None}) > 1:
            raise InputError(
                "the columns are in different units, and some stand above the header; put each in "
                f"its column's name, as in {describe('{} ({})'.format(*above.popitem()))}"
            )

    def _common_unit(self, columns: Sequence[TableColumn]) -> str | None:
        """Any two labels that differ are different units, and only known ones convert."""
        units = {unit: column.name for column in columns if (unit := unit_of(column.name))}
        unknown = [name for unit, name in units.items() if unit not in SECONDS]
        asked = self._options.unit
        if len(units) > 1 and (unknown or asked is None):
            first, second, *_ = map(describe, units.values())
            advice = "give the unit to convert them to, as in --unit minute"
            if unknown:
                advice = f"{describe(unknown[0])} cannot be converted, so write both in one unit"
            raise InputError(f"the columns {first} and {second} are in different units; {advice}")
        if unknown and asked is not None:
            raise InputError(
                f"--unit: the column {describe(unknown[0])} is in none of {', '.join(SECONDS)}; "
                "rename it, or leave out its label"
            )
        return None if unknown else asked or next(iter(units), None)

    def factor(self, column: TableColumn) -> Number:
        """Return what brings a column's times to the table's unit."""
        unit = unit_of(column.name)
        return ratio(SECONDS[unit], SECONDS[self._unit]) if unit and self._unit else 1

    def delay(self, word: str, column: TableColumn) -> Number:
        """Read the delay of an arc. A label on its column is then a unit like any other."""
        if column.name not in self._factors:
            self._common_unit([*self._timed, column])
            self._factors[column.name] = self.factor(column)
        marks = [mark for mark, shape in _SHAPES.items() if shape.fullmatch(word)]
        if len(marks) > 1 and not word.isdecimal():
            if self.settled_mark is None and ("," in word or self._separator == ";"):
                raise InputError(f"the delay {describe(word)} is ambiguous; give --decimal")
            marks = [self._mark]
        number = exact(self._without_marks(word, marks[0]) if marks else word)
        return number * self._factors[column.name]

    def require_decimal_comma(self, cell: str) -> None:
        """Refuse a cell whose comma may also separate jobs, unless the table's mark settles it."""
        if self.settled_mark is None:
            raise InputError(
                f"{describe(cell)} is ambiguous; the comma is part of the delay with --decimal "
                "comma, and separates jobs with --decimal point"
            )
        if self._evidence is not None:
            self._grid.notes.append(
                f"read the comma in {describe(cell)} as part of the delay, since {self._evidence} "
                "has a decimal comma; a space after it would separate jobs"
            )
            self._evidence = None

    def _find_mark(self, columns: Sequence[TableColumn]) -> str | None:
        """Go by the cells that can be read in one way only. 1,234 can be read in two."""
        sure: dict[str, _Example] = {}
        doubtful: dict[str, _Example] = {}
        for column in columns:
            for job, cell in enumerate(column.cells):
                if isinstance(cell, str) and ("," in cell or "." in cell):
                    word = cell.translate(_PLAIN)
                    marks = [mark for mark, shape in _SHAPES.items() if shape.fullmatch(word)]
                    found = sure if len(marks) == 1 else doubtful
                    mark = marks[0] if len(marks) == 1 else "," if "," in cell else "."
                    if marks and mark not in found:
                        found[mark] = _Example(self._grid.place(job, column), describe(cell))
        if len(sure) > 1:
            point, comma = sure["."], sure[","]
            raise InputError(
                f"{comma.place}: {comma.cell} has a decimal comma, but {point.cell} "
                f"({point.place}) a decimal point; write all the numbers in one way"
            )
        mark = next(iter(sure), ".")
        if mark == "." and (sure or self._separator != ";"):
            doubtful.pop(".", None)  # 1.234 is plain where nothing suggests decimal commas
        for place, cell in doubtful.values():
            readings = (
                f"{self._without_marks(cell[1:-1], m)} with --decimal {_NAMES[m]}" for m in ".,"
            )
            if not sure:
                raise InputError(f"{place}: {cell} is ambiguous; it is {', and '.join(readings)}")
            self._grid.notes.append(
                f"{place}: read {cell} as {self._without_marks(cell[1:-1], mark)}, since "
                f"{sure[mark].cell} has a decimal {_NAMES[mark]}; --decimal settles it"
            )
        self._evidence = sure[mark].cell if sure else None
        return mark if sure else None

    @staticmethod
    def _without_marks(word: str, mark: str) -> str:
        return word.replace(_OTHER[mark], "").replace(" ", "").replace(mark, ".")

    def column(self, column: TableColumn) -> list[object]:
        """Return a column's exact values, with None for a blank cell."""
        values: list[object] = []
        factor = self.factor(column) if column.field in _TIMES else 1
        try:
            for cell in column.cells:
                if type(cell) is str and cell.isdecimal() and len(cell) < 99:
                    values.append(int(cell) * factor)
                elif cell == "" or (cell == "-" and column.field in _MAY_BE_DASHED):
                    values.append(None)
                elif isinstance(value := self._value(cell), datetime | timedelta):
                    values.append(self._time(value, column.field))
                else:
                    values.append(value if factor == 1 else value * factor)
        except InputError as error:
            raise error.at(self._grid.place(len(values), column)) from None
        return values

    def _value(self, cell: object) -> Extended | datetime | timedelta:
        if isinstance(cell, Unreadable):
            raise InputError(cell.cause)
        if isinstance(cell, int | Fraction | datetime | timedelta):
            return cell
        word = str(cell).translate(_PLAIN)
        if _SHAPES[self._mark].fullmatch(word) and any(map(str.isdecimal, word)):
            return extended(self._without_marks(word, self._mark))
        if _ISO_DATE.fullmatch(word):
            return read_date(word)
        if clock := _CLOCK.fullmatch(word):
            if clock[3] is None:
                raise InputError(
                    f"{describe(cell)} is ambiguous: it may be hours or minutes; write a plain "
                    "number, or h:mm:ss and give --unit"
                )
            return timedelta(hours=int(clock[1]), minutes=int(clock[2]), seconds=int(clock[3]))
        if len(word) < 99 and _OTHER_DATE.fullmatch(word):
            raise InputError(
                f"{describe(cell)} looks like a calendar date, whose day and month are ambiguous; "
                "write a plain number, or a date such as 2025-03-31 and give --origin and --unit"
            )
        if _SHAPES[_OTHER[self._mark]].fullmatch(word) and any(map(str.isdecimal, word)):
            raise InputError(f"{describe(cell)} is no number with a decimal {_NAMES[self._mark]}")
        return extended(word)

    def _time(self, value: datetime | timedelta, field: str) -> Extended:
        """Count the units in a length of time, or from the origin to a date."""
        origin = self._options.origin
        if isinstance(value, datetime):
            shown = value.isoformat(" ").removesuffix(" 00:00:00")
            if field not in _MOMENTS:
                raise InputError(f"expected a number, found the calendar date {shown}")
            if origin is None or self._unit is None:
                raise InputError(
                    f"{shown} is a calendar date; say which date is time 0 and what the other "
                    f"numbers count, as in --origin {value.date()} --unit hour"
                )
            start = read_date(origin)
            if (start.tzinfo is None) != (value.tzinfo is None):
                raise InputError(f"of {shown} and --origin, only one states a time zone")
            value -= start
        elif field not in _TIMES or self._unit is None:
            raise InputError(
                f"{value} is a clock time; write a plain number, or give a unit, as in --unit hour"
            )
        return ratio(value // timedelta(microseconds=1), SECONDS[self._unit] * 10**6)


def read_date(word: str) -> datetime:
    try:
        return datetime.fromisoformat(word)
    except ValueError:
        found = describe(word)
        raise InputError(f"expected a date such as 2025-03-31 08:00, found {found}") from None


def cell_text(cell: object) -> str:
    """Return the name that a cell shows, though a workbook may hold it as a number or a date."""
    if isinstance(cell, Unreadable):
        raise InputError(cell.cause)
    if isinstance(cell, Fraction):
        return f"{float(cell):.15g}"
    if isinstance(cell, datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    return text(cell) if isinstance(cell, int) else str(cell)


def column_texts(grid: Grid, column: TableColumn) -> list[str]:
    """Return the names that a column shows, with their accents composed."""
    names: list[str] = []
    try:
        for cell in column.cells:
            name = cell if type(cell) is str else cell_text(cell)
            names.append(name if name.isascii() else normalize("NFC", name))
    except InputError as error:
        raise error.at(grid.place(len(names), column)) from None
    return names
