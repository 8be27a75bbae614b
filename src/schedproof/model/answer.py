"""What a solver returns, and what the checker says of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Literal, TypeAlias, get_args

from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, NumberLike, describe, extended, fields_repr
from schedproof.model.schedule import Schedule
from schedproof.rendering import Rendered

Status: TypeAlias = Literal["optimal", "infeasible", "feasible", "unknown"]


@dataclass(frozen=True, init=False)
class Answer(Rendered):
    """Anyone's answer to an instance. Making one verifies nothing: that is what `check` does.

    Attributes:
        status: `optimal`, `infeasible`, `feasible` (time ran out with a schedule in hand) or
            `unknown` (time ran out without one).
        objective: The schedule's value: 0 with no jobs, and -inf when no job counts.
        schedule: The pieces, or None.
        certificate: The evidence that nothing beats the objective or `lower_bound`, or None.
        lower_bound: What the certificate proves when time ran out, or None.
        problem: The notation of the problem answered, or None.
        instance: What `solve` answered, kept for pictures. It is no part of the answer's value,
            so comparisons, files and pickles leave it out.
    """

    status: Status
    objective: Extended | None
    schedule: Schedule | None
    certificate: Certificate | None
    lower_bound: Extended | None
    problem: str | None
    instance: Instance | None = field(default=None, compare=False, repr=False)

    def __init__(
        self,
        status: str,
        objective: NumberLike | None = None,
        schedule: Iterable[Sequence[object]] | None = None,
        certificate: Mapping[str, object] | None = None,
        *,
        lower_bound: NumberLike | None = None,
        problem: str | None = None,
        instance: Instance | None = None,
    ) -> None:
        if status not in get_args(Status):
            known = ", ".join(get_args(Status))
            raise InputError(f"status: expected one of {known}, found {describe(status)}")
        if not isinstance(certificate, Mapping | None):
            raise InputError(f"certificate: expected an object, found {describe(certificate)}")
        if not isinstance(certificate, Certificate | None):
            certificate = Certificate(certificate)
        if not isinstance(schedule, Schedule | None):
            schedule = Schedule(schedule)
        state = vars(self)
        state.update(status=status, schedule=schedule, certificate=certificate)
        state.update(problem=problem, instance=instance)
        for name, value in (("objective", objective), ("lower_bound", lower_bound)):
            try:
                state[name] = None if value is None else extended(value)
            except InputError as error:
                raise error.at(name) from None

    def __repr__(self) -> str:
        return fields_repr(self, (entry.name for entry in fields(self) if entry.repr))

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"instance": None}


@dataclass(frozen=True)
class Verdict:
    """The result of a check, true when the answer is valid.

    `reason` says why the answer stands or what is wrong with it, and `rule` names the rule broken.
    """

    valid: bool
    reason: str
    rule: str | None = None

    def __bool__(self) -> bool:
        return self.valid


# Every fast algorithm, reference and oracle. It gets at least one job.
Solver: TypeAlias = Callable[[Instance, Clock], Answer]


def decided(
    objective: Extended, schedule: Schedule | None, certificate: Certificate | None = None
) -> Answer:
    """Return an optimal answer, or an infeasible one when the objective is +inf."""
    if objective == INFINITY:
        return Answer("infeasible", certificate=certificate)
    return Answer("optimal", objective, schedule, certificate)
