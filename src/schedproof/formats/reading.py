"""Reading files, whatever their layout."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from typing import TypedDict, TypeVar, Unpack

from schedproof.formats.answer_json import answer_from_json
from schedproof.formats.json_text import json_records
from schedproof.formats.options import ReadOptions
from schedproof.formats.source import PathLike, Source, open_source
from schedproof.model.answer import Answer
from schedproof.model.discovery import modules
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, NumberLike, exact
from schedproof.model.problem import NONNEGATIVE

Item = TypeVar("Item")


class FileOptions(TypedDict, total=False):
    """The keyword arguments of `read` and `read_all`."""

    machines: int | None
    delay: NumberLike | None
    due_factor: NumberLike | None
    encoding: str | None


def read_options(problem: str | None = None, **given: Unpack[FileOptions]) -> ReadOptions:
    """Validate what a caller adds to a file."""
    for name in given.keys() - FileOptions.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {name!r}")
    return ReadOptions(
        problem,
        given.get("machines"),
        delay=_amount("--delay", given.get("delay")),
        due_factor=_amount("--due-factor", given.get("due_factor")),
        encoding=given.get("encoding"),
    )


def _amount(flag: str, value: NumberLike | None) -> Number | None:
    try:
        number = None if value is None else exact(value)
    except InputError as error:
        raise error.at(flag) from None
    if number is not None and (fault := NONNEGATIVE.fault(number)):
        raise InputError(f"{flag}: {fault}")
    return number


def labelled_instances(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    """Yield a file's instances one at a time, each with its label in the file."""
    layouts = sorted(modules("schedproof.formats.layouts"), key=lambda layout: layout.ORDER)
    source = Source(source.name, source.data, options.encoding or source.encoding)
    try:
        if not source.data or source.data.isspace():
            raise InputError("the file is empty")
        layout = next(layout for layout in layouts if layout.recognises(source, options))
        options.require_only(getattr(layout, "OPTIONS", ()), layout.NAME)
        found = False
        for labelled in layout.read(source, options):
            found = True
            _tell(source, options.notify)
            yield labelled
        if not found:
            raise InputError("the file holds no instance")
    except InputError as error:
        raise error.at(source.name) from None


def _tell(source: Source, notify: Callable[[str], None] | None) -> None:
    for note in source.notes:
        if notify is None:
            warnings.warn(f"{source.name}: {note}", stacklevel=2)
        else:
            notify(f"{source.name}: {note}")
    source.notes.clear()


def read_all(
    path: PathLike, problem: str | None = None, **options: Unpack[FileOptions]
) -> list[Instance]:
    """Read every instance of a file. The arguments are those of `read`."""
    labelled = labelled_instances(open_source(path), read_options(problem, **options))
    return [instance for _, instance in labelled]


def read(path: PathLike, problem: str | None = None, **options: Unpack[FileOptions]) -> Instance:
    """Read a file that holds one instance. `problem` and `machines` replace what the file says."""
    return _only(read_all(path, problem, **options), path, "instances; use read_all")


def read_answers(path: PathLike) -> list[Answer]:
    """Read every answer of a JSON or JSON Lines file."""
    source, answers = open_source(path), []
    try:
        for place, record in json_records(source.text):
            try:
                answers.append(answer_from_json(record))
            except InputError as error:
                raise (error.at(place) if place else error) from None
    except InputError as error:
        raise error.at(source.name) from None
    return answers


def read_answer(path: PathLike) -> Answer:
    """Read a file that holds one answer."""
    return _only(read_answers(path), path, "answers; use read_answers")


def _only(items: list[Item], path: PathLike, advice: str) -> Item:
    if len(items) != 1:
        raise InputError(f"{path}: holds {len(items)} {advice}")
    return items[0]
