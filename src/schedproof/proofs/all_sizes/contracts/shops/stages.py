"""Operations that cannot overlap, because they share a machine or follow each other in a job.

Here an operation takes its shortest duration, whatever its mode.
"""

from schedproof.checker.nogoods.facts import Facts
from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below, total, total_of
from schedproof.proofs.all_sizes.contracts.basis.unbroken import is_apart, packing
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    WholePlan,
    is_feasible_plan,
    is_shop,
    keeps_machines,
    keeps_times,
)
from schedproof.proofs.all_sizes.language import (
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    marked,
    opaque,
    requires,
    reveals,
    summation,
    trigger,
)


@definition
def are_equal(one: Column, other: Column) -> bool:
    return len(one) == len(other) and all(one[i] == other[i] for i in range(len(one)))


@definition
def are_distinct(indices: Column) -> bool:
    return all(
        indices[i] != indices[k]
        for k in range(len(indices))
        for i in range(k)
        if trigger(indices[i], indices[k])
    )


@opaque
def run_in_turn(duration: Column, start: Column) -> bool:
    return all(duration[i] >= 0 for i in range(len(duration))) and all(
        is_apart(duration, start, i, k)
        for i in range(len(duration))
        for k in range(len(duration))
        if trigger(start[i], start[k])
    )


@definition
def lies_inside(duration: Column, start: Column, low: int, high: int, i: int) -> bool:
    return low <= start[i] and start[i] + duration[i] <= high


@summation
def work_inside(duration: Column, start: Column, low: int, high: int, count: int) -> int:
    return sum(duration[i] for i in range(count) if lies_inside(duration, start, low, high, i))


@lemma()
def window_holds(duration: Column, start: Column, low: int, high: int) -> None:
    """Operations that run in turn put no more work inside a window than its length."""
    reveals(run_in_turn)
    requires(run_in_turn(duration, start), low <= high)
    ensures(work_inside(duration, start, low, high, len(duration)) <= high - low)
    chosen = [1 if lies_inside(duration, start, low, high, i) else 0 for i in range(len(duration))]
    for k in range(len(duration)):
        invariant(work_inside(duration, start, low, high, k) == total_of(duration, chosen, k))
    packing(duration, start, chosen, low, high)


@definition
def is_stage(facts: Facts, operations: Column) -> bool:
    """Different operations have the same machine, and no other."""
    return (
        are_below(operations, 0, len(facts.job))
        and are_distinct(operations)
        and all(
            len(facts.machines[operations[i]]) == 1
            and 0 <= facts.machines[operations[i]][0] == facts.machines[operations[0]][0]
            for i in range(len(operations))
        )
    )


@lemma()
def stage_runs_in_turn(
    facts: Facts, plan: WholePlan, operations: Column, duration: Column
) -> list[int]:
    """The operations of one machine run in turn. The result has their starts."""
    result = declared(list[int])
    reveals(run_in_turn, keeps_machines)
    requires(is_shop(facts), is_feasible_plan(facts, plan), is_stage(facts, operations))
    requires(len(duration) == len(operations))
    requires(all(duration[i] == facts.shortest[operations[i]] for i in range(len(operations))))
    ensures(run_in_turn(duration, result), len(result) == len(operations))
    ensures(all(result[i] == plan.start[operations[i]] for i in range(len(operations))))
    start = [plan.start[operations[i]] for i in range(len(operations))]
    for k in range(len(operations)):
        invariant(
            all(
                is_apart(duration, start, i, m)
                for i in range(k)
                for m in range(len(start))
                if trigger(start[i], start[m])
            )
        )
        for other in range(len(operations)):
            invariant(
                all(is_apart(duration, start, k, m) for m in range(other) if trigger(start[m]))
            )
            mark(operations[k], operations[other])
    return start


@definition
def is_one_machine(facts: Facts) -> bool:
    """Each job is one operation, and all have the same machine and no other."""
    return len(facts.job) == len(facts.release) and all(
        facts.job[a] == a
        and len(facts.machines[a]) == 1
        and 0 <= facts.machines[a][0] == facts.machines[0][0]
        for a in range(len(facts.job))
    )


@definition
def are_grouped(job: Column) -> bool:
    """The operations of each job are consecutive."""
    return all(
        job[a] <= job[b] for b in range(len(job)) for a in range(b) if trigger(job[a], job[b])
    )


@definition
def has_routes(facts: Facts) -> bool:
    """An arc leads from each operation to the next of its job."""
    return are_grouped(facts.job) and all(
        any(facts.before[k] == b - 1 and facts.after[k] == b for k in range(len(facts.before)))
        for b in marked(1, len(facts.job))
        if facts.job[b - 1] == facts.job[b]
    )


@lemma()
def along_route(facts: Facts, plan: WholePlan, first: int, last: int) -> None:
    """An operation waits for all the work of its job from an earlier one on."""
    requires(is_shop(facts), keeps_times(facts, plan), has_routes(facts))
    requires(0 <= first <= last < len(facts.job), facts.job[first] == facts.job[last])
    ensures(
        plan.start[last] - plan.start[first]
        >= total(facts.shortest, last) - total(facts.shortest, first)
    )
    ensures(first == last or plan.end[first] <= plan.start[last])
    for a in range(first, last):
        invariant(
            plan.start[a] - plan.start[first]
            >= total(facts.shortest, a) - total(facts.shortest, first)
        )
        invariant(a == first or plan.end[first] <= plan.start[a])
        mark(a + 1)
        assert facts.job[a] == facts.job[a + 1]
