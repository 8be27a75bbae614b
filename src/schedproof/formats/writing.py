"""Writing files, whole or not at all."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from schedproof.formats.answer_json import answer_to_json
from schedproof.formats.instance_json import instance_to_json
from schedproof.formats.source import PathLike
from schedproof.model.answer import Answer
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import describe


def to_json(value: Instance | Answer) -> dict[str, object]:
    """Return the JSON data of an instance or an answer, as files hold it."""
    if isinstance(value, Instance):
        return instance_to_json(value)
    if isinstance(value, Answer):
        return answer_to_json(value)
    raise InputError(f"expected an Instance or an Answer, found {describe(value)}")


def write(path: PathLike, values: Instance | Answer | Iterable[Instance | Answer]) -> None:
    """Save an instance or an answer as JSON, or several as JSON Lines."""
    with replacing(path) as file:
        for value in values if isinstance(values, Iterable) else [values]:
            print(json.dumps(to_json(value)), file=file)


@contextmanager
def replacing(path: PathLike) -> Iterator[TextIO]:
    """Write beside `path`, and move the result into place only if the block succeeds."""
    target = os.path.realpath(path)
    draft = f"{target}.{os.urandom(4).hex()}.part"
    try:
        with open(draft, "x", encoding="utf-8", newline="") as file:
            yield file
        os.replace(draft, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        with suppress(OSError):
            os.remove(draft)


def require_distinct(output: PathLike, *inputs: PathLike) -> None:
    """Refuse an output that would replace an input."""
    for path in inputs:
        with suppress(OSError):
            if os.path.samefile(output, path):
                raise InputError(f"{output}: is also the input; choose another name for the output")
