"""The kind `earliest-ends`: no schedule finishes a job sooner than if it never waited."""

from schedproof.checker.nogoods.capacities import exclude
from schedproof.checker.nogoods.facts import Facts
from schedproof.checker.nogoods.ranges import horizon_of
from schedproof.checker.shops.orders import ends_from_heads, ends_without_waiting, heads_of
from schedproof.model.columns import Column
from schedproof.model.operations import Operations
from schedproof.proofs.all_sizes.contracts.basis.unbroken import is_apart
from schedproof.proofs.all_sizes.contracts.shops.cases import put_off, solved_shop
from schedproof.proofs.all_sizes.contracts.shops.exclusion import fit_together
from schedproof.proofs.all_sizes.contracts.shops.left_shift import left_shift
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    Plan,
    WholePlan,
    are_apart,
    has_value,
    is_feasible_plan,
    is_shop,
    keeps_times,
)
from schedproof.proofs.all_sizes.contracts.shops.stages import (
    along_route,
    are_equal,
    has_routes,
    run_in_turn,
    window_holds,
    work_inside,
)
from schedproof.proofs.all_sizes.language import (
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
    opaque,
    requires,
    reveals,
    summation,
    trigger,
)
from schedproof.testing.dice import Dice


def _cases(dice: Dice) -> dict[str, object]:
    shop = solved_shop(dice)
    rival, facts = put_off(dice, shop), shop.facts
    return {
        "operations": shop.operations,
        "duration": facts.shortest,
        "facts": facts,
        "rival": rival,
    }


@definition
def is_open_shop(facts: Facts) -> bool:
    """No two operations of a job fit together, as the job itself is a resource."""
    return all(
        not fit_together(facts, a, b, len(facts.resources))
        for a in marked(len(facts.job))
        for b in marked(a)
        if facts.job[a] == facts.job[b]
    )


@summation
def work_of(job: Column, duration: Column, owner: int, count: int) -> int:
    return sum(duration[a] for a in range(count) if job[a] == owner)


@lemma()
def steps_are_apart(facts: Facts, plan: WholePlan, a: int, b: int) -> None:
    """Two operations of one job that take time do not overlap."""
    requires(
        is_shop(facts), is_feasible_plan(facts, plan), has_routes(facts) or is_open_shop(facts)
    )
    requires(0 <= a < b < len(facts.job), facts.job[a] == facts.job[b])
    requires(facts.shortest[a] > 0, facts.shortest[b] > 0)
    ensures(are_apart(plan, a, b))
    if has_routes(facts):
        along_route(facts, plan, a, b)
    else:
        mark(a, b)
        exclude(facts, b, a)


@lemma()
def job_takes_its_work(facts: Facts, plan: WholePlan, duration: Column, job: int) -> None:
    """A job finishes no sooner than its release plus all its work."""
    reveals(run_in_turn)
    requires(
        is_shop(facts), is_feasible_plan(facts, plan), has_routes(facts) or is_open_shop(facts)
    )
    requires(
        are_equal(duration, facts.shortest), any(facts.job[a] == job for a in range(len(duration)))
    )
    ensures(
        facts.release[job] + work_of(facts.job, duration, job, len(duration)) <= plan.finish[job]
    )
    count, low, high = len(duration), facts.release[job], plan.finish[job]
    own = [duration[a] if facts.job[a] == job else 0 for a in range(count)]
    for k in range(count):
        invariant(
            all(
                is_apart(own, plan.start, a, b)
                for a in range(k)
                for b in range(k)
                if trigger(plan.start[a], plan.start[b])
            )
        )
        invariant(
            work_of(facts.job, duration, job, k) == work_inside(own, plan.start, low, high, k)
        )
        for other in range(k):
            invariant(
                all(is_apart(own, plan.start, a, k) for a in range(other) if trigger(plan.start[a]))
            )
            if own[other] > 0 and own[k] > 0:
                steps_are_apart(facts, plan, other, k)
    window_holds(own, plan.start, low, high)


@definition
def covers_work(operations: Operations, duration: Column, ends: Column) -> bool:
    return all(
        ends[j] >= operations.release[j] + work_of(operations.job, duration, j, len(duration))
        for j in range(len(ends))
    )


