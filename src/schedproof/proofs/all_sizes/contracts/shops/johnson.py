"""The kind `johnson-order`: two steps of a flow shop, with the rest as heads, lags and tails."""

from operator import add
from typing import NamedTuple

from schedproof.checker.nogoods.facts import SUM, Facts, facts_of
from schedproof.checker.nogoods.ranges import horizon_of
from schedproof.checker.shops.classical import stages_of
from schedproof.checker.shops.orders import Stages, against_johnson, flow_makespan
from schedproof.fast.shops.classical import starts_in_order
from schedproof.model.columns import Column
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.operations import operations_of
from schedproof.proofs.all_sizes.contracts.basis.cases import integers
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below, total
from schedproof.proofs.all_sizes.contracts.shops.cases import plan_of
from schedproof.proofs.all_sizes.contracts.shops.johnson_rule import (
    Flow,
    is_flow,
    johnson_rule,
    leaves,
    may_lead,
    path_through,
)
from schedproof.proofs.all_sizes.contracts.shops.left_shift import left_shift
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    Plan,
    WholePlan,
    has_value,
    is_feasible_plan,
    is_shop,
    keeps_machines,
    keeps_times,
)
from schedproof.proofs.all_sizes.contracts.shops.stages import (
    along_route,
    are_distinct,
    has_routes,
    is_stage,
    run_in_turn,
    stage_runs_in_turn,
)
from schedproof.proofs.all_sizes.contracts.shops.values import value_covers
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
    trigger,
)
from schedproof.testing.dice import Dice, one_in


def _cases(dice: Dice) -> dict[str, object]:
    """Draw a flow shop, two of its steps, and a schedule that takes the jobs in some order."""
    is_permutation, width, count = one_in(dice, 2), dice.integer(2, 4), dice.integer(1, 3)
    jobs = [
        Job(
            str(job),
            release=dice.integer(0, 1),
            tail=dice.integer(0, 1),
            operations=list(enumerate(integers(dice, width, is_permutation, 4))),
        )
        for job in range(count)
    ]
    instance = Instance("permutation-flow-shop" if is_permutation else "job-shop", jobs)
    operations, one = operations_of(instance), dice.integer(0, width - 2)
    two = dice.integer(one + 1, width - 1) if is_permutation else one + 1
    facts, stages = facts_of(operations), stages_of(instance, operations, one, two)
    first, second = (list(map(add, own, stages.lag)) for own in (stages.first, stages.second))
    order = sorted(
        range(count), key=lambda j: (0, first[j]) if first[j] < second[j] else (1, -second[j])
    )
    taken = order if one_in(dice, 2) else order[::-1]
    start = starts_in_order(
        operations, [job * width + step for job in taken for step in range(width)]
    )
    return {
        "order": taken if one_in(dice, 3) else order,
        "stages": stages,
        "first": first,
        "second": second,
        "facts": facts,
        "rival": plan_of(facts, [0] * len(facts.job), start or []),
        "steps": Steps(
            *(list(range(step, count * width, width)) for step in (0, one, two, width - 1))
        ),
    }


@definition
def is_johnson_order(order: Column, first: Column, second: Column, count: int) -> bool:
    return all(
        may_lead(first[order[i]], second[order[i]], first[order[k]], second[order[k]])
        for k in range(count)
        for i in range(k)
        if trigger(order[i], order[k])
    )


@contract(against_johnson, cases=_cases)
def johnson_check(order: Column, first: Column, second: Column) -> None:
    """The result is -1 exactly if each job may go ahead of every later one by Johnson's rule."""
    result = place = declared(int)
    requires(len(first) == len(second), are_below(order, 0, len(first)))
    ensures((result == -1) == is_johnson_order(order, first, second, len(order)))
    with loop("for place"):
        invariant(is_johnson_order(order, first, second, min(place, len(order))))


class Steps(NamedTuple):
    """Each job's first operation, its two on the two machines, and its last."""

    opening: Column
    one: Column
    two: Column
    closing: Column


@definition
def work_between(facts: Facts, first: int, past: int) -> int:
    return total(facts.shortest, past) - total(facts.shortest, first)


