"""Reading what a program says, in any of the forms that it may take."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches

from schedproof.formats.json.answers import answer_from_json
from schedproof.formats.json.text import json_records, read_array
from schedproof.model.answer import Answer
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.job import job_id
from schedproof.model.numbers import INFINITY, Extended, describe, extended

_ANSWER = ("format", "problem", "status", "objective", "lower_bound", "schedule", "certificate")
_FORMS = "a JSON answer, a number, `infeasible`, or a number and then a job order"
BARE_STATUS = re.compile(r"^\s*(infeasible|unknown)\s*$", re.IGNORECASE | re.MULTILINE)
_SEPARATORS = re.compile(r"[\s,;]+")


@dataclass(frozen=True)
class Reply:
    """A program's answer, and the job order that it gave in place of a schedule, if it did."""

    answer: Answer
    order: list[str] | None = None


@dataclass(frozen=True)
class Windows:
    """Tightened heads and tails by job position, or the claim that no schedule fits."""

    infeasible: bool = False
    heads: dict[int, Extended] = field(default_factory=dict)
    tails: dict[int, Extended] = field(default_factory=dict)


def compile_pattern(pattern: str) -> re.Pattern[str]:
    try:
        return re.compile(pattern, re.MULTILINE)
    except re.error as error:
        raise InputError(f"--pattern: not a regular expression: {error}") from None


def data_of(output: str, pattern: re.Pattern[str] | None = None) -> object:
    """Turn a program's text into JSON-like data. With a pattern, its last match counts."""
    if pattern is not None:
        matches = list(pattern.finditer(output))
        if not matches:
            if statuses := BARE_STATUS.findall(output):
                return statuses[-1].lower()
            raise InputError("nothing in the output matches --pattern")
        match = matches[-1]
        named, ordering = match.groupdict(), pattern.groupindex.get("order")
        others = (found for number, found in enumerate(match.groups(), 1) if number != ordering)
        value = named.get("value") or next(filter(None, others), match[0])
        output = f"{value} {named.get('order') or ''}"
    output = output.lstrip("\ufeff").strip()
    if not output:
        raise InputError(f"the output is empty; expected {_FORMS}")
    if output[0] in '{["':
        records = [record for _, record in json_records(output)]
        if len(records) > 1:
            raise InputError(f"the output holds {len(records)} JSON values, not one")
        return records[0]
    first, *order = _SEPARATORS.split(output.translate({ord("["): " ", ord("]"): " "}).strip(" ,;"))
    if first.lower() in ("optimal", "feasible") and order:
        record: dict[str, object] = {"status": first.lower(), "objective": order[0]}
        return record | ({"order": order[1:]} if order[1:] else {})
    return [first, order] if order else first


def says_unknown(data: object) -> bool:
    """Tell whether a reply gives up, with no bound or window to show."""
    if isinstance(data, Mapping):
        shown = any(
            data.get(name) is not None for name in ("bound", "bounds", "lower_bound", "jobs")
        )
        data = None if shown else data.get("status")
    return isinstance(data, str) and data.lower() == "unknown"


def read_reply(data: object, instance: Instance) -> Reply:
    """Read an answer. Fields of the program's own are skipped, unless they look misspelt."""
    if isinstance(data, list) and data and isinstance(data[0], Mapping | list):
        data = {"schedule": data}
    elif isinstance(data, list) and len(data) == 2 and isinstance(data[1], list | None):
        pieces = any(isinstance(item, Mapping | list) for item in data[1] or ())
        data = {"objective": data[0], "schedule" if pieces else "order": data[1]}
    elif not isinstance(data, Mapping):
        data = {"objective": data}
    record = {name: data[name] for name in _ANSWER if data.get(name) is not None}
    missing = [name for name in ("objective", "schedule", "order") if name not in data]
    for name in data.keys() - {*_ANSWER, "order"}:
        if near := get_close_matches(str(name)[:100].lower(), missing, 1, 0.8):
            raise InputError(f"unknown field {describe(name)} (did you mean {near[0]!r}?)")
    stated = record.get("objective")
    if isinstance(stated, str) and stated.lower() in ("infeasible", "unknown"):
        record["status"] = record.pop("objective")
    elif stated is not None and _number(stated) == INFINITY:
        record["status"] = record.get("status", "infeasible")
        del record["objective"]
    record["status"] = str(record.get("status", "optimal")).lower()
    if isinstance(rows := record.get("schedule"), list):
        record["schedule"] = [_piece(row) for row in rows]
    answer, order = answer_from_json(record), data.get("order")
    if answer.status in ("infeasible", "unknown"):
        return Reply(answer)
    if answer.objective is None and answer.schedule is None and order is None:
        raise InputError(f"there is no objective, schedule or order in it; expected {_FORMS}")
    return Reply(answer, None if order is None else _order(order, instance))


