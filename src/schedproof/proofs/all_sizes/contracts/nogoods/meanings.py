"""The value that a schedule gives each variable, and the range that holds it."""

from collections.abc import Sequence
from math import floor

from schedproof.checker.nogoods.facts import (
    AHEAD,
    BEFORE,
    COST,
    END,
    LATE,
    MAXIMUM,
    MODE,
    OBJECTIVE,
    START,
    Facts,
    Meaning,
)
from schedproof.checker.nogoods.ranges import (
    Bound,
    largest_cost,
    objective_range,
    ranges,
)
from schedproof.model.columns import Column
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.sums import product_order
from schedproof.proofs.all_sizes.contracts.nogoods.systems import has_views, lies_above
from schedproof.proofs.all_sizes.contracts.shops.left_shift import ends_by
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    WholePlan,
    beats,
    cost_of,
    has_value,
    is_feasible_plan,
    is_minus_infinity,
    is_shop,
    keeps_times,
    weighted_cost,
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
    requires,
    reveals,
    trigger,
)


@definition
def are_operands(facts: Facts, kind: int, first: int, second: int) -> bool:
    """The operations, modes and jobs that a variable names exist."""
    return (
        (not START <= kind <= BEFORE or 0 <= first < len(facts.job))
        and (kind != MODE or 0 <= second < len(facts.machines[first]))
        and (kind != BEFORE or 0 <= second < len(facts.job))
        and (kind < AHEAD or 0 <= first < len(facts.release))
        and (kind != AHEAD or 0 <= second < len(facts.release))
    )


@definition
def are_meanings(facts: Facts, meanings: Sequence[Meaning]) -> bool:
    return all(
        are_operands(facts, abs(meanings[v][0]), meanings[v][1], meanings[v][2])
        for v in range(len(meanings))
        if trigger(meanings[v][0])
    )


@definition
def are_paired(meanings: Sequence[Meaning]) -> bool:
    """Each variable has an even view, and then one with minus its kind."""
    return len(meanings) % 2 == 0 and all(
        meanings[2 * k][0] == -meanings[2 * k + 1][0] >= 0
        and meanings[2 * k][1] == meanings[2 * k + 1][1]
        and meanings[2 * k][2] == meanings[2 * k + 1][2]
        for k in marked(len(meanings) // 2)
    )


@definition
def variable_value(facts: Facts, plan: WholePlan, kind: int, first: int, second: int) -> Number:
    return (
        plan.value
        if kind == OBJECTIVE
        else plan.start[first]
        if kind == START
        else plan.end[first]
        if kind == END
        else cost_of(facts, plan, first)
        if kind == COST
        else (kind == MODE and plan.mode[first] == second)
        or (kind == BEFORE and plan.end[first] <= plan.start[second])
        or (kind == AHEAD and plan.place[first] <= plan.place[second])
    )


@definition
def view_value(facts: Facts, plan: WholePlan, meaning: Meaning) -> Number:
    return (
        variable_value(facts, plan, meaning[0], meaning[1], meaning[2])
        if meaning[0] >= 0
        else -variable_value(facts, plan, -meaning[0], meaning[1], meaning[2])
    )


@definition
def describes(facts: Facts, meanings: Sequence[Meaning], solution: Column, plan: WholePlan) -> bool:
    """A solution has the value of each view in a feasible plan."""
    return (
        is_shop(facts)
        and is_feasible_plan(facts, plan)
        and has_value(facts, plan)
        and are_meanings(facts, meanings)
        and len(solution) == len(meanings)
        and all(
            solution[v] == view_value(facts, plan, meanings[v])
            for v in range(len(meanings))
            if trigger(meanings[v][0])
        )
    )


@lemma()
def solution_of(facts: Facts, meanings: Sequence[Meaning], plan: WholePlan) -> list[int]:
    """A feasible plan gives each view a value, and the two views of a variable opposite ones."""
    result = declared(list[int])
    requires(is_shop(facts), is_feasible_plan(facts, plan), has_value(facts, plan))
    requires(are_meanings(facts, meanings), are_paired(meanings))
    ensures(describes(facts, meanings, result, plan), has_views(result, result))
    solution = [floor(view_value(facts, plan, meanings[v])) for v in range(len(meanings))]
    for k in range(len(meanings) // 2):
        invariant(
            all(
                solution[v] + solution[w] == 0
                for v in range(2 * k)
                for w in range(2 * k)
                if trigger(solution[v], solution[w])
                if w == v ^ 1
            )
        )
        mark(k)
        assert solution[2 * k] + solution[2 * k + 1] == 0
    return solution


@contract(largest_cost)
def cost_range(facts: Facts, horizon: int, job: int, *, plan: WholePlan) -> None:
    """No job that finishes by the horizon costs more."""
    result = declared(int)
    requires(0 <= job < len(facts.due), plan.finish[job] <= horizon)
    ensures(cost_of(facts, plan, job) <= result)
    ensures(result == (1 if facts.objective == LATE else max(0, horizon - facts.due[job])))


@contract(objective_range)
def value_range(facts: Facts, bound: Bound, horizon: int, *, plan: WholePlan) -> None:
    """The value of a plan that ends by the horizon, and beats the bound, is in the range."""
    result = declared(tuple[int, int])
    least = most = job = weight = declared(int)
    found = declared(bool)
    reveals(has_value)
    requires(
        is_shop(facts), keeps_times(facts, plan), has_value(facts, plan), ends_by(plan, horizon)
    )
    ensures(result[0] <= plan.value, plan.value <= result[1] or not beats(facts, plan, bound))
    with loop("for job") as done:
        invariant(0 <= weighted_cost(facts, plan, done) <= most)
    with ahead_of("most ", 0):
        product_order(weight, floor(cost_of(facts, plan, job)), largest_cost(facts, horizon, job))
    with loop("for tail") as done:
        invariant(least <= plan.value if found else least == 0 and facts.objective == MAXIMUM)
        invariant(facts.objective == MAXIMUM or least >= 0)
        invariant(all(found and facts.tail[j] <= least for j in range(done) if facts.counted[j]))
        invariant(not found or not is_minus_infinity(facts))


@contract(ranges)
def variable_ranges(
    facts: Facts,
    bound: Bound,
    horizon: int,
    meanings: Sequence[Meaning],
    *,
    solution: Column,
    plan: WholePlan,
) -> None:
    """A plan that ends by the horizon, and beats the bound, keeps each view in its range."""
    result = low = declared(list[int])
    variable = declared(int)
    requires(
        describes(facts, meanings, solution, plan), are_paired(meanings), ends_by(plan, horizon)
    )
    ensures(
        len(result) == len(meanings), lies_above(result, solution) or not beats(facts, plan, bound)
    )
    with loop("for variable"):
        invariant(
            all(low[v] <= solution[v] for v in range(2 * variable)) or not beats(facts, plan, bound)
        )
    with ahead_of("kind, first"):
        mark(variable)
