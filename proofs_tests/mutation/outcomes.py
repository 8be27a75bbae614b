"""What schedproof makes of a probe: a file's text, its options, and perhaps a result to judge."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from schedproof import InputError, UndecidedError, check, to_json
from schedproof.formats.arguments import read_options
from schedproof.formats.json.bounds import result_from_json
from schedproof.formats.questions import questions
from schedproof.formats.reading import labelled_instances
from schedproof.formats.source import Source

Probe: TypeAlias = Mapping[str, Any]  # JSON data

WITNESSES = Path(__file__).with_name("witnesses.jsonl")


def outcome(probe: Probe) -> object:
    """Return the instances that are read or the verdicts that are given, without any wording."""
    notes: list[str] = []
    source = Source("probe", probe["text"].encode())
    given = dict(probe.get("options", {}))
    default = given.pop("default_problem", None)
    try:
        options = read_options(**given)._replace(notify=notes.append, default_problem=default)
        if "result" in probe:
            asked = questions(
                source, options, [result_from_json(probe["result"])], probe.get("upper")
            )
            return [[check(one.instance, one.result).valid, *one.taken] for one in asked]
        found = [instance for _, instance in labelled_instances(source, options)]
    except InputError:
        return "refused"
    except UndecidedError:
        return "undecided"
    return [to_json(one) | {"horizon": str(one.columns.horizon)} for one in found]


def witnesses() -> list[dict[str, Any]]:
    """Return the saved probes, each with its `outcome`."""
    return [json.loads(line) for line in WITNESSES.read_text().splitlines()]
