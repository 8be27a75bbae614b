"""A file's contents, decoded in one place for every reader."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from operator import itemgetter
from typing import IO, TypeAlias

from schedproof.model.errors import InputError
from schedproof.model.limits import MAX_FILE_BYTES, MAX_LINES, require_at_most
from schedproof.model.numbers import describe

PathLike: TypeAlias = str | os.PathLike[str]

_MARKS = {
    b"\xff\xfe\0\0": "utf-32-le",
    b"\0\0\xfe\xff": "utf-32-be",
    b"\xff\xfe": "utf-16-le",
    b"\xfe\xff": "utf-16-be",
    b"\xef\xbb\xbf": "utf-8",
}
_ADVICE = "save the file as UTF-8, or name its encoding with --encoding"
_HEAD_LINES = 100
_BLOCK_LETTERS = 2**16
_CHUNK_BYTES = 2**22


class Source:
    """The bytes of one input, and the name that errors call it by.

    A reader appends each assumption that it makes to `notes`, and the caller is told of them.
    """

    def __init__(self, name: str, data: bytes, encoding: str | None = None) -> None:
        self.name, self.data, self.encoding = name, data, encoding
        self.notes: list[str] = []

    def decoded_as(self, encoding: str | None) -> Source:
        """Return the same input for a reading of its own, in this encoding if one is given."""
        return Source(self.name, self.data, encoding or self.encoding)

    @cached_property
    def text(self) -> str:
        """The decoded text, with every line end a line feed and no byte-order mark."""
        text = _line_feeds(self._decoded())
        if (position := text.find("\0")) >= 0:
            line = text.count("\n", 0, position) + 1
            raise InputError(f"line {line}: holds a zero byte, so it is not text; {_ADVICE}")
        # Files that were joined keep their marks, and DOS ended a file with Ctrl-Z.
        return text.lstrip("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a")

    @cached_property
    def lines(self) -> list[tuple[int, str]]:
        """The lines that are not blank, stripped, each with its number."""
        self.require_few_lines()
        return list(self.each_line())

    @cached_property
    def head(self) -> list[tuple[int, str]]:
        """The first hundred of `lines`, which cost little in a file of any size."""
        return list(islice(self.each_line(), _HEAD_LINES))

    def each_line(self) -> Iterator[tuple[int, str]]:
        """Yield `lines` without keeping them."""
        first = 1
        for block in text_blocks(self.text):
            numbered = enumerate(map(str.strip, block.split("\n")), first)
            yield from () if block.isspace() else filter(itemgetter(1), numbered)
            first += block.count("\n")

    def require_few_lines(self) -> None:
        if self.text.count("\n") > MAX_LINES:
            count = sum(1 for _ in islice(self.each_line(), MAX_LINES + 1))
            require_at_most(count, MAX_LINES, "lines")

    def _decoded(self) -> str:
        marked = next((name for mark, name in _MARKS.items() if self.data.startswith(mark)), None)
        stated = marked or self.encoding or _unmarked_utf16(self.data)
        try:
            return self.data.decode(stated or "utf-8")
        except UnicodeDecodeError as error:
            before = self.data[: error.start].decode(stated or "utf-8", "replace")
        except (LookupError, ValueError):
            raise InputError(f"--encoding: {describe(stated)} is no text encoding") from None
        line = _line_feeds(before).count("\n") + 1
        if stated is None and self.data.decode("utf-8", "ignore").isascii():
            text = self.data.decode("cp1252", "replace")
            if "\ufffd" not in text:
                self.notes.append(
                    f"line {line} is not UTF-8, so the file is read as Windows-1252; if job names "
                    "look wrong, name the code page, as in --encoding cp1250"
                )
                return text
        raise InputError(f"line {line}: not valid {(stated or 'utf-8').upper()} text; {_ADVICE}")


def text_blocks(text: str) -> Iterator[str]:
    """Cut a text into blocks of whole lines."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK_LETTERS) + 1 or len(text)
        yield text[start:end]
        start = end


def _line_feeds(text: str) -> str:
    if "\r" not in text:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and separators leave every other byte zero, which no other text does."""
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) <= 4 * min(even, odd) + min(len(data), 4096) // 16:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def open_source(path: PathLike) -> Source:
    """Read a file, or standard input for "-"."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, found {describe(path)}")
    name = "standard input" if path == "-" else os.fspath(path)
    try:
        if path == "-":
            if sys.stdin is None:
                raise InputError("is closed")
            return Source(name, _read_to_the_limit(sys.stdin.buffer))
        with open(name, "rb") as file:
            _require_size(os.fstat(file.fileno()).st_size)
            return Source(name, _read_to_the_limit(file))
    except InputError as error:
        raise error.at(name) from None
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: cannot be read: {getattr(error, 'strerror', error)}") from None


def _read_to_the_limit(file: IO[bytes]) -> bytes:
    """Read in chunks, since a pipe or a device states no size and may never end."""
    chunks, size = [], 0
    while chunk := file.read(_CHUNK_BYTES):
        if chunk.count(0) == _CHUNK_BYTES:
            raise InputError("holds only zero bytes, so it is not text")
        chunks.append(chunk)
        size += len(chunk)
        _require_size(size)
    return b"".join(chunks)


def _require_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"the file is too large: the limit is {MAX_FILE_BYTES:,} bytes")
