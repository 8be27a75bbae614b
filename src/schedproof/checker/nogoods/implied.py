"""Deciding that the instance implies a system, and that the lemmas refute it.

Each constraint is judged by what its views mean. So the translation that built the system is
trusted only to keep its indices in range. `first_fault` is proved sound for every size.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.checker.nogoods.capacities import (
    exclude,
    keeps_capacity,
    mode_under,
    share_a_machine,
)
from schedproof.checker.nogoods.facts import (
    AHEAD,
    BEFORE,
    CONSTANT,
    COST,
    END,
    LATE,
    MODE,
    OBJECTIVE,
    START,
    SUM,
    Facts,
    Meaning,
)
from schedproof.checker.nogoods.ranges import Bound, horizon_of, ranges
from schedproof.checker.nogoods.replay import Arc, Literal, System, Task, Term, first_unproved
from schedproof.model.columns import Column

REFUTED, NOT_IMPLIED = -1, -2


class Grounds(NamedTuple):
    """What a system's views mean, and where to look in the instance for its constraints.

    Arcs and resources come in pairs, of which the second is the first in reversed time.

    Attributes:
        precedences: For each pair of arcs, the number of the instance's arc behind it, or -1.
        reasons: For each pair of resources, the last two arguments of `keeps_capacity`.
    """

    meanings: Sequence[Meaning]
    precedences: Column
    reasons: Sequence[tuple[int, Column]]


def first_fault(
    facts: Facts,
    bound: Bound,
    grounds: Grounds,
    system: System,
    lemmas: Sequence[Sequence[Literal]],
    hints: Sequence[Sequence[int]],
) -> int:
    """Return `REFUTED` if no schedule is below the bound, `NOT_IMPLIED`, or a lemma that fails."""
    horizon = horizon_of(facts)
    least = ranges(facts, bound, horizon, grounds.meanings)
    for view in range(len(least)):
        if system.low[view] > least[view]:
            return NOT_IMPLIED
    if not is_implied(facts, grounds, system):
        return NOT_IMPLIED
    return first_unproved(system, lemmas, hints)


def is_implied(facts: Facts, grounds: Grounds, system: System) -> bool:
    """Tell whether every feasible schedule meets the arcs, the inequalities and the resources."""
    meanings, arcs, tasks = grounds.meanings, system.arcs, system.tasks
    for pair, precedence in enumerate(grounds.precedences):
        arc, image = arcs[2 * pair], arcs[2 * pair + 1]
        if not (is_arc(facts, meanings, arc, precedence) and mirrors_arc(arc, image)):
            return False
    for terms, limit in zip(system.terms, system.limit, strict=True):
        if not is_inequality(facts, meanings, terms, limit):
            return False
    for pair, (reason, pool) in enumerate(grounds.reasons):
        capacity = system.capacity[2 * pair]
        if not (
            keeps_capacity(facts, meanings, tasks[2 * pair], capacity, reason, pool)
            and mirrors_tasks(tasks[2 * pair], tasks[2 * pair + 1])
            and system.capacity[2 * pair + 1] == capacity
        ):
            return False
    return True


def mirrors_arc(arc: Arc, image: Arc) -> bool:
    source, target, lag, guard, level = arc
    is_reversed = image[0] == target ^ 1 and image[1] == source ^ 1
    return is_reversed and image[2] == lag and image[3] == guard and image[4] == level


def mirrors_tasks(tasks: Sequence[Task], images: Sequence[Task]) -> bool:
    if len(tasks) != len(images):
        return False
    for (view, offset, duration, demand, guard, level), image in zip(tasks, images, strict=True):
        if image[0] != view ^ 1 or image[1] != -offset - duration or image[2] != duration:
            return False
        if image[3] != demand or image[4] != guard or image[5] != level:
            return False
    return True


def is_arc(facts: Facts, meanings: Sequence[Meaning], arc: Arc, precedence: int) -> bool:
    source, target, lag, guard, level = arc
    origin, a, _ = meanings[source]
    aim, b, _ = meanings[target]
    if origin == START:
        if source == target and lag <= 0:
            return True
        if aim == END and a == b:
            mode = mode_under(meanings, a, guard, level)
            return lag <= (facts.shortest[a] if mode < 0 else facts.durations[a][mode])
        lag -= facts.shortest[a]
    elif origin != END:
        return False
    # The target must now follow the end of a by `lag`, if `flag` is 1, or if minus `flag` is 0.
    job = facts.job[a]
    flag, first, second = meanings[guard]
    if level < (1 if flag > 0 else 0):
        flag = CONSTANT
    if aim == START:
        if flag == CONSTANT:
            return (
                precedence >= 0
                and facts.before[precedence] == a
                and facts.after[precedence] == b
                and lag <= facts.delay[precedence]
            )
        return lag <= 0 and puts_first(facts, flag, first, second, a, b)
    if aim == CONSTANT:
        if flag == -COST:
            return first == job and lag <= -facts.due[job]
        return facts.has_deadline[job] != 0 and lag <= -facts.deadline[job]
    if aim == COST:
        return facts.objective != LATE and b == job and lag <= -facts.due[job]
    counts = facts.objective < SUM and facts.counted[job] != 0
    return aim == OBJECTIVE and counts and lag <= facts.tail[job]


def puts_first(facts: Facts, flag: int, first: int, second: int, a: int, b: int) -> bool:
    """Tell whether a has ended when b starts, if `flag` is 1, or if minus `flag` is 0."""
    if flag < 0:
        first, second = second, first
    if abs(flag) == BEFORE:
        return first == a and second == b and (flag > 0 or exclude(facts, a, b))
    are_theirs = abs(flag) == AHEAD and facts.job[a] == first != second == facts.job[b]
    return are_theirs and facts.one_order and share_a_machine(facts, a, b)


def is_inequality(
    facts: Facts, meanings: Sequence[Meaning], terms: Sequence[Term], limit: int
) -> bool:
    if not terms:
        return False
    kind, a, b = meanings[terms[-1][0]]
    if kind == -MODE:
        return limit == -1 and are_all_modes(facts, meanings, terms, a)
    if kind == -BEFORE:
        return limit == len(terms) - 3 and is_disjunction(facts, meanings, terms, b, a)
    is_sum = kind == -OBJECTIVE and facts.objective >= SUM and terms[-1][1] == 1
    return is_sum and limit == 0 and are_all_costs(facts, meanings, terms)


def are_all_modes(facts: Facts, meanings: Sequence[Meaning], terms: Sequence[Term], a: int) -> bool:
    for mode, (view, weight) in enumerate(terms):
        kind, first, second = meanings[view]
        if kind != -MODE or first != a or second != mode or weight != 1:
            return False
    return len(terms) == len(facts.machines[a])


def are_all_costs(facts: Facts, meanings: Sequence[Meaning], terms: Sequence[Term]) -> bool:
    """Tell whether the terms ahead of the last are the jobs' costs, by their weights."""
    place = 0
    for job, weight in enumerate(facts.weight):
        if weight:
            kind, first, _ = meanings[terms[place][0]]
            if kind != COST or first != job or terms[place][1] != weight or place == len(terms) - 1:
                return False
            place += 1
    return place == len(terms) - 1


def is_disjunction(
    facts: Facts, meanings: Sequence[Meaning], terms: Sequence[Term], a: int, b: int
) -> bool:
    """Tell whether terms are modes that put a and b on one machine, and minus both their orders.

    The caller has seen that the last is minus the order of b before a.
    """
    one = 0 if len(facts.machines[a]) == 1 else -1
    other = 0 if len(facts.machines[b]) == 1 else -1
    for place, (view, weight) in enumerate(terms):
        kind, first, second = meanings[view]
        if weight != 1 or (place < len(terms) - 2 and kind != MODE):
            return False
        if place == len(terms) - 2 and (kind != -BEFORE or first != a or second != b):
            return False
        if kind == MODE and first == a:
            one = second
        elif kind == MODE and first == b:
            other = second
    if len(terms) < 2 or a == b or one < 0 or other < 0:
        return False
    take_time = facts.durations[a][one] > 0 and facts.durations[b][other] > 0
    return take_time and facts.machines[a][one] == facts.machines[b][other] >= 0
