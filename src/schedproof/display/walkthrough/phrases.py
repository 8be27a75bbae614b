"""The lines of a walkthrough, and the phrases that several kinds share."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias, cast

from schedproof.checker.reading import read_extended, read_number
from schedproof.display.wording import listed, objective_name
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, Number, text
from schedproof.model.shop import Subject


class Remark(NamedTuple):
    """A line that is no step: a supposition, a definition, or the start of a case."""

    words: str


Lines: TypeAlias = Iterator[str | Remark]


def rows(certificate: Certificate, field: str) -> Sequence[Sequence[object]]:
    return cast("Sequence[Sequence[object]]", certificate[field])


def numbers(certificate: Certificate, field: str) -> list[Number]:
    return [read_number(value, field) for value in cast("Sequence[object]", certificate[field])]


def stated_bound(certificate: Certificate) -> Extended:
    return read_extended(certificate["bound"], "bound")


def named_jobs(subject: Subject, names: object) -> list[int]:
    known = {name: job for job, name in enumerate(subject.ids)}
    return [known[name] for name in cast("Sequence[str]", names)]


def at(subject: Subject, scaled: Number) -> str:
    return text(subject.columns.time(scaled))


def called(name: object) -> str:
    """Keep a job that is named by a number from being read as a time."""
    return f"job {name}" if str(name).isdecimal() else str(name)


def job_name(subject: Subject, job: int) -> str:
    return called(subject.ids[job])


def together(names: Sequence[str]) -> str:
    if len(names) == 1:
        return called(names[0])
    return "jobs " * names[0].isdecimal() + listed(names, "name")


def added_up(amounts: Mapping[str, Number], show: Callable[[Number], str]) -> str:
    """Write "a, b (3 + 4 = 7)", or of many only the total."""
    total = show(sum(amounts.values()))
    if 1 < len(amounts) <= 12:
        total = f"{' + '.join(map(show, amounts.values()))} = {total}"
    return f"{together(list(amounts))} ({total})" if amounts else "nothing"


def with_windows(premise: str, windows: Sequence[str]) -> Remark:
    return Remark(f"{premise} The windows are then {listed(windows, 'window')}.")


def supposing(subject: Subject, bound: Extended) -> str:
    if bound == INFINITY:
        return "Suppose that a schedule exists."
    name = objective_name(subject) if isinstance(subject, Instance) else "largest end + tail"
    return f"Suppose that the {name} is below {text(bound)}."
