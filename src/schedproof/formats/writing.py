"""Writing files, whole or not at all."""

from __future__ import annotations

import errno
import io
import json
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, TextIO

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
def replacing(path: PathLike, encoding: str = "utf-8") -> Iterator[TextIO]:
    """Write text through `replacing_bytes`."""
    with replacing_bytes(path) as file:
        text = io.TextIOWrapper(file, encoding, "backslashreplace", newline="")
        try:
            yield text
        finally:
            text.detach()


@contextmanager
def replacing_bytes(path: PathLike) -> Iterator[BinaryIO]:
    """Write beside `path`, and move the result into place only if the block succeeds.

    A file that is replaced keeps its permissions, and a link keeps pointing to it. A device or a
    pipe, such as /dev/null, cannot be replaced and is written directly.
    """
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as file:
                yield file
        else:
            yield from _through_a_draft(path)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def _through_a_draft(path: PathLike) -> Iterator[BinaryIO]:
    target = os.path.realpath(path)
    if not os.path.basename(path):
        raise OSError(errno.EISDIR, "it is not the name of a file")
    if os.path.exists(target) and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "it is read-only")
    draft = os.path.join(os.path.dirname(target), f".schedproof-{os.urandom(6).hex()}.part")
    try:
        with open(draft, "xb") as file:
            with suppress(OSError):
                os.chmod(draft, os.stat(target).st_mode & 0o777)
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.remove(draft)


def require_distinct(output: PathLike, *inputs: PathLike) -> None:
    """Refuse an output that would replace an input, even by a link or through standard input."""
    for path in inputs:
        try:
            source = os.fstat(sys.stdin.fileno()) if path == "-" and sys.stdin else os.stat(path)
        except (OSError, ValueError):
            continue
        if os.path.isfile(output) and os.path.samestat(os.stat(output), source):
            raise InputError(f"{output}: is also the input; choose another name for the output")
