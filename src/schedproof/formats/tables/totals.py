"""The rows of a table that add up other rows, and so are no jobs."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate

from schedproof.formats.tables.arcs import ARC_FIELDS, NO_JOBS
from schedproof.formats.tables.grid import Grid, TableColumn
from schedproof.formats.tables.names import time_unit
from schedproof.formats.tables.numbers import NumberReader
from schedproof.model.errors import InputError
from schedproof.model.numbers import Number, describe

_SUBTOTALS = (
    "subtotal subtotals subtotale subtotaal zwischensumme teilsumme tussentotaal delsumma delsum "
    "mezisoučet részösszeg välisumma подытог 小計 小计 소계"
)
_TOTALS = (
    "total totals totale totaal totalt totales totaux overall sum sums summe summa suma soma somma "
    "somme gesamt gesamtsumme insgesamt razem łącznie ogółem celkem spolu összesen toplam ukupno "
    "yhteensä итого всего сумма разом σύνολο \u03c3 ∑ 合計 合计 总计 總計 総計 합계 총계 المجموع "
    "grandtotal sammanlagt ialt součet skupaj kokku kopā jumlah tổng итог общо всього усього"
)
# Looked for inside words too, where a language joins its words or writes no spaces.
_STEMS = (
    "gesamt ensumme essumme totaltid totaaltijd 合計 合计 总计 總計 総計 小計 小计 总和 总共 总时 "
    "总工 總時 総時 総工 共计 累计 累計 합계 총계 รวม कुल مجموع סה״כ"
)
# These mark a total only in a row that has the sum of several others.
_HINTS = "all alle alles altogether combined everything tot ttl ges tous tout todo todos tutti"
_FILLERS = "grand sub sous all of the in time work jobs tasks duration durations processing"
_WORDS = frozenset(f"{_SUBTOTALS} {_TOTALS} average mean".split())
_WORD = re.compile(r"[^\W\d_]+|∑")
_MOST_SUMS, _MOST_NOTES = 20, 5


def drop_totals(grid: Grid, durations: Sequence[TableColumn], reader: NumberReader) -> None:
    """Skip each row that is a total by label and value. Never let one pass for a job in silence.

    A row that is one by only its label or only its value is refused where the signs are strong,
    and is otherwise read as a job with a note.
    """
    if len(grid.rows) < 2:
        return
    amounts, labels = _amounts(grid, durations, reader), dict(_labels(grid))
    sums = [0, *accumulate(0 if row in labels else a for row, a in enumerate(amounts))]
    known, largest = set(sums) if labels else (), max(amounts)
    dropped, doubts = [], {}
    for row, label in sorted(labels.items()):
        # Is it the sum of some rows directly above, or directly below?
        adds_up = sums[row] - amounts[row] in known or sums[row] + amounts[row] in known
        is_plain = _is_plain(label, row == len(amounts) - 1)
        if _states(grid, row, ARC_FIELDS, label):
            is_likely = False
        elif _states(grid, row, ["machine"], label):
            is_likely = adds_up and is_plain
        elif adds_up and is_plain:
            dropped.append(row)
            continue
        else:
            is_likely = adds_up or (_is_plain(label, False) and amounts[row] == largest)
        if is_likely and durations:
            raise _refusal(grid, row, f"is marked {describe(label)}")
        doubts[grid.place(row)] = f"read {describe(label)} as a job, not as a sum"
    if dropped:
        places = ", ".join(map(grid.place, dropped[:10])) + ", ..." * (len(dropped) > 10)
        grid.notes.append(f"skipped the total in {places}")
        grid.drop(dropped)
        amounts = _amounts(grid, durations, reader)
    for row in _unmarked_totals(grid, amounts):
        doubts.setdefault(
            grid.place(row), "read as a job, though it has the sum of other durations"
        )
    grid.notes += [f"{place}: {doubt}" for place, doubt in doubts.items()][:_MOST_NOTES]
    if len(doubts) > _MOST_NOTES:
        grid.notes.append(f"and likewise {len(doubts) - _MOST_NOTES} more rows")


def _amounts(grid: Grid, durations: Sequence[TableColumn], reader: NumberReader) -> list[Number]:
    """Return the work in each row."""
    columns = [
        [value if isinstance(value, int | Fraction) else 0 for value in reader.column(column)]
        for column in durations
    ] or [[0] * len(grid.rows)]
    return columns[0] if len(columns) == 1 else list(map(sum, zip(*columns, strict=True)))


def _states(grid: Grid, row: int, fields: Collection[str], label: str = "") -> bool:
    """Tell whether a row has something of its own in one of these fields."""
    cells = (column.cells[row] for column in grid.columns if column.field in fields)
    return any(cell not in ("", label, *NO_JOBS) for cell in cells)


def _refusal(grid: Grid, row: int, sign: str) -> InputError:
    return InputError(
        f"{grid.place(row)}: {sign}, so it may be a total; delete it, or name it like a job"
    )


def _labels(grid: Grid) -> Iterator[tuple[int, str]]:
    """Yield each row that has a word for a total, with the cell. A column is searched whole."""
    for column in (*grid.skipped, *grid.columns):
        lines = [cell if type(cell) is str else "" for cell in column.cells]
        if column.field not in ARC_FIELDS and _is_marked("\n".join(lines)):
            yield from ((row, cell) for row, cell in enumerate(lines) if _is_marked(cell))


def _is_marked(text: str) -> bool:
    text = text.casefold()
    return not _WORDS.isdisjoint(_WORD.findall(text)) or any(map(text.__contains__, _STEMS.split()))


def _is_plain(label: str, is_last: bool) -> bool:
    """Tell a label that only a total would have. Above the last row, a job may be called sum."""
    words = set(_WORD.findall(label.casefold()))
    if words & set(_SUBTOTALS.split()):
        return True
    others = words - {*_TOTALS.split(), *_FILLERS.split()}
    return all(map(time_unit, others)) and (is_last or words != {"sum"})


def _names(grid: Grid) -> Sequence[object]:
    """Return the jobs' names, which may stand in a first column whose header is unknown."""
    first = [c for c in grid.skipped[:1] if c.name == grid.header[0] and "" not in c.cells]
    return next((column.cells for column in grid.of("id") + first), [])


