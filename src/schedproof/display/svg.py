"""A small chart of a schedule as SVG, for a notebook."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from html import escape
from itertools import pairwise

from schedproof.display.jobs import by_job, due_date, job_colours, late_jobs
from schedproof.display.loads import Load, loads_of
from schedproof.display.wording import brief, shortened
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece, Schedule

_MOST_ROWS = 40
_WIDTH, _MARGIN, _ROW = 720, 40, 26
_LATE = "#c24e00"


def chart(schedule: Schedule, instance: Instance | None) -> str:
    """Draw a row for each machine, or for each job where there are no machines.

    A project has two rows for the load of each resource. In a shop, what runs after its job's due
    date is underlined.
    """
    pieces, colours = by_job(instance, schedule), job_colours(instance)
    keys = [piece.job if piece.machine is None else piece.machine for piece in pieces]
    machines = sorted({piece.machine for piece in pieces if piece.machine is not None})
    loads = [load for load in loads_of(instance) if load.name][: _MOST_ROWS // 2]
    rows = {key: row for row, key in enumerate(dict.fromkeys([*machines, *keys]), 2 * len(loads))}
    if len(rows) > _MOST_ROWS:
        rows, machines = {}, []
    if not (height := len(rows) + 2 * len(loads)):
        return ""
    times = [time for piece in pieces for time in piece[2:]]
    first, last = min(times), max(times)

    def place(time: Number) -> float:
        return _MARGIN + float((time - first) * (_WIDTH - _MARGIN) / (last - first or 1))

    parts = [_text(0, rows[machine], "start", f"M{brief(machine)}") for machine in machines]
    for number, load in enumerate(loads):
        parts += _load(load, number, pieces, place)
    dues = _missed_dates(instance, schedule) if colours else {}
    for number, (key, named, piece) in enumerate(zip(keys, schedule, pieces, strict=True)):
        if rows:
            fill = colours.get(piece.job, ("#c6dbef", "#9ecae1")[number % 2])
            parts += _piece(piece, named.job, rows[key], fill, dues.get(piece.job), place)
    parts.append(_text(_MARGIN, height, "start", brief(first)))
    parts.append(_text(_WIDTH, height, "end", brief(last)))
    if dues and rows:
        parts.append(_text(_WIDTH / 2, height, "middle", "underlined: after the due date", _LATE))
    size = f'viewBox="0 0 {_WIDTH + 1} {(height + 1) * _ROW}" style="max-width:{_WIDTH}px"'
    return f'<svg {size} role="img" font-size="12" font-family="sans-serif">{"".join(parts)}</svg>'


def _missed_dates(instance: Instance | None, schedule: Schedule) -> dict[str, Number | None]:
    if instance is None:
        return {}
    late = late_jobs(instance, schedule)
    return {name: due_date(instance, job) for job, name in enumerate(instance.ids) if name in late}


def _piece(
    piece: Piece,
    name: str,
    row: int,
    fill: str,
    due: Number | None,
    place: Callable[[Number], float],
) -> Iterator[str]:
    job, _, start, end = piece
    left, width = place(start), max(0.5, place(end) - place(start))
    late = "" if due is None else f", due {brief(due)}"
    yield (
        f'<rect x="{left:.1f}" y="{row * _ROW + 2}" width="{width:.1f}" height="{_ROW - 4}" '
        f'fill="{fill}" stroke="{"#333" if width > 4 else "none"}" stroke-width="0.5">'
        f"<title>{escape(shortened(name, 60))}: {brief(start)} to {brief(end)}{late}</title></rect>"
    )
    if due is not None and due < end:
        path = f"M{place(max(start, due)):.1f} {(row + 1) * _ROW - 3}H{left + width:.1f}"
        yield f'<path class="late" d="{path}" stroke="{_LATE}" stroke-width="4"/>'
    if width > 7 * len(job) + 2:
        yield _text(left + width / 2, row, "middle", job, "black")


def _load(
    load: Load, number: int, pieces: list[Piece], place: Callable[[Number], float]
) -> Iterator[str]:
    """Draw a resource's load under a dashed line at its capacity."""
    (times, levels), floor = load.profile(pieces), (2 * number + 2) * _ROW - 4
    ceiling = max(1, load.capacity or 0, *levels)

    def height(level: int) -> float:
        return floor - (2 * _ROW - 8) * (level / ceiling)

    steps = "".join(
        f"H{place(start):.1f}V{height(level):.1f}H{place(end):.1f}"
        for (start, end), level in zip(pairwise(times), levels, strict=False)
    )
    yield _text(0, 2 * number + 0.5, "start", f"R{number}")
    yield (
        f'<path class="load" d="M{_MARGIN} {floor}{steps}V{floor}Z" fill="#9ecae1">'
        f"<title>{load.name}: at most {brief(max(levels, default=0))} in use, "
        f"of {brief(load.capacity or 0)}</title></path>"
    )
    line = f"M{_MARGIN} {height(load.capacity or 0):.1f}H{_WIDTH}"
    yield f'<path d="{line}" stroke="currentColor" stroke-width="0.7" stroke-dasharray="5 3"/>'


def _text(x: float, row: float, anchor: str, words: str, colour: str = "currentColor") -> str:
    where = f'x="{x:.1f}" y="{row * _ROW + 17}" text-anchor="{anchor}" fill="{colour}"'
    return f"<text {where}>{escape(shortened(words, 100))}</text>"
