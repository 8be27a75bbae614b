"""The theorem of the kind `nogoods`: whatever is accepted, no feasible schedule beats.

A rival is shifted left, and then gives each view a value. Those meet every constraint that is
accepted. If the rival beat the bound, they would also lie in their ranges, and outlive the replay.
"""

from collections.abc import Sequence

from schedproof.checker.nogoods.capacities import CLIQUE
from schedproof.checker.nogoods.facts import Facts
from schedproof.checker.nogoods.implied import (
    NOT_IMPLIED,
    REFUTED,
    Grounds,
    first_fault,
    is_implied,
    mirrors_arc,
    mirrors_tasks,
)
from schedproof.checker.nogoods.ranges import Bound
from schedproof.checker.nogoods.replay import Arc, Literal, System, Task
from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.contracts.nogoods.capacities import fit_at_starts
from schedproof.proofs.all_sizes.contracts.nogoods.cases import refutations, translations
from schedproof.proofs.all_sizes.contracts.nogoods.constraints import meets_inequality
from schedproof.proofs.all_sizes.contracts.nogoods.meanings import (
    are_meanings,
    are_paired,
    describes,
    solution_of,
)
from schedproof.proofs.all_sizes.contracts.nogoods.systems import (
    are_tasks,
    demand_at,
    has_views,
    is_present,
    is_proof,
    is_system,
    meets_arc,
    meets_capacity,
    meets_constraints,
    start_of,
)
from schedproof.proofs.all_sizes.contracts.nogoods.timetable import demand_at_any_time
from schedproof.proofs.all_sizes.contracts.shops.left_shift import left_shift
from schedproof.proofs.all_sizes.contracts.shops.plans import (
    Plan,
    WholePlan,
    beats,
    has_value,
    is_feasible_plan,
    is_shop,
)
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    loop,
    requires,
    reveals,
    trigger,
)


@contract(mirrors_arc)
def reversed_arc(arc: Arc, image: Arc, *, solution: Column) -> None:
    """An arc holds in reversed time too."""
    result = declared(bool)
    requires(
        has_views(solution, solution), 0 <= arc[0] < len(solution), 0 <= arc[1] < len(solution)
    )
    requires(meets_arc(arc, solution))
    ensures(not result or meets_arc(image, solution))


@definition
def are_images(tasks: Sequence[Task], images: Sequence[Task], solution: Column, count: int) -> bool:
    return all(
        start_of(images[i], solution) == -start_of(tasks[i], solution) - tasks[i][2]
        and images[i][2] == tasks[i][2]
        and images[i][3] == tasks[i][3]
        and is_present(images[i], solution) == is_present(tasks[i], solution)
        for i in range(count)
        if trigger(tasks[i][0])
    )


@contract(mirrors_tasks)
def reversed_resource(
    tasks: Sequence[Task], images: Sequence[Task], *, capacity: int, solution: Column
) -> None:
    """Tasks keep their capacity in reversed time too."""
    result = declared(bool)
    reveals(meets_capacity)
    requires(has_views(solution, solution), are_tasks(tasks, len(solution)))
    requires(meets_capacity(tasks, capacity, solution))
    ensures(not result or meets_capacity(images, capacity, solution))
    with loop("for (view") as done:
        invariant(are_images(tasks, images, solution, done))
    with ahead_of("return True"):
        for k in range(len(tasks)):
            invariant(fit_at_starts(images, capacity, solution, k))
            time = start_of(images[k], solution)
            demand_at_any_time(tasks, capacity, solution, -1 - time)
            for i in range(len(tasks)):
                invariant(
                    demand_at(images, solution, time, i) == demand_at(tasks, solution, -1 - time, i)
                )


@definition
def are_grounds(facts: Facts, grounds: Grounds, system: System) -> bool:
    """Each view and each pair of arcs or of resources has its entry, with indices in range."""
    return (
        len(system.low) == len(grounds.meanings)
        and len(system.arcs) == 2 * len(grounds.precedences)
        and len(system.tasks) == 2 * len(grounds.reasons)
        and are_below(grounds.precedences, -1, len(facts.before))
        and all(
            CLIQUE <= grounds.reasons[k][0] < len(facts.resources)
            for k in range(len(grounds.reasons))
        )
    )


@contract(is_implied, cases=translations)
def implied_system(
    facts: Facts, grounds: Grounds, system: System, *, solution: Column, plan: WholePlan
) -> None:
    """A feasible schedule at whole times meets every constraint of a system that is accepted."""
    result = declared(bool)
    requires(describes(facts, grounds.meanings, solution, plan), has_views(solution, solution))
    requires(is_system(system), are_grounds(facts, grounds, system))
    ensures(not result or meets_constraints(system, solution))
    with loop("for pair", 0) as done:
        invariant(
            all(
                meets_arc(system.arcs[a], solution)
                for a in range(2 * done)
                if trigger(system.arcs[a][0])
            )
        )
    with loop("for terms") as done:
        invariant(
            all(
                meets_inequality(system.terms[k], system.limit[k], solution)
                for k in range(done)
                if trigger(system.limit[k])
            )
        )
    with loop("for pair", 1) as done:
        invariant(
            all(
                meets_capacity(system.tasks[k], system.capacity[k], solution)
                for k in range(2 * done)
            )
        )


@contract(first_fault, kinds=("nogoods",), cases=refutations)
def nogoods_kind(
    facts: Facts,
    bound: Bound,
    grounds: Grounds,
    system: System,
    lemmas: Sequence[Sequence[Literal]],
    hints: Sequence[Sequence[int]],
    *,
    rival: Plan,
) -> None:
    """No feasible schedule of a shop or project beats a bound whose `nogoods` are accepted."""
    result = horizon = view = declared(int)
    least = declared(list[int])
    requires(is_shop(facts), is_feasible_plan(facts, rival), has_value(facts, rival))
    requires(are_meanings(facts, grounds.meanings), are_paired(grounds.meanings))
    requires(
        are_grounds(facts, grounds, system), is_system(system), is_proof(system, lemmas, hints)
    )
    ensures(
        NOT_IMPLIED <= result <= len(lemmas), result != REFUTED or not beats(facts, rival, bound)
    )
    with ahead_of("least ="):
        plan = left_shift(facts, rival, horizon)
        solution = solution_of(facts, grounds.meanings, plan)
        assert has_views(system.low, solution)
    with loop("for view"):
        invariant(all(system.low[v] <= least[v] for v in range(view)))
