"""The rows of a table that add up other rows, and so are no jobs."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate

from schedproof.formats.tables.arcs import ARC_FIELDS
from schedproof.formats.tables.grid import Grid, TableColumn
from schedproof.formats.tables.names import time_unit
from schedproof.formats.tables.numbers import NumberReader
from schedproof.model.errors import InputError
from schedproof.model.numbers import Number, describe

_SUBTOTALS = "subtotal subtotals subtotale subtotaal zwischensumme tussentotaal delsumma 小計 小计"
_TOTALS = (
    "total totals totale totaal totalt totales totaux overall sum sums summe summa suma soma somma "
    "somme gesamt gesamtsumme insgesamt razem łącznie ogółem celkem spolu összesen toplam ukupno "
    "yhteensä итого всего сумма разом σύνολο \u03c3 ∑ 合計 合计 总计 總計 総計 합계 총계 المجموع"
)
_FILLERS = "grand sub all of the in time work jobs tasks duration durations processing"
_WORDS = frozenset(f"{_SUBTOTALS} {_TOTALS} average mean".split())
_WORD = re.compile(r"[^\W\d_]+|∑")
_LINKS = (*ARC_FIELDS, "machine")  # which no total has


def drop_totals(grid: Grid, durations: Sequence[TableColumn], reader: NumberReader) -> None:
    """Skip each row that is a total by label and value. Never let one pass for a job in silence.

    A row that is one by only its label or only its value is refused where the signs are strong,
    and is otherwise read as a job with a note.
    """
    if len(grid.rows) < 2 or not durations:
        return
    columns = [reader.column(column) for column in durations]
    values = columns[0] if len(columns) == 1 else list(map(_sum, zip(*columns, strict=True)))
    amounts = [value if isinstance(value, int | Fraction) else 0 for value in values]
    labels = dict(_labels(grid))
    sums = [0, *accumulate(0 if row in labels else a for row, a in enumerate(amounts))]
    known = set(sums) if labels else ()
    links = [column.cells for column in grid.columns if column.field in _LINKS]
    dropped, doubts = [], []
    for row, label in sorted(labels.items()):
        # Is it the sum of some rows directly above, or directly below?
        adds_up = sums[row] - amounts[row] in known or sums[row] + amounts[row] in known
        linked = any(cells[row] not in ("", "-", label) for cells in links)
        if not linked and adds_up and _is_plain(label, row == len(amounts) - 1):
            dropped.append(row)
        elif not linked and (adds_up or (_is_plain(label, False) and amounts[row] >= max(amounts))):
            raise _refusal(grid, row, f"is marked {describe(label)}")
        else:
            doubts.append(f"{grid.place(row)}: read {describe(label)} as a job, not as a sum")
    if dropped:
        places = ", ".join(map(grid.place, dropped[:10])) + ", ..." * (len(dropped) > 10)
        grid.notes.append(f"skipped the total in {places}")
        amounts = [amount for row, amount in enumerate(amounts) if row not in labels]
        grid.drop(dropped)
    if not doubts:
        doubts += _unmarked_totals(grid, amounts)
    grid.notes += doubts[:5] + [f"and likewise {len(doubts) - 5} more rows"] * (len(doubts) > 5)


def _sum(values: Sequence[object]) -> Number:
    return sum(value for value in values if isinstance(value, int | Fraction))


def _refusal(grid: Grid, row: int, sign: str) -> InputError:
    return InputError(
        f"{grid.place(row)}: {sign}, so it may be a total; delete it, or name it like a job"
    )


def _labels(grid: Grid) -> Iterator[tuple[int, str]]:
    """Yield each row that has a word for a total, with the cell. A column is searched whole."""
    for column in (*grid.skipped, *grid.columns):
        if column.field in ARC_FIELDS:
            continue
        lines = [cell if type(cell) is str else "" for cell in column.cells]
        if not _WORDS.isdisjoint(_WORD.findall("\n".join(lines).casefold())):
            for row, cell in enumerate(lines):
                if not _WORDS.isdisjoint(_WORD.findall(cell.casefold())):
                    yield row, cell


def _is_plain(label: str, is_last: bool) -> bool:
    """Tell a label that only a total would have. Above the last row, a job may be called sum."""
    words = set(_WORD.findall(label.casefold()))
    if words & set(_SUBTOTALS.split()):
        return True
    others = words - {*_TOTALS.split(), *_FILLERS.split()}
    return all(map(time_unit, others)) and (is_last or words != {"sum"})


def _unmarked_totals(grid: Grid, amounts: Sequence[Number]) -> Iterator[str]:
    """Look at the rows that add up all the others, or all since the last such row."""
    names = next((column.cells for column in grid.columns if column.field == "id"), None)
    for row in _adding_up(amounts):
        name = None if names is None else names[row]
        if names is not None and name != "" and names.count(name) > 1:
            continue  # one of a job's operations
        if any(column.cells[row] != "" for column in grid.columns if column.field in _LINKS):
            continue
        if name == "":
            raise _refusal(grid, row, "has no job name and the sum of the durations")
        shapes = set(map(_shape, [*names[:row], *names[row + 1 :]])) if names else set()
        if len(shapes) == 1 and "words" not in shapes and _shape(name) == "words":
            raise _refusal(grid, row, f"has the sum of the durations, and {describe(name)} is odd")
        if row == len(amounts) - 1 or (names and _shape(name) == "words"):
            yield f"{grid.place(row)}: read as a job, though it has the sum of other durations"


def _adding_up(amounts: Sequence[Number]) -> Iterator[int]:
    if len(amounts) < 3:
        return
    if amounts[0] == sum(amounts[1:]) > max(amounts[1:]):
        yield 0
    found: list[int] = []
    whole = run = largest = 0 * amounts[0]
    for row, amount in enumerate(amounts):
        if amount > largest and amount in (run, whole) and len(found) < 20:
            found.append(row)
            run = 0
        else:
            whole, run, largest = whole + amount, run + amount, max(amount, largest * bool(run))
    last = len(amounts) - 1
    is_grand_total = amounts[last] == sum(amounts[:last]) > max(amounts[:last])
    yield from dict.fromkeys(found + [last] * is_grand_total)


def _shape(name: object) -> str:
    """Tell numbered or lettered names, such as J1 and J2 or a and b, from names in words."""
    if not isinstance(name, str) or any(map(str.isdecimal, name)):
        return "numbered"
    return "lettered" if len(name) == 1 and name.isascii() and name.isalpha() else "words"
