"""The definition of a feasible schedule of operations, and of its value.

The theorems about shops and projects speak of this. It is plain Python, and the tests hold it
against the schedule check and the oracles.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from schedproof.checker.nogoods.facts import LATE, MAXIMUM, SUM, TARDINESS, Demands, Facts
from schedproof.checker.nogoods.ranges import Bound
from schedproof.model.columns import Column
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.language import definition, marked, opaque, summation


class Plan(NamedTuple):
    """Operation a runs in its mode number `mode[a]`, from `start[a]` to `end[a]`.

    Attributes:
        finish: For each job, a time by which all its operations have ended.
        place: Where all machines keep one order, each job's place in it.
        value: The objective at those finishes, or 0 where it is -inf.
    """

    mode: Column
    start: Sequence[Number]
    end: Sequence[Number]
    finish: Sequence[Number]
    place: Column
    value: Number


class WholePlan(NamedTuple):
    """A `Plan` at whole times."""

    mode: Column
    start: Column
    end: Column
    finish: Column
    place: Column
    value: int


AnyPlan: TypeAlias = Plan | WholePlan


@definition
def is_shop(facts: Facts) -> bool:
    """What the model promises of the columns' lengths, of indices, and of signs."""
    return (
        len(facts.job) == len(facts.machines) == len(facts.durations)
        and len(facts.job) == len(facts.shortest) == len(facts.longest)
        and len(facts.before) == len(facts.after) == len(facts.delay)
        and len(facts.release) == len(facts.deadline) == len(facts.has_deadline) == len(facts.due)
        and len(facts.release) == len(facts.tail) == len(facts.counted) == len(facts.weight)
        and MAXIMUM <= facts.objective <= LATE
        and are_below(facts.job, 0, len(facts.release))
        and are_below(facts.before, 0, len(facts.job))
        and are_below(facts.after, 0, len(facts.job))
        and all(facts.delay[k] >= 0 for k in range(len(facts.delay)))
        and all(facts.release[j] >= 0 and facts.weight[j] >= 0 for j in range(len(facts.release)))
        and all(
            len(facts.machines[a]) == len(facts.durations[a]) and facts.shortest[a] >= 0
            for a in range(len(facts.job))
        )
        and all(
            facts.shortest[a] <= facts.durations[a][m] <= facts.longest[a]
            for a in range(len(facts.job))
            for m in range(len(facts.durations[a]))
        )
        and all(is_resource(facts.resources[r]) for r in range(len(facts.resources)))
    )


@definition
def is_resource(resource: Demands) -> bool:
    return resource.capacity >= 0 and all(
        resource.amount[k] >= 0 for k in range(len(resource.amount))
    )


@definition
def is_feasible_plan(facts: Facts, plan: AnyPlan) -> bool:
    return (
        keeps_times(facts, plan)
        and keeps_machines(facts, plan)
        and all(keeps_resource(facts.resources[r], plan) for r in range(len(facts.resources)))
    )


@definition
def keeps_times(facts: Facts, plan: AnyPlan) -> bool:
    """Operations take their durations, inside their jobs' windows, and wait as the arcs say."""
    return (
        len(plan.mode) == len(plan.start) == len(plan.end) == len(facts.job)
        and len(plan.finish) == len(plan.place) == len(facts.release)
        and all(
            0 <= plan.mode[a] < len(facts.durations[a])
            and plan.end[a] == plan.start[a] + facts.durations[a][plan.mode[a]]
            and facts.release[facts.job[a]] <= plan.start[a]
            and plan.end[a] <= plan.finish[facts.job[a]]
            for a in range(len(facts.job))
        )
        and all(
            plan.finish[j] >= 0
            and (not facts.has_deadline[j] or plan.finish[j] <= facts.deadline[j])
            for j in range(len(facts.release))
        )
        and all(
            plan.end[facts.before[k]] + facts.delay[k] <= plan.start[facts.after[k]]
            for k in range(len(facts.before))
        )
    )


