"""One machine as a time-indexed integer program in PuLP."""

from __future__ import annotations

import pulp

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Extended
from schedproof.model.schedule import Piece, tidy
from schedproof.model.translations import end_cost
from schedproof.oracles.modelling.pulp_tools import Program, Variable, new_program, optimise
from schedproof.oracles.modelling.scope import require_at_most


def solve(instance: Instance, clock: Clock) -> Answer:
    """Choose each job's start, end and slots on the grid of the data's common denominator.

    HiGHS sees only the ranks of the exact costs, so no float stands for a datum. The schedule
    and its value are rebuilt exactly from the chosen slots.
    """
    columns, program = instance.columns, new_program()
    require_at_most("time-indexed", len(instance), 12, "jobs")
    require_at_most("time-indexed", columns.horizon, 60, "time slots")
    times = range(columns.horizon + 1)
    cost = {job.id: [end_cost(job)(columns.time(time)) for time in times] for job in instance.jobs}
    levels: list[Extended] = sorted({value for row in cost.values() for value in row})
    rank = {value: level for level, value in enumerate(levels)}
    worst = program.add_variable("worst", 0, len(levels), cat="Integer")
    program += worst
    slots = {job.id: _Slots(program, instance, job, k) for k, job in enumerate(instance.jobs)}
    for name, own in slots.items():
        program += pulp.lpSum(rank[cost[name][time]] * own.ends[time] for time in times) <= worst
        for time in times:
            if cost[name][time] == INFINITY:
                program += own.ends[time] == 0
    for time in times:
        program += pulp.lpSum(own.runs[time] for own in slots.values()) <= 1
    for arc in instance.precedences:
        delay = int((arc.delay or 0) * columns.scale)
        program += _when(slots[arc.before].ends) + delay <= _when(slots[arc.after].starts)
    if not optimise(program, clock):
        return Answer("infeasible")
    pieces, values = [], []
    for name, own in slots.items():
        spans = [(time, time + 1) for time in _chosen(own.runs)]
        spans = spans or [(time, time) for time in _chosen(own.ends)]
        pieces += [Piece(name, 0, columns.time(start), columns.time(end)) for start, end in spans]
        values.append(cost[name][spans[-1][1]])
    return decided(max(values), tidy(pieces))


class _Slots:
    """One job's variables by time: it starts then, it ends then, it runs in the next slot."""

    def __init__(self, program: Program, instance: Instance, job: Job, number: int) -> None:
        scale, times = instance.columns.scale, range(instance.columns.horizon + 1)
        self.starts, self.ends, self.runs = (
            [program.add_variable(f"{kind}_{number}_{time}", 0, 1, cat="Integer") for time in times]
            for kind in ("starts", "ends", "runs")
        )
        length = int(job.duration * scale)
        program += pulp.lpSum(self.starts) == 1
        program += pulp.lpSum(self.ends) == 1
        program += pulp.lpSum(self.runs) == length
        for time in times:
            if time < job.release * scale:
                program += self.starts[time] == 0
            under_way = pulp.lpSum(self.starts[: time + 1]) - pulp.lpSum(self.ends[: time + 1])
            if instance.definition.preemptive and length:
                program += self.runs[time] <= under_way
            else:
                program += self.runs[time] == under_way
                began = self.starts[time - length] if time >= length else 0
                program += self.ends[time] - began == 0


def _when(choice: list[Variable]) -> Variable:
    return pulp.lpSum(time * variable for time, variable in enumerate(choice))


def _chosen(choice: list[Variable]) -> list[int]:
    return [time for time, variable in enumerate(choice) if variable.value() > 0.5]
