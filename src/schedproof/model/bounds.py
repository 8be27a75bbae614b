"""What `bound` and `tighten` return. Making one verifies nothing: that is what `check` does."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from schedproof.model.certificate import Certificate
from schedproof.model.errors import InputError
from schedproof.model.job import job_id
from schedproof.model.numbers import Extended, Number, NumberLike, describe, exact, extended
from schedproof.model.records import Record
from schedproof.model.validation import as_list

# The problems without preemption on one resource, whose windows the adjustments narrow.
ADJUSTABLE = ("rpq", "rpq-deadlines", "parallel-rpq", "cumulative")


@dataclass(frozen=True, init=False)
class Bounds:
    """Lower bounds on the objective, where +inf means that there is no schedule.

    Attributes:
        bound: The best, rounded up to the grid of the data where there is no preemption.
        bounds: Each bound by name, exact.
        certificates: The evidence for each, by the same names.
        problem: The problem's notation, `job-shop` or `project`; or None.
    """

    bound: Extended
    bounds: Mapping[str, Extended]
    certificates: Mapping[str, Certificate]
    problem: str | None

    def __init__(
        self,
        bound: NumberLike,
        bounds: Mapping[str, NumberLike] | None = None,
        certificates: Mapping[str, Mapping[str, object]] | None = None,
        *,
        problem: str | None = None,
    ) -> None:
        named = _mapping({} if bounds is None else bounds, "bounds")
        evidence = _mapping({} if certificates is None else certificates, "certificates")
        vars(self).update(
            bound=_number(bound, "bound"),
            bounds=Record(
                {name: _number(value, f"bounds, {name}") for name, value in named.items()}
            ),
            certificates=Record(
                {
                    name: _certificate(value, f"certificates, {name}")
                    for name, value in evidence.items()
                }
            ),
            problem=problem,
        )


class Window(NamedTuple):
    """The job starts at `release` or later, and ends at least `tail` before the upper bound."""

    id: str
    release: Number
    tail: Extended


@dataclass(frozen=True, init=False)
class Tightening:
    """Heads and tails that hold in every schedule of makespan at most `upper_bound`.

    Attributes:
        status: `tightened`, or `infeasible` if the adjustments show that there is no such schedule.
        jobs: Each job's window, in the instance's order. Empty when infeasible.
        upper_bound: The makespan, or None for the instance's own.
        certificate: The adjustments with their witnesses, or None.
        problem: The problem's notation, or None.
    """

    status: Literal["tightened", "infeasible"]
    jobs: tuple[Window, ...]
    upper_bound: Number | None
    certificate: Certificate | None
    problem: str | None

    def __init__(
        self,
        status: str,
        jobs: Iterable[Sequence[object]] = (),
        upper_bound: NumberLike | None = None,
        certificate: Mapping[str, object] | None = None,
        *,
        problem: str | None = None,
    ) -> None:
        if status not in ("tightened", "infeasible"):
            raise InputError(f"status: expected tightened or infeasible, found {describe(status)}")
        try:
            upper_bound = None if upper_bound is None else exact(upper_bound)
        except InputError as error:
            raise error.at("upper_bound") from None
        vars(self).update(
            status=status,
            jobs=tuple(_window(row, number) for number, row in enumerate(as_list(jobs, "jobs"), 1)),
            upper_bound=upper_bound,
            certificate=None if certificate is None else _certificate(certificate, "certificate"),
            problem=problem,
        )


def _mapping(value: object, place: str) -> Mapping[str, object]:
    if not isinstance(value, Mapping):
        raise InputError(f"{place}: expected an object, found {describe(value)}")
    return value


def _certificate(value: object, place: str) -> Certificate:
    return value if isinstance(value, Certificate) else Certificate(_mapping(value, place))


def _number(value: object, place: str) -> Extended:
    try:
        return extended(value)
    except InputError as error:
        raise error.at(place) from None


def _window(row: object, number: int) -> Window:
    try:
        if not isinstance(row, list | tuple) or len(row) != 3:
            raise InputError(f"expected (id, release, tail), found {describe(row)}")
        return Window(job_id(row[0]), exact(row[1]), extended(row[2]))
    except InputError as error:
        raise error.at(f"job {number}") from None
