"""JSON and JSON Lines text, with exact numbers and strict keys."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from itertools import chain, pairwise

from schedproof.model.errors import InputError
from schedproof.model.limits import MAX_ARCS, MAX_EXPONENT, MAX_JOBS, require_at_most
from schedproof.model.numbers import describe, exact
from schedproof.model.problems.registry import suggestion
from schedproof.model.unsupported import unsupported

FORMAT = 1

_SPACE = re.compile(r"\s*")
_LIST = re.compile(r'"(jobs|precedences)"\s*:\s*\[')


def _unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
    record = dict(pairs)
    if len(record) < len(pairs):
        seen: set[str] = set()
        for name, _ in pairs:
            if name in seen:
                raise InputError(f"the field {describe(name)} appears twice in one object")
            seen.add(name)
    return record


_DECODER = json.JSONDecoder(parse_float=Decimal, parse_constant=str, object_pairs_hook=_unique)
_LONG_DECODER = json.JSONDecoder(
    parse_int=exact, parse_float=Decimal, parse_constant=str, object_pairs_hook=_unique
)


def json_records(text: str) -> Iterator[tuple[str, object]]:
    """Yield each JSON value of a text with its place: "" for a lone one, or its record and line."""
    _require_short_lists(text)
    position, number, line, counted = _skip(text, 0), 0, 1, 0
    while position < len(text):
        number += 1
        line, counted = line + text.count("\n", counted, position), position
        place = f"record {number} (line {line})"
        try:
            *held, position = _decode(text, position)
        except json.JSONDecodeError as error:
            raise _syntax_error(error, position).at(place if number > 1 else "") from None
        except RecursionError:
            raise InputError(f"{place}: the JSON is nested too deeply") from None
        except InputError as error:
            raise error.at(place) from None
        except ArithmeticError:
            raise InputError(f"{place}: an exponent is above {MAX_EXPONENT}") from None
        position = _skip(text, position)
        # Popping leaves the caller with the only reference to a value that may be huge.
        yield (place if number > 1 or position < len(text) else ""), held.pop()


def _decode(text: str, position: int) -> tuple[object, int]:
    try:
        return _DECODER.raw_decode(text, position)
    except (json.JSONDecodeError, InputError):
        raise
    except ValueError:  # an integer with more digits than Python converts
        return _LONG_DECODER.raw_decode(text, position)


def _syntax_error(error: json.JSONDecodeError, start: int) -> InputError:
    before, after = error.doc[start : error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not after or error.msg.startswith("Unterminated"):
        cause = "the JSON is cut short"
    elif after.startswith(("//", "/*", "#", "```")):
        cause = "not valid JSON (it allows no comments or code fences)"
    elif before.endswith(",") and after.startswith(("]", "}")):
        cause = "not valid JSON (it allows no comma after the last item)"
    else:
        cause = f"not valid JSON ({error.msg})"
    return InputError(f"line {error.lineno}, column {error.colno}: {cause}")


def _require_short_lists(text: str) -> None:
    """Count the objects of each long list by their braces, before they take memory."""
    if len(text) > 2 * MAX_JOBS and text.count("{") > MAX_JOBS:
        for opening, following in pairwise(chain(_LIST.finditer(text), [None])):
            if opening:
                count = text.count("{", opening.end(), following.start() if following else None)
                limit = MAX_JOBS if opening[1] == "jobs" else MAX_ARCS
                require_at_most(count - 1, limit, opening[1])  # one may open the next record


def _skip(text: str, position: int) -> int:
    match = _SPACE.match(text, position)
    return match.end() if match else position


def read_object(
    value: object, what: str, known: Collection[str], required: Collection[str] = ()
) -> Mapping[str, object]:
    """Require an object that has the required fields and no unknown one."""
    if not isinstance(value, Mapping):
        raise InputError(f"expected {what} as a JSON object, found {describe(value)}")
    for name in value:
        if name not in known:
            hint = suggestion(str(name), known) or f"; {what} has {', '.join(known)}"
            hint = f"; {cause}" if (cause := unsupported(name)) else hint
            raise InputError(f"unknown field {describe(name)}{hint}")
    for name in required:
        if value.get(name) is None:
            raise InputError(f"{name}: missing")
    return value


def read_array(value: object, place: str) -> list[object]:
    if not isinstance(value, list | tuple):
        raise InputError(f"{place}: expected a list, found {describe(value)}")
    return list(value)


def require_known_format(record: object) -> None:
    """Refuse a record from a later release, before its unknown fields hide the cause."""
    version = record.get("format", FORMAT) if isinstance(record, Mapping) else FORMAT
    if type(version) is not int or version != FORMAT:
        raise InputError(
            f"format: this release reads format {FORMAT}, not {describe(version)}; "
            "a newer schedproof may read it"
        )
