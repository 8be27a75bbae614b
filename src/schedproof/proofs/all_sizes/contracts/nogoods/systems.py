"""The definition of a solution of a `System`, and what its reader promises of the indices."""

from collections.abc import Sequence

from schedproof.checker.nogoods.replay import (
    CYCLE,
    ENERGY,
    LINEAR,
    TIMETABLE,
    Arc,
    Literal,
    Rule,
    System,
    Task,
    Term,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.language import definition, marked, opaque, summation, trigger


@definition
def lies_above(low: Sequence[int], solution: Sequence[int]) -> bool:
    return all(low[v] <= solution[v] for v in range(len(low)))


@definition
def has_views(low: Sequence[int], solution: Sequence[int]) -> bool:
    """Each variable has two views, of opposite values."""
    return (
        len(low) == len(solution)
        and len(low) % 2 == 0
        and all(
            solution[v] + solution[w] == 0
            for v in range(len(low))
            for w in range(len(low))
            if trigger(solution[v], solution[w])
            if w == v ^ 1
        )
    )


@definition
def meets_arc(arc: Arc, solution: Sequence[int]) -> bool:
    return solution[arc[3]] < arc[4] or solution[arc[1]] >= solution[arc[0]] + arc[2]


@definition
def meets_arcs(arcs: Sequence[Arc], solution: Sequence[int]) -> bool:
    return all(meets_arc(arcs[a], solution) for a in range(len(arcs)) if trigger(arcs[a][0]))


@summation
def weighted_sum(terms: Sequence[Term], values: Sequence[int], count: int) -> int:
    return sum(terms[i][1] * values[terms[i][0]] for i in range(count))


@definition
def is_present(task: Task, values: Sequence[int]) -> bool:
    return values[task[4]] >= task[5]


@definition
def start_of(task: Task, values: Sequence[int]) -> int:
    return values[task[0]] + task[1]


@definition
def runs_at(task: Task, solution: Sequence[int], time: int) -> bool:
    return (
        is_present(task, solution)
        and start_of(task, solution) <= time < start_of(task, solution) + task[2]
    )


@summation
def demand_at(tasks: Sequence[Task], solution: Sequence[int], time: int, count: int) -> int:
    return sum(tasks[i][3] for i in range(count) if runs_at(tasks[i], solution, time))


@opaque
def meets_capacity(tasks: Sequence[Task], capacity: int, solution: Sequence[int]) -> bool:
    """The load only rises where a task starts, so those times are enough."""
    return capacity >= 0 and all(
        demand_at(tasks, solution, start_of(tasks[i], solution), len(tasks)) <= capacity
        for i in marked(len(tasks))
    )


@definition
def meets_constraints(system: System, solution: Sequence[int]) -> bool:
    return (
        meets_arcs(system.arcs, solution)
        and all(
            weighted_sum(system.terms[k], solution, len(system.terms[k])) <= system.limit[k]
            for k in range(len(system.terms))
            if trigger(system.limit[k])
        )
        and all(
            meets_capacity(system.tasks[k], system.capacity[k], solution)
            for k in range(len(system.tasks))
        )
    )


@opaque
def meets_all(literals: Sequence[Literal], solution: Sequence[int]) -> bool:
    return all(solution[literals[i][0]] >= literals[i][1] for i in range(len(literals)))


@definition
def are_guarded_arcs(arcs: Sequence[Arc], views: int) -> bool:
    return all(
        0 <= arcs[a][0] < views and 0 <= arcs[a][1] < views and 0 <= arcs[a][3] < views
        for a in range(len(arcs))
    )


@definition
def are_terms(terms: Sequence[Term], views: int) -> bool:
    return all(0 <= terms[i][0] < views and terms[i][1] > 0 for i in range(len(terms)))


@definition
def are_tasks(tasks: Sequence[Task], views: int) -> bool:
    return all(
        0 <= tasks[i][0] < views
        and tasks[i][2] > 0
        and tasks[i][3] > 0
        and 0 <= tasks[i][4] < views
        for i in range(len(tasks))
    )


@definition
def is_rule(system: System, rule: Rule) -> bool:
    return rule[1] >= 0 and (
        rule[1] < len(system.tasks) and 0 <= rule[2] < len(system.tasks[rule[1]])
        if rule[0] == TIMETABLE or rule[0] == ENERGY
        else rule[1] < len(system.terms)
        if rule[0] == LINEAR
        else rule[0] == CYCLE and rule[1] < len(system.cycles)
    )


@definition
def is_system(system: System) -> bool:
    return (
        are_guarded_arcs(system.arcs, len(system.low))
        and len(system.terms) == len(system.limit)
        and len(system.tasks) == len(system.capacity)
        and all(are_terms(system.terms[k], len(system.low)) for k in range(len(system.terms)))
        and all(are_tasks(system.tasks[k], len(system.low)) for k in range(len(system.tasks)))
        and all(are_below(system.cycles[k], 0, len(system.arcs)) for k in range(len(system.cycles)))
        and all(is_rule(system, system.rules[k]) for k in range(len(system.rules)))
    )


@definition
def are_lemmas(lemmas: Sequence[Sequence[Literal]], views: int) -> bool:
    return all(
        0 <= lemmas[k][i][0] < views for k in range(len(lemmas)) for i in range(len(lemmas[k]))
    )


@definition
def is_proof(
    system: System, lemmas: Sequence[Sequence[Literal]], hints: Sequence[Sequence[int]]
) -> bool:
    """Each lemma names views, and its hints name earlier lemmas, arcs and rules."""
    return (
        are_lemmas(lemmas, len(system.low))
        and len(hints) == len(lemmas)
        and all(
            are_below(hints[k], -k, len(system.arcs) + len(system.rules)) for k in range(len(hints))
        )
    )


@definition
def keeps(former: Sequence[int], low: Sequence[int], failed: bool, solution: Sequence[int]) -> bool:
    """What every rule does: a solution within the former bounds is within the new ones."""
    return not lies_above(former, solution) or (not failed and lies_above(low, solution))


@definition
def is_lifted(former: Sequence[int], low: Sequence[int], view: int, level: int) -> bool:
    """One bound is raised to a level, or none if the view is negative."""
    return all(
        low[v] == (max(former[v], level) if v == view else former[v]) for v in range(len(low))
    )
