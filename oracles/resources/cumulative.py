"""Three opinions on `cumulative` and `parallel-rpq`, and each job's true window."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from schedproof.model.answer import Answer, Solver, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Extended, Infinity, Number
from schedproof.model.schedule import Piece, tidy
from schedproof.oracles.modelling.scope import require_at_most


def _answer(instance: Instance, start: Mapping[str, Number] | None) -> Answer:
    """On identical machines, give each job in order of start the first that is free."""
    if start is None:
        return Answer("infeasible")
    pieces: list[Piece] = []
    for job in sorted(instance.jobs, key=lambda job: start[job.id]):
        begins = start[job.id]
        taken = [piece.machine for piece in pieces if piece.end > begins and job.duration]
        free = next(machine for machine in range(len(taken) + 1) if machine not in taken)
        machine = None if instance.problem == "cumulative" else free
        pieces.append(Piece(job.id, machine, begins, begins + job.duration))
    return decided(_value(instance.jobs, start), tidy(pieces))


def _value(jobs: Sequence[Job], start: Mapping[str, Number]) -> Extended:
    ends = (start[job.id] + job.duration + job.tail for job in jobs if job.id in start)
    return max(ends, default=-INFINITY)


def _by_z3(instance: Instance, clock: Clock) -> Answer:
    """Over real starts: the load can only rise as a job starts, so it is limited there."""
    import z3

    from schedproof.oracles.modelling.z3_tools import constant, minimise, satisfy, value_of

    require_at_most("Z3", len(instance), 9, "jobs")
    jobs, worst = instance.jobs, z3.Real("worst")
    start = {job.id: z3.Real(f"start{k}") for k, job in enumerate(jobs)}
    end = {job.id: start[job.id] + constant(job.duration) for job in jobs}
    rules = [start[job.id] >= constant(job.release) for job in jobs]
    for time in start.values():
        load = [
            z3.If(z3.And(start[job.id] <= time, time < end[job.id]), constant(job.demand), 0)
            for job in jobs
        ]
        rules.append(z3.Sum(load) <= constant(instance.machines))
    costs = [
        end[job.id] + constant(job.tail) <= worst
        for job in jobs
        if not isinstance(job.tail, Infinity)
    ]
    model = minimise(rules + costs, worst, clock) if costs else satisfy(rules, clock)
    if model is None:
        return Answer("infeasible")
    return _answer(instance, {name: value_of(model, time) for name, time in start.items()})


def _time_indexed(instance: Instance, clock: Clock) -> Answer:
    """Choose each start on the grid. HiGHS sees only the ranks of the exact costs."""
    import pulp

    from schedproof.oracles.modelling.pulp_tools import new_program, optimise

    columns, jobs, program = instance.columns, range(len(instance)), new_program()
    require_at_most("time-indexed", len(instance), 12, "jobs")
    require_at_most("time-indexed", columns.horizon, 60, "time slots")
    require_at_most("time-indexed", max(instance.machines, *columns.demand), 1000, "resource units")
    starts = {
        (job, time): program.add_variable(f"start_{job}_{time}", 0, 1, cat="Integer")
        for job in jobs
        for time in range(columns.release[job], columns.horizon - columns.duration[job] + 1)
    }
    cost = {(job, time): time + columns.duration[job] + columns.tail[job] for job, time in starts}
    rank = {value: level for level, value in enumerate(sorted(set(cost.values())))}
    worst = program.add_variable("worst", 0, len(rank), cat="Integer")
    program += worst
    for job in jobs:
        own = [key for key in starts if key[0] == job]
        program += pulp.lpSum(starts[key] for key in own) == 1
        if columns.counted[job]:
            program += pulp.lpSum(rank[cost[key]] * starts[key] for key in own) <= worst
    for slot in range(columns.horizon):
        if running := [key for key in starts if key[1] <= slot < key[1] + columns.duration[key[0]]]:
            load = pulp.lpSum(columns.demand[key[0]] * starts[key] for key in running)
            program += load <= instance.machines
    if not optimise(program, clock):
        return Answer("infeasible")
    chosen = [key for key, variable in starts.items() if variable.value() > 0.5]
    return _answer(instance, {instance.ids[job]: columns.time(time) for job, time in chosen})


def _schedules(
    jobs: Sequence[Job], capacity: int, limit: list[Extended], clock: Clock
) -> Iterator[dict[str, Number]]:
    """Start the jobs in every order, each as early as it fits, up to the makespan limit[0].

    For any schedule, one of these starts no job later.
    """
    require_at_most("enumeration", len(jobs), 8, "jobs")
    stack: list[dict[str, Number]] = [{}]
    while stack:
        clock.require_time()
        start = stack.pop()
        if _value(jobs, start) > limit[0]:
            continue
        if len(start) == len(jobs):
            yield start
        ends = [(start[job.id] + job.duration, job.demand) for job in jobs if job.id in start]
        for job in jobs:
            if job.id not in start:
                ready = max([job.release, *start.values()])
                for time in sorted({ready, *(end for end, _ in ends if end > ready)}):
                    load = job.demand + sum(demand for end, demand in ends if end > time)
                    if load <= capacity or not job.duration:
                        if job.deadline is None or time + job.duration <= job.deadline:
                            stack.append({**start, job.id: time})
                        break


def _by_enumeration(instance: Instance, clock: Clock) -> Answer:
    limit: list[Extended] = [INFINITY]
    best = None
    for best in _schedules(instance.jobs, instance.machines, limit, clock):
        value = _value(instance.jobs, best)
        if isinstance(value, Infinity):
            break
        limit[0] = value - instance.columns.time(1)
    return _answer(instance, best)


def true_windows(
    instance: Instance, upper_bound: Number
) -> dict[str, tuple[Number, Extended]] | None:
    """Return each job's largest valid head and tail against a makespan, or None if none meets it.

    A job that may end arbitrarily late has the tail -inf. This serves one machine too.
    """
    jobs, capacity = instance.jobs, instance.machines
    forwards = list(_schedules(jobs, capacity, [upper_bound], Clock()))
    if not forwards:
        return None
    reverse = []
    for job in jobs:
        tail = job.tail if job.deadline is None else max(job.tail, upper_bound - job.deadline)
        if tail != -INFINITY:
            reverse.append(
                Job(job.id, job.duration, release=tail, tail=job.release, demand=job.demand)
            )
    backwards = list(_schedules(reverse, capacity, [upper_bound], Clock()))
    return {
        job.id: (
            min(start[job.id] for start in forwards),
            min(start.get(job.id, -INFINITY) for start in backwards),
        )
        for job in jobs
    }


ORACLES: dict[str, Solver] = {
    "z3": _by_z3,
    "time-indexed": _time_indexed,
    "enumeration": _by_enumeration,
}
