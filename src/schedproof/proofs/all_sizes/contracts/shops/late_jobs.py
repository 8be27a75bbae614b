"""The kind `late-jobs`: a named job is on time only in place of another."""

from collections.abc import Sequence
from typing import cast

from schedproof.checker.nogoods.facts import LATE, Facts, facts_of
from schedproof.checker.nogoods.ranges import horizon_of
from schedproof.checker.shops.classical import limits_of
from schedproof.checker.shops.orders import Limits, least_late_weight, unblocked
from schedproof.fast.one_machine.moore_hodgson import moore_hodgson
from schedproof.fast.shops.classical import starts_in_order
from schedproof.model.columns import Column
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.operations import Operations, operations_of
from schedproof.proofs.all_sizes.contracts.basis.cases import some_jobs
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below, number_of
from schedproof.proofs.all_sizes.contracts.shops.cases import plan_of
from schedproof.proofs.all_sizes.contracts.shops.left_shift import left_shift
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    Plan,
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
from schedproof.proofs.all_sizes.contracts.shops.stages import (
    are_equal,
    is_one_machine,
    stage_runs_in_turn,
    window_holds,
    work_inside,
)
from schedproof.proofs.all_sizes.contracts.shops.swaps import next_group, no_gain, sum_at, sum_below
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    loop,
    mark,
    marked,
    requires,
    reveals,
    summation,
    trigger,
)
from schedproof.testing.dice import Dice, one_in, pick


def _cases(dice: Dice) -> dict[str, object]:
    """Draw jobs, a schedule, and Moore and Hodgson's certificate, now and then with a fault."""
    drawn = [
        Job(
            str(job), duration=dice.integer(0, 4), due=dice.integer(1, 7), weight=dice.integer(0, 2)
        )
        for job in range(dice.integer(2, 5))
    ]
    jobs = operations_of(Instance("one-machine-weighted-late-jobs", drawn))
    facts, (order, _, proof) = facts_of(jobs), moore_hodgson(jobs)
    named = [jobs.names.index(name) for name in cast("Sequence[str]", proof["jobs"])]
    rows, shift = cast("Sequence[Column]", proof["limits"]), pick(dice, (0, 0, 0, 1, 2))
    limits = limits_of(
        [row[0] + shift for row in rows], [row[1] for row in rows], jobs.due, facts.shortest
    )
    start = starts_in_order(jobs, order if one_in(dice, 2) else order[::-1])
    return {
        "jobs": jobs,
        "duration": facts.shortest,
        "named": some_jobs(dice, len(drawn)) if one_in(dice, 3) else named,
        "is_named": [int(job in named) for job in range(len(drawn))],
        "limits": limits,
        "opening": 0,
        "facts": facts,
        "rival": plan_of(facts, [0] * len(drawn), start or []),
    }


@definition
def is_blocked(duration: Column, limits: Limits, job: int) -> bool:
    return (
        limits.reaching[job] < len(limits.times)
        and duration[job] >= limits.lengths[limits.reaching[job]]
    )


@contract(unblocked, cases=_cases)
def blocked_check(named: Column, duration: Column, limits: Limits) -> None:
    """The result is -1 exactly if each named job is as long as the limit at its due date."""
    result = declared(int)
    requires(are_below(named, 0, len(duration)), len(limits.reaching) == len(duration))
    requires(
        are_below(limits.reaching, 0, len(limits.times) + 1),
        len(limits.times) == len(limits.lengths),
    )
    ensures(
        (result == -1) == all(is_blocked(duration, limits, named[k]) for k in range(len(named)))
    )
    with loop("for job") as done:
        invariant(all(is_blocked(duration, limits, named[k]) for k in range(done)))


@definition
def are_limits(limits: Limits, due: Column, duration: Column, opening: int) -> bool:
    """Limits are in order, and each from a job's entry on reaches its due date, or its duration."""
    return (
        len(limits.times) == len(limits.lengths)
        and len(limits.reaching) == len(limits.holding) == len(duration)
        and are_below(limits.reaching, 0, len(limits.times) + 1)
        and are_below(limits.holding, 0, len(limits.times) + 1)
        and all(
            limits.times[k] >= opening and limits.lengths[k] >= (limits.lengths[k - 1] if k else 0)
            for k in marked(len(limits.times))
        )
        and all(
            (k < limits.reaching[j] or due[j] <= limits.times[k])
            and (k < limits.holding[j] or duration[j] <= limits.lengths[k])
            for j in marked(len(duration))
            for k in marked(len(limits.times))
        )
    )