def _unmarked_totals(grid: Grid, amounts: Sequence[Number]) -> Iterator[int]:
    """Yield the rows that add up a group above or below them, and are not named like the rest."""
    last, names = len(amounts) - 1, _names(grid)
    rows = {*_adding_up(amounts), *(last - row for row in _adding_up(amounts[::-1]))}
    usual = {_shape(name) for row, name in enumerate(names if rows else ()) if row not in rows}
    for row in sorted(rows):
        if _states(grid, row, ARC_FIELDS):
            continue
        if _states(grid, row, ["machine"]):
            machines = grid.of("machine")[0].cells
            others = (machine for k, machine in enumerate(machines) if k not in rows)
            if _shape(machines[row]) not in ("#", "a") and machines[row] not in others:
                yield row
        elif not names:
            yield from [row] * (row == last)
        elif _states(grid, row, ["step"]):
            yield from [row] * (_shape(grid.of("step")[0].cells[row]) in ("words", "WORDS"))
        elif (name := names[row]) == "":
            raise _refusal(grid, row, "has no job name and the sum of the durations")
        elif _is_odd(name, usual):
            raise _refusal(grid, row, f"has the sum of the durations, and {describe(name)} is odd")
        elif row == last or _shape(name) not in usual - {"words", "WORDS"}:
            yield row


def _adding_up(amounts: Sequence[Number]) -> Iterator[int]:
    """Yield the rows that add up all those above, or all since the last such row."""
    found = 0
    whole = run = largest = 0 * amounts[0]
    for row, amount in enumerate(amounts):
        if amount > largest and amount in (run, whole) and found < _MOST_SUMS:
            yield row
            run, found = 0, found + 1
        else:
            whole, run, largest = whole + amount, run + amount, max(amount, largest * bool(run))
    if amounts[-1] == sum(amounts[:-1]) > max(amounts[:-1], default=0):
        yield len(amounts) - 1


def _shape(name: object) -> str:
    """Return what the names of a series share: j# for J1 and J2, a for letters, or else words."""
    text = str(name)
    if not isinstance(name, str) or any(map(str.isdecimal, text)):
        return re.sub(r"\d[\d./]*", "#", text.casefold())
    if len(text) == 1 and text.isascii() and text.isalpha():
        return "a"
    return "WORDS" if text.isupper() else "words"


def _is_odd(name: object, usual: Collection[str]) -> bool:
    """Tell a name that stands out from those of the other rows as that of a total would."""
    shape, words = _shape(name), _WORD.findall(str(name).casefold())
    if words and words[0] in _HINTS.split() and {*words[1:]} <= {*_FILLERS.split()}:
        return True
    if shape in ("words", "WORDS"):
        return "words" not in usual and "WORDS" not in usual
    return len(usual) == 1 and not {shape, "words", "WORDS"} & {*usual} and len("".join(words)) > 2
