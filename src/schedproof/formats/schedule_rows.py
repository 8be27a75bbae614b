"""Reading schedules back from the CSV that `solve --out` writes."""

from __future__ import annotations

import csv
import io
import re
from itertools import islice

from schedproof.formats.json.answers import answer_from_json
from schedproof.model.answer import Answer
from schedproof.model.errors import InputError
from schedproof.model.numbers import describe, exact

_NUMBERS = ("instance", "machine", "start", "end")
_HEADER_ROWS = 100
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


def read_schedules(text: str) -> list[Answer]:
    """Return each schedule as a `feasible` answer, since a table can claim no more than that."""
    lines = io.StringIO(text)
    top, separator, header = _header(lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    schedules: dict[object, list[dict[str, object]]] = {}
    try:
        for row in reader:
            if "".join(row).strip():
                piece = _piece(header, row, separator)
                schedules.setdefault(piece.pop("instance", 1), []).append(piece)
    except (csv.Error, InputError) as error:
        raise InputError(str(error)).at(f"line {top + reader.line_num}") from None
    answers = []
    for number in range(1, max(len(schedules), 1) + 1):
        if number not in schedules:
            raise InputError(
                f"no row is for instance {number}; only JSON can say that there is no schedule, "
                "so save the answers with --out FILE.json"
            )
        answers.append(answer_from_json({"status": "feasible", "schedule": schedules[number]}))
    return answers


def _header(lines: io.StringIO) -> tuple[int, str, list[str]]:
    """Read past any titles. Return the header's line, its separator and its names."""
    for number, line in enumerate(islice(lines, _HEADER_ROWS), 1):
        for separator in ",;\t":
            names = [name.strip().strip('"').lower() for name in line.split(separator)]
            if {"job", "start", "end"} <= {*names}:
                if any(names.count(name) > 1 for name in ("job", *_NUMBERS)):
                    raise InputError(f"line {number}: a column is there twice")
                return number, separator, names
    raise InputError("expected answers in JSON, or a schedule under job,machine,start,end")


def _piece(header: list[str], row: list[str], separator: str) -> dict[str, object]:
    cells = dict(zip(header, row, strict=False))
    if {*header} - {*cells, ""} or "".join(row[len(header) :]).strip():
        raise InputError(f"has {len(row)} cells, but the header {len(header)}")
    name = cells["job"]
    piece: dict[str, object] = {"job": name[1:] if name.startswith("'") else name.strip()}
    for field in filter(cells.__contains__, _NUMBERS):
        word = cells[field].strip()
        # Where semicolons separate, a spreadsheet has decimal commas, and groups digits by points.
        if _THOUSANDS.fullmatch(word) and ("," in word) != (separator == ";"):
            raise InputError(f"{field}: {describe(word)} may have a mark of thousands")
        if word or field != "machine":
            try:
                piece[field] = exact(word if "." in word else word.replace(",", "."))
            except InputError as error:
                raise error.at(field) from None
    return piece
