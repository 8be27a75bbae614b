"""Inputs on which a surviving mutant is compared with the unchanged code."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from random import Random
from runpy import run_path
from typing import Any

import pytest
from outcomes import Probe

from schedproof import Instance, bound, solve, tighten, to_json
from schedproof.formats import reading
from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.model.bounds import ADJUSTABLE
from schedproof.model.problems.registry import all_problems, all_problems_and_pairs
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

_full_record = run_path(str(Path(__file__).parents[1] / "full_records.py"))["full_record"]

_LONGEST = 450
_TOKEN = re.compile(r"\w+|\s|.")
_SCRAPS = ("", "", "0", "1", "2", "3", "5", "-1", "1.5", "x", " 1", "\n", ",", "total", "inf")
_VALUES = (None, 0, 1, 2, -1, "1/2", "-inf", "inf", "x", True, [], [1], [None, 1], {})
_FIELDS = "duration release tail deadline due weight demand durations demands machines speeds delay"


@contextmanager
def overhearing(heard: list[Probe]) -> Iterator[None]:
    """Collect the small files that the tests read, with their options."""
    labelled_instances = reading.labelled_instances

    def listening(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
        given = {name: value for name, value in options._asdict().items() if value is not None}
        with suppress(UnicodeDecodeError):
            if len(source.data) <= _LONGEST:
                given.pop("notify", None)
                given = json.loads(json.dumps(given, default=str))
                heard.append({"text": source.data.decode(), "options": given})
        return labelled_instances(source, options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reading, "labelled_instances", listening)
        yield


def of_kind(kind: str, heard: list[Probe]) -> list[Probe]:
    """Return the probes that groups.toml calls `claims`, `records` or `files`."""
    if kind == "claims":
        return list(claims())
    return (
        [*files(heard, copies=2), *records(copies=8)] if kind == "records" else [*files(heard, 4)]
    )


def files(heard: list[Probe], copies: int) -> Iterator[Probe]:
    """Yield each file, and copies with a word or a line changed."""
    for seed, probe in {json.dumps(probe): probe for probe in heard}.items():
        random = Random(seed)  # so that a new test leaves the other probes as they are
        yield probe
        for _ in range(copies):
            parts = _TOKEN.findall(probe["text"]) or [""]
            if random.random() < 0.25:
                parts = probe["text"].splitlines(keepends=True) or [""]
                parts[random.randrange(len(parts))] *= random.choice([0, 2])
            else:
                places = [k for k, part in enumerate(parts) if part.isalnum()] or [0]
                parts[random.choice(places)] = random.choice([*_SCRAPS, random.choice(parts)])
            yield {**probe, "text": "".join(parts)}


def _tampered(value: Any, random: Random) -> Any:
    if not isinstance(value, list | dict) or not value:
        return random.choice(_VALUES)
    copy = value.copy()
    if isinstance(copy, dict) and random.random() < 0.15:
        return copy | {random.choice(_FIELDS.split()): random.choice(_VALUES)}
    key = random.choice(list(copy) if isinstance(copy, dict) else range(len(copy)))
    key = "jobs" if "jobs" in copy and random.random() < 0.6 else key
    if random.random() < 0.1:
        del copy[key]
    else:
        copy[key] = _tampered(copy[key], random)
    return copy


def full_records() -> list[Probe]:
    """Return an instance of each problem that uses every field."""
    return [{"text": json.dumps(_full_record(problem))} for problem in all_problems()]


def records(copies: int) -> Iterator[Probe]:
    """Yield instances of every problem as JSON, whole, tampered with, and as another problem."""
    random, problems = Random(0), all_problems_and_pairs()
    for problem in problems:
        drawn = to_json(draw_instance(SeededDice("1"), problem, Shape(2, 3, 5, 9)))
        for record in (_full_record(problem), drawn):
            other = record | {"problem": random.choice(problems).notation}
            for changed in (record, other, *(_tampered(record, random) for _ in range(copies))):
                yield {"text": json.dumps(changed)}


def claims() -> Iterator[Probe]:
    """Yield results that are right, and those that are just wrong, with and without evidence."""
    random, names = Random(0), [problem.notation for problem in all_problems()] + ["P2||Cmax"] * 5
    for problem in all_problems():
        instance = draw_instance(SeededDice("0"), problem, Shape(2, 2, 5, 9))
        record, answer = to_json(instance), solve(instance)
        value = answer.objective if isinstance(answer.objective, int) else 9
        results: list[Any] = [to_json(answer), to_json(bound(instance)), {"status": "infeasible"}]
        for near in (value - 1, value, value + 1, value + 40):
            results += [{"status": status, "objective": near} for status in ("optimal", "feasible")]
            results += [{"bound": near}, {"status": "unknown", "lower_bound": near}]
        results += [to_json(answer) | {"certificate": None, "status": "feasible"}]
        results += [_tampered(result, random) for result in results[:2] * 3]
        if problem.name in ADJUSTABLE:
            record["upper_bound"] = value
            for upper in (value - 1, value, value + 1):
                found = to_json(tighten(instance, upper))
                results += [found, found | {"certificate": None}, _tampered(found, random)]
                yield {"text": json.dumps(record), "result": found, "upper": value}
        for result in results:
            yield {"text": json.dumps(record), "result": result}
        for result in results[:2] + results[7:10]:
            yield {"text": json.dumps(record | {"problem": None}), "result": result}
        for name in random.sample(names, 4):
            claim = {"status": "optimal", "objective": random.choice([4, 8]), "problem": name}
            options = random.choice([{}, {}, {"machines": 2}, {"preemptive": True}])
            yield {"text": "p\n4\n4\n", "result": claim, "options": options}
