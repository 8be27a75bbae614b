"""A table in text, with commas, semicolons, tabs, bars or spaces between its cells."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source, text_blocks
from schedproof.formats.tables.grid import Grid
from schedproof.formats.tables.header import HEADER_ROWS, LIKELY, NO_HEADER, find_header
from schedproof.model.errors import InputError
from schedproof.model.limits import MAX_FILE_BYTES, MAX_TABLE_CELLS, require_at_most

_SEPARATORS = ";,\t| "  # a table of one column takes the first, which leaves decimal commas whole
_SAMPLE = 2**18
_DECLARATION = re.compile(r'\s*"?sep=(.)"?[,;\t ]*(\n|$)', re.IGNORECASE)


class _Header(NamedTuple):
    score: int
    separator: str
    line: int
    titles: list[list[str]]


def text_grid(source: Source, options: ReadOptions) -> tuple[Grid, str]:
    """Return the table, and its separator: the one declared, or the one that gives a header."""
    source.require_few_lines()
    declared = _DECLARATION.match(source.text[:100])
    if declared and (declared[1].isalnum() or declared[1] == '"'):
        raise InputError(f"line 1: sep={declared[1]} names no usable separator")
    limit = csv.field_size_limit(MAX_FILE_BYTES)  # a list of predecessors can be long
    try:
        _, separator, first_line, titles = _find_header(
            source, declared[1] if declared else None, options
        )
        require_at_most(source.text.count(separator), MAX_TABLE_CELLS, "cells")
        rows = _rows(source.text, separator, first_line)
        grid = Grid(next(rows)[1], titles[-1] if titles else (), first_line, "line", options)
        grid.fill(rows, ragged=True)
    finally:
        csv.field_size_limit(limit)
    return grid, separator


def has_header(source: Source, options: ReadOptions, comments: bool) -> bool:
    """Tell whether some line names two fields, leaving out those that start with # if asked."""
    lines = [line[:_SAMPLE] for _, line in source.head if comments or not line.startswith("#")]
    return any(header.score > LIKELY for header in _headers("\n".join(lines), _SEPARATORS, options))


def _find_header(source: Source, declared: str | None, options: ReadOptions) -> _Header:
    found = list(_headers(source.text, declared or _SEPARATORS, options))
    if not found:
        line = source.head[0][0] if source.head else 1
        raise InputError(
            f"line {line}: not a layout that schedproof knows; as a table, {NO_HEADER}"
        )
    header = max(found, key=lambda header: header.score)
    if any(cell.strip().isdecimal() for row in header.titles for cell in row):
        source.notes.append(f"skipped what stands above the header in line {header.line}")
    return header


def _headers(text: str, separators: str, options: ReadOptions) -> Iterator[_Header]:
    """Yield the best header under each separator that gives one."""
    for separator in separators:
        reader = csv.reader(io.StringIO(text[:_SAMPLE]), delimiter=separator, skipinitialspace=True)
        rows, starts = [], [1]
        with suppress(csv.Error):
            for row in islice(reader, HEADER_ROWS):
                rows.append(row)
                starts.append(reader.line_num + 1)
        score, index = find_header(rows, options.columns)
        # Spaces also stand inside names, so they separate only where nothing else does.
        if score and (separator != " " or separators == " " or _is_spaced(rows[index:])):
            yield _Header(score, separator, starts[index], rows[:index])


def _is_spaced(rows: list[list[str]]) -> bool:
    header, *body = ([cell for cell in row if cell] for row in rows if any(row))
    plain = not any(mark in cell for cell in header for mark in ",;\t|")
    return plain and (not body or len(body[0]) == len(header))


def _rows(text: str, separator: str, first_line: int) -> Iterator[tuple[int, list[str]]]:
    # The csv module refuses spaces after a closing quote.
    spaces = re.compile(f'" ++(?=[{re.escape(separator.strip(" "))}\\n]|$)')
    blocks = (io.StringIO(spaces.sub('"', block)) for block in text_blocks(text))
    lines: Iterator[str] = chain.from_iterable(blocks)
    lines = islice(lines, first_line - 1, None)
    if separator == "|" or "```" in text:  # the rules of a Markdown table, and code fences
        lines = ("\n" if len(line) < 999 and _is_rule(line) else line for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = first_line
    try:
        for row in reader:
            yield number, list(map(str.strip, row))
            number = first_line + reader.line_num
    except csv.Error as error:
        cause = "a quote is never closed" if "end of data" in str(error) else str(error)
        raise InputError(f"line {number}: not valid CSV ({cause})") from None


def _is_rule(line: str) -> bool:
    return line.startswith("```") or ("---" in line and not line.strip("|:- \n"))
