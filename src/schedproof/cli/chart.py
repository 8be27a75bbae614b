"""A small schedule drawn in characters: the machines or loads, and a lane for each job."""

from __future__ import annotations

from collections.abc import Callable, Collection
from itertools import pairwise
from typing import NamedTuple, TypeAlias
from unicodedata import combining, east_asian_width

from schedproof.display.jobs import by_job, due_date, is_shop, job_colours, last_ends
from schedproof.display.loads import Load, loads_of
from schedproof.display.wording import brief, shortened
from schedproof.model.answer import Answer
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece
from schedproof.plots.marks import certificate_marks

MOST_JOBS = 20
MOST_PIECES = 60
_MOST_ROWS = 20  # of a shop's machines or resources
_MOST_PIECES_A_ROW = 15
_MOST_PIECES_OF_A_SHOP = 2000
_NAME_WIDTH = 14

Cell: TypeAlias = Callable[[Number], int]


class Glyphs(NamedTuple):
    """`levels` show a load, from none to the capacity."""

    marked: str
    plain: str
    waiting: str
    tail: str
    limit: str
    late: str
    levels: str


BLOCKS = Glyphs("█", "▒", "·", "─", "]", "!", " ▁▂▃▄▅▆▇█")
ASCII = Glyphs("#", "=", ".", "-", "]", "!", " 123456789#")


class _Dates(NamedTuple):
    """`reach` is the end plus the tail, and `limit` the deadline or else the due date."""

    release: Number
    end: Number
    reach: Number | None
    limit: Number | None
    due: Number | None


def text_width(words: str) -> int:
    """Count the terminal cells that words take."""
    if words.isascii():
        return len(words)
    return sum(1 + (east_asian_width(c) in "WF") for c in words if not combining(c))