@definition
def is_hopeful(jobs: Operations, duration: Column, j: int) -> bool:
    return jobs.weight[j] != 0 and jobs.release[j] + duration[j] <= jobs.due[j]


@summation
def hopeless_weight(jobs: Operations, duration: Column, count: int) -> int:
    return sum(jobs.weight[j] for j in range(count) if not is_hopeful(jobs, duration, j))


@contract(least_late_weight, kinds=("late-jobs",), cases=_cases)
def late_jobs_kind(
    jobs: Operations,
    duration: Column,
    is_named: Column,
    limits: Limits,
    opening: int,
    *,
    facts: Facts,
    rival: Plan,
) -> None:
    """On one machine, if no limit leaves room, no feasible schedule has less weight late."""
    result = declared(tuple[int, int])
    work = declared(list[int])
    hopeless = named = lightest = end = limit = declared(int)
    reveals(has_value)
    requires(is_shop(facts), is_feasible_plan(facts, rival), has_value(facts, rival))
    requires(is_one_machine(facts), facts.objective == LATE, are_equal(duration, facts.shortest))
    requires(
        are_equal(jobs.release, facts.release),
        are_equal(jobs.due, facts.due),
        are_equal(jobs.weight, facts.weight),
    )
    requires(
        all(opening <= jobs.release[j] for j in range(len(duration))),
        len(is_named) == len(duration),
    )
    requires(are_limits(limits, jobs.due, duration, opening))
    requires(
        all(
            is_hopeful(jobs, duration, j) and is_blocked(duration, limits, j)
            for j in range(len(duration))
            if trigger(is_named[j])
            if is_named[j]
        )
    )
    ensures(-1 <= result[0] < len(limits.times), result[1] <= rival.value or result[0] != -1)
    ensures(result[0] != -1 or result[1] >= hopeless_weight(jobs, duration, len(duration)))
    with ahead_of("for job"):
        count, past = len(duration), len(limits.times)
        plan = left_shift(facts, rival, horizon_of(facts))
        start = stage_runs_in_turn(facts, plan, list(range(count)), duration)
        group = [
            limits.reaching[j] if is_named[j] else max(limits.reaching[j], limits.holding[j])
            for j in range(count)
        ]
        other = [
            duration[j] if is_hopeful(jobs, duration, j) and not is_named[j] else 0
            for j in range(count)
        ]
        swap = [
            (is_named[j] != 0) - (plan.finish[j] > jobs.due[j])
            if is_hopeful(jobs, duration, j)
            else 0
            for j in range(count)
        ]
        extra = [
            duration[j] if swap[j] == 1 else -duration[j] if swap[j] == -1 else 0
            for j in range(count)
        ]
        next_group(other, group, 0)
    with loop("for job") as done:
        invariant(
            hopeless == hopeless_weight(jobs, duration, done), named == number_of(is_named, done)
        )
        invariant(
            all(
                0 < lightest <= jobs.weight[j] for j in range(done) if is_hopeful(jobs, duration, j)
            )
        )
        invariant(
            named >= 0,
            lightest >= 0,
            all(work[k] == sum_at(other, group, k, done) for k in range(past + 1)),
        )
    with loop("for limit"):
        invariant(end == opening + sum_below(other, group, limit, count))
        invariant(
            all(sum_below(extra, group, k + 1, count) < limits.lengths[k] for k in marked(limit))
        )
    with ahead_of("if end"):
        mark(limit)
        next_group(other, group, limit)
        window_holds(duration, start, opening, limits.times[limit])
        for at in range(count):
            invariant(
                sum_below(other, group, limit + 1, at) + sum_below(extra, group, limit + 1, at)
                <= work_inside(duration, start, opening, limits.times[limit], at)
            )
            mark(at)
    with ahead_of("return (-1"):
        for at in range(count):
            invariant(
                all(
                    is_named[j] or group[j] == past or duration[j] <= limits.lengths[group[j]]
                    for j in range(at)
                )
            )
            mark(at, group[at])
        no_gain(swap, extra, group, limits.lengths)
        late = 0
        times_order(lightest, 0, 0)
        for at in range(count):
            invariant(late >= number_of(is_named, at) - sum_below(swap, group, past, at))
            invariant(
                hopeless_weight(jobs, duration, at) + times(lightest, late)
                <= weighted_cost(facts, plan, at)
            )
            assert jobs.release[at] + duration[at] <= plan.end[at] <= plan.finish[at]
            if is_hopeful(jobs, duration, at) and plan.finish[at] > jobs.due[at]:
                times_sum(lightest, late, 1)
                late += 1
        times_order(lightest, named, late)
        times_order(lightest, 0, named)
        times_defined(lightest, named)
