"""Writing files, whole or not at all."""

from __future__ import annotations

import errno
import io
import json
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, islice
from typing import TYPE_CHECKING, BinaryIO, TextIO, TypeAlias

from schedproof.formats.json.answers import answer_text, answer_to_json
from schedproof.formats.json.instances import instance_to_json
from schedproof.formats.source import PathLike
from schedproof.model.answer import Answer
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import describe

if TYPE_CHECKING:
    from schedproof.model.bounds import Bounds, Tightening

Saved: TypeAlias = "Instance | Answer | Bounds | Tightening"


def to_json(value: Saved) -> dict[str, object]:
    """Return the JSON data of an instance or a result, as files hold it."""
    if isinstance(value, Instance):
        return instance_to_json(value)
    if isinstance(value, Answer):
        return answer_to_json(value)
    from schedproof.formats.json.bounds import result_to_json
    from schedproof.model.bounds import Bounds, Tightening

    if isinstance(value, Bounds | Tightening):
        return result_to_json(value)
    raise InputError(f"expected an instance or a result, found {describe(value)}")


def write(path: PathLike, values: Saved | Iterable[Saved]) -> None:
    """Save an instance or a result as JSON, or several as JSON Lines.

    A name that ends in .csv takes the schedules of answers instead, one piece a row.
    """
    rest = iter(values if isinstance(values, Iterable) else [values])
    first = list(islice(rest, 2))
    with Draft(path) as draft:
        for number, value in enumerate(chain(first, rest), 1):
            draft.write_text(result_text(value, path, number, len(first) > 1))
        draft.commit()


def is_csv(path: PathLike) -> bool:
    return os.fspath(path).lower().endswith(".csv")


def result_text(value: Saved, path: PathLike, number: int, in_batch: bool) -> Iterable[str]:
    """Return the text of a file's `number`-th value, in the format that its name asks for."""
    if is_csv(path):
        from schedproof.formats.tables.schedule_csv import schedule_text

        if not isinstance(value, Answer):
            raise InputError(f"{path}: only a schedule is saved as CSV; save this as JSON")
        return schedule_text(value, number, in_batch)
    return answer_text(value) if isinstance(value, Answer) else [json.dumps(to_json(value)), "\n"]


class Draft:
    """A file that takes the place of `path` on `commit`, and otherwise leaves no trace.

    A file that is replaced keeps its permissions, and a link keeps pointing to it. A device or a
    pipe, such as /dev/null, cannot be replaced and is written directly.
    """

    def __init__(self, path: PathLike) -> None:
        require_writable(path)
        self._path, self._target = path, os.path.realpath(path)
        self._draft: str | None = None
        is_stream = os.path.abspath(path).startswith(("/dev/std", "/dev/fd/", "/proc/self/fd/"))
        if not is_stream and (os.path.isfile(path) or not os.path.exists(path)):
            name = f".schedproof-{os.urandom(6).hex()}.part"
            self._draft = os.path.join(os.path.dirname(self._target), name)
        with _writing(path):
            self.file: BinaryIO = open(self._draft or path, "xb" if self._draft else "ab")  # noqa: SIM115
        if self._draft:
            with suppress(OSError):
                os.chmod(self._draft, os.stat(self._target).st_mode & 0o777)

    def write_text(self, parts: Iterable[str]) -> None:
        with _writing(self._path):
            self.file.writelines(part.encode(errors="backslashreplace") for part in parts)

    def commit(self, other_path: str | None = None) -> None:
        with _writing(other_path or self._path):
            self.file.flush()
            if self._draft:
                os.fsync(self.file.fileno())
                self.file.close()
                os.replace(self._draft, other_path or self._target)

    def __enter__(self) -> Draft:
        return self

    def __exit__(self, *error: object) -> None:
        with suppress(OSError):
            self.file.close()
        if self._draft:
            with suppress(OSError):
                os.remove(self._draft)


@contextmanager
def replacing_bytes(path: PathLike) -> Iterator[BinaryIO]:
    """Write to a `Draft`, which is committed if the block succeeds."""
    with Draft(path) as draft, _writing(path):
        yield draft.file
        draft.commit()


@contextmanager
def replacing(path: PathLike) -> Iterator[TextIO]:
    """Write UTF-8 text through `replacing_bytes`."""
    with replacing_bytes(path) as file:
        text = io.TextIOWrapper(file, "utf-8", "backslashreplace", newline="")
        yield text
        text.detach()


@contextmanager
def _writing(path: PathLike) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None


def require_writable(path: PathLike) -> None:
    """Refuse, before any work is done, an output that plainly cannot be written."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"expected the path of a file, found {describe(path)}")
    folder = os.path.dirname(os.path.realpath(path))
    with _writing(path):
        if os.path.isdir(path) or not os.path.basename(path):
            raise OSError(errno.EISDIR, "it is not the name of a file")
        if not os.path.exists(path) and not os.path.isdir(folder):
            raise OSError(errno.ENOENT, "its folder does not exist")
        if not os.access(path if os.path.exists(path) else folder, os.W_OK):
            raise OSError(errno.EACCES, "permission is denied")


def require_distinct(output: PathLike, *inputs: PathLike) -> None:
    """Refuse an output that would replace an input, even by a link or through standard input."""
    for path in inputs:
        try:
            source = os.fstat(sys.stdin.fileno()) if path == "-" and sys.stdin else os.stat(path)
        except (OSError, ValueError):
            continue
        if os.path.isfile(output) and os.path.samestat(os.stat(output), source):
            raise InputError(f"{output}: is also the input; choose another name for the output")