def chart_lines(
    instance: Instance, answer: Answer, width: int, glyphs: Glyphs, in_colour: bool = False
) -> list[str]:
    """Draw a verified answer in about `width` columns, or return nothing if it is too large.

    A shop with too many jobs for lanes keeps its machines or loads. Colours are ANSI codes.
    """
    most_pieces = _MOST_PIECES_OF_A_SHOP if is_shop(instance) else MOST_PIECES
    if not answer.schedule or len(answer.schedule) > most_pieces:
        return []
    named = sorted(answer.schedule, key=lambda piece: piece.start)
    pieces, colours = by_job(instance, named), job_colours(instance) if in_colour else {}
    machines = sorted({piece.machine for piece in pieces if piece.machine is not None})
    loads = [load for load in loads_of(instance) if load.name][:_MOST_ROWS]
    dates = _dates(instance, pieces)
    first, last = _span(pieces, dates.values())
    if len(instance) > MOST_JOBS:
        dates, last = {}, max(piece.end for piece in pieces)
        is_crowded = len(pieces) > _MOST_PIECES_A_ROW * len(machines)
        if not is_shop(instance) or (is_crowded and not loads):
            return []
    if is_shop(instance) and len(machines) > _MOST_ROWS:
        return []
    names = [*(f"machine {brief(machine)}" for machine in machines), *(load.name for load in loads)]
    names += [shortened(job, _NAME_WIDTH) for job in dates]
    margin = max(map(text_width, names)) + 1
    cells = max(20, min(width, 120) - margin - 2)
    span = last - first or 1
    if span <= cells and span.denominator == 1:
        cells -= cells % int(span)  # equal lengths then look equal

    def cell(time: Number) -> int:
        return min(max(0, (2 * (time - first) * cells + span) // (2 * span)), cells + 1)

    rows = [
        _machine_row([piece for piece in pieces if piece.machine == machine], cell, cells, colours)
        for machine in machines
    ]
    rows += [_load_row(load, pieces, cell, glyphs.levels) for load in loads]
    lanes = {job: _lane(own, cell, cells, glyphs) for job, own in dates.items()}
    if lanes:
        marks = certificate_marks(instance, answer)
        for given, (job, _, start, end) in zip(named, pieces, strict=True):
            glyph = glyphs.marked if marks.covers(given.job, job) else glyphs.plain
            _fill(lanes[job], cell(start), max(cell(end), cell(start) + 1), glyph)
    for job, (_, end, _, limit, due) in dates.items():
        is_late = is_shop(instance) and due is not None and end > due
        if (
            limit is not None
            and first <= limit <= last
            and lanes[job][cell(limit)] not in glyphs[:2]
        ):
            lanes[job][cell(limit)] = glyphs.limit
        if is_late and due is not None:
            lanes[job][cell(due)] = glyphs.late
        rows.append(_painted("".join(lanes[job]).rstrip(), colours.get(job), 38))
    lines = [
        f"{name}{' ' * (margin - text_width(name))}{row}".rstrip()
        for name, row in zip(names, rows, strict=True)
    ]
    axis = f"{brief(first)} {brief(last):>{max(1, cells - len(brief(first)))}}"
    key = _key(instance, {glyph for lane in lanes.values() for glyph in lane}, glyphs)
    full = [f"{glyphs.levels[-1]} a resource is full"] * bool(loads)
    return [*lines, *(" " * margin + line for line in (axis, key, *full) if line)]


def _dates(instance: Instance, pieces: list[Piece]) -> dict[str, _Dates]:
    """Give the jobs in order of start."""
    columns, index = instance.columns, {name: job for job, name in enumerate(instance.ids)}
    dates = {}
    for name, end in last_ends(pieces).items():
        job = index[name]
        due = due_date(instance, job)
        has_tail = columns.counted[job] and due is None
        reach = end + columns.time(columns.tail[job]) if has_tail else None
        limit = instance.due if due is None else due
        if columns.has_deadline[job]:
            limit = columns.time(columns.deadline[job])
        dates[name] = _Dates(columns.time(columns.release[job]), end, reach, limit, due)
    return dates


def _span(pieces: list[Piece], dates: Collection[_Dates]) -> tuple[Number, Number]:
    """Show all the work, and the dates that are near it."""
    end = max(piece.end for piece in pieces)
    first = max(min(own.release for own in dates), 2 * pieces[0].start - end)
    later = [time for own in dates for time in (own.reach, own.limit) if time is not None]
    return first, max([end, *(time for time in later if time - first <= 3 * (end - first))])


def _lane(dates: _Dates, cell: Cell, cells: int, glyphs: Glyphs) -> list[str]:
    row = [" "] * (cells + 2)
    _fill(row, cell(dates.release), cell(dates.end), glyphs.waiting)
    _fill(row, cell(dates.end), 0 if dates.reach is None else cell(dates.reach), glyphs.tail)
    return row


def _fill(row: list[str], start: int, end: int, glyph: str) -> None:
    row[start : max(start, end)] = glyph * (end - start)


def _painted(words: str, colour: str | None, layer: int) -> str:
    """Colour the letters (layer 38), or the ground (48) under black letters."""
    if colour is None:
        return words
    red, green, blue = bytes.fromhex(colour[1:])
    return f"\x1b[30m\x1b[{layer};2;{red};{green};{blue}m{words}\x1b[0m"


def _machine_row(pieces: list[Piece], cell: Cell, cells: int, colours: dict[str, str]) -> str:
    """Open each piece with a bar, and name it where there is room."""
    row, used = "", 0
    for job, _, start, end in pieces:
        room, name = cell(end) - cell(start) - 1, shortened(job, cells)
        if room >= 0:
            name = name if text_width(name) <= room else ""
            box = f"|{name}{'_' * (room - text_width(name))}"
            row += " " * (cell(start) - used) + _painted(box, colours.get(job), 48)
            used = cell(end)
    return f"{row}|"


def _load_row(load: Load, pieces: list[Piece], cell: Cell, levels: str) -> str:
    """Only no load and the whole capacity get the first and the last of the levels."""
    (times, amounts), capacity, row = load.profile(pieces), load.capacity or 1, ""
    for (start, end), amount in zip(pairwise(times), amounts, strict=False):
        level = max(amount * (len(levels) - 1) // capacity, amount > 0)
        row = row.ljust(cell(start)) + levels[level] * (cell(end) - cell(start))
    return row


def _key(instance: Instance, used: Collection[str], glyphs: Glyphs) -> str:
    dated = instance.lateness or instance.due is not None or bool(instance.columns.due)
    limits = " or ".join(["deadline"] * any(instance.columns.has_deadline) + ["due"] * dated)
    meanings = "runs, in the certificate", "runs", "waits", "tail", limits, "due, and missed"
    pairs = zip(glyphs, meanings, strict=False)
    return "  ".join(f"{glyph} {meaning}" for glyph, meaning in pairs if glyph in used)
