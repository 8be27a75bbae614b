"""`max-cost` by Lawler's rule (Sourd and Nuijten, 2.2).

Invariant of both kernels: the unscheduled jobs fill [0, time]. In any schedule one of them that
has no unscheduled successor ends at `time` or later, so the cheapest such job goes last and its
cost is a lower bound. The paper's account leaves out the condition on successors.
"""

from __future__ import annotations

from schedproof.fast.engine.choice import sorting_work
from schedproof.fast.engine.kernels import Engine, Ints, kernel
from schedproof.fast.engine.primitives import Costs, zeros
from schedproof.fast.one_machine.cost_tables import (
    cheapest,
    costliest_step,
    job_set_answer,
    prepare_costs,
)
from schedproof.fast.one_machine.tails import frozen_schedule
from schedproof.fast.structures.arcs import degrees, group_by
from schedproof.fast.structures.block_trees import leaf_count
from schedproof.fast.structures.tournament import place, replay_above, rewind
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance


@kernel
def lawler(costs: Costs, duration: Ints, before: Ints, after: Ints) -> Ints:
    """Return an optimal order for any nondecreasing costs, in O(n^2) evaluations."""
    count = len(duration)
    first, predecessor = group_by(count, after, before)
    successors, order, time = degrees(count, before), zeros(count), 0
    for job in range(count):
        order[job] = job
        time += duration[job]
    for position in range(count - 1, -1, -1):
        best = cheapest(costs, order, 0, position + 1, successors, time)
        chosen = order[best]
        order[best], order[position] = order[position], chosen
        time -= duration[chosen]
        for arc in range(first[chosen], first[chosen + 1]):
            successors[predecessor[arc]] -= 1
    return order


@kernel
def kinetic_lawler(table: Ints, duration: Ints, before: Ints, after: Ints) -> Ints:
    """Return an optimal order in O((n + breakpoints + crossings) log n + arcs).

    The paper keeps all costs sorted. A tournament meets only the crossings between winners.
    """
    count = len(duration)
    first, predecessor = group_by(count, after, before)
    successors, order, leaves = degrees(count, before), zeros(count), leaf_count(count)
    line, winner, expiry = zeros(2 * leaves), zeros(2 * leaves), zeros(2 * leaves)
    time = 0
    for node in range(2 * leaves):
        expiry[node] = -1
    for job in range(count):
        time += duration[job]
    for job in range(count):
        if successors[job] == 0:
            place(table, line, winner, expiry, job, time)
            replay_above(table, line, winner, expiry, leaves + job, time)
    for position in range(count - 1, -1, -1):
        chosen = order[position] = winner[1]
        line[leaves + chosen], expiry[leaves + chosen] = 0, -1
        replay_above(table, line, winner, expiry, leaves + chosen, time)
        time -= duration[chosen]
        rewind(table, line, winner, expiry, time)
        for arc in range(first[chosen], first[chosen + 1]):
            job = predecessor[arc]
            successors[job] -= 1
            if successors[job] == 0:
                place(table, line, winner, expiry, job, time)
                replay_above(table, line, winner, expiry, leaves + job, time)
    return order


@kernel
def run_in_order(order: Ints, duration: Ints) -> tuple[Ints, Ints]:
    start, end, time = zeros(len(order)), zeros(len(order)), 0
    for position in range(len(order)):
        start[position] = time
        time += duration[order[position]]
        end[position] = time
    return start, end


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum and its job set: kinetically on breakpoints, and by scanning otherwise."""
    engine, costs = prepare_costs(instance.columns, 8 * sorting_work(len(instance)))
    if callable(costs):
        return solve_by_scanning(instance, clock)
    order = engine(kinetic_lawler)(costs, *_graph(instance, engine))
    return _answer(instance, engine, costs, order)


def solve_by_scanning(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum and its job set by the plain O(n^2) rule."""
    engine, costs = prepare_costs(instance.columns, len(instance) ** 2)
    return _answer(instance, engine, costs, engine(lawler)(costs, *_graph(instance, engine)))


def _graph(instance: Instance, engine: Engine) -> tuple[Ints, Ints, Ints]:
    columns = instance.columns
    return engine.array(columns.duration), engine.array(columns.before), engine.array(columns.after)


def _answer(instance: Instance, engine: Engine, costs: Costs, order: Ints) -> Answer:
    start, end = engine(run_in_order)(order, engine.array(instance.columns.duration))
    worst = engine(costliest_step)(costs, order, end)
    jobs = engine.values(order, worst + 1)
    schedule = frozen_schedule(instance, engine, (order, start, end))
    return job_set_answer(instance, schedule, jobs[-1], int(end[worst]), jobs)


VARIANTS = {"scanning": solve_by_scanning}
