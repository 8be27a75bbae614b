"""An answer as HTML, which a notebook shows without loading a plotting library."""

from __future__ import annotations

from html import escape

from schedproof.display.svg import chart
from schedproof.display.wording import (
    brief,
    counted,
    heading,
    lateness,
    piece_noun,
    result,
    shortened,
)
from schedproof.model.answer import Answer
from schedproof.model.instance import Instance
from schedproof.model.schedule import Schedule

_ROWS_AT_EACH_END = 8
_MOST_DRAWN_PIECES = 1000


def html(value: object) -> str | None:
    if isinstance(value, Answer):
        return _answer(value)
    return _schedule(value) if isinstance(value, Schedule) else None


def _answer(answer: Answer) -> str:
    facts = [heading(answer.instance) if answer.instance is not None else answer.problem]
    if answer.certificate is not None:
        facts.append(f"certificate: {answer.certificate.kind}")
    known = escape(shortened("; ".join(filter(None, facts)), 200))
    late = None if answer.instance is None else lateness(answer.instance, answer)
    known += f"<br/>{_words(late)}" if late else ""
    title = f"<p><b>{escape(result(answer.instance, answer, False))}</b><br/>{known}</p>"
    return title + (_schedule(answer.schedule, answer.instance) if answer.schedule else "")


def _schedule(schedule: Schedule, instance: Instance | None = None) -> str:
    # The two classes keep MathJax from reading a job named $x$ as a formula.
    picture = chart(schedule, instance) if 0 < len(schedule) <= _MOST_DRAWN_PIECES else ""
    table = _table(schedule, piece_noun(instance))
    return f'<div class="tex2jax_ignore mathjax_ignore">{picture}{table}</div>'


def _words(words: str) -> str:
    return escape(words).replace("$", "<span>$</span>")


def _name(job: str) -> str:
    return _words(shortened(job, 60))


def _table(schedule: Schedule, noun: str) -> str:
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
    header = f"<tr><th>{noun}</th><th>machine</th><th>start</th><th>end</th></tr>"
    return f"<table>{header}{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"
