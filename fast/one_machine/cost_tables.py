"""Costs in the form that kernels evaluate, and the answers of the maximum-cost solvers.

A table starts with n + 1 offsets. Job j's lines lie between offsets j and j + 1, four integers
each: (from, slope, intercept, denominator). From the scaled time `from` until the next line's,
the cost is (slope * time + intercept) / denominator. The first line of a job is from time 0.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from math import ceil, lcm
from typing import cast

from schedproof.fast.engine.choice import choose_engine
from schedproof.fast.engine.kernels import INTERPRETED, Engine, Ints, kernel
from schedproof.fast.engine.primitives import Costs, evaluate
from schedproof.model.answer import Answer, decided
from schedproof.model.certificate import Certificate
from schedproof.model.columns import Columns
from schedproof.model.costs import PiecewiseLinear
from schedproof.model.instance import Instance
from schedproof.model.numbers import Extended
from schedproof.model.schedule import Schedule


def prepare_costs(columns: Columns, work: int) -> tuple[Engine, Costs]:
    """Return an engine and the costs for it: a table, unless some cost is a Python function."""
    curves = [cost for cost in columns.cost if isinstance(cost, PiecewiseLinear)]
    if len(curves) < len(columns.cost):
        # Kernels only multiply a numerator by a denominator and compare, which any value allows.
        return INTERPRETED, lambda job, time: (
            cast("int", columns.cost[job](columns.time(time))),
            1,
        )
    table, lines = [len(curves) + 1], list[tuple[int, int, int, int]]()
    for curve in curves:
        lines += _lines(curve, columns)
        table.append(len(curves) + 1 + 4 * len(lines))
    numerator = max(abs(slope) * (columns.horizon + 1) + abs(base) for _, slope, base, _ in lines)
    # The largest value is a difference of two cross products.
    magnitude = 2 * (numerator + 1) * max(line[3] for line in lines) + 2 * columns.horizon + 2
    engine = choose_engine(work, magnitude)
    return engine, engine.array(table + [number for line in lines for number in line])


def _lines(curve: PiecewiseLinear, columns: Columns) -> list[tuple[int, int, int, int]]:
    """Return the lines that hold at some whole scaled time from 0 to the horizon."""
    points = curve.points if len(curve.points) > 1 else ((0, curve(0)), (1, curve(0)))
    lines: dict[int, tuple[int, int, int, int]] = {}
    for (left, low), (right, high) in pairwise(points):
        begin = max(0, ceil(left * columns.scale)) if lines else 0
        if begin <= columns.horizon:
            slope = Fraction(high - low, (right - left) * columns.scale)
            intercept = low - slope * (left * columns.scale)
            common = lcm(slope.denominator, intercept.denominator)
            lines[begin] = begin, int(slope * common), int(intercept * common), common
    return list(lines.values())


@kernel
def cheapest(costs: Costs, jobs: Ints, low: int, high: int, barred: Ints, time: int) -> int:
    """Return the first place in jobs[low:high] of an unbarred job of least cost at `time`."""
    best, best_value, best_denominator = -1, 0, 1
    for place in range(low, high):
        if barred[jobs[place]] == 0:
            value, denominator = evaluate(costs, jobs[place], time)
            if best < 0 or value * best_denominator < best_value * denominator:
                best, best_value, best_denominator = place, value, denominator
    return best


@kernel
def costliest_step(costs: Costs, job: Ints, time: Ints) -> int:
    """Return the first step at which job[step] costs the most at time[step]."""
    worst, worst_value, worst_denominator = -1, 0, 1
    for step in range(len(job)):
        value, denominator = evaluate(costs, job[step], time[step])
        if worst < 0 or value * worst_denominator > worst_value * denominator:
            worst, worst_value, worst_denominator = step, value, denominator
    return worst


def job_set_answer(
    instance: Instance, schedule: Schedule, job: int, time: int, jobs: Iterable[int]
) -> Answer:
    """Return the optimum that `job` sets at the scaled `time`, proved by the set it was last of."""
    value: Extended = instance.columns.cost[job](instance.columns.time(time))
    names = [instance.ids[index] for index in sorted(jobs)]
    return decided(value, schedule, Certificate(kind="job-set", jobs=names))
