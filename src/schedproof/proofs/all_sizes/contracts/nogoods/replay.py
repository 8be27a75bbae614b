"""The replay of lemmas loses no solution, so it never refutes a system that has one."""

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
    Term,
    apply_rule,
    cycle,
    first_unproved,
    lift,
    linear,
    refutes,
)
from schedproof.proofs.all_sizes.contracts.basis.cases import integers
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below, product_order
from schedproof.proofs.all_sizes.contracts.nogoods.systems import (
    are_guarded_arcs,
    are_lemmas,
    are_terms,
    demand_at,
    has_views,
    is_lifted,
    is_proof,
    is_rule,
    is_system,
    keeps,
    lies_above,
    meets_all,
    meets_arcs,
    meets_constraints,
    start_of,
    weighted_sum,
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
    modifies,
    old,
    requires,
    reveals,
)
from schedproof.testing.dice import Dice


def _system(dice: Dice, solution: Sequence[int]) -> System:
    """Draw constraints that a solution meets, most of them with little to spare."""

    def view() -> int:
        return dice.integer(0, len(solution) - 1)

    def near(view: int) -> Literal:
        return view, solution[view] + dice.integer(-2, 1)

    ends = [(view(), view(), near(view())) for _ in range(4)]
    arcs = [
        (a, b, solution[b] - solution[a] + (-dice.integer(0, 1) if solution[g] >= k else 3), g, k)
        for a, b, (g, k) in ends
    ]
    terms = [(view(), dice.integer(1, 3)) for _ in range(2)]
    tasks = [
        (view(), dice.integer(-1, 1), dice.integer(1, 4), dice.integer(1, 3), *near(view()))
        for _ in range(3)
    ]
    capacity = max(demand_at(tasks, solution, start_of(task, solution), 3) for task in tasks)
    limit = weighted_sum(terms, solution, 2) + dice.integer(0, 2)
    windows = [(dice.integer(-3, 3), dice.integer(0, 4), dice.integer(0, 2)) for _ in range(3)]
    rules = [(CYCLE, 0, 0, 0, 0), (LINEAR, 0, 0, 0, 0)]
    rules += [
        (kind, 0, task, a, a + width) for a, width, task in windows for kind in (TIMETABLE, ENERGY)
    ]
    low = [value - dice.integer(0, 2) for value in solution]
    return System(
        low, arcs, [terms], [limit], [tasks], [capacity], [integers(dice, 2, 0, 3)], rules
    )


def _refutations(dice: Dice) -> dict[str, object]:
    """Draw lemmas that follow, and then one that may not."""
    solution = [sign * value for value in integers(dice, 3, -3, 3) for sign in (1, -1)]
    system, lemmas, hints = _system(dice, solution), list[list[Literal]](), list[list[int]]()
    for _ in range(12):
        if first_unproved(system, lemmas, hints) < len(lemmas):
            del lemmas[-1], hints[-1]
        views = integers(dice, dice.integer(0, 3), 0, len(solution) - 1)
        hints.append(
            integers(
                dice, dice.integer(0, 3), -len(lemmas), len(system.arcs) + len(system.rules) - 1
            )
        )
        lemmas.append([(view, solution[view] + dice.integer(-1, 1)) for view in views])
    return {"system": system, "lemmas": lemmas, "hints": hints, "solution": solution}


@contract(lift)
def lifting(low: list[int], view: int, level: int) -> None:
    """One bound is raised, and the result says whether the level is past the opposite bound."""
    result = declared(bool)
    requires(len(low) % 2 == 0, 0 <= view < len(low))
    modifies(low)
    ensures(is_lifted(old(low), low, view, level), result == (level > -old(low)[view ^ 1]))


@contract(cycle)
def cycle_rule(
    arcs: Sequence[Arc], path: Sequence[int], low: list[int], *, solution: Sequence[int]
) -> None:
    """No solution has a cycle of arcs in force whose lags add up to more than 0."""
    result = declared(bool)
    first = view = length = place = declared(int)
    requires(
        are_guarded_arcs(arcs, len(low)), are_below(path, 0, len(arcs)), meets_arcs(arcs, solution)
    )
    ensures(not result or not lies_above(low, solution))
    with loop("for place"):
        invariant(place > 0 or length == 0)
        invariant(
            not lies_above(low, solution)
            or solution[view] - solution[first] >= length
            or place == 0
        )


@contract(linear)
def linear_rule(
    terms: Sequence[Term], limit: int, low: list[int], *, solution: Sequence[int]
) -> None:
    """No term of a solution is further above its least value than the slack allows."""
    result = declared(bool)
    slack = place = view = weight = declared(int)
    least = declared(list[int])
    requires(
        has_views(low, solution),
        are_terms(terms, len(low)),
        weighted_sum(terms, solution, len(terms)) <= limit,
    )
    modifies(low)
    ensures(keeps(old(low), low, result, solution))
    with loop("for view") as done:
        invariant(slack == limit - weighted_sum(terms, low, done), len(least) == done)
        invariant(all(least[i] == low[terms[i][0]] for i in range(done)))
    with ahead_of("for place"):
        alive = lies_above(low, solution)
        if alive:
            rise_of_term(terms, low, solution, -1)
    with loop("for place"):
        invariant(not alive or lies_above(low, solution))
    with ahead_of("if lift("):
        if alive:
            rise_of_term(terms, old(low), solution, place)
            assert weight * (solution[view] - least[place]) <= slack
            assert solution[view] - least[place] <= slack // weight


