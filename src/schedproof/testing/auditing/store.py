"""Failures on disk: each is an instance file, with its certified answer beside it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path

from schedproof.formats.reading import read
from schedproof.formats.writing import replacing, to_json
from schedproof.model.answer import Answer
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance

DEFAULT_FOLDER = ".schedproof"


def save_case(folder: Path, record: object, answer: Answer | None = None) -> Path:
    """Write a record under a name that its content decides, and return the path."""
    line = json.dumps(record)
    path = folder / f"{hashlib.sha256(line.encode()).hexdigest()[:12]}.json"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made: {error.strerror}") from None
    with replacing(path) as file:
        print(line, file=file)
    if answer is not None:
        with replacing(path.with_suffix(".answer.json")) as file:
            print(json.dumps(to_json(answer)), file=file)
    return path


def saved_cases(folder: Path, notes: list[str]) -> Iterator[Instance]:
    """Yield the saved instances, newest first. One that cannot be read gets a note."""
    paths = [path for path in folder.glob("*.json") if path.suffixes == [".json"] and path.exists()]
    for path in sorted(paths, key=lambda path: (-path.stat().st_mtime_ns, path.name)):
        try:
            yield read(path)
        except InputError as error:
            notes.append(f"A saved case was skipped: {error}")
