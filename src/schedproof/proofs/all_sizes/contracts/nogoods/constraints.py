"""Every feasible schedule meets each arc and each inequality that the checker accepts."""

from collections.abc import Sequence

from schedproof.checker.nogoods.facts import AHEAD, BEFORE, SUM, Facts, Meaning
from schedproof.checker.nogoods.implied import (
    are_all_costs,
    are_all_modes,
    is_arc,
    is_disjunction,
    is_inequality,
    puts_first,
)
from schedproof.checker.nogoods.replay import Arc, Term
from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.nogoods.capacities import is_in_mode
from schedproof.proofs.all_sizes.contracts.nogoods.meanings import describes, variable_value
from schedproof.proofs.all_sizes.contracts.nogoods.systems import are_terms, meets_arc, weighted_sum
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    WholePlan,
    has_value,
    is_feasible_plan,
    is_shop,
    keeps_machines,
    weighted_cost,
)
from schedproof.proofs.all_sizes.contracts.shops.values import value_covers
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    loop,
    mark,
    requires,
    reveals,
)


@definition
def is_raised(facts: Facts, plan: WholePlan, flag: int, first: int, second: int) -> bool:
    """A variable is 1, or for a negative kind 0."""
    return variable_value(facts, plan, abs(flag), first, second) == (flag > 0)


@contract(puts_first)
def implied_order(
    facts: Facts, flag: int, first: int, second: int, a: int, b: int, *, plan: WholePlan
) -> None:
    """Where the flag says so, the one operation has ended when the other starts."""
    result = declared(bool)
    requires(is_shop(facts), is_feasible_plan(facts, plan))
    requires(0 <= a < len(facts.job), 0 <= b < len(facts.job))
    ensures(not result or BEFORE <= abs(flag) <= AHEAD)
    ensures(
        not result
        or not is_raised(facts, plan, flag, first, second)
        or plan.end[a] <= plan.start[b]
    )


@contract(is_arc)
def implied_arc(
    facts: Facts,
    meanings: Sequence[Meaning],
    arc: Arc,
    precedence: int,
    *,
    solution: Column,
    plan: WholePlan,
) -> None:
    """An accepted arc holds: a duration, a precedence, an order, a deadline or a cost."""
    result = declared(bool)
    job = declared(int)
    requires(describes(facts, meanings, solution, plan), precedence < len(facts.before))
    requires(min(arc[0], arc[1], arc[3]) >= 0, max(arc[0], arc[1], arc[3]) < len(meanings))
    ensures(not result or meets_arc(arc, solution))
    with ahead_of("return aim"):
        value_covers(facts, plan, job)


@definition
def meets_inequality(terms: Sequence[Term], limit: int, solution: Column) -> bool:
    return weighted_sum(terms, solution, len(terms)) <= limit


@contract(are_all_modes)
def some_mode(
    facts: Facts,
    meanings: Sequence[Meaning],
    terms: Sequence[Term],
    a: int,
    *,
    solution: Column,
    plan: WholePlan,
) -> None:
    """An operation runs in one of its modes."""
    result = declared(bool)
    requires(describes(facts, meanings, solution, plan), are_terms(terms, len(meanings)))
    requires(0 <= a < len(facts.job))
    ensures(not result or meets_inequality(terms, -1, solution))
    with loop("for mode") as done:
        invariant(weighted_sum(terms, solution, done) == (-1 if plan.mode[a] < done else 0))


@contract(are_all_costs)
def summed_costs(
    facts: Facts,
    meanings: Sequence[Meaning],
    terms: Sequence[Term],
    *,
    solution: Column,
    plan: WholePlan,
) -> None:
    """The terms ahead of the last add up to the value of a sum objective."""
    result = declared(bool)
    place = declared(int)
    reveals(has_value)
    requires(describes(facts, meanings, solution, plan), are_terms(terms, len(meanings)))
    requires(len(terms) > 0, facts.objective >= SUM)
    ensures(not result or weighted_sum(terms, solution, len(terms) - 1) == plan.value)
    with loop("for job") as done:
        invariant(0 <= place < len(terms))
        invariant(weighted_sum(terms, solution, place) == weighted_cost(facts, plan, done))


@contract(is_disjunction)
def disjunction(
    facts: Facts,
    meanings: Sequence[Meaning],
    terms: Sequence[Term],
    a: int,
    b: int,
    *,
    solution: Column,
    plan: WholePlan,
) -> None:
    """Of two operations that take time on one machine, one is before the other."""
    result = declared(bool)
    one = other = declared(int)
    reveals(keeps_machines)
    requires(describes(facts, meanings, solution, plan), are_terms(terms, len(meanings)))
    requires(0 <= a < len(facts.job), 0 <= b < len(facts.job), len(terms) > 0)
    requires(
        meanings[terms[len(terms) - 1][0]][0] == -BEFORE,
        meanings[terms[len(terms) - 1][0]][1] == b,
        meanings[terms[len(terms) - 1][0]][2] == a,
    )
    ensures(not result or meets_inequality(terms, len(terms) - 3, solution))
    with loop("for place") as done:
        invariant(one < len(facts.machines[a]), other < len(facts.machines[b]))
        invariant(
            len(terms) < 2
            or weighted_sum(terms, solution, done) < min(done, len(terms) - 2)
            or (
                weighted_sum(terms, solution, done) == min(done, len(terms) - 2)
                and is_in_mode(plan, a, one)
                and is_in_mode(plan, b, other)
                and (done < len(terms) - 1 or plan.end[a] > plan.start[b])
                and (done < len(terms) or plan.end[b] > plan.start[a])
            )
        )
    with ahead_of("return take_time"):
        mark(a, b)


@contract(is_inequality)
def implied_inequality(
    facts: Facts,
    meanings: Sequence[Meaning],
    terms: Sequence[Term],
    limit: int,
    *,
    solution: Column,
    plan: WholePlan,
) -> None:
    """An accepted inequality holds: some mode, a disjunction, or the sum of the costs."""
    result = declared(bool)
    requires(describes(facts, meanings, solution, plan), are_terms(terms, len(meanings)))
    ensures(not result or meets_inequality(terms, limit, solution))