@lemma()
def rise_of_term(
    terms: Sequence[Term], low: Sequence[int], solution: Sequence[int], place: int
) -> None:
    """A weighted sum rises by at least as much as any one of its terms, or none for -1."""
    requires(are_terms(terms, len(low)), lies_above(low, solution), place < len(terms))
    ensures(
        weighted_sum(terms, solution, len(terms)) - weighted_sum(terms, low, len(terms))
        >= (rise(terms[place], low, solution) if place >= 0 else 0)
    )
    for k in range(len(terms)):
        invariant(
            weighted_sum(terms, solution, k) - weighted_sum(terms, low, k)
            >= (rise(terms[place], low, solution) if 0 <= place < k else 0)
        )
        product_order(terms[k][1], 0, solution[terms[k][0]] - low[terms[k][0]])


@definition
def rise(term: Term, low: Sequence[int], solution: Sequence[int]) -> int:
    return term[1] * (solution[term[0]] - low[term[0]])


@contract(apply_rule)
def any_rule(system: System, rule: Rule, low: list[int], *, solution: Sequence[int]) -> None:
    """None of the four rules loses a solution."""
    result = declared(bool)
    requires(is_system(system), is_rule(system, rule), meets_constraints(system, solution))
    requires(has_views(low, solution), len(low) == len(system.low))
    modifies(low)
    ensures(keeps(old(low), low, result, solution))


@contract(refutes)
def refutation(
    system: System,
    lemmas: Sequence[Sequence[Literal]],
    number: int,
    hints: Sequence[int],
    low: list[int],
    *,
    solution: Sequence[int],
) -> None:
    """If its hints lead to a contradiction, a lemma holds of every solution within the bounds."""
    result = declared(bool)
    view = level = hint = declared(int)
    requires(is_system(system), meets_constraints(system, solution), are_lemmas(lemmas, len(low)))
    requires(has_views(low, solution), len(low) == len(system.low), 0 <= number < len(lemmas))
    requires(are_below(hints, -number, len(system.arcs) + len(system.rules)))
    requires(
        all(not meets_all(lemmas[k], solution) for k in range(number))
        or not lies_above(low, solution)
    )
    modifies(low)
    ensures(
        not result or not lies_above(old(low), solution) or not meets_all(lemmas[number], solution)
    )
    with ahead_of("for view"):
        broken = broken_literal(lemmas[number], solution)
        alive = lies_above(low, solution) and broken < 0
    with loop("for view"):
        invariant(not alive or lies_above(low, solution))
    with loop("for hint"):
        invariant(not alive or lies_above(low, solution))
    with ahead_of("for other"):
        false_one = broken_literal(lemmas[-1 - hint], solution)
    with loop("for other") as done:
        invariant(
            view < len(low),
            not alive or done <= false_one or (view >= 0 and solution[view] >= level),
        )


@lemma()
def broken_literal(literals: Sequence[Literal], solution: Sequence[int]) -> int:
    """Either all literals hold, which gives -1, or there is one that does not."""
    result = declared(int)
    reveals(meets_all)
    requires(all(0 <= literals[i][0] < len(solution) for i in range(len(literals))))
    ensures(meets_all(literals, solution) == (result < 0), result < len(literals))
    ensures(
        all(solution[literals[i][0]] >= literals[i][1] for i in range(len(literals)))
        if result < 0
        else solution[literals[result][0]] < literals[result][1]
    )
    for k in range(len(literals)):
        invariant(all(solution[literals[i][0]] >= literals[i][1] for i in range(k)))
        if solution[literals[k][0]] < literals[k][1]:
            return k
    return -1


@contract(first_unproved, cases=_refutations)
def nogoods_replay(
    system: System,
    lemmas: Sequence[Sequence[Literal]],
    hints: Sequence[Sequence[int]],
    *,
    solution: Sequence[int],
) -> None:
    """No lemmas refute a system of arcs, inequalities and resources that has a solution."""
    result = number = declared(int)
    root = declared(list[int])
    requires(is_system(system), is_proof(system, lemmas, hints))
    requires(has_views(system.low, solution), meets_constraints(system, solution))
    ensures(-1 <= result <= len(lemmas), result >= 0 or not lies_above(system.low, solution))
    with loop("for number"):
        invariant(lies_above(root, solution) or not lies_above(system.low, solution))
        invariant(
            all(not meets_all(lemmas[k], solution) for k in range(number))
            or not lies_above(root, solution)
        )
    with behind("if not refutes("):
        broken_literal(lemmas[number], solution)
