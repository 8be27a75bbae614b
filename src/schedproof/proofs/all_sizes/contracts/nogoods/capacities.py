"""Tasks that the checker accepts keep their capacity in every feasible schedule.

Task i is a part of the operation `members[i]`. Where it is present, that runs in the mode
`modes[i]`, unless this is -1.
"""

from collections.abc import Sequence

from schedproof.checker.nogoods.capacities import (
    CLIQUE,
    keeps_capacity,
    mode_under,
    stay_in_pool,
)
from schedproof.checker.nogoods.facts import Demands, Facts, Meaning
from schedproof.checker.nogoods.replay import Task
from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.basis.sums import (
    all_chosen,
    any_chosen,
    are_below,
    number_of,
    some_chosen,
    take_out,
    total,
    total_of,
)
from schedproof.proofs.all_sizes.contracts.nogoods.meanings import describes
from schedproof.proofs.all_sizes.contracts.nogoods.shares import (
    have_shares,
    is_share,
    share_fits,
    shares_add_up,
)
from schedproof.proofs.all_sizes.contracts.nogoods.systems import (
    are_tasks,
    demand_at,
    is_present,
    meets_capacity,
    runs_at,
    start_of,
)
from schedproof.proofs.all_sizes.contracts.shops.exclusion import never_overlap
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    WholePlan,
    are_apart,
    held_by,
    is_resource,
    is_shop,
    keeps_machines,
    keeps_resource,
    keeps_times,
    load_as_starts,
    machine_of,
    runs_as_starts,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    mark,
    marked,
    requires,
    reveals,
    trigger,
)


@definition
def are_parts(
    tasks: Sequence[Task], solution: Column, plan: WholePlan, members: Column, count: int
) -> bool:
    """The first tasks start with different operations, and those present end no later."""
    return all(
        0 <= members[i] < len(plan.start)
        and start_of(tasks[i], solution) == plan.start[members[i]]
        and (
            not is_present(tasks[i], solution)
            or plan.start[members[i]] + tasks[i][2] <= plan.end[members[i]]
        )
        for i in range(count)
        if trigger(members[i])
    ) and all(
        members[i] != members[k]
        for k in range(count)
        for i in range(k)
        if trigger(members[i], members[k])
    )


@definition
def is_in_mode(plan: WholePlan, a: int, mode: int) -> bool:
    return mode < 0 or plan.mode[a] == mode


@contract(mode_under)
def given_mode(
    meanings: Sequence[Meaning],
    operation: int,
    guard: int,
    level: int,
    *,
    facts: Facts,
    solution: Column,
    plan: WholePlan,
) -> None:
    """Where the literal holds, the operation runs in that mode."""
    result = declared(int)
    requires(describes(facts, meanings, solution, plan), 0 <= guard < len(meanings))
    ensures(result < 0 or result < len(facts.machines[operation]))
    ensures(solution[guard] < level or is_in_mode(plan, operation, result))


@definition
def is_in_pool(machine: int, pool: Column) -> bool:
    return machine >= 0 and any(pool[s] == machine for s in range(len(pool)))


@definition
def are_in_pool(
    facts: Facts, plan: WholePlan, members: Column, modes: Column, pool: Column, count: int
) -> bool:
    return all(
        is_in_pool(machine_of(facts, plan, members[i]), pool)
        for i in range(count)
        if trigger(members[i])
        if is_in_mode(plan, members[i], modes[i])
    )


@contract(stay_in_pool)
def pool_members(
    facts: Facts, members: Column, modes: Column, pool: Column, *, plan: WholePlan
) -> None:
    """Each member that runs in its given mode has a machine of the pool."""
    result = declared(bool)
    a = given = declared(int)
    requires(is_shop(facts), keeps_times(facts, plan))
    requires(len(members) == len(modes), are_below(members, 0, len(facts.job)))
    ensures(not result or are_in_pool(facts, plan, members, modes, pool, len(members)))
    with loop("for a") as done:
        invariant(are_in_pool(facts, plan, members, modes, pool, done))
    with loop("for mode") as tried:
        invariant(
            tried <= plan.mode[a]
            or not is_in_mode(plan, a, given)
            or is_in_pool(machine_of(facts, plan, a), pool)
        )


@lemma()
def place_in_pool(machine: int, pool: Column) -> int:
    """A machine of a pool has a place in it."""
    result = declared(int)
    requires(is_in_pool(machine, pool))
    ensures(0 <= result < len(pool), pool[result] == machine)
    for place in range(len(pool)):
        invariant(all(pool[s] != machine for s in range(place)))
        if pool[place] == machine:
            return place
    return -1


@lemma()
def pool_load(
    facts: Facts,
    tasks: Sequence[Task],
    solution: Column,
    plan: WholePlan,
    members: Column,
    pool: Column,
    time: int,
) -> None:
    """Tasks that run at one time have a machine each, so they are no more than their pool."""
    reveals(keeps_machines)
    requires(keeps_machines(facts, plan), len(plan.start) == len(facts.job))
    requires(are_parts(tasks, solution, plan, members, len(tasks)))
    requires(
        all(
            tasks[i][3] == 1
            and (
                not is_present(tasks[i], solution)
                or is_in_pool(machine_of(facts, plan, members[i]), pool)
            )
            for i in range(len(tasks))
            if trigger(members[i])
        )
    )
    ensures(demand_at(tasks, solution, time, len(tasks)) <= len(pool))
    free, user = all_chosen(pool, len(pool)), [0] * len(pool)
    for k in range(len(tasks)):
        invariant(demand_at(tasks, solution, time, k) + number_of(free, len(pool)) == len(pool))
        invariant(
            all(
                0 <= user[s] < k
                and runs_at(tasks[user[s]], solution, time)
                and machine_of(facts, plan, members[user[s]]) == pool[s]
                for s in range(len(pool))
                if trigger(free[s])
                if not free[s]
            )
        )
        if runs_at(tasks[k], solution, time):
            place = place_in_pool(machine_of(facts, plan, members[k]), pool)
            mark(members[k], members[user[place]])
            take_out(pool, free, place)
            user[place] = k
    any_chosen(free)


