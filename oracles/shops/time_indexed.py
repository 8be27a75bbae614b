"""Shops and projects as a time-indexed integer program in PuLP."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from math import gcd
from typing import NamedTuple, TypeAlias

import pulp

from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import exact, ratio
from schedproof.model.scaling import common_denominator
from schedproof.oracles.modelling.pulp_tools import Program, Variable, new_program, optimise
from schedproof.oracles.modelling.scope import require_at_most
from schedproof.oracles.shops.tasks import Task, answer_of, arcs_of, is_sum, job_cost, tasks_of

_NAME = "time-indexed"


class _Option(NamedTuple):
    """`taken` is 1 if the task runs on this machine from slot `start` until slot `end`."""

    machine: int | None
    start: int
    end: int
    taken: Variable


_Options: TypeAlias = Mapping[str, Sequence[_Option]]


def solve(instance: Instance, clock: Clock) -> Answer:
    """Choose each task's machine and start on the grid of the durations, releases and delays.

    HiGHS sees small integers only: the ranks of the costs in a maximum, and in a sum the costs
    less their least value. The schedule and its value are rebuilt exactly.
    """
    tasks, program = tasks_of(instance), new_program()
    require_at_most(_NAME, len(tasks), 16, "operations")
    demands = [demand for job in instance.jobs for demand in job.demands or ()]
    require_at_most(_NAME, int(max([0, *demands])), 1000, "resource units")
    arcs = arcs_of(instance, tasks)
    releases, delays = [job.release for job in instance.jobs], [arc[2] for arc in arcs]
    lengths = [length for task in tasks for length in task.durations.values()]
    grid = common_denominator([*releases, *delays, *lengths])
    work = sum(max(task.durations.values()) for task in tasks)
    horizon = int((max(releases) + work + sum(delays)) * grid)
    require_at_most(_NAME, horizon, 80, "time slots")
    options = {
        task.name: list(_options(program, task, number, grid, horizon))
        for number, task in enumerate(tasks)
    }
    if not all(options.values()):
        return Answer("infeasible")
    for own in options.values():
        program += pulp.lpSum(option.taken for option in own) == 1
    for before, after, delay in arcs:
        program += _end(options[before]) + int(delay * grid) <= _start(options[after])
    _share(program, instance, tasks, options)
    if "prmu" in instance.definition.parsed.features:
        _one_order(program, instance, options, horizon)
    program += _objective(program, instance, tasks, options, grid)
    if not optimise(program, clock):
        return Answer("infeasible")
    chosen = [option for own in options.values() for option in own if option.taken.value() > 0.5]
    return answer_of(instance, tasks, [(way.machine, ratio(way.start, grid)) for way in chosen])


def _options(
    program: Program, task: Task, number: int, grid: int, horizon: int
) -> Iterator[_Option]:
    job = task.job
    for way, (machine, duration) in enumerate(task.durations.items()):
        length = int(duration * grid)
        for start in range(int(job.release * grid), horizon - length + 1):
            if job.deadline is None or start + length <= job.deadline * grid:
                taken = program.add_variable(f"start_{number}_{way}_{start}", 0, 1, cat="Integer")
                yield _Option(machine, start, start + length, taken)


def _start(options: Sequence[_Option]) -> Variable:
    return pulp.lpSum(option.start * option.taken for option in options)


def _end(options: Sequence[_Option]) -> Variable:
    return pulp.lpSum(option.end * option.taken for option in options)


def _share(program: Program, instance: Instance, tasks: Sequence[Task], options: _Options) -> None:
    """In each slot a machine runs one task, a job runs one, and a resource is within capacity."""
    alone: dict[object, list[Variable]] = defaultdict(list)
    loads: dict[tuple[int, int], list[Variable]] = defaultdict(list)
    for name, job, _ in tasks:
        for machine, start, end, taken in options[name]:
            for slot in range(start, end):
                if machine is not None:
                    alone[machine, slot].append(taken)
                if job.operations:
                    alone[job.id, slot].append(taken)
                for resource, demand in enumerate(job.demands or ()):
                    if demand:
                        loads[resource, slot].append(demand * taken)
    for running in alone.values():
        program += pulp.lpSum(running) <= 1
    for (resource, _), load in loads.items():
        program += pulp.lpSum(load) <= min((instance.capacities or ())[resource], 1000 * len(tasks))


def _one_order(program: Program, instance: Instance, options: _Options, horizon: int) -> None:
    for number, (first, second) in enumerate(combinations(instance.ids, 2)):
        ahead = program.add_variable(f"ahead_{number}", 0, 1, cat="Integer")
        for step in range(1, instance.machines + 1):
            one, two = options[f"{first}.{step}"], options[f"{second}.{step}"]
            program += _end(one) <= _start(two) + horizon * (1 - ahead)
            program += _end(two) <= _start(one) + horizon * ahead


def _objective(
    program: Program, instance: Instance, tasks: Sequence[Task], options: _Options, grid: int
) -> Variable:
    """Costs never fall with time, so a job's is the largest that any of its tasks would give."""
    cost = {
        (job.id, option.end): job_cost(instance, job, ratio(option.end, grid))
        for name, job, _ in tasks
        for option in options[name]
    }
    if is_sum(instance):
        least = {
            name: exact(min(c for key, c in cost.items() if key[0] == name))
            for name in instance.ids
        }
        excess = {key: exact(value) - least[key[0]] for key, value in cost.items()}
        unit = common_denominator(excess.values())
        divisor = gcd(*(int(value * unit) for value in excess.values())) or 1
        level = {key: int(value * unit) // divisor for key, value in excess.items()}
        require_at_most(_NAME, max(level.values()), 10_000, "steps of cost")
    else:
        rank = {value: place for place, value in enumerate(sorted(set(cost.values())))}
        level = {key: rank[value] for key, value in cost.items()}
    count = len(instance) if is_sum(instance) else 1
    shares = [program.add_variable(f"cost_{k}", 0, None, cat="Integer") for k in range(count)]
    for name, job, _ in tasks:
        own = pulp.lpSum(level[job.id, option.end] * option.taken for option in options[name])
        program += own <= shares[instance.ids.index(job.id) % count]
    return pulp.lpSum(shares)
