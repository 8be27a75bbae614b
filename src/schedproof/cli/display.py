"""Text for a person. Rich draws it on a terminal; anywhere else it is plain and never wrapped."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from schedproof.display.wording import counted as counted
from schedproof.display.wording import heading, is_short_proof, lateness, piece_noun, result
from schedproof.display.wording import printable as printable
from schedproof.display.wording import sentence as sentence
from schedproof.model.answer import Answer, Verdict
from schedproof.model.instance import Instance
from schedproof.model.numbers import text
from schedproof.model.schedule import Schedule

_SHOWN_AT_EACH_END = 10
_COLOURS = {"optimal": "green", "infeasible": "magenta", "feasible": "yellow", "unknown": "yellow"}


def print_line(words: str, style: str | None = None) -> None:
    if style and sys.stdout.isatty():
        from rich.console import Console

        Console(markup=False, highlight=False, emoji=False).print(printable(words), style=style)
    else:
        print(printable(words))


def print_note(words: str) -> None:
    """Tell the user of an assumption, apart from the results."""
    print_error(printable(words))


def print_error(message: str) -> None:
    with suppress(OSError):
        lines = map(printable, message.split("\n"))
        print("schedproof:", "\n".join(lines), file=sys.stderr, flush=True)


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    cells = [[printable(cell) for cell in row] for row in rows]
    if sys.stdout.isatty():
        from rich.console import Console
        from rich.table import Column, Table

        table = Table(*(Column(name, overflow="fold") for name in header), box=None, pad_edge=False)
        for row in cells:
            table.add_row(*row)
        Console(markup=False, highlight=False, emoji=False).print(table)
        return
    widths = [max(map(len, column)) for column in zip(header, *cells, strict=True)]
    for line in (header, *cells):
        print("  ".join(map(str.ljust, line, widths)).rstrip())


def print_answer(
    instance: Instance,
    answer: Answer,
    verdict: Verdict,
    label: str = "",
    *,
    with_proof: bool = True,
) -> None:
    """Print the verdict, its reason, a short proof, and the schedule, shortened when long."""
    print_line(f"{label}: {heading(instance)}" if label else heading(instance))
    print_line(result(instance, answer), f"bold {_COLOURS[answer.status]}")
    print_line(f"Verified by the checker: {verdict.reason}.")
    if with_proof:
        print_short_proof(instance, answer)
    if late := lateness(instance, answer):
        print_line(late)
    if answer.schedule:
        print()
        _print_chart(instance, answer)
        print_schedule(answer.schedule, piece_noun(instance))


def print_short_proof(instance: Instance, answer: Answer) -> None:
    if answer.certificate is not None and is_short_proof(instance, answer.certificate):
        from schedproof.display.walkthrough.telling import bare_steps

        for line in bare_steps(instance, answer.certificate):
            print_line(line)


def _print_chart(instance: Instance, answer: Answer) -> None:
    from schedproof.cli.chart import ASCII, BLOCKS, chart_lines

    width = 80
    with suppress(OSError, ValueError):
        width = os.get_terminal_size(sys.stdout.fileno()).columns or width
    glyphs = BLOCKS if (sys.stdout.encoding or "").lower().startswith("utf") else ASCII
    lines = chart_lines(instance, answer, width, glyphs, sys.stdout.isatty())
    if any("\x1b" in line for line in lines):
        from rich.console import Console
        from rich.text import Text

        Console().print(*map(Text.from_ansi, [*lines, ""]), sep="\n", soft_wrap=True)
    elif lines:
        print(*lines, "", sep="\n")


def print_schedule(schedule: Schedule, noun: str = "job") -> None:
    hidden = len(schedule) - 2 * _SHOWN_AT_EACH_END
    pieces = (
        list(schedule)
        if hidden <= 4
        else [*schedule[:_SHOWN_AT_EACH_END], *schedule[-_SHOWN_AT_EACH_END:]]
    )
    rows = [
        [job, "-" if machine is None else text(machine), text(start), text(end)]
        for job, machine, start, end in pieces
    ]
    if len(pieces) < len(schedule):
        rows.insert(_SHOWN_AT_EACH_END, ["..."] * 4)
    print_table([noun, "machine", "start", "end"], rows)
    if len(pieces) < len(schedule):
        print(f"{hidden} of {len(schedule)} pieces are not shown; --json and --out give them all.")
