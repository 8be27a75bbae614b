"""Reading schedules back from the CSV that `solve --out` writes."""

from __future__ import annotations

import csv
import io
import re

from schedproof.formats.json.answers import answer_from_json
from schedproof.model.answer import Answer
from schedproof.model.errors import InputError
from schedproof.model.numbers import describe, exact
from schedproof.model.schedule import Piece

_NEEDED = {"job", "start", "end"}
_KNOWN = {"instance", *Piece._fields}
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


def read_schedules(text: str) -> list[Answer]:
    """Return each schedule as a `feasible` answer, since a table can claim no more than that."""
    first = text.lstrip().partition("\n")[0]
    separator = max(",;\t", key=first.count)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    header: list[str] = []
    schedules: dict[object, list[dict[str, object]]] = {}
    try:
        for row in reader:
            cells = list(map(str.strip, row))
            if not header:
                header = _header(cells)
            elif any(cells):
                piece = _piece(header, row, separator)
                schedules.setdefault(piece.pop("instance", 1), []).append(piece)
    except (csv.Error, InputError) as error:
        raise InputError(str(error)).at(f"line {reader.line_num}") from None
    answers = []
    for number in range(1, max(len(schedules), 1) + 1):
        if number not in schedules:
            raise InputError(
                f"no row is for instance {number}; only JSON can say that there is no schedule, "
                "so save the answers with --out FILE.json"
            )
        answers.append(answer_from_json({"status": "feasible", "schedule": schedules[number]}))
    return answers


def _header(cells: list[str]) -> list[str]:
    names = [cell.lower() for cell in cells]
    named = list(filter(None, names))
    if named and not (_NEEDED <= {*named} <= _KNOWN and len({*named}) == len(named)):
        raise InputError(
            "expected answers in JSON, or a schedule under the header job,machine,start,end; "
            f"found {describe(','.join(cells))}"
        )
    return names if named else []


def _piece(header: list[str], row: list[str], separator: str) -> dict[str, object]:
    cells = dict(zip(header, row, strict=False))
    others = [cell for name, cell in zip(header, row, strict=False) if not name]
    if {*header} - {*cells, ""} or "".join(others + row[len(header) :]).strip():
        raise InputError(f"expected one cell under each name of the header, found {len(row)}")
    name = cells.pop("job")
    piece: dict[str, object] = {"job": name[1:] if name.startswith("'") else name.strip()}
    for field, cell in cells.items():
        word = cell.strip()
        if word or field not in ("machine", ""):
            # Where semicolons separate, a spreadsheet has decimal commas and may group digits.
            if _THOUSANDS.fullmatch(word) and ("," in word) != (separator == ";"):
                raise InputError(f"{field}: {describe(word)} may have a mark of thousands")
            try:
                piece[field] = exact(word.replace(",", "."))
            except InputError as error:
                raise error.at(field) from None
    return piece
