"""Operations that the checker takes to exclude each other overlap in no feasible schedule."""

from collections.abc import Sequence

from schedproof.checker.nogoods.capacities import (
    arcs_ahead,
    demand_of,
    exclude,
    is_clique,
    share_a_machine,
)
from schedproof.checker.nogoods.facts import Demands, Facts
from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    WholePlan,
    are_apart,
    held_by,
    is_feasible_plan,
    is_resource,
    is_shop,
    keeps_machines,
    keeps_resource,
    load_as_starts,
    take_turns,
)
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    mark,
    requires,
    reveals,
    trigger,
)


@contract(demand_of)
def demand_lookup(resource: Demands, operation: int) -> None:
    """The result is what the operation holds of the resource."""
    result = declared(int)
    ensures(result == held_by(resource, operation))


@contract(share_a_machine)
def shared_machine(facts: Facts, a: int, b: int, *, plan: WholePlan) -> None:
    """Two operations that are sure to share a machine take turns on it."""
    result = declared(bool)
    reveals(keeps_machines)
    requires(is_shop(facts), is_feasible_plan(facts, plan))
    requires(0 <= a < len(facts.job), 0 <= b < len(facts.job), a != b)
    ensures(not result or take_turns(facts, plan, a, b))
    with ahead_of("return"):
        mark(a, b)


@lemma()
def too_much_together(resource: Demands, plan: WholePlan, a: int, b: int) -> None:
    """Two operations that take time, and need more than the capacity together, do not overlap."""
    reveals(keeps_resource)
    requires(is_resource(resource), keeps_resource(resource, plan))
    requires(0 <= a < len(plan.start), 0 <= b < len(plan.start), a != b)
    requires(plan.start[a] < plan.end[a], plan.start[b] < plan.end[b])
    requires(held_by(resource, a) + held_by(resource, b) > resource.capacity)
    ensures(are_apart(plan, a, b))
    later = a if plan.start[a] > plan.start[b] else b
    mark(later)
    for k in range(len(plan.start)):
        invariant(
            are_apart(plan, a, b)
            or load_as_starts(resource, plan, later, k)
            >= (held_by(resource, a) if a < k else 0) + (held_by(resource, b) if b < k else 0)
        )


@definition
def fit_together(facts: Facts, a: int, b: int, count: int) -> bool:
    return all(
        held_by(facts.resources[r], a) + held_by(facts.resources[r], b)
        <= facts.resources[r].capacity
        for r in range(count)
    )


@contract(exclude)
def exclusion(facts: Facts, a: int, b: int, *, plan: WholePlan) -> None:
    """Operations that exclude each other do not overlap. No pair that overfills is missed."""
    result = declared(bool)
    resource = declared(Demands)
    requires(is_shop(facts), is_feasible_plan(facts, plan))
    requires(0 <= a < len(facts.job), 0 <= b < len(facts.job))
    ensures(
        are_apart(plan, a, b)
        if result
        else a == b
        or min(facts.shortest[a], facts.shortest[b]) == 0
        or fit_together(facts, a, b, len(facts.resources))
    )
    with loop("for resource") as done:
        invariant(fit_together(facts, a, b, done))
    with ahead_of("return True", 1):
        too_much_together(resource, plan, a, b)


@definition
def never_overlap(plan: WholePlan, members: Column, count: int) -> bool:
    return all(
        are_apart(plan, members[k], members[i])
        for k in range(count)
        for i in range(k)
        if trigger(members[i], members[k])
    )


@contract(arcs_ahead)
def arc_counts(facts: Facts) -> None:
    """No arc into an operation comes after its count."""
    result = count = declared(list[int])
    requires(are_below(facts.after, 0, len(facts.job)))
    ensures(len(result) == len(facts.job), are_below(result, 0, len(facts.after) + 1))
    ensures(all(k < result[facts.after[k]] for k in range(len(facts.after))))
    with loop("for arc") as done:
        invariant(
            are_below(count, 0, done + 1), all(k < count[facts.after[k]] for k in range(done))
        )


@definition
def all_precede(plan: WholePlan, members: Column, first: int, past: int, a: int) -> bool:
    return all(
        plan.end[members[i]] <= plan.start[a] for i in range(first, past) if trigger(members[i])
    )


@definition
def are_ancestors(plan: WholePlan, flags: Sequence[bool], a: int) -> bool:
    return all(plan.end[x] <= plan.start[a] for x in range(len(flags)) if flags[x])


@contract(is_clique)
def clique(facts: Facts, members: Column, *, plan: WholePlan) -> None:
    """No two members of a clique overlap."""
    result = declared(bool)
    place = other = settled = arc = a = declared(int)
    preceding, is_ancestor = declared(tuple[list[int], list[bool]])
    requires(is_shop(facts), is_feasible_plan(facts, plan), are_below(members, 0, len(facts.job)))
    ensures(not result or never_overlap(plan, members, len(members)))
    with loop("for place") as done:
        invariant(never_overlap(plan, members, done), are_preceded(plan, members, preceding, done))
    with loop("while other"):
        invariant(0 <= settled <= place, 0 <= other <= preceding[place] <= place)
        invariant(are_preceded(plan, members, preceding, place))
        invariant(0 <= arc <= len(facts.after), are_ancestors(plan, is_ancestor, a))
        invariant(all_precede(plan, members, 0, settled, a))
        invariant(all_precede(plan, members, other, preceding[place], a))
        invariant(
            all(are_apart(plan, a, members[i]) for i in range(other, place) if trigger(members[i]))
        )
        decreases(other)
    with loop("while arc"):
        invariant(0 <= arc <= len(facts.after), are_ancestors(plan, is_ancestor, a))
        decreases(arc)


@definition
def are_preceded(plan: WholePlan, members: Column, preceding: Column, count: int) -> bool:
    return all(preceding[k] <= k for k in range(count)) and all(
        plan.end[members[i]] <= plan.start[members[k]]
        for k in range(count)
        for i in range(preceding[k])
        if trigger(members[i], preceding[k])
    )
