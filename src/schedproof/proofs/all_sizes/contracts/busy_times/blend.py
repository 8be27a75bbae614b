"""The kind `busy-times`: no feasible schedule costs less than the blend.

The weighted mean times of the uses are no less than by priority, and a job ends no sooner than the
mean time of its use allows.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from math import floor

from schedproof.checker.nogoods.facts import SUM, Facts, facts_of
from schedproof.checker.nogoods.ranges import horizon_of
from schedproof.checker.nogoods.replay import Task
from schedproof.checker.shops.moments import FINENESS, Uses, blended_cost, work_following
from schedproof.checker.shops.orders import heads_of
from schedproof.fast.shops.search import solve_operations
from schedproof.model.clock import Clock
from schedproof.model.columns import Column
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.operations import Operations, operations_of, relaxation
from schedproof.proofs.all_sizes.contracts.basis.cases import integers
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below, product_order, total
from schedproof.proofs.all_sizes.contracts.busy_times.means import (
    gain_of,
    no_lower_means,
    weighted_gain,
)
from schedproof.proofs.all_sizes.contracts.busy_times.users import is_served, runs_of
from schedproof.proofs.all_sizes.contracts.shops.cases import plan_of
from schedproof.proofs.all_sizes.contracts.shops.earliest_ends import has_jobs_in_steps, restates
from schedproof.proofs.all_sizes.contracts.shops.left_shift import left_shift
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    Plan,
    WholePlan,
    cost_of,
    has_value,
    is_feasible_plan,
    keeps_times,
    weighted_cost,
)
from schedproof.proofs.all_sizes.contracts.shops.products import (
    times,
    times_defined,
    times_order,
    times_sum,
)
from schedproof.proofs.all_sizes.contracts.shops.smith import sum_over_order
from schedproof.proofs.all_sizes.contracts.shops.smith_rule import is_as_urgent
from schedproof.proofs.all_sizes.contracts.shops.stages import are_distinct, are_equal
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    marked,
    opaque,
    requires,
    reveals,
    trigger,
)
from schedproof.testing.dice import Dice, one_in


def _instance(dice: Dice) -> Instance:
    """Draw few jobs with small numbers, since the proof counts every unit of time."""
    is_project, jobs = one_in(dice, 2), []
    for name in "abc"[: dice.integer(2, 3)]:
        job = partial(
            Job, name, release=dice.integer(0, 2), due=dice.integer(0, 3), weight=dice.integer(1, 3)
        )
        first, second = integers(dice, 2, 1, 2)
        jobs.append(
            job(duration=first, demands=[second])
            if is_project
            else job(operations=[(0, first), (1, second)])
        )
    if is_project:
        return Instance("project-weighted-tardiness", jobs, capacities=[dice.integer(2, 3)])
    return Instance("job-shop-weighted-tardiness", jobs)


def _cases(dice: Dice) -> dict[str, object]:
    operations = operations_of(_instance(dice))
    facts, resources = facts_of(operations), relaxation(operations).resources
    number = dice.integer(0, len(resources) - 1)
    capacity, users, demands = resources[number]
    rows = [
        (k, demand, demand * facts.shortest[k], facts.weight[facts.job[k]] * dice.integer(1, 2))
        for k, demand in zip(users, demands, strict=True)
    ]
    rows.sort(key=lambda row: -Fraction(row[3], row[2]))
    order, _, work, weight = zip(*rows, strict=True)
    head = heads_of(operations, facts.shortest)
    arrivals = sorted(order, key=head.__getitem__)
    start = solve_operations(operations, Clock()).starts
    return {
        "operations": operations,
        "duration": facts.shortest,
        "uses": Uses(order, work, weight, [arrivals.index(k) for k in order], capacity, 2),
        "tasks": [(k, 0, facts.shortest[k], demand, 0, 0) for k, demand, _, _ in rows],
        "number": number if facts.resources else -1,
        "pool": [number],
        "facts": facts,
        "rival": plan_of(facts, [0] * len(facts.job), start or []),
    }


@definition
def leaves_time(facts: Facts, plan: WholePlan, following: Column) -> bool:
    return all(
        following[n] >= 0 and plan.end[n] + following[n] <= plan.finish[facts.job[n]]
        for n in range(len(facts.job))
    )


@contract(work_following)
def shop_work_following(
    operations: Operations, duration: Column, *, facts: Facts, plan: WholePlan
) -> None:
    """A job finishes no sooner than an operation's end plus its entry, which is not negative."""
    result = following = declared(list[int])
    requires(restates(facts, operations, duration), keeps_times(facts, plan))
    ensures(len(result) == len(duration), leaves_time(facts, plan, result))
    with loop("for a"):
        invariant(leaves_time(facts, plan, following))


