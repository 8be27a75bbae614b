"""What follows from the definition of a schedule's value."""

from math import floor

from schedproof.checker.nogoods.facts import SUM, TARDINESS, Facts
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.checker.shop_values import is_critical
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    Plan,
    WholePlan,
    cost_of,
    has_value,
    is_shop,
    weighted_cost,
)
from schedproof.proofs.all_sizes.language import (
    declared,
    ensures,
    invariant,
    lemma,
    requires,
    reveals,
)


@lemma()
def value_covers(facts: Facts, plan: WholePlan, job: int) -> None:
    """Unless it is a sum, a value is at least the finish plus tail of a job that counts."""
    reveals(has_value)
    requires(has_value(facts, plan), 0 <= job < len(facts.tail))
    ensures(
        facts.objective >= SUM
        or not facts.counted[job]
        or plan.finish[job] + facts.tail[job] <= plan.value
    )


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
