"""A small schedule drawn in characters: the machines, and under them a lane for each job."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import NamedTuple
from unicodedata import combining, east_asian_width

from schedproof.display.wording import brief, shortened
from schedproof.model.answer import Answer
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece
from schedproof.plots.marks import certificate_marks

MOST_JOBS = 20
MOST_PIECES = 60
_NAME_WIDTH = 14


class Glyphs(NamedTuple):
    marked: str
    plain: str
    waiting: str
    tail: str
    limit: str = "]"


BLOCKS, ASCII = Glyphs("█", "▒", "·", "─"), Glyphs("#", "=", ".", "-")


def text_width(words: str) -> int:
    """Count the terminal cells that words take."""
    if words.isascii():
        return len(words)
    return sum(1 + (east_asian_width(c) in "WF") for c in words if not combining(c))


def chart_lines(instance: Instance, answer: Answer, width: int, glyphs: Glyphs) -> list[str]:
    """Draw a verified answer in about `width` columns, or return nothing if it is too large."""
    if not answer.schedule or len(instance) > MOST_JOBS or len(answer.schedule) > MOST_PIECES:
        return []
    pieces = sorted(answer.schedule, key=lambda piece: piece.start)
    marked = certificate_marks(instance, answer).jobs
    dates = _dates(instance, pieces)
    first, end = min(dates[job][0] for job in dates), max(piece.end for piece in pieces)
    first = max(first, 2 * pieces[0].start - end)
    later = [time for times in dates.values() for time in times[2:] if time is not None]
    last = max([end, *(time for time in later if time - first <= 3 * (end - first))])
    machines = sorted({piece.machine for piece in pieces if piece.machine is not None})
    names = [f"machine {brief(machine)}" for machine in machines]
    names += [shortened(job, _NAME_WIDTH) for job in dates]
    margin = max(map(text_width, names)) + 1
    cells = max(20, min(width, 120) - margin - 2)
    span = last - first or 1
    if span <= cells and span.denominator == 1:
        cells -= cells % int(span)  # equal lengths then look equal

    def cell(time: Number) -> int:
        return min(max(0, (2 * (time - first) * cells + span) // (2 * span)), cells + 1)

    rows = [_machine_row([p for p in pieces if p.machine == m], cell, cells) for m in machines]
    for job, (release, finish, reach, limit) in dates.items():
        row = [" "] * (cells + 2)
        _fill(row, cell(release), cell(finish), glyphs.waiting)
        _fill(row, cell(finish), 0 if reach is None else cell(reach), glyphs.tail)
        if limit is not None and first <= limit <= last:
            row[cell(limit)] = glyphs.limit
        for _, _, start, stop in (piece for piece in pieces if piece.job == job):
            glyph = glyphs.marked if job in marked else glyphs.plain
            _fill(row, cell(start), max(cell(stop), cell(start) + 1), glyph)
        rows.append("".join(row))
    lines = [
        f"{name}{' ' * (margin - text_width(name))}{row}".rstrip()
        for name, row in zip(names, rows, strict=True)
    ]
    axis = f"{brief(first)} {brief(last):>{max(1, cells - len(brief(first)))}}"
    key = _key(instance, set("".join(rows[len(machines) :])), glyphs)
    return [*lines, " " * margin + axis, " " * margin + key]


def _dates(
    instance: Instance, pieces: list[Piece]
) -> dict[str, tuple[Number, Number, Number | None, Number | None]]:
    """Give each job, in order of start, its release, end, end plus tail, and deadline or due."""
    columns, index = instance.columns, {name: job for job, name in enumerate(instance.ids)}
    dates = {}
    for name, _, _, end in pieces:
        job = index[name]
        tail = columns.time(columns.tail[job]) if columns.counted[job] else None
        reach, limit = None if tail is None else end + tail, instance.due
        if instance.lateness:
            reach, limit = None, None if tail is None else -tail
        if columns.has_deadline[job]:
            limit = columns.time(columns.deadline[job])
        dates[name] = columns.time(columns.release[job]), end, reach, limit
    return dates


def _fill(row: list[str], start: int, end: int, glyph: str) -> None:
    row[start : max(start, end)] = glyph * (end - start)


def _machine_row(pieces: list[Piece], cell: Callable[[Number], int], cells: int) -> str:
    """Open each piece with a bar, and name it where there is room."""
    row = ""
    for job, _, start, end in pieces:
        room, name = cell(end) - cell(start) - 1, shortened(job, cells)
        if room >= 0:
            name = name if text_width(name) <= room else ""
            row += (
                f"{' ' * (cell(start) - text_width(row))}|{name}{'_' * (room - text_width(name))}"
            )
    return f"{row}|"


def _key(instance: Instance, used: Collection[str], glyphs: Glyphs) -> str:
    dated = instance.lateness or instance.due is not None
    limits = ["deadline"] * any(instance.columns.has_deadline) + ["due"] * dated
    meanings = "runs, in the certificate", "runs", "waits", "tail", " or ".join(limits)
    pairs = zip(glyphs, meanings, strict=True)
    return "  ".join(f"{glyph} {meaning}" for glyph, meaning in pairs if glyph in used)
