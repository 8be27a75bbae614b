"""A regression corpus: instances, each with its certified answer if that was asked for."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import chain

from schedproof.catalog.solving import is_decided
from schedproof.checker.answers import verify
from schedproof.formats.json.answers import answer_from_json, answer_to_json
from schedproof.formats.json.instances import instance_from_json, instance_to_json
from schedproof.formats.json.text import json_records, read_object
from schedproof.formats.options import ReadOptions
from schedproof.formats.reading import labelled_instances
from schedproof.formats.source import PathLike, Source, open_source
from schedproof.model.answer import Answer
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, altered
from schedproof.testing.auditing.posing.layouts import as_decimal
from schedproof.testing.auditing.scope import Scope

Entry = tuple[Instance, Answer | None]


def corpus_entry(scope: Scope, number: int, instance: Instance, answer: Answer | None) -> str:
    """Write one instance as a line or as an RPQ section, with its answer if there is one."""
    if scope.layout == "json":
        record = instance_to_json(instance) if scope.asked is None else scope.to_json(instance)
        paired = answer and {"instance": record, "answer": answer_to_json(answer)}
        return json.dumps(paired or record) + "\n"
    section = f"data.{number:03}:\n{scope.written(instance)}\n"
    if answer is None or answer.objective is None or answer.status != "optimal":
        return section
    if instance.definition.preemptive:
        return f"{section}schrpmtn:\n{as_decimal(answer.objective)}\n\n"
    pieces = sorted(answer.schedule or (), key=lambda piece: (piece.start, piece.end))
    order = " ".join(piece.job for piece in pieces)
    return f"{section}carl:\n{as_decimal(answer.objective)}\n{order}\n\n"


def read_corpus(path: PathLike, scope: Scope) -> list[Entry]:
    """Read any file of instances. A stored answer is used only if its certificate proves it."""
    source, entries = open_source(path), list[Entry]()
    options = ReadOptions(default_problem=scope.name)
    plain = ((label, (found, None)) for label, found in labelled_instances(source, options))
    for label, (instance, answer) in _pairs(source, options) or plain:
        place = ": ".join(filter(None, (source.name, label)))
        if instance.definition is not scope.problem:
            raise InputError(f"{place}: is {instance.problem}, but the audit is of {scope.name}")
        if not scope.holds(instance):
            raise InputError(f"{place}: does not fit the layout {scope.layout}; use json")
        if scope.layout != "json" and list(instance.ids) != list(altered(instance, id=None).ids):
            instance, answer = altered(instance, id=None), None
        entries.append((instance, answer))
    return entries


def _pairs(source: Source, options: ReadOptions) -> list[tuple[str, Entry]]:
    """Return the entries of a file of instances with answers, and nothing for any other."""
    records: Iterable[tuple[str, object]] = ()
    with suppress(InputError, StopIteration):
        rest = json_records(source.text)
        first = next(rest)
        if isinstance(first[1], Mapping) and "instance" in first[1]:
            records = chain([first], rest)
    try:
        return [(place, _pair(place, record, options)) for place, record in records]
    except InputError as error:
        raise error.at(source.name) from None


def _pair(place: str, value: object, options: ReadOptions) -> Entry:
    try:
        record = read_object(value, "a corpus entry", ("instance", "answer"), ["instance"])
        instance = instance_from_json(record["instance"], options)
        answer = None if record.get("answer") is None else answer_from_json(record["answer"])
        if answer is None or answer.certificate is None:
            return instance, None
        if not (verdict := verify(instance, answer)):
            raise InputError(f"the stored answer is wrong: {verdict.reason}")
        return instance, answer if is_decided(answer) else None
    except InputError as error:
        raise (error.at(place) if place else error) from None
