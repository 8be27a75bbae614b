"""Reading files, whatever their layout."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeVar

from schedproof.formats.answer_json import answer_from_json
from schedproof.formats.json_text import json_records
from schedproof.formats.options import ReadOptions
from schedproof.formats.source import PathLike, Source, open_source
from schedproof.model.answer import Answer
from schedproof.model.discovery import modules
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance

Item = TypeVar("Item")


def labelled_instances(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    """Yield a file's instances one at a time, each with its label in the file."""
    layouts = sorted(modules("schedproof.formats.layouts"), key=lambda layout: layout.ORDER)
    try:
        if not source.data.strip():
            raise InputError("the file is empty")
        layout = next(layout for layout in layouts if layout.recognises(source, options))
        found = False
        for labelled in layout.read(source, options):
            found = True
            yield labelled
        if not found:
            raise InputError("the file holds no instance")
    except InputError as error:
        raise error.at(source.name) from None


def read_all(
    path: PathLike, problem: str | None = None, *, machines: int | None = None
) -> list[Instance]:
    """Read every instance of a file. `problem` and `machines` replace what the file says."""
    options = ReadOptions(problem, machines)
    return [instance for _, instance in labelled_instances(open_source(path), options)]


def read(path: PathLike, problem: str | None = None, *, machines: int | None = None) -> Instance:
    """Read a file that holds one instance. `problem` and `machines` replace what the file says."""
    return _only(read_all(path, problem, machines=machines), path, "instances; use read_all")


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
