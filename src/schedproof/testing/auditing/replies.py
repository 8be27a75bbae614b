"""Reading what a program says, in any of the forms that it may take."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

from schedproof.formats.json.answers import answer_from_json
from schedproof.formats.json.text import json_records, read_array
from schedproof.model.answer import Answer
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.job import job_id
from schedproof.model.numbers import INFINITY, Extended, describe, extended
from schedproof.model.problems.registry import family_of
from schedproof.model.schedule import Schedule
from schedproof.testing.auditing.plans.reading import Outline, are_pieces, takes_rows

_ANSWER = ("format", "problem", "status", "objective", "lower_bound", "schedule", "certificate")
_FORMS = "a JSON answer, a number, `infeasible`, or a number and then a job order"
BARE_STATUS = re.compile(r"^\s*(infeasible|unknown)\s*$", re.IGNORECASE | re.MULTILINE)
_OUTLINE = ("order", "starts", "machines")
_BRACKETED = re.compile(r"\[([^][]*)\]")
_SEPARATORS = re.compile(r"[\s,;]+")


@dataclass(frozen=True)
class Reply:
    """A program's answer, and what it gave in place of pieces: an order on one machine, or more."""

    answer: Answer
    order: list[str] | None = None
    outline: Outline | None = None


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


def data_of(output: str, pattern: re.Pattern[str] | None = None, rows: bool = False) -> object:
    """Turn a program's text into JSON-like data. With a pattern, its last match counts.

    With `rows`, the numbers after the value stay in their lines, or their brackets.
    """
    if pattern is not None:
        matches = list(pattern.finditer(output))
        if not matches:
            if statuses := BARE_STATUS.findall(output):
                return statuses[-1].lower()
            raise InputError("nothing in the output matches --pattern")
        match = matches[-1]
        named, lists = match.groupdict(), [pattern.groupindex.get(name) for name in _OUTLINE]
        others = (found for number, found in enumerate(match.groups(), 1) if number not in lists)
        value = named.get("value") or next(filter(None, others), match[0])
        if named.get("starts") or (rows and named.get("order")):
            given = {name: _rows(named[name]) for name in _OUTLINE if named.get(name)}
            return {"objective": value, **given}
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
    labelled = first.lower() in ("optimal", "feasible") and bool(order)
    if rows and order[labelled:]:
        value = order[0] if labelled else first
        return [value, _rows(output.partition(value)[2])]
    if labelled:
        record: dict[str, object] = {"status": first.lower(), "objective": order[0]}
        return record | ({"order": order[1:]} if order[1:] else {})
    return [first, order] if order else first


def _rows(text: str) -> list[str] | list[list[str]]:
    """Return the words of one row, or of each of several. An idle machine's row is empty."""
    text = text.lstrip(" \t\r,;").removeprefix("\n")
    lines = _BRACKETED.findall(text) or re.split(r"[\n;]", text.rstrip().rstrip(";"))
    rows = [[word.strip("'\"") for word in _SEPARATORS.split(line) if word] for line in lines]
    return rows if len(rows) > 1 else rows[0]


def says_unknown(data: object) -> bool:
    """Tell whether a reply gives up, with no bound or window to show."""
    if isinstance(data, Mapping):
        shown = any(
            data.get(name) is not None for name in ("bound", "bounds", "lower_bound", "jobs")
        )
        data = None if shown else data.get("status")
    return isinstance(data, str) and data.lower() == "unknown"


def read_reply(data: object, instance: Instance, dummies: bool = False) -> Reply:
    """Read an answer. Fields of the program's own are skipped, unless they look misspelt.

    With `dummies`, the program may count a source and a sink among the activities.
    """
    fields = _labelled(data, instance)
    answer = _answer(fields)
    if answer.status in ("infeasible", "unknown"):
        return Reply(answer)
    if dummies and answer.schedule is not None:
        answer = replace(answer, schedule=_without_dummies(answer.schedule, len(instance)))
    if outline := _outline(fields, instance):
        return Reply(answer, None, outline.without_dummies(len(instance)) if dummies else outline)
    order = fields.get("order")
    if answer.objective is None and answer.schedule is None and order is None:
        raise InputError(f"there is no objective, schedule or order in it; expected {_FORMS}")
    return Reply(answer, None if order is None else _order(order, instance))


def _labelled(data: object, instance: Instance) -> Mapping[str, object]:
    """Name the parts of a bare value, a bare list, or a pair of the two."""
    if isinstance(data, Mapping):
        return data
    if not isinstance(data, list) or not data:
        return {"objective": data}
    nested = isinstance(data[0], Mapping | list)
    paired = len(data) == 2 and not nested and isinstance(data[1], list | None)
    value, given = data if paired else (None, data)
    if takes_rows(instance.definition):
        names = ["schedule"] if are_pieces(instance, given or []) else ["order", "starts"]
    elif nested or paired:
        pieces = any(isinstance(item, Mapping | list) for item in given or ())
        names = ["schedule" if pieces else "order"]
    else:
        return {"objective": data}
    return {"objective": value, **dict.fromkeys(names, given)}


def _answer(fields: Mapping[str, object]) -> Answer:
    record = {name: fields[name] for name in _ANSWER if fields.get(name) is not None}
    missing = [name for name in ("objective", "schedule", "order") if name not in fields]
    for name in fields.keys() - {*_ANSWER, "order"}:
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
    return answer_from_json(record)


def _outline(fields: Mapping[str, object], instance: Instance) -> Outline | None:
    """Outside the family `shops`, `starts` beside a value is a field of the program's own."""
    problem, order, machines = instance.definition, fields.get("order"), fields.get("machines")
    starts = fields.get("starts", fields.get("start_times"))
    if problem.preemptive or (order is not None and not takes_rows(problem)):
        return None
    if order is None and (
        starts is None or (family_of(problem) != "shops" and fields.get("objective") is not None)
    ):
        return None
    chosen = machines if isinstance(machines, list | Mapping) else None
    return Outline(order, starts, chosen, ambiguous=order is starts)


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


def _without_dummies(schedule: Schedule, jobs: int) -> Schedule:
    """Rename the activities of a project file, where they are numbered with its source first."""
    names = {piece.job for piece in schedule}
    for source in (1, 0):
        inner = {str(source + job): str(job) for job in range(1, jobs + 1)}
        if inner.keys() <= names <= {*inner, str(source), str(source + jobs + 1)}:
            return Schedule(
                row._replace(job=inner[row.job]) for row in schedule if row.job in inner
            )
    return schedule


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
