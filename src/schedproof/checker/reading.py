"""Reading a certificate, which may hold anything."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from schedproof.checker.evidence import RejectionError
from schedproof.model.certificate import Certificate
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Extended, Infinity, Number, describe, extended


def malformed(place: str, detail: str) -> RejectionError:
    return RejectionError("certificate", f"{place}: {detail}")


def fields(certificate: Certificate, *names: str) -> list[object]:
    """Return the named fields of a certificate that has these, its kind, and no others."""
    for name in names:
        if name not in certificate:
            raise malformed(name, f"missing from a {describe(certificate.kind)} certificate")
    for name in certificate:
        if name != "kind" and name not in names:
            raise malformed(describe(name), f"no field of {describe(certificate.kind)}")
    return [certificate[name] for name in names]


def read_extended(value: object, place: str) -> Extended:
    try:
        return extended(value)
    except InputError as error:
        raise malformed(place, str(error)) from None


def read_number(value: object, place: str) -> Number:
    number = read_extended(value, place)
    if isinstance(number, Infinity):
        raise malformed(place, f"expected a finite number, found {number}")
    return number


def read_list(value: object, place: str, length: int | None = None) -> Sequence[object]:
    if not isinstance(value, tuple):
        raise malformed(place, f"expected a list, found {describe(value)}")
    if length is not None and len(value) != length:
        raise malformed(place, f"expected {length} entries, found {len(value)}")
    return value


def positions(instance: Instance) -> dict[str, int]:
    """Map each job's id to its index in the columns."""
    return {name: index for index, name in enumerate(instance.ids)}


def read_job(value: object, place: str, known: Mapping[str, int]) -> int:
    if not isinstance(value, str) or value not in known:
        raise malformed(place, f"the instance has no job {describe(value)}")
    return known[value]


def read_jobs(value: object, place: str, known: Mapping[str, int]) -> list[int]:
    """Read a non-empty list of distinct job ids."""
    jobs: dict[int, None] = {}
    for name in read_list(value, place):
        job = read_job(name, place, known)
        if job in jobs:
            raise malformed(place, f"job {name!r} is listed twice")
        jobs[job] = None
    if not jobs:
        raise malformed(place, "names no job")
    return list(jobs)