@lemma()
def clique_load(
    tasks: Sequence[Task], solution: Column, plan: WholePlan, members: Column, time: int
) -> None:
    """Of tasks that never overlap, at most one runs at a time."""
    requires(are_parts(tasks, solution, plan, members, len(tasks)))
    requires(
        never_overlap(plan, members, len(tasks)), all(tasks[i][3] == 1 for i in range(len(tasks)))
    )
    ensures(demand_at(tasks, solution, time, len(tasks)) <= 1)
    running = -1
    for k in range(len(tasks)):
        invariant(demand_at(tasks, solution, time, k) == (running >= 0), running < k)
        invariant(running < 0 or runs_at(tasks[running], solution, time))
        if runs_at(tasks[k], solution, time):
            assert running < 0 or not are_apart(plan, members[k], members[running])
            running = k


@lemma()
def resource_load(
    resource: Demands,
    tasks: Sequence[Task],
    capacity: int,
    solution: Column,
    plan: WholePlan,
    members: Column,
    b: int,
) -> None:
    """As any operation starts, the shares of the running tasks fit their capacity."""
    reveals(keeps_resource)
    requires(is_resource(resource), keeps_resource(resource, plan), 0 <= b < len(plan.start))
    requires(are_parts(tasks, solution, plan, members, len(tasks)), capacity >= 0)
    requires(have_shares(resource, members, tasks, capacity, len(tasks)))
    ensures(demand_at(tasks, solution, plan.start[b], len(tasks)) <= capacity)
    count, whole, shares, demands = len(plan.start), resource.capacity, 0, 0
    held = [held_by(resource, a) if runs_as_starts(plan, a, b) else 0 for a in range(count)]
    mark(b)
    for k in range(count):
        invariant(total(held, k) == load_as_starts(resource, plan, b, k))
    left = all_chosen(held, count)
    for k in range(len(tasks)):
        invariant(shares == demand_at(tasks, solution, plan.start[b], k))
        invariant(demands >= 0, demands + total_of(held, left, count) <= whole)
        invariant(shares == demands == 0 or is_share(shares, capacity, demands, whole))
        invariant(all(left[members[i]] for i in range(k, len(tasks))))
        if runs_at(tasks[k], solution, plan.start[b]):
            shares_add_up(shares, demands, tasks[k][3], held[members[k]], capacity, whole)
            take_out(held, left, members[k])
            shares, demands = shares + tasks[k][3], demands + held[members[k]]
    some_chosen(held, left, count)
    if shares > 0:
        share_fits(shares, capacity, demands, whole)


@definition
def fit_at_starts(tasks: Sequence[Task], capacity: int, solution: Column, count: int) -> bool:
    return all(
        demand_at(tasks, solution, start_of(tasks[i], solution), len(tasks)) <= capacity
        for i in marked(count)
    )


@contract(keeps_capacity)
def implied_resource(
    facts: Facts,
    meanings: Sequence[Meaning],
    tasks: Sequence[Task],
    capacity: int,
    reason: int,
    pool: Column,
    *,
    solution: Column,
    plan: WholePlan,
) -> None:
    """Accepted tasks keep their capacity: on machines, in a clique, or by shares of a resource."""
    result = declared(bool)
    members = modes = declared(list[int])
    seen = declared(Table)
    reveals(meets_capacity)
    requires(describes(facts, meanings, solution, plan), are_tasks(tasks, len(meanings)))
    requires(CLIQUE <= reason < len(facts.resources))
    ensures(not result or meets_capacity(tasks, capacity, solution))
    with loop("for place") as done:
        invariant(are_parts(tasks, solution, plan, members, done))
        invariant(all(seen[members[i]] and (reason >= 0 or tasks[i][3] == 1) for i in range(done)))
        invariant(
            all(
                is_in_mode(plan, members[i], modes[i])
                for i in range(done)
                if trigger(members[i])
                if is_present(tasks[i], solution)
            )
        )
    with ahead_of("return len(pool)"):
        if len(pool) <= capacity and are_in_pool(facts, plan, members, modes, pool, len(tasks)):
            for k in range(len(tasks)):
                invariant(fit_at_starts(tasks, capacity, solution, k))
                pool_load(facts, tasks, solution, plan, members, pool, start_of(tasks[k], solution))
    with ahead_of("return capacity", 0):
        if capacity > 0 and never_overlap(plan, members, len(tasks)):
            for k in range(len(tasks)):
                invariant(fit_at_starts(tasks, capacity, solution, k))
                clique_load(tasks, solution, plan, members, start_of(tasks[k], solution))
    with ahead_of("return capacity", 1):
        resource = facts.resources[reason]
        if capacity >= 0 and have_shares(resource, members, tasks, capacity, len(tasks)):
            for k in range(len(tasks)):
                invariant(fit_at_starts(tasks, capacity, solution, k))
                resource_load(resource, tasks, capacity, solution, plan, members, members[k])
