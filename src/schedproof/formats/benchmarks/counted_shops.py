"""Choosing among the layouts that open with two counts and have no labels.

Each is tried in full. A file that fits several is refused with the options that settle it, unless
one is a Patterson project or a job shop with a pair for each machine: that is taken, with a note.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import dropwhile
from typing import NamedTuple

from schedproof.formats.benchmarks import job_shops, matrices
from schedproof.formats.benchmarks.lines import Lines
from schedproof.formats.benchmarks.projects import read_patterson
from schedproof.formats.benchmarks.recognition import (
    COUNTS,
    instance_name,
    looks_like_patterson,
)
from schedproof.formats.options import ReadOptions
from schedproof.formats.shop_data import ShopData
from schedproof.model.errors import InputError


class _Layout(NamedTuple):
    read: Callable[[Lines], ShopData]
    words: str
    problems: tuple[str, ...]


_PAIRS = _Layout(job_shops.read_job_shop, "pairs of `machine duration`", ("job-shop",))
_FLEXIBLE = _Layout(job_shops.read_flexible_shop, "choices of machine", ("flexible-job-shop",))
_PATTERSON = _Layout(read_patterson, "a Patterson project", ("project",))
_TWO_MATRICES = _Layout(matrices.read_two_matrices, "times and then machines", ("job-shop",))
_JOB_ROWS = _Layout(
    matrices.read_job_rows,
    "durations with one row a job",
    ("open-shop", "permutation-flow-shop", "unrelated"),
)
_MACHINE_ROWS = _Layout(
    matrices.read_machine_rows, "durations with one row a machine", ("permutation-flow-shop",)
)
_UNRELATED = _Layout(matrices.read_unrelated, _JOB_ROWS.words, ("unrelated",))

# For the machines of the problem asked for, the layouts to try. The first that fits is taken.
_ASKED: Mapping[str | None, tuple[_Layout, ...]] = {
    "j": (_PAIRS, _TWO_MATRICES, _MACHINE_ROWS),
    "o": (_JOB_ROWS, _PAIRS, _TWO_MATRICES),
    "f": (_MACHINE_ROWS, _JOB_ROWS, _PAIRS, _TWO_MATRICES),
    "fj": (_FLEXIBLE, _PAIRS, _TWO_MATRICES),
    "r": (_UNRELATED,),
    "ps": (_PATTERSON,),
}


def read_library(lines: Lines, options: ReadOptions) -> Iterator[tuple[str, ShopData]]:
    """Yield each shop under a line `instance NAME` and its description, once all have been read."""
    starts = [k for k, (_, line) in enumerate(lines) if instance_name(line)]
    shops = []
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        body = list(dropwhile(lambda row: not COUNTS.fullmatch(row[1]), lines[start:end]))
        label = (instance_name(lines[start][1]) or "") * (len(starts) > 1)
        try:
            if len(body) < 2:
                raise InputError(f"line {lines[start][0]}: no shop follows; is the file cut short?")
            shops.append((label, read_counted("", body, options)))
        except InputError as error:
            raise error.at(label) from None
    return iter(shops)


def read_counted(name: str, lines: Lines, options: ReadOptions) -> ShopData:
    """Read a file whose first line is `jobs machines`, or `activities resources`."""
    rows = [line.split() for _, line in lines]
    possible = _possible(name, rows)
    if options.environment in _ASKED:
        tried = [layout for layout in _ASKED[options.environment] if layout in possible]
        for layout, data in _fitting(tried, lines):
            is_matrix = layout in (_JOB_ROWS, _MACHINE_ROWS) and options.environment != "o"
            return _noted(data, f"read as {layout.words}") if is_matrix else data
        if options.problem is not None and not any(_fitting(possible, lines)):
            likeliest = _likeliest(possible, rows)
            return (likeliest if likeliest in tried or not tried else tried[0]).read(lines)
    fitting = dict(_fitting([layout for layout in possible if layout != _UNRELATED], lines))
    if not fitting:
        return _likeliest(possible, rows).read(lines)
    full = _PAIRS in fitting and all(len(row) == 2 * int(rows[0][1]) for row in rows[1:])
    if _PATTERSON in fitting or full:
        layout = _PATTERSON if _PATTERSON in fitting else _PAIRS
        data = fitting.pop(layout)
        others = f"read as {layout.words}; it also fits {_listed(fitting)}"
        return _noted(data, others) if fitting else data
    if len(fitting) > 1 or _JOB_ROWS in fitting:
        raise InputError(f"line {lines[0][0]}: the file has no labels, and fits {_listed(fitting)}")
    ((layout, data),) = fitting.items()
    return _noted(data, f"read as {layout.words}") if layout == _MACHINE_ROWS else data


def _possible(name: str, rows: list[list[str]]) -> list[_Layout]:
    """A third count is the mean number of choices, and more are Taillard's seeds and bounds."""
    if len(rows[0]) == 3:
        return [_FLEXIBLE]
    matrix = [_TWO_MATRICES, _JOB_ROWS, _MACHINE_ROWS, _UNRELATED]
    if len(rows[0]) > 3:
        return matrix
    return [_PATTERSON] * looks_like_patterson(name, rows) + [_PAIRS, _FLEXIBLE, *matrix]


def _fitting(layouts: list[_Layout], lines: Lines) -> Iterator[tuple[_Layout, ShopData]]:
    for layout in layouts:
        with suppress(InputError):
            yield layout, layout.read(lines)


def _likeliest(possible: list[_Layout], rows: list[list[str]]) -> _Layout:
    """Choose the layout whose complaint will best explain a damaged file."""
    if possible[0] != _PAIRS or rows[0][1] == str(len(rows[1]) // 2):
        return possible[0]
    widths = [str(len(row)) for row in rows[1:]]
    if 2 * widths.count(rows[0][1]) > len(widths):
        return _JOB_ROWS
    with suppress(InputError):
        job_shops.flexible_route(0, rows[1])
        return _FLEXIBLE
    return _PAIRS


def _listed(fitting: Mapping[_Layout, ShopData]) -> str:
    return "; and ".join(
        f"{layout.words} ({' or '.join(f'--problem {name}' for name in problems)})"
        for layout in fitting
        for problems in [_settling(layout, fitting)]
    )


def _settling(layout: _Layout, fitting: Mapping[_Layout, ShopData]) -> list[str]:
    """A square matrix has one row a machine when it is a flow shop."""
    taken = _MACHINE_ROWS.problems if layout == _JOB_ROWS and _MACHINE_ROWS in fitting else ()
    return [name for name in layout.problems if name not in taken]


def _noted(data: ShopData, note: str) -> ShopData:
    return data._replace(notes=[note, *data.notes])