@opaque
def waiting_of(weight: int, least: int, work: int, half: int, rest: int) -> int:
    return weight * (least * FINENESS // work + half * rest)


@lemma()
def waiting_defined(weight: int, least: int, work: int, half: int, rest: int) -> None:
    """`waiting_of` is what a use adds."""
    reveals(waiting_of)
    ensures(
        waiting_of(weight, least, work, half, rest)
        == weight * (least * FINENESS // work + half * rest)
    )


@lemma()
def waiting_is_paid(
    uses: Uses,
    place: int,
    start: int,
    duration: int,
    least: int,
    rest: int,
    weight: int,
    delay: int,
) -> None:
    """A use's waiting and its gain are at most what its job pays for its delay."""
    reveals(times, gain_of, waiting_of)
    requires(
        uses.capacity > 0,
        uses.work[place] > 0,
        0 <= uses.weight[place] <= times(weight, uses.parts),
    )
    requires(delay >= 0, 2 * start + duration + rest <= 2 * delay)
    ensures(
        waiting_of(uses.weight[place], least, uses.work[place], uses.capacity * FINENESS, rest)
        + times(
            uses.weight[place], gain_of(uses.capacity, start, duration, least, uses.work[place])
        )
        <= times(2 * FINENESS * times(uses.capacity, uses.parts), times(weight, delay))
    )
    share, span = uses.weight[place], 2 * start + duration + rest
    product_order(share, 0, 2 * delay - span)
    product_order(delay, share, weight * uses.parts)
    product_order(uses.capacity, 0, 2 * delay * weight * uses.parts - share * span)


@lemma()
def rounded_up(waiting: int, unit: int, paid: int) -> None:
    """A quotient that is at most a whole number stays so when it is rounded up."""
    reveals(times)
    requires(unit > 0, waiting <= times(unit, paid))
    ensures(-(-waiting // unit) <= paid)
    if -waiting // unit < -paid:
        product_order(unit, 1, -paid - -waiting // unit)


@definition
def are_uses(facts: Facts, uses: Uses) -> bool:
    """The reader checks for different jobs, work, shares up to `parts`, and Smith's order."""
    return (
        len(uses.operation) == len(uses.work) == len(uses.weight) == len(uses.arrival)
        and min(uses.capacity, uses.parts) > 0
        and are_below(uses.operation, 0, len(facts.job))
        and are_below(uses.arrival, 0, len(uses.work))
        and are_distinct(uses.arrival)
        and all(
            facts.job[uses.operation[i]] != facts.job[uses.operation[k]]
            for k in range(len(uses.work))
            for i in range(k)
            if trigger(uses.operation[i], uses.operation[k])
        )
        and all(
            uses.work[i] > 0
            and 0 <= uses.weight[i] <= times(facts.weight[facts.job[uses.operation[i]]], uses.parts)
            for i in range(len(uses.work))
        )
        and all(is_as_urgent(uses.work, uses.weight, k - 1, k) for k in marked(1, len(uses.work)))
    )


@contract(blended_cost, kinds=("busy-times",), cases=_cases)
def busy_times_kind(
    operations: Operations,
    duration: Column,
    uses: Uses,
    *,
    tasks: Sequence[Task],
    number: int,
    pool: Column,
    facts: Facts,
    rival: Plan,
) -> None:
    """No feasible schedule of a shop or project has lower weighted ends, or weighted tardiness."""
    result = least = waiting = half = rest = job = weight = place = k = declared(int)
    head = ends = due = following = release = moments = declared(list[int])
    reveals(has_value)
    requires(
        restates(facts, operations, duration), has_jobs_in_steps(facts), facts.objective == SUM
    )
    requires(are_equal(operations.due, facts.due), are_equal(operations.weight, facts.weight))
    requires(are_uses(facts, uses), is_served(facts, uses, tasks, number, pool))
    requires(is_feasible_plan(facts, rival), has_value(facts, rival))
    ensures(result <= rival.value)
    with ahead_of("head, due"):
        horizon = horizon_of(facts)
        plan = left_shift(facts, rival, horizon)
        runs, moment = runs_of(facts, plan, uses, tasks, number, pool, horizon)
    with ahead_of("least = 0"):
        delay = [max(due[j], plan.finish[j]) - max(due[j], ends[j]) for j in range(len(ends))]
        price = [times(facts.weight[j], delay[j]) for j in range(len(ends))]
    with loop("for job") as done:
        invariant(least + total(price, done) == weighted_cost(facts, plan, done))
        invariant(all(price[j] >= 0 for j in range(done)))
    with ahead_of("least ", 1):
        times_order(weight, 0, delay[job])
        times_sum(weight, max(0, ends[job] - due[job]), delay[job])
        times_defined(weight, max(0, ends[job] - due[job]))
        times_defined(facts.weight[job], floor(cost_of(facts, plan, job)))
    with loop("for place", 0) as done:
        invariant(all(release[i] <= times(uses.capacity, runs.start[i]) for i in range(done)))
    with ahead_of("release[place]"):
        times_defined(uses.capacity, head[k])
        times_order(uses.capacity, head[k], runs.start[place])
    with ahead_of("for place", 1):
        owner = [facts.job[uses.operation[i]] for i in range(len(uses.work))]
        paid = [price[owner[i]] for i in range(len(uses.work))]
        unit = 2 * FINENESS * times(uses.capacity, uses.parts)
        times_order(uses.capacity, 1, uses.parts)
        times_order(unit, 0, 0)
    with loop("for place", 1) as done:
        invariant(
            waiting + weighted_gain(runs, moments, uses, done) <= times(unit, total(paid, done))
        )
    with ahead_of("waiting ", 0):
        assert rest == duration[k] + 2 * following[k] - 2 * max(due[job], ends[job])
        waiting_is_paid(
            uses,
            place,
            runs.start[place],
            duration[k],
            moments[place],
            rest,
            facts.weight[job],
            delay[job],
        )
        waiting_defined(uses.weight[place], moments[place], uses.work[place], half, rest)
        times_sum(unit, total(paid, place), paid[place])
    with ahead_of("return"):
        no_lower_means(runs, moment, moments, uses)
        sum_over_order(price, owner, paid)
        times_defined(uses.capacity, uses.parts)
        assert unit == 2 * half * uses.parts
        rounded_up(waiting, 2 * half * uses.parts, total(paid, len(paid)))