@definition
def is_staged(facts: Facts, stages: Stages, steps: Steps, j: int) -> bool:
    """A job counts, and `stages` has its work around two steps, with no lag unless in one order."""
    return (
        facts.counted[j] != 0
        and 0
        <= steps.opening[j]
        <= steps.one[j]
        < steps.two[j]
        <= steps.closing[j]
        < len(facts.job)
        and facts.job[steps.opening[j]] == facts.job[steps.one[j]] == j
        and facts.job[steps.two[j]] == facts.job[steps.closing[j]] == j
        and stages.head[j] == facts.release[j] + work_between(facts, steps.opening[j], steps.one[j])
        and stages.first[j] == facts.shortest[steps.one[j]]
        and stages.lag[j] == work_between(facts, steps.one[j] + 1, steps.two[j])
        and stages.second[j] == facts.shortest[steps.two[j]]
        and stages.tail[j]
        == facts.tail[j] + work_between(facts, steps.two[j] + 1, steps.closing[j] + 1)
        and (min(stages.first[j], stages.second[j]) > 0 if facts.one_order else stages.lag[j] == 0)
    )


@lemma()
def job_flows(facts: Facts, plan: WholePlan, stages: Stages, steps: Steps, j: int) -> None:
    """A job keeps its head, its lag and its tail."""
    requires(is_shop(facts), keeps_times(facts, plan), has_value(facts, plan), has_routes(facts))
    requires(facts.objective < SUM, is_staged(facts, stages, steps, j))
    ensures(stages.head[j] <= plan.start[steps.one[j]])
    ensures(plan.start[steps.one[j]] + stages.first[j] + stages.lag[j] <= plan.start[steps.two[j]])
    ensures(plan.start[steps.two[j]] + stages.second[j] + stages.tail[j] <= plan.value)
    along_route(facts, plan, steps.opening[j], steps.one[j])
    along_route(facts, plan, steps.one[j], steps.two[j])
    along_route(facts, plan, steps.two[j], steps.closing[j])
    value_covers(facts, plan, j)


@lemma()
def no_overtaking(facts: Facts, plan: WholePlan, steps: Steps, i: int, j: int) -> None:
    """In one order, a job that is ahead on the first machine is ahead on the second."""
    reveals(keeps_machines)
    requires(is_shop(facts), is_feasible_plan(facts, plan), facts.one_order, i != j)
    requires(is_stage(facts, steps.one), is_stage(facts, steps.two))
    requires(min(i, j) >= 0, max(i, j) < len(steps.one) == len(steps.two))
    requires(facts.job[steps.one[i]] == facts.job[steps.two[i]] == i)
    requires(facts.job[steps.one[j]] == facts.job[steps.two[j]] == j)
    requires(facts.shortest[steps.one[i]] > 0, facts.shortest[steps.two[i]] > 0)
    requires(facts.shortest[steps.one[j]] > 0, facts.shortest[steps.two[j]] > 0)
    ensures(
        plan.start[steps.one[j]] + facts.shortest[steps.one[j]] <= plan.start[steps.one[i]]
        or plan.start[steps.two[i]] <= plan.start[steps.two[j]]
    )
    mark(steps.one[i], steps.one[j], steps.two[i], steps.two[j])


@opaque
def are_stages(facts: Facts, stages: Stages, steps: Steps) -> bool:
    return (
        has_routes(facts)
        and len(steps.one) == len(steps.two) == len(facts.release)
        and is_stage(facts, steps.one)
        and is_stage(facts, steps.two)
        and all(is_staged(facts, stages, steps, j) for j in marked(len(facts.release)))
    )


@lemma()
def crossing_order(
    facts: Facts, plan: WholePlan, stages: Stages, steps: Steps, i: int, j: int
) -> None:
    """A job keeps its head and tail, and none that leaves after it crosses within its lag."""
    reveals(are_stages)
    requires(
        is_shop(facts), is_feasible_plan(facts, plan), has_value(facts, plan), facts.objective < SUM
    )
    requires(are_stages(facts, stages, steps), min(i, j) >= 0, max(i, j) < len(facts.release))
    ensures(stages.head[i] <= plan.start[steps.one[i]], min(stages.first[i], stages.second[i]) >= 0)
    ensures(plan.start[steps.two[i]] + stages.second[i] + stages.tail[i] <= plan.value)
    ensures(
        plan.start[steps.one[i]] + stages.first[i] > plan.start[steps.one[j]] + stages.first[j]
        or plan.start[steps.one[i]] + stages.first[i] + stages.lag[i] <= plan.start[steps.two[j]]
    )
    mark(i, j)
    job_flows(facts, plan, stages, steps, i)
    job_flows(facts, plan, stages, steps, j)
    if facts.one_order and i != j:
        no_overtaking(facts, plan, steps, i, j)


