"""The revised simplex method in exact rationals, from any guess at a basis."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple, TypeAlias

from schedproof.fast.structures.exact_factors import Factors, Vector, subtract

Entries: TypeAlias = Sequence[tuple[int, int]]  # a column's rows and its nonzero values there

_STALLS_BEFORE_BLAND = 200
_TRIES_OF_ADVICE = 20


class Program(NamedTuple):
    """Maximise sense * x[0], subject to matrix * x <= bounds and x >= 0. It must be bounded."""

    sense: int
    matrix: list[Entries]
    bounds: list[int]


class Basis(NamedTuple):
    """The columns that may be above 0, and the rows that hold with equality."""

    columns: frozenset[int] = frozenset()
    rows: frozenset[int] = frozenset()


class Solution(NamedTuple):
    """Values by column, and a positive multiple of the duals by row. Absent entries are 0."""

    values: Vector
    duals: dict[int, int]


# From the exact values of the basic variables and the reduced costs, a better basis if it can.
Adviser: TypeAlias = Callable[[Vector, Vector], Basis | None]


def maximise(
    program: Program, guess: Basis, adviser: Adviser | None = None, enough: int | None = None
) -> Solution | None:
    """Return an optimum, or None if the program is infeasible.

    The guess may be singular, infeasible or empty; a right one costs a single factorisation.
    While the basis is not optimal, the adviser gets a few tries before any pivot is made.
    A solution whose objective reaches `enough` is returned at once, without duals.
    """
    simplex = _Simplex(program, guess)
    for _ in range(_TRIES_OF_ADVICE):
        feasible = min(simplex.values.values()) >= 0
        if adviser is None or (feasible and simplex.reaches(0, program.sense, enough)):
            break
        _, gains, common = simplex.prices(0, program.sense)
        if feasible and max(gains.values(), default=0) <= 0:
            break
        better = adviser(simplex.values, {name: Fraction(gains[name], common) for name in gains})
        if better is None:
            break
        simplex = _Simplex(program, better)
    if not simplex.find_feasible():
        return None
    duals = simplex.climb(0, program.sense, enough)
    values = {column: value for column, value in simplex.values.items() if column >= 0 and value}
    return Solution(values, duals)


class _Simplex:
    """Variable c >= 0 is column c, and variable -1 - r is the slack of row r.

    Invariant: `values` holds the basic variables, and solves the rows when all others are 0.
    """

    def __init__(self, program: Program, guess: Basis) -> None:
        self.matrix = list(program.matrix)
        self.width, self.height = len(program.matrix), len(program.bounds)
        self._factorise(set(guess.columns), set(guess.rows))
        self._factorise(self.factors.columns, self.factors.rows)
        slacks = [-1 - row for row in range(self.height) if row not in self.factors.rows]
        self.values: Vector = dict.fromkeys([*sorted(self.factors.columns), *slacks], 0)
        self.values.update(self._in_basis(dict(enumerate(program.bounds))))

    def find_feasible(self) -> bool:
        """Lift the negative variables by one artificial column, and then drive that out."""
        negative = [variable for variable, value in self.values.items() if value < 0]
        if not negative:
            return True
        lift: Vector = {}
        for variable in negative:
            subtract(lift, 1, self._column(variable))
        self.matrix.append([(row, int(value)) for row, value in lift.items() if value])
        lowest = min(negative, key=self.values.__getitem__)
        self._pivot(self.width, lowest, dict.fromkeys(negative, -1))
        self.climb(self.width, -1, 0)
        return self.width not in self.values

    def climb(self, goal: int, sense: int, enough: int | None) -> dict[int, int]:
        """Maximise sense * x[goal] from a feasible basis, and return the multiple of the duals.

        The steepest variable enters, except that Bland's rule ends any long stall.
        """
        stalls = 0
        while not self.reaches(goal, sense, enough):
            duals, gains, _ = self.prices(goal, sense)
            gains = {variable: gain for variable, gain in gains.items() if gain > 0}
            if not gains:
                return duals
            stalled = stalls > _STALLS_BEFORE_BLAND
            entering = min(gains) if stalled else max(gains, key=gains.__getitem__)
            direction = self._in_basis(dict(self._column(entering)))
            step, _, leaving = min(
                (Fraction(self.values[variable], rate), variable != self.width, variable)
                for variable, rate in direction.items()
                if rate > 0
            )
            stalls = 0 if step else stalls + 1
            self._pivot(entering, leaving, direction)
        return {}

    def reaches(self, goal: int, sense: int, enough: int | None) -> bool:
        return enough is not None and sense * self.values.get(goal, 0) >= enough

    def prices(self, goal: int, sense: int) -> tuple[dict[int, int], dict[int, int], int]:
        """Return the nonzero duals and reduced costs as integers, and their common denominator."""
        exact = self.factors.solve_transposed({goal: sense})
        common = lcm(*(price.denominator for price in exact.values()))
        duals = {row: int(price * common) for row, price in exact.items() if price}
        gains = {-1 - row: -dual for row, dual in duals.items()}
        dense = [duals.get(row, 0) for row in range(self.height)]
        for column in range(self.width):
            gain = sense * common if column == goal else 0
            for row, value in self.matrix[column]:
                gain -= dense[row] * value
            if gain:
                gains[column] = gain
        return duals, gains, common

    def _column(self, variable: int) -> Entries:
        return self.matrix[variable] if variable >= 0 else [(-1 - variable, 1)]

    def _in_basis(self, vector: Vector) -> Vector:
        """Write a vector, given by row, as a combination of the basic variables' columns."""
        result = self.factors.solve(vector)
        tight = self.factors.rows
        for column, value in result.items():
            subtract(vector, value, (item for item in self.matrix[column] if item[0] not in tight))
        return result | {-1 - row: value for row, value in vector.items() if row not in tight}

    def _pivot(self, entering: int, leaving: int, direction: Vector) -> None:
        step = Fraction(self.values[leaving], direction[leaving])
        if step:
            subtract(self.values, step, direction.items())
        del self.values[leaving]
        self.values[entering] = step
        changed = (entering, leaving)
        self._factorise(
            self.factors.columns ^ {variable for variable in changed if variable >= 0},
            self.factors.rows ^ {-1 - variable for variable in changed if variable < 0},
        )

    def _factorise(self, columns: set[int], rows: set[int]) -> None:
        self.factors = Factors(
            {
                column: [item for item in self.matrix[column] if item[0] in rows]
                for column in sorted(columns)
            }
        )
