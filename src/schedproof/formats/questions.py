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
from schedproof.formats.shops import labelled_subjects
from schedproof.formats.source import Source
from schedproof.model.bounds import ADJUSTABLE, Bounds, Tightening
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, altered
from schedproof.model.numbers import Number, text
from schedproof.model.problems.registry import find_problem, resolve
from schedproof.model.shop import SHOPS, Subject, as_instance


class Question(NamedTuple):
    """A result, what it is judged on, and which fields of the question it supplied."""

    label: str
    subject: Subject
    result: Result
    taken: tuple[str, ...]


class _Reading(NamedTuple):
    subjects: list[tuple[str, Subject]]
    notes: list[str]
    error: InputError | None


def questions(
    source: Source, options: ReadOptions, results: Sequence[Result], upper_bound: Number | None
) -> list[Question]:
    """Pair each result with its instance, or refuse with the option that settles the question."""
    as_shops = any(map(_is_certified_on_a_shop, results))
    reading = own = _read(source, options, as_shops)
    named = results[0].problem if results and options.problem is None else None
    if named is not None and not _all_are(own, named):
        reading = _read(source, options._replace(default_problem=_without_count(named)), as_shops)
    if options.notify is not None:
        for note in reading.notes:
            options.notify(note)
    if reading.error:
        raise reading.error
    if len(reading.subjects) != len(results):
        raise InputError(
            f"the number of answers is {len(results)}, "
            f"but the number of instances in {source.name} is {len(reading.subjects)}"
        )
    plain = own.subjects if len(own.subjects) == len(results) else [None] * len(results)
    found = []
    for (label, subject), unaided, result in zip(reading.subjects, plain, results, strict=True):
        question = Question(label, subject, result, ())
        try:
            question = _with_problem(question, unaided and unaided[1], options)
            found.append(_with_upper_bound(question, upper_bound))
        except InputError as error:
            raise error.at(f"{source.name}: {label}" if label else source.name) from None
    return found


def _is_certified_on_a_shop(result: Result) -> bool:
    """Bounds on a `Shop` carry its bare name, and those on an instance a notation."""
    return isinstance(result, Bounds) and is_certified(result) and result.problem in (None, *SHOPS)


def _read(source: Source, options: ReadOptions, as_shops: bool) -> _Reading:
    labelled = labelled_subjects if as_shops else labelled_instances
    notes: list[str] = []
    options = options._replace(notify=notes.append)
    try:
        return _Reading(list(labelled(source, options)), notes, None)
    except InputError as error:
        return _Reading([], notes, error)


def _all_are(reading: _Reading, named: str) -> bool:
    return not reading.error and all(
        subject.problem == find_problem(named).name for _, subject in reading.subjects
    )


def _without_count(named: str) -> str:
    """Turn P2 into P, unless two machines are in the problem's own definition."""
    problem, asked = resolve(named)
    if asked.machines in (None, 1, problem.parsed.machines):
        return named
    return asked.environment.upper() + re.sub(r"^[^|/]*", "", named)


def _with_problem(question: Question, unaided: Subject | None, options: ReadOptions) -> Question:
    """`unaided` is what the file and the options give alone, if they give anything."""
    subject, named = question.subject, question.result.problem
    if subject is unaided or subject == unaided:
        return question
    count = None if named is None else resolve(named)[1].machines
    subject = as_instance(subject)
    counted = machines_of(subject) == 1 and options.machines is None
    if counted and count not in (None, 1):
        raise InputError(
            f"the answer is for {named}, but an answer cannot supply the machine count; "
            f"if that is the question, give --machines {count}"
        )
    if isinstance(unaided, Instance) and is_same_question(subject, unaided):
        return question
    if not is_certified(question.result):
        alone = "names no problem" if unaided is None else f"alone is read as {unaided.problem}"
        preemptive = " or --preemptive" * (subject.definition.preemptive and not options.preemptive)
        raise InputError(
            f"the file {alone}, and an answer without a certificate cannot choose its question; "
            f"if {subject.problem} is meant, give --problem {quote(named or subject.problem)}"
            + preemptive
        )
    return question._replace(taken=("problem",))


def _with_upper_bound(question: Question, given: Number | None) -> Question:
    _, subject, result, taken = question
    if not isinstance(result, Tightening):
        if given is not None:
            raise InputError("--upper-bound is for tightenings, and this answer is none")
        return question
    if not isinstance(subject, Instance) or subject.problem not in ADJUSTABLE:
        return question
    if given is not None:
        subject = subject if subject.upper_bound is None else altered(subject, upper_bound=given)
        return question._replace(subject=subject, result=replace(result, upper_bound=given))
    if result.upper_bound is None or result.upper_bound == subject.upper_bound:
        return question._replace(result=replace(result, upper_bound=subject.upper_bound))
    if not is_certified(result):
        own = "none" if subject.upper_bound is None else text(subject.upper_bound)
        raise InputError(
            f"the instance's upper bound is {own}, and an answer without a certificate cannot "
            f"choose its own; if that is meant, give --upper-bound {text(result.upper_bound)}"
        )
    return question._replace(taken=(*taken, "upper_bound"))
