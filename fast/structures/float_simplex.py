"""HiGHS's guesses at the optimal basis of a program. Importing this loads HiGHS and NumPy."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import TypeAlias

import highspy
import numpy as np

from schedproof.fast.engine.choice import current_clock
from schedproof.fast.structures.exact_simplex import Basis, Program
from schedproof.model.numbers import Number

_Floats: TypeAlias = list[float]
_Column: TypeAlias = list[tuple[int, float]]

_LARGEST = 10**12
# Magnified numbers beyond these are not the ones in doubt, and are cut down.
_FAR_COST, _FAR_VALUE = 10**4, 10**8


class FloatProgram:
    """A program with row r divided by units[r], and x[0] measured in `goal_unit`.

    A column with an entry above 1 is then scaled down. Whatever floats cannot hold is cut down
    to size, so any result may be wrong.
    """

    def __init__(self, program: Program, units: Sequence[int], goal_unit: int) -> None:
        self.program, self.units, self.goal_unit = program, units, goal_unit
        self.column_units: list[Number] = [goal_unit]
        for column in program.matrix[1:]:
            fits = [Fraction(units[row], value) for row, value in column if value > units[row]]
            self.column_units.append(min(fits, default=1))
        self.columns = [
            [
                (row, value * unit.numerator / (units[row] * unit.denominator))
                for row, value in column
            ]
            for column, unit in zip(program.matrix, self.column_units, strict=True)
        ]
        self.cost_fault: Number = 1

    def estimate(self) -> tuple[float, Basis] | None:
        """Return x[0] in its unit and a basis, or None if HiGHS finds no optimum."""
        width, height = len(self.columns), len(self.units)
        costs = [-1.0 * self.program.sense, *[0.0] * (width - 1)]
        bounds = list(map(_quotient, self.program.bounds, self.units))
        solver = self._solver(self.columns, costs, [0] * width, [-np.inf] * height, bounds)
        if not _run(solver):
            return None
        found = solver.getBasis()
        basis = Basis(_basic(found.col_status), frozenset(range(height)) - _basic(found.row_status))
        return solver.getSolution().col_value[0], basis

    def refine(self, values: Mapping[int, Number], gains: Mapping[int, Number]) -> Basis | None:
        """Improve a basis whose faults are too small for floats, by magnifying them.

        This is iterative refinement (Gleixner, Steffy and Wolter). It takes the exact basic values
        and reduced costs, by the variables of `exact_simplex`, and solves for the step from that
        point. Wrong costs are magnified while there are any, and after that negative values.
        """
        width, height = len(self.columns), len(self.units)
        variables = [*range(width), *range(-1, -1 - height, -1)]
        units = [*self.column_units, *self.units]
        scaled = list(zip(variables, units, strict=True))
        point = [Fraction(values.get(name, 0), unit) for name, unit in scaled]
        costs = [Fraction(-gains.get(name, 0) * unit, self.goal_unit) for name, unit in scaled]
        if min(costs) < 0:
            self.cost_fault = -min(costs)
            lowest = [-_quotient(max(value, Fraction(0)), 1) for value in point]
        else:
            fault = -min(point)
            lowest = [-_quotient(value, fault, _FAR_VALUE) for value in point]
        # The second term keeps the order among the costs that the first cuts down to one size.
        weights = [
            _quotient(cost, self.cost_fault, _FAR_COST)
            + 100 * _FAR_COST * max(0.0, _quotient(cost, 1, 100))
            for cost in costs
        ]
        slacks = [[(row, 1.0)] for row in range(height)]
        solver = self._solver([*self.columns, *slacks], weights, lowest, [0] * height, [0] * height)
        start, status = highspy.HighsBasis(), highspy.HighsBasisStatus
        start.col_status = [
            status.kBasic if name in values else status.kLower for name in variables
        ]
        start.row_status = [status.kLower] * height
        solver.setBasis(start)
        if not _run(solver):
            return None
        found = solver.getBasis()
        basic = {variables[place] for place in _basic(found.col_status)}
        tight = {row for row in range(height) if -1 - row not in basic} - _basic(found.row_status)
        return Basis(frozenset(name for name in basic if name >= 0), frozenset(tight))

    def _solver(
        self, columns: list[_Column], costs: _Floats, lowest: _Floats, low: _Floats, high: _Floats
    ) -> highspy.Highs:
        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = len(columns), len(self.units)
        model.col_cost_ = np.array(costs, dtype=float)
        model.col_lower_, model.col_upper_ = lowest, [np.inf] * len(columns)
        model.row_lower_, model.row_upper_ = low, high
        model.a_matrix_.start_ = [0, *accumulate(map(len, columns))]
        model.a_matrix_.index_ = [row for column in columns for row, _ in column]
        model.a_matrix_.value_ = [value for column in columns for _, value in column]
        solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("presolve", "off")  # on these programs it costs more than it saves
        solver.setOptionValue("simplex_iteration_limit", 20 * (len(columns) + len(self.units)))
        solver.passModel(model)
        return solver


def _run(solver: highspy.Highs) -> bool:
    solver.setOptionValue("time_limit", max(0.0, current_clock().until_overtime(0.25)))
    # HiGHS fixes a process's threads on first use, and then refuses any other count but 0.
    for threads in (1, 0):
        solver.setOptionValue("threads", threads)
        if solver.run() != highspy.HighsStatus.kError:
            break
    return bool(solver.getModelStatus() == highspy.HighsModelStatus.kOptimal)


def _basic(statuses: Sequence[object]) -> frozenset[int]:
    basic = highspy.HighsBasisStatus.kBasic
    return frozenset(place for place, status in enumerate(statuses) if status == basic)


def _quotient(value: Number, unit: Number, largest: int = _LARGEST) -> float:
    if not -largest * unit <= value <= largest * unit:
        return largest if value > 0 else -largest
    return float(value / unit)
