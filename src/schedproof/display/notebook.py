"""An answer as HTML, which a notebook shows without loading a plotting library."""

from __future__ import annotations

from html import escape

from schedproof.display.wording import brief, counted, heading, result, shortened
from schedproof.model.answer import Answer
from schedproof.model.numbers import Number
from schedproof.model.schedule import Schedule

_ROWS_AT_EACH_END = 8
_MOST_DRAWN_PIECES = 1000
_MOST_DRAWN_ROWS = 30
_WIDTH, _MARGIN, _ROW = 720, 40, 26


def html(value: object) -> str | None:
    if isinstance(value, Answer):
        return _answer(value)
    return _schedule(value) if isinstance(value, Schedule) else None


def _answer(answer: Answer) -> str:
    facts = [heading(answer.instance) if answer.instance is not None else answer.problem]
    if answer.certificate is not None:
        facts.append(f"certificate: {answer.certificate.kind}")
    known = escape(shortened("; ".join(filter(None, facts)), 200))
    title = f"<p><b>{escape(result(answer.instance, answer, False))}</b><br/>{known}</p>"
    return title + (_schedule(answer.schedule) if answer.schedule else "")


def _schedule(schedule: Schedule) -> str:
    # The two classes keep MathJax from reading a job named $x$ as a formula.
    chart = _chart(schedule) if 0 < len(schedule) <= _MOST_DRAWN_PIECES else ""
    return f'<div class="tex2jax_ignore mathjax_ignore">{chart}{_table(schedule)}</div>'


def _name(job: str) -> str:
    return escape(shortened(job, 60)).replace("$", "<span>$</span>")


def _table(schedule: Schedule) -> str:
    hidden = len(schedule) - 2 * _ROWS_AT_EACH_END
    pieces = (
        schedule if hidden < 4 else [*schedule[:_ROWS_AT_EACH_END], *schedule[-_ROWS_AT_EACH_END:]]
    )
    rows = [
        f"<td>{_name(job)}</td><td>{'' if machine is None else brief(machine)}</td>"
        f"<td>{brief(start)}</td><td>{brief(end)}</td>"
        for job, machine, start, end in pieces
    ]
    if hidden >= 4:
        rows.insert(_ROWS_AT_EACH_END, f'<td colspan="4">{counted(hidden, "more piece")}</td>')
    header = "<tr><th>job</th><th>machine</th><th>start</th><th>end</th></tr>"
    return f"<table>{header}{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def _chart(schedule: Schedule) -> str:
    """Draw a row for each machine, or for each job where there are no machines."""
    pieces = list(schedule)
    keys = [piece.job if piece.machine is None else piece.machine for piece in pieces]
    machines = sorted({piece.machine for piece in pieces if piece.machine is not None})
    rows = {key: row for row, key in enumerate(machines or dict.fromkeys(keys))}
    times = [time for piece in pieces for time in piece[2:]]
    first, last = min(times), max(times)
    if len(rows) > _MOST_DRAWN_ROWS:
        return ""

    def place(time: Number) -> float:
        return _MARGIN + float((time - first) * (_WIDTH - _MARGIN) / (last - first or 1))

    parts = [_text(0, rows[machine], "start", f"M{brief(machine)}") for machine in machines]
    for number, (key, (job, _, start, end)) in enumerate(zip(keys, pieces, strict=True)):
        left, width = place(start), max(0.5, place(end) - place(start))
        parts.append(
            f'<rect x="{left:.1f}" y="{rows[key] * _ROW + 2}" width="{width:.1f}" '
            f'height="{_ROW - 4}" fill="{("#c6dbef", "#9ecae1")[number % 2]}" '
            f'stroke="{"#333" if width > 4 else "none"}" stroke-width="0.5">'
            f"<title>{escape(shortened(job, 60))}: {brief(start)} to {brief(end)}</title></rect>"
        )
        if width > 7 * len(job) + 2:
            parts.append(_text(left + width / 2, rows[key], "middle", job, "black"))
    parts.append(_text(_MARGIN, len(rows), "start", brief(first)))
    parts.append(_text(_WIDTH, len(rows), "end", brief(last)))
    size = f'viewBox="0 0 {_WIDTH + 1} {(len(rows) + 1) * _ROW}" style="max-width:{_WIDTH}px"'
    return f'<svg {size} role="img" font-size="12" font-family="sans-serif">{"".join(parts)}</svg>'


def _text(x: float, row: int, anchor: str, words: str, colour: str = "currentColor") -> str:
    where = f'x="{x:.1f}" y="{row * _ROW + 17}" text-anchor="{anchor}" fill="{colour}"'
    return f"<text {where}>{escape(shortened(words, 100))}</text>"
