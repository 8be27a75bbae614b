"""A file's contents, decoded in one place for every reader."""

from __future__ import annotations

import os
import sys
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from schedproof.model.errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]


@dataclass(frozen=True)
class Source:
    """The bytes of one input, and the name that errors call it by."""

    name: str
    data: bytes

    @cached_property
    def text(self) -> str:
        """The decoded text, with every line end a line feed."""
        utf16 = self.data[:2] in (b"\xff\xfe", b"\xfe\xff")
        try:
            decoded = self.data.decode("utf-16" if utf16 else "utf-8-sig")
        except UnicodeDecodeError as error:
            line = self.data.count(b"\n", 0, error.start) + 1
            raise InputError(f"line {line}: not valid text; save the file as UTF-8") from None
        return decoded.replace("\r\n", "\n").replace("\r", "\n")

    @cached_property
    def lines(self) -> list[tuple[int, str]]:
        """The lines that are not blank, stripped, each with its number."""
        stripped = enumerate(map(str.strip, self.text.split("\n")), 1)
        return [(number, line) for number, line in stripped if line]


def open_source(path: PathLike) -> Source:
    """Read a file, or standard input for "-"."""
    name = os.fspath(path)
    if name == "-":
        return Source("standard input", sys.stdin.buffer.read())
    try:
        with open(name, "rb") as file:
            return Source(name, file.read())
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror}") from None
