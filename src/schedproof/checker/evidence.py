"""What the checker concludes: a proof of a bound, or a rejection."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from schedproof.model.certificate import Certificate
from schedproof.model.errors import SchedproofError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Extended, Number


class Proof(NamedTuple):
    """No feasible schedule has a value below `bound`; +inf means that there is none at all.

    `reason` is a sentence that says why, without its full stop.
    """

    bound: Extended
    reason: str


Prover: TypeAlias = Callable[[Instance, Certificate], Proof]


class RejectionError(SchedproofError):
    """An answer breaks the named rule."""

    def __init__(self, rule: str, detail: str) -> None:
        super().__init__(rule, detail)
        self.rule, self.detail = rule, detail

    def __str__(self) -> str:
        return f"{self.rule}: {self.detail}"


class BreachError(Exception):
    """What a core of plain loops raises, for its caller to put into words.

    `job` is the job at fault or -1, and `other` a second job, a machine or a step.
    """

    def __init__(self, breach: str, job: int, *numbers: Number, other: int = -1) -> None:
        super().__init__(breach, job, *numbers)
        self.breach, self.job, self.numbers, self.other = breach, job, numbers, other
