"""The jobs and the stretches of time that a certificate rests on. No Matplotlib is loaded here."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from schedproof.checker.evidence import positions
from schedproof.checker.one_machine import earliest_starts
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, Number, exact, extended


class Marks(NamedTuple):
    """Job names, and (start, end) pairs in the instance's own units."""

    jobs: frozenset[str] = frozenset()
    spans: Sequence[tuple[Number, Number]] = ()


def certificate_marks(instance: Instance, certificate: Certificate | None) -> Marks:
    """Return what to mark for a certificate that the checker has accepted."""
    if certificate is None:
        return Marks()
    return _BY_KIND.get(certificate.kind, _named_jobs)(instance, certificate)


def _window(instance: Instance, certificate: Certificate) -> Marks:
    start, end = exact(certificate["start"]), exact(certificate["end"])
    columns = instance.columns
    least_tail = (extended(certificate["bound"]) - end) * columns.scale
    room: list[Extended] = [
        least_tail - tail if counted else INFINITY
        for tail, counted in zip(columns.tail, columns.counted, strict=True)
    ]
    for job, binding in enumerate(columns.has_deadline):
        if binding:
            room[job] = min(room[job], columns.deadline[job] - end * columns.scale + 1)
    for before, after in zip(reversed(columns.before), reversed(columns.after), strict=True):
        room[before] = min(room[before], room[after] - columns.duration[after])
    released = enumerate(earliest_starts(columns))
    jobs = [job for job, time in released if time >= start * columns.scale and room[job] <= 0]
    return Marks(frozenset(instance.ids[job] for job in jobs), [(start, end)])


def _named_jobs(instance: Instance, certificate: Certificate) -> Marks:
    """Mark the jobs that a certificate lists."""
    known = positions(instance)
    listed = [value for value in certificate.values() if not isinstance(value, str)]
    return Marks(frozenset(word for word in _words(listed) if word in known))


def _words(values: list[object]) -> Iterator[str]:
    while values:
        value = values.pop()
        if isinstance(value, str):
            yield value
        elif isinstance(value, tuple | Mapping):
            values.extend(value.values() if isinstance(value, Mapping) else value)


_BY_KIND: dict[str, Callable[[Instance, Certificate], Marks]] = {"window": _window}
