"""The simplex method on a tableau of integers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import gcd, lcm

from schedproof.model.clock import Clock
from schedproof.model.numbers import Number

_BOUND = -1  # the column of the right-hand sides
_PATIENCE = 50


class Tableau:
    """The points x >= 0 with row * x <= bound for all given (row, bound), where no bound is < 0.

    Invariant: each equation has one basic variable, with a positive coefficient, that is in no
    other equation. Setting all other variables to 0 gives a point that satisfies the rows.
    """

    def __init__(self, variables: int, rows: Sequence[tuple[Mapping[int, Number], Number]]) -> None:
        self._equations = {
            slack: _whole({**row, slack: 1, _BOUND: bound})
            for slack, (row, bound) in enumerate(rows, variables)
        }
        self._barred = {_BOUND}

    def value(self, variable: int) -> Number:
        equation = self._equations.get(variable)
        return Fraction(equation.get(_BOUND, 0), equation[variable]) if equation else 0

    def maximise(self, objective: Mapping[int, Number], clock: Clock) -> None:
        """Maximise a bounded objective among the optima of the earlier ones.

        The steepest variable enters. After a long stall the first does, as in Bland's rule.
        """
        gains, stalls = _whole(objective), 0
        for basic, equation in self._equations.items():
            gains = _without(gains, basic, equation)
        while rising := [name for name in gains.keys() - self._barred if gains[name] > 0]:
            clock.require_time()
            entering = min(rising) if stalls > _PATIENCE else max(rising, key=gains.__getitem__)
            step, leaving = min(
                (Fraction(equation.get(_BOUND, 0), equation[entering]), basic)
                for basic, equation in self._equations.items()
                if equation.get(entering, 0) > 0
            )
            stalls = 0 if step else stalls + 1
            pivot = self._equations.pop(leaving)
            for basic, equation in self._equations.items():
                self._equations[basic] = _without(equation, entering, pivot)
            self._equations[entering], gains = pivot, _without(gains, entering, pivot)
        self._barred.update(name for name, gain in gains.items() if gain < 0)


def _whole(row: Mapping[int, Number]) -> dict[int, int]:
    factor = lcm(*(value.denominator for value in row.values()))
    return {name: int(value * factor) for name, value in row.items() if value}


def _without(row: dict[int, int], variable: int, equation: dict[int, int]) -> dict[int, int]:
    """Cancel a variable from a positive multiple of a row, by an equation that holds it."""
    if variable not in row:
        return row
    result = {name: value * equation[variable] for name, value in row.items()}
    for name, value in equation.items():
        result[name] = result.get(name, 0) - value * row[variable]
    common = gcd(*result.values())
    return {name: value // common for name, value in result.items() if value}