@definition
def machine_of(facts: Facts, plan: AnyPlan, a: int) -> int:
    return facts.machines[a][plan.mode[a]]


@definition
def compete(facts: Facts, plan: AnyPlan, a: int, b: int) -> bool:
    """Two operations take time on one machine."""
    return (
        a != b
        and machine_of(facts, plan, a) == machine_of(facts, plan, b) >= 0
        and plan.start[a] < plan.end[a]
        and plan.start[b] < plan.end[b]
    )


@definition
def are_apart(plan: AnyPlan, a: int, b: int) -> bool:
    return plan.end[a] <= plan.start[b] or plan.end[b] <= plan.start[a]


@definition
def take_turns(facts: Facts, plan: AnyPlan, a: int, b: int) -> bool:
    """Two operations do not overlap, and keep their jobs' order if all machines have to."""
    return are_apart(plan, a, b) and (
        not facts.one_order
        or facts.job[a] == facts.job[b]
        or plan.place[facts.job[a]] > plan.place[facts.job[b]]
        or plan.end[a] <= plan.start[b]
    )


@opaque
def keeps_machines(facts: Facts, plan: AnyPlan) -> bool:
    return all(
        take_turns(facts, plan, a, b)
        for a in marked(len(facts.job))
        for b in marked(len(facts.job))
        if compete(facts, plan, a, b)
    )


@definition
def held_by(resource: Demands, a: int) -> int:
    return (
        resource.amount[a - resource.first] if 0 <= a - resource.first < len(resource.amount) else 0
    )


@definition
def runs_as_starts(plan: AnyPlan, a: int, b: int) -> bool:
    """Operation a is running as b starts."""
    return plan.start[a] <= plan.start[b] < plan.end[a]


@summation
def load_as_starts(resource: Demands, plan: AnyPlan, b: int, count: int) -> int:
    return sum(held_by(resource, a) for a in range(count) if runs_as_starts(plan, a, b))


@opaque
def keeps_resource(resource: Demands, plan: AnyPlan) -> bool:
    """The load only rises where an operation starts, so those times are enough."""
    return all(
        load_as_starts(resource, plan, b, len(plan.start)) <= resource.capacity
        for b in marked(len(plan.start))
    )


@definition
def cost_of(facts: Facts, plan: AnyPlan, job: int) -> Number:
    return (
        (1 if plan.finish[job] > facts.due[job] else 0)
        if facts.objective == LATE
        else max(0, plan.finish[job] - facts.due[job])
    )


@summation
def weighted_cost(facts: Facts, plan: AnyPlan, count: int) -> Number:
    return sum(facts.weight[j] * cost_of(facts, plan, j) for j in range(count))


@definition
def is_minus_infinity(facts: Facts) -> bool:
    """The objective is the largest end plus tail of no jobs at all."""
    return facts.objective == MAXIMUM and not any(
        facts.counted[j] for j in range(len(facts.counted))
    )


@opaque
def has_value(facts: Facts, plan: AnyPlan) -> bool:
    """The weighted cost, or the largest finish plus tail, which for `TARDINESS` may be 0."""
    return (
        plan.value == weighted_cost(facts, plan, len(facts.weight))
        if facts.objective >= SUM
        else all(
            plan.finish[j] + facts.tail[j] <= plan.value
            for j in range(len(facts.tail))
            if facts.counted[j]
        )
        and (facts.objective == MAXIMUM or plan.value >= 0)
        and (
            any(
                plan.finish[j] + facts.tail[j] == plan.value
                for j in range(len(facts.tail))
                if facts.counted[j]
            )
            or (plan.value == 0 and (facts.objective == TARDINESS or is_minus_infinity(facts)))
        )
    )


@definition
def beats(facts: Facts, plan: AnyPlan, bound: Bound) -> bool:
    return not bound.is_finite or plan.value < bound.value or is_minus_infinity(facts)
