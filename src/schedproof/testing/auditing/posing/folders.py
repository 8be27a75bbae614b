"""Giving a program its case as a file, in a folder that holds nothing else."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PurePath

from schedproof.model.errors import InputError
from schedproof.model.numbers import describe


def require_file_name(option: str, name: object) -> None:
    """Refuse a name that would lead out of the folder, where a user's file could be lost."""
    if name is None:
        return
    if isinstance(name, str) and "\0" not in name and not name.endswith(("/", os.sep)):
        path = PurePath(name)
        if path.parts and not path.anchor and ".." not in path.parts:
            return
    raise InputError(
        f"{option}: expected a name inside the program's folder, such as input.txt or "
        f"data/in.txt, found {describe(name)}"
    )


@contextmanager
def folder_with(name: str, text: str) -> Iterator[str]:
    """Yield a new folder with that one file, and remove it with whatever was left in it."""
    with tempfile.TemporaryDirectory(prefix="schedproof-", ignore_cleanup_errors=True) as folder:
        path = Path(folder, name)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        except OSError as error:
            raise InputError(f"{name}: cannot be written: {error.strerror}") from None
        yield folder


def anchored(words: Sequence[str], name: str) -> list[str]:
    """Make the paths in a command absolute, so that it runs from another folder.

    The case's own `name` stays relative, even where the working folder has such a file. So does
    a bare word that names a folder, which is more often a module or a subcommand.
    """

    def absolute(word: str) -> str:
        flag, equals, value = word.partition("=") if word.startswith("-") else ("", "", word)
        folder = os.path.isdir(value) and (os.sep in value or value in (os.curdir, os.pardir))
        if (folder or os.path.isfile(value)) and PurePath(value) != PurePath(name):
            return flag + equals + os.path.abspath(value)
        return word

    program = words[0] if os.sep in words[0] else shutil.which(words[0])
    return [os.path.abspath(program) if program else words[0], *map(absolute, words[1:])]
