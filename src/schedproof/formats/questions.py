"""Reading the instances that saved results are to be judged on.

A result can supply four things. Each is allowed only so far:

- Its kind (answer, bounds or tightening), which the verdict names.
- The problem, and with it preemption and the objective: only where the file and the options leave
  it open, and without a certificate only if the question stays the same.
- The upper bound of a tightening: without a certificate, only the instance's own.
- The machine count: never, unless it is in the definition of a problem that it may name.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from shlex import quote
from typing import NamedTuple

from schedproof.catalog.checking_questions import (
    Result,
    is_certified,
    is_same_question,
    machines_of,
)
from schedproof.formats.options import ReadOptions
from schedproof.formats.reading import labelled_instances
from schedproof.formats.source import Source
from schedproof.model.bounds import ADJUSTABLE, Tightening
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, altered
from schedproof.model.numbers import Number, text
from schedproof.model.problems.registry import find_problem, resolve


class Question(NamedTuple):
    """A result, what it is judged on, and which fields of the question it supplied."""

    label: str
    instance: Instance
    result: Result
    taken: tuple[str, ...]


class _Reading(NamedTuple):
    instances: list[tuple[str, Instance]]
    notes: list[str]
    error: InputError | None


def questions(
    source: Source, options: ReadOptions, results: Sequence[Result], upper_bound: Number | None
) -> list[Question]:
    """Pair each result with its instance, or refuse with the option that settles the question."""
    reading = own = _read(source, options)
    named = results[0].problem if results and options.problem is None else None
    if named is not None and not _all_are(own, named):
        reading = _read(source, options._replace(default_problem=_without_count(named)))
    if options.notify is not None:
        for note in reading.notes:
            options.notify(note)
    if reading.error:
        raise reading.error
    if len(reading.instances) != len(results):
        raise InputError(
            f"the number of answers is {len(results)}, "
            f"but the number of instances in {source.name} is {len(reading.instances)}"
        )
    plain = own.instances if len(own.instances) == len(results) else [None] * len(results)
    found = []
    for (label, instance), unaided, result in zip(reading.instances, plain, results, strict=True):
        question = Question(label, instance, result, ())
        try:
            question = _with_problem(question, unaided and unaided[1], options)
            found.append(_with_upper_bound(question, upper_bound))
        except InputError as error:
            raise error.at(f"{source.name}: {label}" if label else source.name) from None
    return found


def _read(source: Source, options: ReadOptions) -> _Reading:
    notes: list[str] = []
    options = options._replace(notify=notes.append)
    try:
        return _Reading(list(labelled_instances(source, options)), notes, None)
    except InputError as error:
        return _Reading([], notes, error)


def _all_are(reading: _Reading, named: str) -> bool:
    return not reading.error and all(
        instance.problem == find_problem(named).name for _, instance in reading.instances
    )


def _without_count(named: str) -> str:
    """Turn P2 into P, unless two machines are in the problem's own definition."""
    problem, asked = resolve(named)
    if asked.machines in (None, 1, problem.parsed.machines):
        return named
    return asked.environment.upper() + re.sub(r"^[^|/]*", "", named)


def _with_problem(question: Question, unaided: Instance | None, options: ReadOptions) -> Question:
    """`unaided` is what the file and the options give alone, if they give anything."""
    instance, named = question.instance, question.result.problem
    if instance is unaided or instance == unaided:
        return question
    count = None if named is None else resolve(named)[1].machines
    counted = machines_of(instance) == 1 and options.machines is None
    if counted and count not in (None, 1):
        raise InputError(
            f"the answer is for {named}, but an answer cannot supply the machine count; "
            f"if that is the question, give --machines {count}"
        )
    if unaided is not None and is_same_question(instance, unaided):
        return question
    if not is_certified(question.result):
        alone = "names no problem" if unaided is None else f"alone is read as {unaided.problem}"
        preemptive = " or --preemptive" * (
            instance.definition.preemptive and not options.preemptive
        )
        raise InputError(
            f"the file {alone}, and an answer without a certificate cannot choose its question; "
            f"if {instance.problem} is meant, give --problem {quote(named or instance.problem)}"
            + preemptive
        )
    return question._replace(taken=("problem",))


def _with_upper_bound(question: Question, given: Number | None) -> Question:
    _, instance, result, taken = question
    if not isinstance(result, Tightening):
        if given is not None:
            raise InputError("--upper-bound is for tightenings, and this answer is none")
        return question
    if instance.problem not in ADJUSTABLE:
        return question
    if given is not None:
        instance = (
            instance if instance.upper_bound is None else altered(instance, upper_bound=given)
        )
        return question._replace(instance=instance, result=replace(result, upper_bound=given))
    if result.upper_bound is None or result.upper_bound == instance.upper_bound:
        return question._replace(result=replace(result, upper_bound=instance.upper_bound))
    if not is_certified(result):
        own = "none" if instance.upper_bound is None else text(instance.upper_bound)
        raise InputError(
            f"the instance's upper bound is {own}, and an answer without a certificate cannot "
            f"choose its own; if that is meant, give --upper-bound {text(result.upper_bound)}"
        )
    return question._replace(taken=(*taken, "upper_bound"))
