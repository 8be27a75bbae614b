"""The limits that a generator works within, and an instance in the making."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from schedproof.model.costs import PiecewiseLinear
from schedproof.model.job import Operation
from schedproof.model.numbers import Extended, Number, ratio
from schedproof.model.problems.definition import Domain
from schedproof.testing.dice import Dice, one_in, pick


class Shape(NamedTuple):
    """What generated instances may hold, as far as their problem allows it.

    `max_value` bounds durations and slopes, and `max_time` releases, tails and due dates; it
    defaults to `max_value`. `negative_tails` admits -inf too.
    """

    min_jobs: int = 0
    max_jobs: int = 6
    max_value: int = 9
    max_time: int | None = None
    zero_durations: bool = True
    fractions: bool = True
    negative_tails: bool = True


class Numbers:
    """Draws one instance's numbers: `step` times a small integer, so that ties survive any size.

    `denominator` above 1 makes fractions. A `step` above 1 makes values near a power of two, each
    off by at most one, which floats and fixed-width integers cannot tell apart or hold.
    """

    def __init__(self, dice: Dice, shape: Shape) -> None:
        self.shape, self.step = shape, 1
        self.denominator = pick(dice, (1, 1, 1, 2, 3)) if shape.fractions else 1
        self.largest, self.latest = shape.max_value, shape.max_time or shape.max_value
        if shape.max_value > 1000 and shape.max_time is None:
            bits = shape.max_value.bit_length() - 4
            self.step = 2 ** min(bits, pick(dice, (0, bits, 28, 50, 54, 56, dice.integer(0, bits))))
            self.largest = self.latest = min(9, (shape.max_value - 1) // self.step)
        elif shape.max_time is None:
            self.largest = self.latest = min(shape.max_value, pick(dice, (3, shape.max_value)))

    def draw(self, dice: Dice, domain: Domain, low: int, high: int) -> Number:
        """Draw from `low` to `high` steps, within a domain."""
        if domain.maximum is not None:
            return dice.integer(domain.minimum or 0, domain.maximum)
        parts = 1 if domain.integer else self.denominator
        least = max(low, domain.minimum) if domain.minimum is not None else low
        least = max(least * parts, 1) if domain.positive else least * parts
        value = dice.integer(least, max(least, high * parts)) * self.step
        return ratio(value + (dice.integer(0, 1) if self.step > 1 and value else 0), parts)

    def length(self, dice: Dice, domain: Domain) -> Number:
        """Draw a duration."""
        zero = self.shape.zero_durations and not domain.fault(0) and one_in(dice, 8)
        return 0 if zero else self.draw(dice, domain._replace(positive=True), 0, self.largest)

    def time(self, dice: Dice, domain: Domain) -> Number:
        return self.draw(dice, domain, 0, self.latest)


@dataclass
class DraftJob:
    """A job's fields, to be changed freely. None is a field's default."""

    duration: Number | None = None
    release: Number = 0
    tail: Extended = 0
    deadline: Number | None = None
    durations: list[Number | None] | None = None
    weight: Number | None = None
    early: Number | None = None
    late: Number | None = None
    demand: int | None = None
    cost: PiecewiseLinear | None = None
    due: Number | None = None
    operations: list[Operation] | None = None
    demands: list[int] | None = None


@dataclass
class Draft:
    """An instance before validation. Arcs are (before, after, delay) by position in `jobs`."""

    numbers: Numbers
    jobs: list[DraftJob] = field(default_factory=list)
    arcs: list[tuple[int, int, Number]] = field(default_factory=list)
    machines: int | None = None
    speeds: list[Number] | None = None
    capacities: list[int] | None = None
    due: Number | None = None
