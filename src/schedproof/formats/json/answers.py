"""An answer as a JSON object."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from typing import cast

from schedproof.formats.json.text import FORMAT, read_array, read_object, require_known_format
from schedproof.model.answer import Answer
from schedproof.model.certificate import Certificate
from schedproof.model.errors import InputError
from schedproof.model.numbers import Number, exact, number_to_json
from schedproof.model.problems.registry import resolve
from schedproof.model.scaling import common_denominator
from schedproof.model.schedule import Piece

_PIECES_AT_ONCE = 500
_FIELDS = ("format", "problem", "status", "objective", "lower_bound", "schedule", "certificate")


def answer_text(answer: Answer) -> Iterator[str]:
    """Yield the line that holds `answer_to_json(answer)`, a long schedule a part at a time."""
    if answer.schedule is None or len(answer.schedule) < _PIECES_AT_ONCE:
        yield json.dumps(answer_to_json(answer)) + "\n"
        return
    record = answer_to_json(replace(answer, schedule=None, certificate=None))
    pieces, opening = iter(answer.schedule), json.dumps(record)[:-1] + ', "schedule": ['
    while chunk := list(map(_piece_to_json, islice(pieces, _PIECES_AT_ONCE))):
        yield opening + json.dumps(chunk, check_circular=False)[1:-1]
        opening = ", "
    if answer.certificate is None:
        yield "]}\n"
    else:
        yield f'], "certificate": {json.dumps(answer.certificate, default=dict)}}}\n'


def answer_to_json(answer: Answer) -> dict[str, object]:
    """Return JSON data, leaving out the fields that the answer lacks."""
    record: dict[str, object] = {
        "format": FORMAT,
        "problem": answer.problem,
        "status": answer.status,
    }
    for name, value in (("objective", answer.objective), ("lower_bound", answer.lower_bound)):
        record[name] = None if value is None else number_to_json(value)
    if answer.schedule is not None:
        record["schedule"] = [_piece_to_json(piece) for piece in answer.schedule]
    record["certificate"] = thawed(answer.certificate)
    return {name: value for name, value in record.items() if value is not None}


def thawed(value: object) -> object:
    """Turn a certificate's mappings and tuples back into dicts and lists."""
    if isinstance(value, tuple):
        return [thawed(item) for item in value]
    if isinstance(value, Certificate):
        return {name: thawed(item) for name, item in value.items()}
    return value


def _piece_to_json(piece: Piece) -> dict[str, object]:
    job, machine, start, end = piece
    first, last = number_to_json(start), number_to_json(end)
    if machine is None:
        return {"job": job, "start": first, "end": last}
    return {"job": job, "machine": number_to_json(machine), "start": first, "end": last}


def answer_from_json(value: object) -> Answer:
    require_known_format(value)
    record = dict(read_object(value, "an answer", _FIELDS, ["status"]))
    record.pop("format", None)
    if record.get("problem") is not None:
        resolve(record["problem"])
    if record.get("schedule") is not None:
        pieces = enumerate(read_array(record["schedule"], "schedule"), 1)
        record["schedule"] = [_piece_from_json(piece, number) for number, piece in pieces]
    answer = cast("Callable[..., Answer]", Answer)(**record)  # which validates every field
    if answer.schedule:
        columns = answer.schedule.columns
        require_short_sums("schedule", chain(columns.start, columns.end))
    require_short_sums("certificate", ratios(answer.certificate))
    return answer


def require_short_sums(place: str, numbers: Iterable[Number]) -> None:
    """Refuse fractions with so many unrelated denominators that sums would swell in the checker."""
    try:
        common_denominator(numbers)
    except InputError as error:
        raise error.at(place) from None


def ratios(certificate: Certificate | None) -> Iterator[Number]:
    values: list[object] = [certificate]
    while values:
        value = values.pop()
        if isinstance(value, tuple | Certificate):
            values.extend(value if isinstance(value, tuple) else value.values())
        elif isinstance(value, str) and "/" in value:
            with suppress(InputError):  # a job's name, or left for the checker to reject
                yield exact(value)


def _piece_from_json(value: object, number: int) -> list[object]:
    if type(value) is dict and len(value) == 4:
        row = list(map(value.get, Piece._fields))
        if None not in row:
            return row
    try:
        piece = read_object(value, "a piece", Piece._fields, ("job", "start", "end"))
    except InputError as error:
        raise error.at(f"piece {number}") from None
    return [piece.get(name) for name in Piece._fields]
