"""The layouts of projects that schedproof knows and does not solve. Each is refused by name."""

import re
from collections.abc import Iterator

from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance

NAME = "unsolved project"
ORDER = 17

_LAGS = "an RCPSP/max project (ProGen/max), and its minimum and maximum time lags"
_PROJECTS = "a multi-project instance (MPLIB or MPSPLIB), and several projects in one file"


def _unsolved(source: Source) -> str | None:
    lines = [line[:1000] for _, line in source.head if line[0] != "#"]
    if any(line.startswith("<mp-list") for line in lines[:5]):
        return _PROJECTS
    if not lines or not "".join(lines[0].split()).isdecimal():
        return None
    if any("[" in line and re.fullmatch(r"[\d\s]+\[\s*-?\d[-\d\s\[\]]*", line) for line in lines):
        return _LAGS
    if lines[0].isdecimal() and "".join(lines[1:2]).isdecimal():
        linked = (":" in line and re.fullmatch(r"[\d\s]+:\d[\d\s:]*", line) for line in lines)
        return _PROJECTS if any(linked) else None
    return None


def recognises(source: Source, options: ReadOptions) -> bool:
    return _unsolved(source) is not None


def read(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    raise InputError(f"holds {_unsolved(source)} are not supported")
