"""Unit jobs on parallel machines as a time-indexed integer program in PuLP."""

from __future__ import annotations

from collections import defaultdict

import pulp

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.machines import fastest_machines
from schedproof.model.numbers import INFINITY, Number, ratio
from schedproof.model.schedule import Piece, tidy
from schedproof.model.translations import end_cost
from schedproof.oracles.modelling.pulp_tools import Variable, new_program, optimise
from schedproof.oracles.modelling.scope import require_at_most


def solve(instance: Instance, clock: Clock) -> Answer:
    """Give each job one period, and each period at most as many jobs as it has machines.

    HiGHS sees only the ranks of the exact costs, so no float stands for a datum.
    """
    require_at_most("time-indexed", len(instance), 30, "jobs")
    periods, program = _periods(instance), new_program()
    cost = {
        (job.id, (start, end)): value
        for job in instance.jobs
        for start, end in periods
        if start >= job.release and (value := end_cost(job)(end)) != INFINITY
    }
    if len({name for name, _ in cost}) < len(instance):
        return Answer("infeasible")
    rank = {value: level for level, value in enumerate(sorted(set(cost.values())))}
    worst = program.add_variable("worst", 0, len(rank), cat="Integer")
    program += worst
    runs = {
        choice: program.add_variable(f"runs_{number}", 0, 1, cat="Integer")
        for number, choice in enumerate(cost)
    }
    by_job = defaultdict[str, list[tuple[int, Variable]]](list)
    by_period = defaultdict[tuple[Number, Number], list[Variable]](list)
    for (name, period), variable in runs.items():
        by_job[name].append((rank[cost[name, period]], variable))
        by_period[period].append(variable)
    for options in by_job.values():
        program += pulp.lpSum(variable for _, variable in options) == 1
        program += pulp.lpSum(level * variable for level, variable in options) <= worst
    for period, variables in by_period.items():
        program += pulp.lpSum(variables) <= len(periods[period])
    if not optimise(program, clock):
        return Answer("infeasible")
    chosen = [choice for choice, variable in runs.items() if variable.value() > 0.5]
    pieces = [Piece(name, periods[period].pop(0), *period) for name, period in chosen]
    return decided(max(cost[choice] for choice in chosen), tidy(pieces))


def _periods(instance: Instance) -> dict[tuple[Number, Number], list[int]]:
    """Map each (start, end) that a job can have when none waits needlessly to its machines."""
    periods = defaultdict[tuple[Number, Number], list[int]](list)
    steps = {job.release + ahead for job in instance.jobs for ahead in range(len(instance))}
    for machine, speed in fastest_machines(instance).items():
        for step in sorted(steps):
            periods[ratio(step, speed), ratio(step + 1, speed)].append(machine)
    return periods
