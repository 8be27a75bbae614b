"""Replaying lemmas against a system of constraints on integer variables.

Variable k has two views: 2k is its value, and 2k + 1 is minus its value. So every bound is a lower
bound, and a literal (view, level) says that the view is at least the level. A solution of a
`System` gives each view a value from its `low` on, and meets every arc, inequality and resource.

Each rule only raises entries of `low`, and keeps every solution that lay within it. It returns
True if it finds that there is none. The caller guarantees that every index is in range.
These loops are proved sound for every size.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

Literal: TypeAlias = tuple[int, int]
# (source, target, lag, guard, level): if guard >= level, then target >= source + lag.
Arc: TypeAlias = tuple[int, int, int, int, int]
# (view, weight), with a positive weight.
Term: TypeAlias = tuple[int, int]
# (view, offset, duration, demand, guard, level): if guard >= level, the task holds its demand from
# view + offset on, for its duration. Both are positive.
Task: TypeAlias = tuple[int, int, int, int, int, int]
# (kind, number, task, opening, closing): the number of a cycle, an inequality or a resource.
Rule: TypeAlias = tuple[int, int, int, int, int]

CYCLE, LINEAR, TIMETABLE, ENERGY = 0, 1, 2, 3


class System(NamedTuple):
    """The weighted sum of `terms[k]` is at most `limit[k]`. At no time do the `tasks[k]` together
    hold more than `capacity[k]`. A cycle lists arcs, and claims nothing."""

    low: Sequence[int]
    arcs: Sequence[Arc]
    terms: Sequence[Sequence[Term]]
    limit: Sequence[int]
    tasks: Sequence[Sequence[Task]]
    capacity: Sequence[int]
    cycles: Sequence[Sequence[int]]
    rules: Sequence[Rule]


def first_unproved(
    system: System, lemmas: Sequence[Sequence[Literal]], hints: Sequence[Sequence[int]]
) -> int:
    """Return -1 if the system has no solution, and else the first lemma that does not follow.

    A lemma says that no solution meets all its literals. If all follow, yet none is empty, their
    number is returned. Invariant: every solution lies within `root`, and breaks each earlier lemma.
    """
    root = list(system.low)
    for view in range(len(root)):
        if root[view] + root[view ^ 1] > 0:
            return -1
    for number in range(len(lemmas)):
        lemma = lemmas[number]
        if not refutes(system, lemmas, number, hints[number], list(root)):
            return number
        if len(lemma) == 0:
            return -1
        if len(lemma) == 1:
            view, level = lemma[0]
            if lift(root, view ^ 1, 1 - level):
                return -1
    return len(lemmas)


def lift(low: list[int], view: int, level: int) -> bool:
    """Raise a bound, and tell whether it has passed the opposite one."""
    if level > low[view]:
        low[view] = level
    return level + low[view ^ 1] > 0


def refutes(
    system: System,
    lemmas: Sequence[Sequence[Literal]],
    number: int,
    hints: Sequence[int],
    low: list[int],
) -> bool:
    """Assume a lemma's literals, apply the hinted rules in turn, and look for a contradiction.

    The hint -1 - k names the earlier lemma k. The others count the arcs, and then the rules.
    Lemmas and arcs are nine hints in ten, so their rules stand here, and cost no call.
    """
    level = 0
    for view, level in lemmas[number]:
        if level > low[view]:
            low[view] = level
            if level + low[view ^ 1] > 0:
                return True
    arcs = system.arcs
    count = len(arcs)
    for hint in hints:
        if hint < 0:
            # If all of its literals but one hold, that one is false.
            view = -1
            for other, needed in lemmas[-1 - hint]:
                if low[other] < needed:
                    if view >= 0:
                        return False
                    view, level = other ^ 1, 1 - needed
            if view < 0:
                return True
        elif hint < count:
            # An arc in force pushes its target, and one that cannot fit is not in force.
            source, view, lag, guard, needed = arcs[hint]
            level = low[source] + lag
            if low[guard] < needed:
                if level + low[view ^ 1] <= 0:
                    return False
                view, level = guard ^ 1, 1 - needed
        elif apply_rule(system, system.rules[hint - count], low):
            return True
        else:
            continue
        if level > low[view]:
            low[view] = level
            if level + low[view ^ 1] > 0:
                return True
    return False


def apply_rule(system: System, rule: Rule, low: list[int]) -> bool:
    kind, number, task, opening, closing = rule
    if kind == TIMETABLE:
        return timetable(system.tasks[number], system.capacity[number], task, opening, closing, low)
    if kind == ENERGY:
        return energy(system.tasks[number], system.capacity[number], task, opening, closing, low)
    if kind == LINEAR:
        return linear(system.terms[number], system.limit[number], low)
    return cycle(system.arcs, system.cycles[number], low)


def cycle(arcs: Sequence[Arc], path: Sequence[int], low: list[int]) -> bool:
    """Arcs in force cannot lead back to where they began with a positive lag."""
    first = view = length = 0
    for place in range(len(path)):
        source, target, lag, guard, level = arcs[path[place]]
        if place == 0:
            first = view = source
        if source != view or low[guard] < level:
            return False
        view, length = target, length + lag
    return view == first and length > 0


def linear(terms: Sequence[Term], limit: int, low: list[int]) -> bool:
    """No term can rise by more than the slack that all of them leave at their least."""
    slack = limit
    least = []
    for view, weight in terms:
        slack -= weight * low[view]
        least.append(low[view])
    for place in range(len(terms)):
        view, weight = terms[place]
        if lift(low, view ^ 1, -least[place] - slack // weight):
            return True
    return slack < 0


def timetable(
    tasks: Sequence[Task], capacity: int, task: int, opening: int, closing: int, low: list[int]
) -> bool:
    """A task that does not fit beside those that run all through a window keeps out of it."""
    view, offset, duration, demand, guard, level = tasks[task]
    if opening >= closing or low[guard] < level or low[view] + offset + duration <= opening:
        return False
    room, place = capacity - demand, 0
    for other, shift, length, amount, present, needed in tasks:
        if (
            low[other] + shift + length >= closing
            and shift - low[other ^ 1] <= opening
            and low[present] >= needed
            and place != task
        ):
            room -= amount
        place += 1  # noqa: SIM113 (`enumerate` is a fifth slower)
    return room < 0 and lift(low, view, closing - offset)


def energy(
    tasks: Sequence[Task], capacity: int, task: int, opening: int, closing: int, low: list[int]
) -> bool:
    """The work that the others must do in a window limits a task's share of it.

    If the task would take more at its earliest start, it has to run past the window's end (rule A,
    which repairs Carlier and Pinson, 4.2). If it would take more at any start, it is absent.
    """
    if opening >= closing:
        return False
    width = closing - opening
    room, place = capacity * width, 0
    for other, shift, length, amount, present, needed in tasks:
        after = low[other] + shift + length - opening
        before = closing - shift + low[other ^ 1]
        if after > 0 and before > 0 and low[present] >= needed and place != task:
            room -= amount * min(width, length, after, before)
        place += 1  # noqa: SIM113
    if room < 0:
        return True
    view, offset, duration, demand, guard, level = tasks[task]
    if demand * min(width, duration, low[view] + offset + duration - opening) <= room:
        return False
    start = closing - room // demand - offset
    if low[guard] >= level:
        return lift(low, view, start)
    return start + low[view ^ 1] > 0 and lift(low, guard ^ 1, 1 - level)