@definition
def is_listing(flow: Flow, order: Column, stages: Stages) -> bool:
    return len(flow.first) == len(flow.second) == len(order) and all(
        flow.first[k] == stages.first[order[k]]
        and flow.lag[k] == stages.lag[order[k]]
        and flow.second[k] == stages.second[order[k]]
        for k in range(len(order))
    )


@lemma()
def flow_of(facts: Facts, plan: WholePlan, stages: Stages, steps: Steps, order: Column) -> Flow:
    """The listed jobs run in turn on both machines."""
    result = declared(Flow)
    reveals(are_stages)
    requires(is_shop(facts), is_feasible_plan(facts, plan), are_stages(facts, stages, steps))
    requires(are_below(order, 0, len(facts.release)), are_distinct(order))
    ensures(is_listing(result, order, stages))
    ensures(run_in_turn(result.first, result.enters), run_in_turn(result.second, result.crosses))
    ensures(
        all(
            result.enters[k] == plan.start[steps.one[order[k]]]
            and result.crosses[k] == plan.start[steps.two[order[k]]]
            for k in range(len(order))
        )
    )
    count = len(order)
    one, two = (
        [steps.one[order[k]] for k in range(count)],
        [steps.two[order[k]] for k in range(count)],
    )
    first = [stages.first[order[k]] for k in range(count)]
    second = [stages.second[order[k]] for k in range(count)]
    for place in range(count):
        invariant(
            all(
                first[k] == facts.shortest[one[k]] and second[k] == facts.shortest[two[k]]
                for k in range(place)
            )
        )
        mark(order[place])
    enters, crosses = (
        stage_runs_in_turn(facts, plan, one, first),
        stage_runs_in_turn(facts, plan, two, second),
    )
    return Flow(first, [stages.lag[order[k]] for k in range(count)], second, enters, crosses)


@definition
def time_alone(stages: Stages, j: int) -> int:
    return stages.head[j] + stages.first[j] + stages.lag[j] + stages.second[j] + stages.tail[j]


@contract(flow_makespan, kinds=("johnson-order",), cases=_cases)
def johnson_order_kind(
    order: Column,
    stages: Stages,
    *,
    first: Column,
    second: Column,
    steps: Steps,
    facts: Facts,
    rival: Plan,
) -> None:
    """In a flow shop, no feasible schedule has a lower largest end plus tail."""
    result = head = tail = one = two = job = declared(int)
    requires(
        is_shop(facts),
        is_feasible_plan(facts, rival),
        has_value(facts, rival),
        facts.objective < SUM,
    )
    requires(
        are_stages(facts, stages, steps), len(stages.head) == len(stages.tail) == len(facts.release)
    )
    requires(len(stages.first) == len(stages.lag) == len(stages.second) == len(facts.release))
    requires(len(order) > 0, are_below(order, 0, len(facts.release)), are_distinct(order))
    requires(
        all(
            first[j] == stages.first[j] + stages.lag[j]
            and second[j] == stages.second[j] + stages.lag[j]
            for j in range(len(facts.release))
        ),
        all(stages.first[j] >= 0 and stages.lag[j] >= 0 for j in range(len(facts.release))),
    )
    requires(is_johnson_order(order, first, second, len(order)))
    ensures(result <= rival.value)
    ensures(len(order) > 1 or result == time_alone(stages, order[0]))
    with ahead_of("for job"):
        plan = left_shift(facts, rival, horizon_of(facts))
        flow, critical = flow_of(facts, plan, stages, steps, order), 0
    with loop("for job") as done:
        invariant(
            all(
                head <= stages.head[order[k]] and tail <= stages.tail[order[k]] for k in range(done)
            )
        )
        invariant(done > 1 or (head == stages.head[order[0]] and tail == stages.tail[order[0]]))
        invariant(done != 1 or head + two + tail == time_alone(stages, order[0]))
        invariant(one == total(flow.first, done))
        invariant(
            two == 0
            if done == 0
            else 0 <= critical < done and two == path_through(flow, critical, done)
        )
    with ahead_of("two = max"):
        if one + stages.lag[job] >= two:
            critical = done
    with ahead_of("return"):
        for place in range(len(order)):
            invariant(is_flow(flow, head, plan.value - tail, place))
            for other in range(len(order)):
                invariant(
                    all(
                        leaves(flow, place) + flow.lag[place] <= flow.crosses[k]
                        for k in marked(other)
                        if leaves(flow, place) <= leaves(flow, k)
                    )
                )
                crossing_order(facts, plan, stages, steps, order[place], order[other])
            crossing_order(facts, plan, stages, steps, order[place], order[place])
        johnson_rule(flow, head, plan.value - tail, critical)
