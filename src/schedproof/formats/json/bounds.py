"""Lower bounds and tightenings as JSON objects."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import chain
from typing import cast

from schedproof.formats.json.answers import answer_from_json, ratios, require_short_sums, thawed
from schedproof.formats.json.text import (
    FORMAT,
    read_array,
    read_object,
    require_known_format,
)
from schedproof.model.answer import Answer
from schedproof.model.bounds import Bounds, Tightening, Window
from schedproof.model.errors import InputError
from schedproof.model.numbers import number_to_json
from schedproof.model.problems.registry import resolve
from schedproof.model.shop import SHOPS

_BOUNDS = ("format", "problem", "bound", "bounds", "certificates")
_TIGHTENING = ("format", "problem", "status", "upper_bound", "jobs", "certificate")


def result_to_json(result: Bounds | Tightening) -> dict[str, object]:
    """Return JSON data, leaving out the fields that the result lacks."""
    record: dict[str, object] = {"format": FORMAT, "problem": result.problem}
    if isinstance(result, Bounds):
        record["bound"] = number_to_json(result.bound)
        record["bounds"] = {name: number_to_json(value) for name, value in result.bounds.items()}
        record["certificates"] = {
            name: thawed(proof) for name, proof in result.certificates.items()
        }
    else:
        upper = result.upper_bound
        record["status"] = result.status
        record["upper_bound"] = None if upper is None else number_to_json(upper)
        record["jobs"] = [
            {"id": name, "release": number_to_json(release), "tail": number_to_json(tail)}
            for name, release, tail in result.jobs
        ]
        record["certificate"] = thawed(result.certificate)
    return {name: value for name, value in record.items() if value is not None}


def result_from_json(value: object) -> Answer | Bounds | Tightening:
    """Read whichever of the three a record is, by its fields."""
    require_known_format(value)
    names = value if isinstance(value, Mapping) else {}
    if "bound" in names or "bounds" in names:
        record = dict(read_object(value, "a bound", _BOUNDS, ["bound"]))
    elif "jobs" in names or "upper_bound" in names or names.get("status") == "tightened":
        record = dict(read_object(value, "a tightening", _TIGHTENING, ["status"]))
        rows = [] if record.get("jobs") is None else read_array(record["jobs"], "jobs")
        record["jobs"] = [_window(row, number) for number, row in enumerate(rows, 1)]
    else:
        return answer_from_json(value)
    record.pop("format", None)
    if record.get("problem") not in (None, *SHOPS):
        resolve(record["problem"])
    make = cast("Callable[..., Bounds | Tightening]", Bounds if "bound" in record else Tightening)
    result = make(**record)  # which validates every field
    proofs = result.certificates.values() if isinstance(result, Bounds) else [result.certificate]
    require_short_sums("certificate", chain.from_iterable(map(ratios, proofs)))
    return result


def _window(value: object, number: int) -> list[object]:
    try:
        row = read_object(value, "a job's window", Window._fields, Window._fields)
    except InputError as error:
        raise error.at(f"job {number}") from None
    return [row[name] for name in Window._fields]
