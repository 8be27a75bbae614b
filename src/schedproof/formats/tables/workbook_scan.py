"""What must be known of an xlsx file before python-calamine reads it.

Calamine shows a cell with an error, or a formula that was never calculated, as blank, and blank
would mean a default, as it would for the rest of a merged cell. It also lays out the whole
rectangle of a sheet, which one stray cell in the far corner makes larger than any memory, and it
copies a shared text into each of its cells.
"""

from __future__ import annotations

import posixpath
import re
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from schedproof.formats.tables.header import column_letters
from schedproof.formats.tables.merged_cells import Merged
from schedproof.model.errors import InputError
from schedproof.model.limits import MAX_FILE_BYTES, MAX_SHEET_CELLS, require_at_most

_REFERENCE = re.compile(r"([A-Z]+)([0-9]+)")
_ERROR = "the cell holds an error, such as #DIV/0! or #N/A"
_UNCALCULATED = "the cell's formula has no saved value; open the workbook and save it again"


def sheet_parts(archive: ZipFile) -> dict[str, str]:
    """Map each sheet's name to its file in the archive."""
    sizes = sum(entry.file_size for entry in archive.infolist())
    require_at_most(sizes, MAX_FILE_BYTES, "bytes in the unpacked workbook")
    if "xl/workbook.xml" not in archive.namelist():
        raise InputError("this archive is not an xlsx workbook; save the table as xlsx or CSV")
    if archive.testzip() is not None:  # which also holds each file to its stated size
        raise InputError("the workbook is damaged")
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    return {
        sheet.attrib["name"]: posixpath.normpath(targets[value]).lstrip("/")
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id")
    }


def scan_sheet(archive: ZipFile, part: str) -> tuple[dict[tuple[int, int], str], list[Merged]]:
    """Hold a sheet to the limits. Return why cells are unreadable, and which are merged.

    The causes are by (row, column), both from 0.
    """
    shared = (name for name in archive.namelist() if name.lower() == "xl/sharedstrings.xml")
    texts = (text for name in shared for text in re.split(rb"</(?:\w+:)?si>", archive.read(name)))
    scan = _Scan(list(map(len, texts)))
    with archive.open(part) as file:
        scan.parser.ParseFile(file)
    return scan.unreadable, scan.merged


def _position(reference: str) -> tuple[int, int]:
    match = _REFERENCE.fullmatch(reference.upper())
    if not match or len(reference) > 12:
        raise InputError("the workbook is damaged")
    column = -1
    for letter in match[1]:
        column = 26 * (column + 1) + ord(letter) - ord("A")
    return int(match[2]) - 1, column


class _Scan:
    def __init__(self, shared_lengths: list[int]) -> None:
        self.shared_lengths, self.copied = shared_lengths, 0
        self.unreadable: dict[tuple[int, int], str] = {}
        self.merged: list[Merged] = []
        self.row = self.column = -1
        self.height = self.width = 0
        self.kind: str | None = None
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self.parser.CharacterDataHandler = None
        if tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
        elif tag == "c":
            self.column, self.kind = self.column + 1, attributes.get("t")
            if "r" in attributes:
                self.row, self.column = _position(attributes["r"])
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].replace("$", "").partition(":")
            (top, left), (bottom, right) = _position(first), _position(last or first)
            self.merged.append(Merged(top + 1, left, bottom + 1, right))
        elif tag in ("v", "is", "f"):
            if self.row >= self.height or self.column >= self.width:
                self._grow()
            if self.kind == "e":
                self.unreadable[self.row, self.column] = _ERROR
            elif self.kind == "s" and tag == "v":
                self.parser.CharacterDataHandler = self._shared
            elif tag == "f" and self.kind not in ("s", "str"):
                self.unreadable[self.row, self.column] = _UNCALCULATED
            elif self.unreadable and (self.row, self.column) in self.unreadable:
                self.parser.CharacterDataHandler = self._calculated

    def _grow(self) -> None:
        self.height, self.width = max(self.height, self.row + 1), max(self.width, self.column + 1)
        if self.height * self.width > MAX_SHEET_CELLS:
            raise InputError(
                f"cell {column_letters(self.column)}{self.row + 1} stretches the sheet past the "
                f"limit of {MAX_SHEET_CELLS:,} cells; delete stray cells, or save the table as CSV"
            )

    def _calculated(self, value: str) -> None:
        if value.strip():
            self.unreadable.pop((self.row, self.column), None)

    def _shared(self, index: str) -> None:
        if index.strip().isdecimal() and int(index) < len(self.shared_lengths):
            self.copied += self.shared_lengths[int(index)]
            require_at_most(self.copied, MAX_FILE_BYTES, "bytes of text in the sheet")
