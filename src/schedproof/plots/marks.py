"""The jobs and the stretches of time that a certificate rests on. No Matplotlib is loaded here."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from schedproof.checker.evidence import positions
from schedproof.checker.one_machine import urgent_jobs
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, exact, extended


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
    jobs, _ = urgent_jobs(instance, start, end, extended(certificate["bound"]))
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
