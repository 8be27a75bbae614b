"""Two ways to the exact optimum of a small linear program: Z3, and HiGHS with a proof."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

import pulp
import z3

from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError
from schedproof.model.numbers import Number, ratio, text
from schedproof.oracles.modelling.pulp_tools import new_program, optimise
from schedproof.oracles.modelling.z3_tools import Term, minimise, satisfy, value_of

# Coefficients by variable, and the bound that their sum may not pass. No variable is negative.
Row: TypeAlias = tuple[Mapping[str, Number], Number]
Point: TypeAlias = dict[str, Number]

_NOISE = 1e-9


def feasible_in_z3(rows: Sequence[Row], clock: Clock) -> bool:
    return satisfy(_z3_rules(rows)[1], clock) is not None


def least_in_z3(rows: Sequence[Row], goal: str, clock: Clock) -> Point:
    """Minimise one variable over rows that have a solution."""
    variables, rules = _z3_rules(rows)
    model = minimise(rules, variables[goal], clock)
    return {name: value_of(model, variable) for name, variable in variables.items()}


def _z3_rules(rows: Sequence[Row]) -> tuple[dict[str, Term], list[Term]]:
    """Write the rows as SMT-LIB text, which Z3 reads far faster than its Python terms are built."""
    variables = {name: z3.Real(name) for name in _names(rows)}
    lines = [f"(assert (>= {name} 0))" for name in variables]
    for row, bound in rows:
        terms = " ".join(f"(* {_literal(value)} {name})" for name, value in row.items())
        lines.append(f"(assert (<= (+ 0 {terms}) {_literal(bound)}))")
    return variables, [z3.And(z3.parse_smt2_string("".join(lines), decls=variables))]


def _literal(value: Number) -> str:
    size = f"(/ {text(abs(value.numerator))} {text(value.denominator)})"
    return f"(- {size})" if value < 0 else size


def feasible_in_pulp(rows: Sequence[Row], clock: Clock) -> bool:
    """Tell whether the least excess over the bounds is exactly 0."""
    elastic = [({**row, "excess": -1}, bound) if bound < 0 else (row, bound) for row, bound in rows]
    return not least_in_pulp([*elastic, ({"excess": -1}, 0)], "excess", clock)["excess"]


def least_in_pulp(rows: Sequence[Row], goal: str, clock: Clock) -> Point:
    """Minimise one variable over rows that have a solution, and prove the result in rationals.

    The floats only tell which values are 0 and which rows are tight. Those equations give an
    exact point and exact duals, which must both be feasible and have the same objective.
    """
    program, names = new_program(), _names(rows)
    variables = {name: program.add_variable(name, 0) for name in names}
    program += 1 * variables[goal]
    for row, bound in rows:
        terms = [float(value) * variables[name] for name, value in row.items()]
        program += pulp.lpSum(terms) <= float(bound)
    if not optimise(program, clock):
        raise UndecidedError("HiGHS found no solution to a program that has one")
    floats = {name: variable.value() or 0 for name, variable in variables.items()}
    point = _exact_vertex(rows, floats)
    # The dual has a variable for each row, and a row for each variable.
    columns: dict[str, dict[str, Number]] = {name: {} for name in names}
    for number, (row, _) in enumerate(rows):
        for name, value in row.items():
            columns[name][str(number)] = -value
    prices = program.solverModel.getSolution().row_dual
    duals = _exact_vertex(
        [(column, int(name == goal)) for name, column in columns.items()],
        {str(number): -price for number, price in enumerate(prices)},
    )
    if point[goal] != -sum(duals[str(number)] * row[1] for number, row in enumerate(rows)):
        raise UndecidedError("HiGHS's optimum does not meet its dual in exact arithmetic")
    return point


def _names(rows: Sequence[Row]) -> list[str]:
    return list(dict.fromkeys(name for row, _ in rows for name in row))


def _exact_vertex(rows: Sequence[Row], floats: Mapping[str, float]) -> Point:
    tight = [
        ({name: value for name, value in row.items() if floats[name] > _NOISE}, bound)
        for row, bound in rows
        if bound - sum(value * floats[name] for name, value in row.items()) < _NOISE
    ]
    point: Point = dict.fromkeys(floats, 0) | _solve_equations(tight)
    if min(point.values()) < 0 or any(
        sum(value * point[name] for name, value in row.items()) > bound for row, bound in rows
    ):
        raise UndecidedError("HiGHS's solution is not feasible in exact arithmetic")
    return point


def _solve_equations(equations: Iterable[Row]) -> Point:
    """Gaussian elimination. An equation that adds no pivot is skipped, and a free unknown is 0."""
    solved: dict[str, Row] = {}
    for given, bound in equations:
        row = dict(given)
        for pivot, (earlier, constant_term) in solved.items():
            if factor := row.get(pivot):
                bound -= factor * constant_term
                row.update({name: row.get(name, 0) - factor * earlier[name] for name in earlier})
        if lead := next((name for name in row if row[name]), None):
            scaled = {name: ratio(value, row[lead]) for name, value in row.items() if value}
            solved[lead] = scaled, ratio(bound, row[lead])
    point: Point = {}
    for pivot, (earlier, bound) in reversed(solved.items()):
        point[pivot] = bound - sum(value * point.get(name, 0) for name, value in earlier.items())
    return point
