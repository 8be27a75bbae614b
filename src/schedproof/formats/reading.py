"""Reading files, whatever their layout."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterator
from types import ModuleType
from typing import TYPE_CHECKING, TypeVar, Unpack

from schedproof.formats.options import ReadOptions
from schedproof.formats.source import PathLike, Source, open_source
from schedproof.loading import modules
from schedproof.model.answer import Answer
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance

if TYPE_CHECKING:
    from schedproof.formats.arguments import FileOptions
    from schedproof.model.bounds import Bounds, Tightening

Item = TypeVar("Item")


def layout_of(source: Source, options: ReadOptions) -> ModuleType:
    """Return the first module of `layouts` that recognises a file."""
    if not source.data or source.data.isspace():
        raise InputError("the file is empty")
    layouts = sorted(modules("schedproof.formats.layouts"), key=lambda layout: layout.ORDER)
    return next(layout for layout in layouts if layout.recognises(source, options))


def labelled_instances(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    """Yield a file's instances one at a time, each with its label in the file."""
    source = source.decoded_as(options.encoding)
    try:
        layout = layout_of(source, options)
        options.require_only(getattr(layout, "OPTIONS", ()), layout.NAME)
        found = False
        for labelled in layout.read(source, options):
            found = True
            _tell(source, options.notify)
            yield labelled
        if not found:
            raise InputError("the file holds no instance")
    except InputError as error:
        if options.notify is not None:  # a note, such as a skipped column, may explain the error
            _tell(source, options.notify)
        raise error.at(source.name) from None


def _tell(source: Source, notify: Callable[[str], None] | None) -> None:
    for note in source.notes:
        if notify is None:
            warnings.warn(f"{source.name}: {note}", stacklevel=_depth_of_caller())
        else:
            notify(f"{source.name}: {note}")
    source.notes.clear()


def _depth_of_caller() -> int:
    """Count the frames up to the first outside this module, where a warning should point."""
    frame, depth = sys._getframe(1), 1
    while frame.f_back is not None and frame.f_globals is globals():
        frame, depth = frame.f_back, depth + 1
    return depth


def read_all(
    path: PathLike, problem: str | None = None, **options: Unpack[FileOptions]
) -> list[Instance]:
    """Read every instance of a file. The arguments are those of `read`."""
    from schedproof.formats.arguments import read_options

    labelled = labelled_instances(open_source(path), read_options(problem, **options))
    return [instance for _, instance in labelled]


def read(path: PathLike, problem: str | None = None, **options: Unpack[FileOptions]) -> Instance:
    """Read a file that holds one instance, in any layout of docs/reference/formats.md.

    What a reader had to assume, such as a column that it skipped, comes as a `UserWarning`. An
    option that the file's layout has no use for is an error. Each is a flag of the same name.

    Args:
        problem: Replaces the file's. For a table it is otherwise inferred from the columns.
        machines: The machine count, or the capacity.
        preemptive: Take the preemptive form of the problem.
        speeds: The speeds of uniform machines.
        due: The common due date.
        due_factor: The common due date as a share of all the work, rounded down.
        delay: The delay of arcs that the file gives none.
        columns: What a table's columns are, as in {"d": "deadline", "Cost": "skip"}.
        decimal: A table's decimal mark, "point" or "comma".
        origin: The calendar date that is time 0.
        unit: What a table's numbers count: "second", "minute", "hour", "day" or "week".
        capacities: A project table's capacities: a list, or a dict by the names of its columns.
        sheet: The sheet of a workbook.
        encoding: The code page of a file without a byte-order mark.
    """
    return _only(read_all(path, problem, **options), path, "instances; use read_all")


def read_answers(path: PathLike) -> list[Answer]:
    """Read every answer of a JSON or JSON Lines file, or the schedules of a CSV file."""
    from schedproof.formats.json.answers import answer_from_json

    return _saved(path, answer_from_json)


def read_results(path: PathLike) -> list[Answer | Bounds | Tightening]:
    """Read every saved answer, bound or tightening of a file, for `check`."""
    from schedproof.formats.json.bounds import result_from_json

    return _saved(path, result_from_json)


def _saved(path: PathLike, from_json: Callable[[object], Item]) -> list[Item | Answer]:
    from schedproof.formats.json.text import json_records

    source, results = open_source(path), list[Item | Answer]()
    try:
        if source.text.lstrip()[:1] not in "{[":
            from schedproof.formats.schedule_rows import read_schedules

            return [*read_schedules(source.text)]
        for place, record in json_records(source.text):
            try:
                results.append(from_json(record))
            except InputError as error:
                raise error.at(place) from None
    except InputError as error:
        raise error.at(source.name) from None
    return results


def read_answer(path: PathLike) -> Answer:
    """Read a file that holds one answer."""
    return _only(read_answers(path), path, "answers; use read_answers")


def _only(items: list[Item], path: PathLike, advice: str) -> Item:
    if len(items) != 1:
        raise InputError(f"{path}: holds {len(items)} {advice}")
    return items[0]
