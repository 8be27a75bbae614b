"""The edge to PuLP 3 and 4, on HiGHS.

In PuLP 4, `x == y` on two variables is a bool and no constraint: write `x - y == 0`.
"""

from __future__ import annotations

from typing import Any, TypeAlias

import highspy
import pulp

from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError

# PuLP's types differ between its versions.
Program: TypeAlias = Any
Variable: TypeAlias = Any


def new_program() -> Program:
    return pulp.LpProblem("oracle", pulp.LpMinimize)


def optimise(program: Program, clock: Clock) -> bool:
    """Solve with no gap. Return False if infeasible; anything else short of optimal is undecided.

    The status is HiGHS's own, because PuLP 3 reports a time-out that has a solution as optimal.
    """
    clock.require_time()
    # HiGHS fixes a process's threads on first use, and then refuses any other count but 0.
    for threads in (1, 0):
        program.solve(pulp.HiGHS(msg=False, gapRel=0, threads=threads, timeLimit=clock.remaining()))
        status = program.solverModel.getModelStatus()
        if status != highspy.HighsModelStatus.kNotset:
            break
    if status not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible):
        raise UndecidedError(f"HiGHS stopped with {status.name}")
    return bool(status == highspy.HighsModelStatus.kOptimal)
