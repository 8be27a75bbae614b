"""The kind `smith-order`: some jobs in Smith's order, and each other alone from its release."""

from fractions import Fraction
from math import floor

from schedproof.checker.nogoods.facts import SUM, Facts
from schedproof.checker.nogoods.ranges import horizon_of
from schedproof.checker.shops.orders import against_smith, weighted_ends_in_order
from schedproof.model.columns import Column
from schedproof.model.problems.registry import find_problem
from schedproof.proofs.all_sizes.contracts.basis.cases import some_jobs
from schedproof.proofs.all_sizes.contracts.basis.sums import (
    all_chosen,
    are_below,
    take_out,
    total,
    total_of,
)
from schedproof.proofs.all_sizes.contracts.shops.cases import put_off, solved_shop
from schedproof.proofs.all_sizes.contracts.shops.left_shift import left_shift
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    Plan,
    cost_of,
    has_value,
    is_feasible_plan,
    is_shop,
    weighted_cost,
)
from schedproof.proofs.all_sizes.contracts.shops.products import (
    times,
    times_defined,
    times_order,
    times_sum,
)
from schedproof.proofs.all_sizes.contracts.shops.smith_rule import is_as_urgent, smith_rule, surplus
from schedproof.proofs.all_sizes.contracts.shops.stages import (
    are_distinct,
    are_equal,
    is_one_machine,
    stage_runs_in_turn,
)
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    behind,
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
)
from schedproof.testing.dice import Dice, one_in


def _cases(dice: Dice) -> dict[str, object]:
    shop = solved_shop(dice, [find_problem("one-machine-weighted-completion")])
    facts, duration = shop.facts, shop.facts.shortest
    order = [job for job in some_jobs(dice, len(duration)) if duration[job]]
    if not one_in(dice, 4):
        order.sort(key=lambda job: -Fraction(facts.weight[job], duration[job]))
    return {
        **facts._asdict(),
        "order": order,
        "opening": min((facts.release[job] for job in order), default=0),
        "duration": duration,
        "facts": facts,
        "rival": put_off(dice, shop),
    }


@definition
def is_smith_order(order: Column, duration: Column, weight: Column, count: int) -> bool:
    return all(is_as_urgent(duration, weight, order[k - 1], order[k]) for k in marked(1, count))


@contract(against_smith, cases=_cases)
def smith_check(order: Column, duration: Column, weight: Column) -> None:
    """The result is -1 exactly if no job has more weight per duration than the one before."""
    result = place = earlier = later = declared(int)
    requires(len(duration) == len(weight), are_below(order, 0, len(weight)))
    ensures((result == -1) == is_smith_order(order, duration, weight, len(order)))
    with loop("for place"):
        invariant(is_smith_order(order, duration, weight, place))
    with ahead_of("if weight"):
        mark(place)
        times_defined(weight[earlier], duration[later])
        times_defined(weight[later], duration[earlier])


@lemma()
def sum_over_order(values: Column, order: Column, parts: Column) -> None:
    """A sum is at least its parts at the places of an order, if no other value is negative."""
    requires(are_below(order, 0, len(values)), are_distinct(order))
    requires(all(parts[k] <= values[order[k]] for k in range(len(order))))
    requires(
        all(
            values[j] >= 0 or any(order[k] == j for k in range(len(order)))
            for j in marked(len(values))
        )
    )
    ensures(total(parts, len(order)) <= total(values, len(values)))
    count = len(values)
    left = all_chosen(values, count)
    for place in range(len(order)):
        invariant(total(parts, place) + total_of(values, left, count) <= total(values, count))
        invariant(all((not left[order[k]]) == (k < place) for k in range(len(order))))
        take_out(values, left, order[place])
    for job in range(count):
        invariant(total_of(values, left, job) >= 0)
        mark(job)


@contract(weighted_ends_in_order, kinds=("smith-order",), cases=_cases)
def smith_order_kind(
    order: Column,
    opening: int,
    release: Column,
    duration: Column,
    weight: Column,
    *,
    facts: Facts,
    rival: Plan,
) -> None:
    """On one machine, no feasible schedule has a lower weighted sum of ends."""
    result = job = time = cost = declared(int)
    end = declared(list[int])
    reveals(has_value)
    requires(is_shop(facts), is_feasible_plan(facts, rival), has_value(facts, rival))
    requires(
        is_one_machine(facts),
        facts.objective == SUM,
        all(facts.due[j] == 0 for j in range(len(weight))),
    )
    requires(
        are_equal(release, facts.release),
        are_equal(duration, facts.shortest),
        are_equal(weight, facts.weight),
    )
    requires(are_below(order, 0, len(weight)), are_distinct(order))
    requires(
        all(duration[order[k]] > 0 and opening <= release[order[k]] for k in range(len(order)))
    )
    requires(is_smith_order(order, duration, weight, len(order)))
    ensures(result <= rival.value)
    with ahead_of("end = "):
        plan = left_shift(facts, rival, horizon_of(facts))
        lengths = [duration[order[k]] for k in range(len(order))]
        weights = [weight[order[k]] for k in range(len(order))]
        start = stage_runs_in_turn(facts, plan, order, lengths)
        smith_rule(weights, lengths, start, opening)
        place = [-1] * len(duration)
    with loop("for job", 0):
        invariant(all(end[j] == release[j] + duration[j] for j in range(job)))
    with loop("for job", 1) as done:
        invariant(time == opening + total(lengths, done))
        invariant(all(end[order[k]] == opening + total(lengths, k + 1) for k in marked(done)))
        invariant(
            all(
                end[j] == release[j] + duration[j]
                or (0 <= place[j] < done and order[place[j]] == j)
                for j in marked(len(end))
            )
        )
    with behind("end[job] = time"):
        place[job] = done
    with ahead_of("cost = 0"):
        gain = [times(weight[j], plan.finish[j] - end[j]) for j in range(len(end))]
        parts = [
            times(weights[k], start[k] - opening - total(lengths, k)) for k in range(len(order))
        ]
        for at in range(len(order)):
            invariant(total(parts, at) == surplus(weights, lengths, start, opening, at))
            invariant(all(parts[k] <= gain[order[k]] for k in range(at)))
            mark(at)
            times_order(
                weights[at],
                start[at] - opening - total(lengths, at),
                plan.finish[order[at]] - end[order[at]],
            )
        for at in range(len(end)):
            invariant(all(gain[j] >= 0 or end[j] != release[j] + duration[j] for j in marked(at)))
            assert release[at] + duration[at] <= plan.end[at] <= plan.finish[at]
            if end[at] == release[at] + duration[at]:
                times_order(weight[at], 0, plan.finish[at] - end[at])
        sum_over_order(gain, order, parts)
    with loop("for job", 2):
        invariant(cost + total(gain, job) == weighted_cost(facts, plan, job))
    with ahead_of("cost ", 1):
        times_sum(weight[job], end[job], plan.finish[job] - end[job])
        times_defined(weight[job], end[job])
        times_defined(facts.weight[job], floor(cost_of(facts, plan, job)))
