"""Telling a file of shops or projects by its first lines, without loading any reader."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Literal

from schedproof.formats.options import SHOP_ENVIRONMENTS, ReadOptions
from schedproof.formats.source import Source

TIMES_LABEL = re.compile(r"(processing )?times\s*:?", re.IGNORECASE)
MACHINES_LABEL = re.compile(r"machines\s*:?", re.IGNORECASE)
COUNTS = re.compile(r"[0-9]+(\s+[0-9]+)+")


def uncommented(lines: Iterable[tuple[int, str]]) -> list[tuple[int, str]]:
    """Leave out comments, which may also end a line of numbers, and rules of plus signs."""
    kept = (row for row in lines if not row[1].startswith(("#", "%", "//", "++")) and row[1] != "+")
    return [
        (number, re.split(r"#|%|//", line, maxsplit=1)[0].strip() if line[0].isdecimal() else line)
        for number, line in kept
    ]


def is_title(line: str) -> bool:
    """Tell a line of the words above a shop. A label of an RPQ file is none."""
    return line[0] == "+" or (line[0].isalpha() and not line.endswith(":"))


def instance_name(line: str) -> str | None:
    """Return the name in the line that opens each shop of the OR-Library's files."""
    words = line.split(maxsplit=2)
    return words[1] if len(words) == 2 and words[0] == "instance" else None


def shop_layout(
    source: Source, options: ReadOptions
) -> Literal["psplib", "taillard", "library", "counted"] | None:
    lines = [line for _, line in uncommented(source.head)]
    if any(line.startswith(("PRECEDENCE RELATIONS", "jobs (incl. supersource")) for line in lines):
        return "psplib"
    if _has_taillard_labels(source, lines):
        return "taillard"
    if any(line.startswith("+++") for _, line in source.head):
        opening = (line for line in lines if instance_name(line) or COUNTS.fullmatch(line))
        if instance_name(next(opening, "")):
            return "library"
    title = ""
    while lines and is_title(lines[0]):
        title = lines.pop(0)
    rows = [line.split(maxsplit=10_000) for line in lines]
    if len(rows) < 2 or len(rows[0]) < 2 or not all(map(str.isdecimal, rows[0][:2])):
        return None
    if not rows[1][0].isdecimal() and not rows[1][0].replace(".", "").replace("/", "").isdecimal():
        return None
    if title[:1].isalpha():  # the header of a table is no title
        from schedproof.formats.tables.text import has_header

        taillards = "seed" in title and "number of jobs" in title.lower().replace("nb", "number")
        if not taillards and ("\t" in title or has_header(source, options, comments=False)):
            return None
    return "counted" if _is_counted_shop(source.name.lower(), rows, options) else None


def _has_taillard_labels(source: Source, lines: Sequence[str]) -> bool:
    """`Processing times` alone may head a table, and so needs the counts above it."""
    label = next((k for k, line in enumerate(lines) if TIMES_LABEL.fullmatch(line)), None)
    if label is None:
        return False
    counted = label > 0 and COUNTS.fullmatch(lines[label - 1]) is not None
    return counted or any(MACHINES_LABEL.fullmatch(line) for _, line in source.each_line())


def looks_like_patterson(name: str, rows: Sequence[Sequence[str]]) -> bool:
    """Go by the first three rows. The extension serves only for a damaged file."""
    width, lengths = int(rows[0][1][:18]), [len(row) for row in rows[1:3]]
    return len(rows[0]) == 2 and (
        name.endswith(".rcp")
        or (lengths[0] == width and lengths[-1] >= width + 2)
        or (width == 0 and int(rows[0][0][:18]) > 0 and rows[1][0] == "0")
    )


def _is_counted_shop(name: str, rows: Sequence[Sequence[str]], options: ReadOptions) -> bool:
    """Tell `jobs machines` from the first line of an RPQ file or of a task graph."""
    header, first = rows[:2]
    if options.environment in (*SHOP_ENVIRONMENTS, "r") and len(header) != 3:
        return True
    mostly_three = 2 * sum(len(row) == 3 for row in rows[1:]) >= len(rows) - 1
    if len(header) == 3:
        return len(first) > 3 and not mostly_three and "0" not in header[:2]
    if len(header) > 3:  # with Taillard's seeds and bounds
        return len(header) in (5, 6) and str(len(first)) in header[:2]
    if looks_like_patterson(name, rows):
        return True
    task_graph = name.endswith(".stg") or (first[0] in ("0", "1") and first[2:] == ["0"])
    return not task_graph and not (header[1] == "3" and mostly_three)
