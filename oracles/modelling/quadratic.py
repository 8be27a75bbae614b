"""A convex quadratic program, solved exactly through its optimality conditions in Z3."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from operator import mul
from typing import NamedTuple, TypeAlias

import z3

from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError
from schedproof.model.numbers import Number, ratio
from schedproof.oracles.modelling.z3_tools import Term, constant, satisfy, value_of

Point: TypeAlias = Sequence[Number]


class QuadraticProgram(NamedTuple):
    """Minimise `cost`, a quadratic in `size` numbers, while all the affine `slacks` are >= 0."""

    size: int
    cost: Callable[[Point], Number]
    slacks: Callable[[Point], Sequence[Number]]

    def corner(self, *axes: int) -> list[int]:
        """Return the sum of some unit vectors."""
        return [axes.count(axis) for axis in range(self.size)]

    def hessian(self) -> list[list[Number]]:
        """Read the second derivatives off the cost's values, so that none is derived by hand."""
        origin = self.cost(self.corner())
        along = [self.cost(self.corner(axis)) for axis in range(self.size)]
        lower = [
            [self.cost(self.corner(i, j)) - along[i] - along[j] + origin for j in range(i + 1)]
            for i in range(self.size)
        ]
        return [[lower[max(i, j)][min(i, j)] for j in range(self.size)] for i in range(self.size)]


def is_semidefinite(matrix: Sequence[Sequence[Number]]) -> bool:
    """Decide by exact elimination whether a symmetric matrix is positive semidefinite."""
    rows = [list(row) for row in matrix]
    while rows:
        (pivot, *first), *others = rows
        if pivot < 0 or (pivot == 0 and any(first)):
            return False
        rows = [
            [
                entry - Fraction(lead * above, pivot or 1)
                for entry, above in zip(rest, first, strict=True)
            ]
            for lead, *rest in others
        ]
    return True


def minimum(program: QuadraticProgram, clock: Clock) -> list[Number]:
    """Return a point of least cost of a feasible program.

    Z3 finds a point and multipliers that meet the Karush-Kuhn-Tucker conditions. Those conditions
    and the convexity are then confirmed in rationals, so the minimum rests on no solver's word.
    """
    hessian, axes = program.hessian(), range(program.size)
    if not is_semidefinite(hessian):
        raise UndecidedError("the quadratic program is not convex")
    origin, offsets = program.cost(program.corner()), program.slacks(program.corner())
    normals = [
        [moved - offset for moved, offset in zip(slacks, offsets, strict=True)]
        for slacks in (program.slacks(program.corner(axis)) for axis in axes)
    ]
    # Over the point, the multipliers and 1: each gradient row is 0, and each slack row >= 0.
    gradients = [
        [
            *hessian[axis],
            *(-entry for entry in normals[axis]),
            program.cost(program.corner(axis)) - origin - ratio(hessian[axis][axis], 2),
        ]
        for axis in axes
    ]
    slacks = [
        [*(normals[axis][row] for axis in axes), *[0] * len(offsets), offset]
        for row, offset in enumerate(offsets)
    ]
    unknowns = [z3.Real(f"unknown_{index}") for index in range(program.size + len(offsets))]
    conditions = [_affine(row, unknowns) == 0 for row in gradients]
    for row, multiplier in zip(slacks, unknowns[program.size :], strict=True):
        slack = _affine(row, unknowns)
        conditions += [slack >= 0, multiplier >= 0, z3.Or(slack == 0, multiplier == 0)]
    model = satisfy(conditions, clock)
    if model is None:
        raise UndecidedError("Z3 found no point that meets the optimality conditions")
    values = [value_of(model, unknown) for unknown in unknowns]
    point, multipliers = values[: program.size], values[program.size :]
    if any(sum(map(mul, row, [*values, 1])) for row in gradients) or any(
        min(pair) != 0 for pair in zip(program.slacks(point), multipliers, strict=True)
    ):
        raise UndecidedError("Z3's point fails the optimality conditions")
    return point


def _affine(row: Sequence[Number], unknowns: Sequence[Term]) -> Term:
    terms = [constant(entry) * term for entry, term in zip(row, unknowns, strict=False) if entry]
    return z3.Sum(constant(row[-1]), *terms)