@definition
def after_arc(operations: Operations, duration: Column, arc: int) -> int:
    """When an arc lets its second operation start, if the first starts at its release."""
    return (
        operations.release[operations.job[operations.before[arc]]]
        + duration[operations.before[arc]]
        + operations.delay[arc]
    )


@definition
def restates(facts: Facts, operations: Operations, duration: Column) -> bool:
    """The facts are those of a shop, with these jobs, arcs, releases and shortest durations."""
    return (
        is_shop(facts)
        and are_equal(duration, facts.shortest)
        and are_equal(operations.job, facts.job)
        and are_equal(operations.before, facts.before)
        and are_equal(operations.after, facts.after)
        and are_equal(operations.delay, facts.delay)
        and are_equal(operations.release, facts.release)
    )


@opaque
def has_jobs_in_steps(facts: Facts) -> bool:
    """Each job has operations, and runs one at a time."""
    return (has_routes(facts) or is_open_shop(facts)) and all(
        any(facts.job[a] == j for a in range(len(facts.job))) for j in marked(len(facts.release))
    )


@contract(heads_of)
def shop_heads(operations: Operations, duration: Column, *, facts: Facts, plan: WholePlan) -> None:
    """No operation starts before its head, which covers each arc into it."""
    result = head = declared(list[int])
    requires(restates(facts, operations, duration), keeps_times(facts, plan))
    ensures(
        len(result) == len(duration),
        all(0 <= result[n] <= plan.start[n] for n in range(len(result))),
    )
    ensures(
        all(
            after_arc(operations, duration, n) <= result[operations.after[n]]
            for n in range(len(operations.after))
        )
    )
    with loop("for k") as done:
        invariant(all(head[n] == operations.release[operations.job[n]] for n in range(done)))
    with loop("for a") as done:
        invariant(
            all(
                operations.release[operations.job[n]] <= head[n] <= plan.start[n]
                for n in range(len(head))
            )
        )
        invariant(
            all(
                after_arc(operations, duration, n) <= head[operations.after[n]] for n in range(done)
            )
        )


@contract(ends_from_heads)
def shop_ends(
    operations: Operations, duration: Column, head: Column, *, facts: Facts, plan: WholePlan
) -> None:
    """No job finishes before its entry, which covers all its work, and each operation's head."""
    result = ends = declared(list[int])
    reveals(has_jobs_in_steps)
    requires(
        restates(facts, operations, duration),
        has_jobs_in_steps(facts),
        is_feasible_plan(facts, plan),
    )
    requires(len(head) == len(duration), all(head[n] <= plan.start[n] for n in range(len(head))))
    ensures(
        len(result) == len(facts.release),
        all(result[j] <= plan.finish[j] for j in range(len(result))),
    )
    ensures(covers_work(operations, duration, result))
    ensures(all(head[n] + duration[n] <= result[operations.job[n]] for n in range(len(head))))
    with loop("for k", 0) as done:
        invariant(
            all(
                ends[j] == operations.release[j] + work_of(operations.job, duration, j, done)
                for j in range(len(ends))
            )
        )
    with ahead_of("for k", 1):
        for owner in range(len(ends)):
            invariant(all(ends[j] <= plan.finish[j] for j in range(owner)))
            mark(owner)
            job_takes_its_work(facts, plan, duration, owner)
            for step in range(len(duration)):
                invariant(
                    work_of(operations.job, duration, owner, step)
                    == work_of(facts.job, duration, owner, step)
                )
    with loop("for k", 1) as done:
        invariant(all(ends[j] <= plan.finish[j] for j in range(len(ends))))
        invariant(covers_work(operations, duration, ends))
        invariant(all(head[n] + duration[n] <= ends[operations.job[n]] for n in range(done)))


@contract(ends_without_waiting, kinds=("earliest-ends",), cases=_cases)
def earliest_ends_kind(
    operations: Operations, duration: Column, *, facts: Facts, rival: Plan
) -> None:
    """No feasible schedule of a shop or project finishes a job sooner than its entry."""
    result = declared(list[int])
    requires(restates(facts, operations, duration), has_jobs_in_steps(facts))
    requires(is_feasible_plan(facts, rival), has_value(facts, rival))
    ensures(
        len(result) == len(facts.release),
        all(result[j] <= rival.finish[j] for j in range(len(result))),
    )
    with ahead_of("return"):
        plan = left_shift(facts, rival, horizon_of(facts))
        assert is_feasible_plan(facts, plan)
