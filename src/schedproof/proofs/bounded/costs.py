"""Symbolic cost functions. Both kinds have `points`, through which a counterexample's cost runs."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias, cast

from schedproof.model.numbers import Number
from schedproof.proofs.bounded.formulas import all_of, both, implies
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.terms import select

Points: TypeAlias = list[tuple[Number, Number]]

# A constant, slopes of 1 and 3/2, and a hinge whose corner is at a fractional time.
SHAPES: tuple[Points, ...] = (
    [(0, 0)],
    [(0, 0), (1, 1)],
    [(0, 0), (2, 3)],
    [(0, 0), (Fraction(5, 2), 0), (3, 1)],
)


class AnyCost:
    """Any nondecreasing function: a value at each time asked for, in order with the others."""

    def __init__(self, path: Path, job: int) -> None:
        self._path, self._name = path, f"cost{job}"

    @property
    def points(self) -> Points:
        return cast("Points", self._path.notes.setdefault(self._name, []))

    def __call__(self, time: Number) -> Number:
        value, points = self._path.apply(self._name, time), self.points
        if not any(known is time for known, _ in points):
            self._path.assume(
                all_of(
                    both(implies(other <= time, low <= value), implies(time <= other, value <= low))
                    for other, low in points
                )
            )
            points.append((time, value))
        return value


class Curve:
    """A cost through breakpoints at plain times, with the outer slopes continued."""

    def __init__(self, points: Points) -> None:
        self.points = points

    def __call__(self, time: Number) -> Number:
        value = self.points[0][1]
        for index, ((left, low), (right, high)) in enumerate(pairwise(self.points)):
            line = low + (high - low) * (time - left) * Fraction(1, right - left)
            value = select(time >= left, line, value) if index else line
        return value


Cost: TypeAlias = AnyCost | Curve


def any_functions(path: Path, jobs: int) -> list[Cost]:
    return [AnyCost(path, job) for job in range(jobs)]


def any_lines(path: Path, jobs: int) -> list[Cost]:
    """Give each job a line with any whole slope from 0 up, and any whole value at time 0."""
    lines = [(path.integer(f"offset{job}"), path.integer(f"slope{job}")) for job in range(jobs)]
    path.assume(all_of(slope >= 0 for _, slope in lines))
    return [Curve([(0, offset), (1, offset + slope)]) for offset, slope in lines]


def any_curves(path: Path, jobs: int) -> list[Cost]:
    """Give each job one of `SHAPES`, raised or lowered by any integer."""
    curves: list[Cost] = []
    for job in range(jobs):
        shape, offset = path.choose(f"shape{job}", SHAPES), path.integer(f"offset{job}")
        curves.append(Curve([(time, value + offset) for time, value in shape]))
    return curves