def read_bounds(data: object, instance: Instance) -> dict[str, Extended]:
    """Read lower bounds by name. `infeasible` is a bound of +inf."""
    if isinstance(data, Mapping) and data.keys() & {"bound", "bounds"}:
        named = data.get("bounds") or {}
        if not isinstance(named, Mapping):
            raise InputError(f"bounds: expected an object, found {describe(named)}")
        stated = {f"the bound {name!r}": value for name, value in named.items()}
        stated["the bound"] = data.get("bound")
        if bounds := {name: _number(value) for name, value in stated.items() if value is not None}:
            return bounds
    if isinstance(data, Mapping) and data.get("lower_bound") is not None:
        return {"the bound": _number(data["lower_bound"])}
    answer = read_reply(data, instance).answer
    if answer.objective is None and answer.status != "infeasible":
        raise InputError("there is no bound in it")
    return {"the bound": INFINITY if answer.objective is None else answer.objective}


def read_windows(data: object, instance: Instance) -> Windows:
    """Read the shape of `tighten --json`. A job or a field that is left out is unchanged."""
    record = data if isinstance(data, Mapping) else {"jobs": data}
    status = data if isinstance(data, str) else record.get("status", "tightened")
    if str(status).lower() == "infeasible":
        return Windows(infeasible=True)
    if status != "tightened":
        raise InputError(f"status: expected tightened or infeasible, found {describe(status)}")
    windows, places = Windows(), {name: place for place, name in enumerate(instance.ids)}
    jobs = read_array(record.get("jobs"), "jobs")
    for number, job in enumerate(jobs):
        if not isinstance(job, Mapping) or not job.keys() & {"id", "release", "tail"}:
            raise InputError(f"job {number + 1}: expected an object with id, release and tail")
        for name in job.keys() - {"id", "release", "tail", "duration", "demand", "deadline"}:
            raise InputError(f"job {number + 1}: unknown field {describe(name)}")
        if "id" not in job and len(jobs) != len(instance):
            raise InputError(f"job {number + 1}: id: missing")
        place = places.get(job_id(job["id"])) if "id" in job else number
        if place is None:
            raise InputError(f"the instance has no job {describe(job['id'])}")
        for name, found in (("release", windows.heads), ("tail", windows.tails)):
            if job.get(name) is not None:
                found[place] = max(found.get(place, -INFINITY), _number(job[name]))
    return windows


def _number(value: object) -> Extended:
    try:
        return extended(value)
    except InputError:
        raise InputError(f"expected {_FORMS}, found {describe(value)}") from None


def _piece(row: object) -> object:
    names = ("job", "machine", "start", "end")
    if isinstance(row, list) and len(row) == 4:
        return dict(zip(names, row, strict=True))
    return {name: row[name] for name in names if name in row} if isinstance(row, Mapping) else row


def _order(given: object, instance: Instance) -> list[str]:
    """Read job names. Where they are not the ids, positions from 0 or from 1 serve too."""
    names, ids = [job_id(item) for item in read_array(given, "order")], list(instance.ids)
    if set(names) <= set(ids):
        return names
    for name in set(names) - set(ids):
        if not re.fullmatch(r"-?[0-9]{1,9}", name):
            raise InputError(f"expected {_FORMS}, found {describe(name)} where a job should be")
    first = 0 if "0" in names else 1
    positions = {str(number): name for number, name in enumerate(ids, first)}
    return [positions.get(name, name) for name in names]
