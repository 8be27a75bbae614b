"""The operations that a `busy-times` certificate lists keep their resource's capacity."""

from collections.abc import Sequence

from schedproof.checker.nogoods.facts import Facts
from schedproof.checker.nogoods.replay import Task
from schedproof.checker.shops.moments import Uses
from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.contracts.busy_times.sweep import (
    Runs,
    are_runs,
    load_of,
    run_moment,
)
from schedproof.proofs.all_sizes.contracts.nogoods.capacities import (
    are_parts,
    fit_at_starts,
    is_in_pool,
    place_in_pool,
    pool_load,
    resource_load,
)
from schedproof.proofs.all_sizes.contracts.nogoods.shares import have_shares, is_share
from schedproof.proofs.all_sizes.contracts.nogoods.systems import (
    are_tasks,
    demand_at,
    meets_capacity,
    start_of,
)
from schedproof.proofs.all_sizes.contracts.nogoods.timetable import demand_at_any_time
from schedproof.proofs.all_sizes.contracts.shops.left_shift import ends_by
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    WholePlan,
    held_by,
    is_feasible_plan,
    is_shop,
    machine_of,
)
from schedproof.proofs.all_sizes.contracts.shops.products import times
from schedproof.proofs.all_sizes.contracts.shops.stages import are_distinct
from schedproof.proofs.all_sizes.language import (
    declared,
    ensures,
    invariant,
    lemma,
    marked,
    opaque,
    requires,
    reveals,
    trigger,
)


@opaque
def is_served(facts: Facts, uses: Uses, tasks: Sequence[Task], number: int, pool: Column) -> bool:
    """The uses are these tasks, on the resource of a number, or for -1 on a pool of machines.

    A task's view is its operation, and its guard always holds.
    """
    return (
        len(tasks) == len(uses.operation)
        and all(
            tasks[i][0] == uses.operation[i]
            and tasks[i][1] == tasks[i][4] == tasks[i][5] == 0
            and tasks[i][2] == facts.shortest[uses.operation[i]] > 0
            and tasks[i][3] > 0
            and uses.work[i] == times(tasks[i][3], tasks[i][2])
            and tasks[i][3]
            == (1 if number < 0 else held_by(facts.resources[number], uses.operation[i]))
            for i in range(len(tasks))
        )
        and (
            number < len(facts.resources) and uses.capacity == facts.resources[number].capacity
            if number >= 0
            else len(pool) <= uses.capacity
            and all(
                is_in_pool(facts.machines[uses.operation[i]][m], pool)
                for i in range(len(tasks))
                for m in range(len(facts.machines[uses.operation[i]]))
                if trigger(facts.machines[uses.operation[i]][m])
            )
        )
    )


@lemma()
def own_share(demand: int, capacity: int) -> None:
    """A demand is a share of itself."""
    reveals(is_share)
    requires(demand > 0)
    ensures(is_share(demand, capacity, demand, capacity))


@lemma()
def uses_fit(
    facts: Facts, plan: WholePlan, uses: Uses, tasks: Sequence[Task], number: int, pool: Column
) -> None:
    """Different operations on a resource or a pool keep its capacity."""
    reveals(is_served, meets_capacity)
    requires(
        is_shop(facts), is_feasible_plan(facts, plan), is_served(facts, uses, tasks, number, pool)
    )
    requires(are_below(uses.operation, 0, len(facts.job)), are_distinct(uses.operation))
    ensures(are_tasks(tasks, len(plan.start)), meets_capacity(tasks, uses.capacity, plan.start))
    members = uses.operation
    assert len(members) == 0 or 0 <= members[0] < len(plan.start)
    assert are_parts(tasks, plan.start, plan, members, len(tasks))
    if number < 0:
        for k in range(len(tasks)):
            invariant(
                all(
                    is_in_pool(machine_of(facts, plan, members[i]), pool)
                    for i in range(k)
                    if trigger(members[i])
                )
            )
            assert 0 <= plan.mode[members[k]] < len(facts.machines[members[k]])
            place_in_pool(machine_of(facts, plan, members[k]), pool)
        for k in range(len(tasks)):
            invariant(fit_at_starts(tasks, uses.capacity, plan.start, k))
            pool_load(facts, tasks, plan.start, plan, members, pool, start_of(tasks[k], plan.start))
        return
    resource = facts.resources[number]
    for k in range(len(tasks)):
        invariant(have_shares(resource, members, tasks, uses.capacity, k))
        own_share(tasks[k][3], uses.capacity)
    for k in range(len(tasks)):
        invariant(fit_at_starts(tasks, uses.capacity, plan.start, k))
        resource_load(resource, tasks, uses.capacity, plan.start, plan, members, members[k])


@lemma()
def runs_of(
    facts: Facts,
    plan: WholePlan,
    uses: Uses,
    tasks: Sequence[Task],
    number: int,
    pool: Column,
    horizon: int,
) -> tuple[Runs, list[int]]:
    """The uses run within the capacity at all times. The second result has their moments."""
    result = declared(tuple[Runs, list[int]])
    reveals(is_served)
    requires(
        is_shop(facts), is_feasible_plan(facts, plan), is_served(facts, uses, tasks, number, pool)
    )
    requires(are_below(uses.operation, 0, len(facts.job)), are_distinct(uses.operation))
    requires(ends_by(plan, horizon), uses.capacity > 0, len(uses.work) == len(uses.operation))
    ensures(are_runs(result[0], uses.work, result[1]), len(result[1]) == len(uses.work))
    ensures(result[0].capacity == uses.capacity)
    ensures(
        all(
            result[0].start[i] == plan.start[uses.operation[i]]
            and result[0].duration[i] == facts.shortest[uses.operation[i]]
            for i in range(len(uses.work))
        )
    )
    count, capacity = len(tasks), uses.capacity
    start = [plan.start[uses.operation[i]] for i in range(count)]
    runs = Runs(
        start,
        [tasks[i][2] for i in range(count)],
        [tasks[i][3] for i in range(count)],
        capacity,
        horizon,
    )
    uses_fit(facts, plan, uses, tasks, number, pool)
    for time in range(horizon):
        invariant(all(load_of(runs, t, count) <= capacity for t in marked(time)))
        demand_at_any_time(tasks, capacity, plan.start, time)
        for k in range(count):
            invariant(load_of(runs, time, k) == demand_at(tasks, plan.start, time, k))
    return runs, [
        run_moment(capacity, runs.demand[i], start[i], runs.duration[i]) for i in range(count)
    ]
