"""Any schedule of operations can be moved to whole times within the horizon, and get no worse.

Each time is rounded down, and then read off a clock that skips idle time. Whatever had ended
before a start still has, which is all that machines and resources ask.
"""

from schedproof.checker.nogoods.facts import Demands, Facts
from schedproof.checker.nogoods.ranges import horizon_of
from schedproof.proofs.all_sizes.contracts.basis.sums import total
from schedproof.proofs.all_sizes.contracts.basis.unbroken import rounded_down
from schedproof.proofs.all_sizes.contracts.shops.cases import rivals
from schedproof.proofs.all_sizes.contracts.shops.idle_time import busy_clock
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    Plan,
    WholePlan,
    has_value,
    is_feasible_plan,
    is_resource,
    is_shop,
    keeps_machines,
    keeps_resource,
    keeps_times,
    load_as_starts,
    runs_as_starts,
)
from schedproof.proofs.all_sizes.contracts.shops.values import value_kept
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


@lemma(cases=rivals)
def left_shift(facts: Facts, rival: Plan, horizon: int) -> WholePlan:
    """For any feasible schedule of operations, one at whole times within the horizon is as good."""
    result = declared(WholePlan)
    requires(is_shop(facts), is_horizon(facts, horizon))
    requires(is_feasible_plan(facts, rival), has_value(facts, rival))
    ensures(is_feasible_plan(facts, result), has_value(facts, result))
    ensures(ends_by(result, horizon), result.value <= rival.value)
    ensures(all(result.finish[j] <= rival.finish[j] for j in range(len(facts.release))))
    plan = compressed_plan(facts, rival, rounded_plan(facts, rival), horizon)
    machines_kept(facts, rival, plan)
    for number in range(len(facts.resources)):
        invariant(all(keeps_resource(facts.resources[r], plan) for r in range(number)))
        resource_kept(facts.resources[number], rival, plan)
    value = value_kept(facts, rival, plan)
    return WholePlan(plan.mode, plan.start, plan.end, plan.finish, plan.place, value)


@contract(horizon_of)
def shop_horizon(facts: Facts) -> None:
    """The result leaves time for the longest durations and all delays, after any release."""
    result = horizon = declared(int)
    ensures(is_horizon(facts, result))
    with loop("for release") as done:
        invariant(horizon >= 0, all(facts.release[j] <= horizon for j in range(done)))
    with ahead_of("for duration"):
        ready = horizon
    with loop("for duration") as done:
        invariant(horizon == ready + total(facts.longest, done))
    with loop("for delay") as done:
        invariant(
            horizon == ready + total(facts.longest, len(facts.longest)) + total(facts.delay, done)
        )
