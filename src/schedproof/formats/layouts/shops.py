"""Job shops and projects. They are no instance of the catalog, and only `bound` reads them."""

from __future__ import annotations

from collections.abc import Iterator

from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance

NAME = "shop"
ORDER = 20

JOB_SHOP, PSPLIB, PATTERSON = "a job shop", "a PSPLIB project", "a Patterson project"


def is_title(line: str) -> bool:
    """Tell a comment, or a line of the words above an OR-Library job shop."""
    return line[0] in "#+" or (line[0].isalpha() and not line.endswith(":"))


def shop_layout(source: Source) -> str | None:
    """Name the file's layout by its first lines. Its extension serves only for a damaged file."""
    lines = [line for _, line in source.head]
    if any(line.startswith(("PRECEDENCE RELATIONS", "jobs (incl. supersource")) for line in lines):
        return PSPLIB
    title = "#"
    while lines and is_title(lines[0]):
        title = lines.pop(0)
    rows = [line.split(maxsplit=10_000) for line in lines if line[0] != "#"][:3]
    if len(rows) < 2 or len(rows[0]) != 2 or not all(map(str.isdecimal, rows[0])):
        return None
    if title[0].isalpha():  # the header of a table of two columns is no title
        from schedproof.formats.tables.text import has_header

        if "\t" in title or has_header(source, ReadOptions(), comments=False):
            return None
    width, lengths = int(rows[0][1][:18]), [len(row) for row in rows[1:]]
    if source.name.lower().endswith(".rcp"):
        return PATTERSON
    if lengths[0] == width and lengths[-1] >= width + 2:
        return PATTERSON
    if width == 0 and int(rows[0][0][:18]) > 0 and rows[1][0] == "0":
        return PATTERSON
    task_graph = rows[1][0] in ("0", "1") and lengths[0] == 3 and rows[1][2] == "0"
    return JOB_SHOP if 2 * width in lengths and not task_graph else None


def recognises(source: Source, options: ReadOptions) -> bool:
    return shop_layout(source) is not None


def read(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    raise InputError(
        f"holds {shop_layout(source)}, which is none of the problems that schedproof solves or "
        "tightens; `schedproof bound` reads it, and so does `read_shop` in Python"
    )
