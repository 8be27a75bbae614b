"""Any schedule of operations can be moved to whole times within the horizon, and get no worse.

Each time is rounded down, and then read off a clock that skips idle time. Whatever had ended
before a start still has, which is all that machines and resources ask.
"""

from math import floor

from schedproof.checker.nogoods.facts import SUM, TARDINESS, Demands, Facts
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.sums import total
from schedproof.proofs.all_sizes.contracts.basis.unbroken import rounded_down
from schedproof.proofs.all_sizes.contracts.checker.shop_values import is_critical
from schedproof.proofs.all_sizes.contracts.shops.cases import rivals
from schedproof.proofs.all_sizes.contracts.shops.idle_time import busy_clock
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    Plan,
    WholePlan,
    cost_of,
    has_value,
    is_feasible_plan,
    is_resource,
    is_shop,
    keeps_machines,
    keeps_resource,
    keeps_times,
    load_as_starts,
    runs_as_starts,
    weighted_cost,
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
)


@definition
def time_needed(facts: Facts) -> int:
    return total(facts.longest, len(facts.longest)) + total(facts.delay, len(facts.delay))


@definition
def is_horizon(facts: Facts, horizon: int) -> bool:
    """It leaves time for the longest durations and all delays, after 0 and after any release."""
    return time_needed(facts) <= horizon and all(
        facts.release[j] + time_needed(facts) <= horizon for j in range(len(facts.release))
    )


@definition
def ends_by(plan: WholePlan, horizon: int) -> bool:
    return horizon >= 0 and all(plan.finish[j] <= horizon for j in range(len(plan.finish)))


@opaque
def keeps_order(rival: Plan, plan: WholePlan) -> bool:
    return all(
        plan.end[a] <= plan.start[b]
        for a in marked(len(plan.start))
        for b in marked(len(plan.start))
        if rival.end[a] <= rival.start[b]
    )


@definition
def is_retimed(facts: Facts, rival: Plan, plan: WholePlan) -> bool:
    """A plan keeps its times, and has a rival's modes and order, and finishes no job later."""
    return (
        keeps_times(facts, plan)
        and keeps_order(rival, plan)
        and all(plan.mode[a] == rival.mode[a] for a in range(len(facts.job)))
        and all(
            plan.place[j] == rival.place[j] and plan.finish[j] <= rival.finish[j]
            for j in range(len(facts.release))
        )
    )


@lemma()
def rounded_plan(facts: Facts, rival: Plan) -> WholePlan:
    """Rounding every time down keeps the durations, the windows, the arcs and the order."""
    result = declared(WholePlan)
    reveals(keeps_order)
    requires(is_shop(facts), keeps_times(facts, rival))
    ensures(is_retimed(facts, rival, result))
    count, jobs = len(facts.job), len(facts.release)
    start, finish = rounded_down(rival.start, count), rounded_down(rival.finish, jobs)
    end = [start[a] + facts.durations[a][rival.mode[a]] for a in range(count)]
    return WholePlan(list(rival.mode), start, end, finish, list(rival.place), 0)


@lemma()
def compressed_plan(facts: Facts, rival: Plan, rounded: WholePlan, horizon: int) -> WholePlan:
    """Skipping idle time keeps all that too, and brings every finish within the horizon."""
    result = declared(WholePlan)
    reveals(keeps_order)
    requires(is_shop(facts), is_retimed(facts, rival, rounded), is_horizon(facts, horizon))
    ensures(is_retimed(facts, rival, result), ends_by(result, horizon))
    count, jobs, last = len(facts.job), len(facts.release), 0
    for job in range(jobs):
        invariant(last >= 0, all(rounded.finish[j] <= last for j in range(job)))
        last = max(last, rounded.finish[job])
    lengths = [facts.durations[a][rounded.mode[a]] for a in range(count)]
    for k in range(count):
        invariant(total(lengths, k) <= total(facts.longest, k))
    waits = [rounded.end[facts.before[k]] for k in range(len(facts.before))]
    clock = busy_clock(
        horizon - time_needed(facts), rounded.start, lengths, waits, facts.delay, last
    )
    start = [clock[rounded.start[a]] for a in range(count)]
    end = [clock[rounded.end[a]] for a in range(count)]
    finish = [clock[rounded.finish[j]] for j in range(jobs)]
    for arc in range(len(facts.before)):
        invariant(
            all(end[facts.before[k]] + facts.delay[k] <= start[facts.after[k]] for k in range(arc))
        )
        assert clock[waits[arc] + facts.delay[arc]] == end[facts.before[arc]] + facts.delay[arc]
    for operation in range(count):
        invariant(all(facts.release[facts.job[a]] <= start[a] for a in range(operation)))
        assert clock[facts.release[facts.job[operation]]] == facts.release[facts.job[operation]]
    return WholePlan(list(rounded.mode), start, end, finish, list(rounded.place), 0)


