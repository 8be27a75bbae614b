"""The definition of a problem: its names and the input that it accepts."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from schedproof.model.columns import Columns
from schedproof.model.numbers import Number, text
from schedproof.model.problems.notation import Notation, parse_notation


class Domain(NamedTuple):
    """The values that a field may take. Validation and the generators both read it."""

    minimum: int | None = 0
    maximum: int | None = None
    integer: bool = False
    positive: bool = False

    def fault(self, value: Number) -> str | None:
        """Say what is wrong with a value, or return None."""
        if self.minimum is not None and self.minimum == self.maximum != value:
            rule = f"be {self.minimum}"
        elif self.positive and value <= 0:
            rule = "be positive"
        elif self.minimum is not None and value < self.minimum:
            rule = "not be negative" if self.minimum == 0 else f"be at least {self.minimum}"
        elif self.maximum is not None and value > self.maximum:
            rule = f"be at most {self.maximum}"
        elif self.integer and value.denominator != 1:
            rule = "be an integer"
        else:
            return None
        return f"must {rule}, found {text(value)}"


ANY_NUMBER = Domain(minimum=None)
NONNEGATIVE = Domain()
POSITIVE = Domain(positive=True)
NONNEGATIVE_INTEGER = Domain(integer=True)
POSITIVE_INTEGER = Domain(minimum=1, integer=True)
ZERO = Domain(0, 0, integer=True)
ONE = Domain(1, 1, integer=True)


class InstanceData(Protocol):
    """What a problem's own validation reads of an instance."""

    ids: Sequence[str]
    columns: Columns
    machines: int
    definition: Problem


@dataclass(frozen=True, eq=False)
class Problem:
    """One entry of the catalog.

    Attributes:
        name: The short name.
        notation: The three-field notation that answers carry.
        summary: One line for `schedproof problems`.
        algorithm: The fast algorithm and its complexity, in one line.
        fields: Every input that the problem honours, with its domain: the job fields, and
            `machines`, `speeds`, `common_due` (an instance's `due`), `upper_bound`, `capacities`
            and `delay`. `delay` admits precedences, and a `tail` with no minimum admits -inf.
            Without `due`, a `tail` admits job due dates, which are folded into it. The domain of
            `operations` is that of their durations, and that of `cost` is not read.
        covers: A wider notation that the problem also solves, if there is one.
        hard: Whether the problem is NP-hard. A special case resolves to an easy entry if it can.
        preemptions: The most preemptions in our schedules for a number of jobs, where bounded.
        instead: The problem to suggest when a value is outside a domain narrower than usual.
        validate: Checks of the whole instance beyond the domains; raises `InputError`.
    """

    name: str
    notation: str
    summary: str
    algorithm: str
    fields: Mapping[str, Domain]
    covers: str | None = None
    hard: bool = False
    preemptions: Callable[[int], int] | None = None
    instead: str | None = None
    validate: Callable[[InstanceData], None] | None = None

    @property
    def parsed(self) -> Notation:
        """The widest notation that the problem solves."""
        return parse_notation(self.covers or self.notation)

    @property
    def preemptive(self) -> bool:
        return "pmtn" in self.parsed.features
