"""OR-Library's common due date files: two counts, and then a line for each job."""

from __future__ import annotations

from collections.abc import Iterator

from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.model.instance import Instance
from schedproof.model.problems.registry import find_problem

NAME = "OR-Library"
ORDER = 50
OPTIONS = ("due", "due_factor")

_PROBLEM = "common-due-date"


def recognises(source: Source, options: ReadOptions) -> bool:
    """Two counts open a file. One instance alone looks like an RPQ file, and must be asked for."""
    first, second, *_ = [line for _, line in source.head if line[0] != "#"] + ["", ""]
    return first.isdecimal() and (
        second.isdecimal()
        or options.due is not None
        or options.due_factor is not None
        or (options.asked is not None and find_problem(options.asked).name == _PROBLEM)
    )


def read(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    from schedproof.formats.benchmarks.or_library import read_due_date_sets

    return read_due_date_sets(source, options)