@lemma()
def machines_kept(facts: Facts, rival: Plan, plan: WholePlan) -> None:
    """Operations that took turns on a machine still do."""
    reveals(keeps_order, keeps_machines)
    requires(
        keeps_times(facts, rival), keeps_machines(facts, rival), is_retimed(facts, rival, plan)
    )
    requires(is_shop(facts))
    ensures(keeps_machines(facts, plan))


@lemma()
def resource_kept(resource: Demands, rival: Plan, plan: WholePlan) -> None:
    """Operations that run together did so before, as the last of them started."""
    reveals(keeps_order, keeps_resource)
    requires(is_resource(resource), keeps_resource(resource, rival), keeps_order(rival, plan))
    requires(len(plan.start) == len(rival.start))
    ensures(keeps_resource(resource, plan))
    count = len(plan.start)
    for b in range(count):
        invariant(
            all(load_as_starts(resource, plan, m, count) <= resource.capacity for m in marked(b))
        )
        last = -1
        for k in range(count):
            invariant(
                load_as_starts(resource, plan, b, k) == 0
                if last == -1
                else 0 <= last < k and runs_as_starts(plan, last, b)
            )
            invariant(
                all(
                    last >= 0 and rival.start[a] <= rival.start[last]
                    for a in range(k)
                    if runs_as_starts(plan, a, b)
                )
            )
            if runs_as_starts(plan, k, b) and (last < 0 or rival.start[k] > rival.start[last]):
                last = k
        if last >= 0:
            mark(last)
            for k in range(count):
                invariant(
                    load_as_starts(resource, plan, b, k) <= load_as_starts(resource, rival, last, k)
                )
                mark(k)


@lemma()
def whole_product_order(weight: int, whole: int, number: Number) -> None:
    """A whole number that is at most a rational one stays so under a weight."""
    requires(weight >= 0, whole <= number)
    ensures(weight * whole <= weight * number)


@lemma()
def value_kept(facts: Facts, rival: Plan, plan: WholePlan) -> int:
    """A plan that finishes no job later than a rival has a value that is no higher."""
    result = declared(int)
    reveals(has_value)
    requires(is_shop(facts), has_value(facts, rival))
    requires(all(plan.finish[j] <= rival.finish[j] for j in range(len(facts.release))))
    ensures(
        has_value(
            facts, WholePlan(plan.mode, plan.start, plan.end, plan.finish, plan.place, result)
        )
    )
    ensures(result <= rival.value)
    value, best = 0, -1
    if facts.objective >= SUM:
        for job in range(len(facts.weight)):
            invariant(
                value == weighted_cost(facts, plan, job), value <= weighted_cost(facts, rival, job)
            )
            cost = floor(cost_of(facts, plan, job))
            whole_product_order(facts.weight[job], cost, cost_of(facts, rival, job))
            value += facts.weight[job] * cost
        return value
    for job in range(len(facts.tail)):
        invariant(is_critical(plan.finish, facts.tail, facts.counted, 1, best, job))
        invariant(value == (0 if best < 0 else plan.finish[best] + facts.tail[best]))
        if facts.counted[job] and (best < 0 or plan.finish[job] + facts.tail[job] > value):
            best, value = job, plan.finish[job] + facts.tail[job]
    return max(0, value) if facts.objective == TARDINESS else value


@lemma(cases=rivals)
def left_shift(facts: Facts, rival: Plan, horizon: int) -> WholePlan:
    """For any feasible schedule of operations, one at whole times within the horizon is as good."""
    result = declared(WholePlan)
    requires(is_shop(facts), is_horizon(facts, horizon))
    requires(is_feasible_plan(facts, rival), has_value(facts, rival))
    ensures(is_feasible_plan(facts, result), has_value(facts, result))
    ensures(ends_by(result, horizon), result.value <= rival.value)
    plan = compressed_plan(facts, rival, rounded_plan(facts, rival), horizon)
    machines_kept(facts, rival, plan)
    for number in range(len(facts.resources)):
        invariant(all(keeps_resource(facts.resources[r], plan) for r in range(number)))
        resource_kept(facts.resources[number], rival, plan)
    value = value_kept(facts, rival, plan)
    return WholePlan(plan.mode, plan.start, plan.end, plan.finish, plan.place, value)
