"""Deciding which operations cannot overlap, and which tasks keep a capacity in every schedule."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from schedproof.checker.nogoods.facts import MODE, START, Demands, Facts, Meaning
from schedproof.checker.nogoods.replay import Task
from schedproof.model.columns import Column

# Why tasks keep a capacity, if not for a resource of the instance, which goes by its number.
POOL, CLIQUE = -1, -2


def demand_of(resource: Demands, operation: int) -> int:
    _, first, amount = resource
    return amount[operation - first] if 0 <= operation - first < len(amount) else 0


def share_a_machine(facts: Facts, a: int, b: int) -> bool:
    """Tell whether two operations are sure to take time on the same machine."""
    one, other = facts.machines[a], facts.machines[b]
    same = len(one) == len(other) == 1 and one[0] == other[0] >= 0
    return same and facts.shortest[a] > 0 and facts.shortest[b] > 0


def exclude(facts: Facts, a: int, b: int) -> bool:
    """Tell whether two operations take time, and cannot both hold what they need at once."""
    if a == b or facts.shortest[a] == 0 or facts.shortest[b] == 0:
        return False
    if share_a_machine(facts, a, b):
        return True
    for resource in facts.resources:
        if demand_of(resource, a) + demand_of(resource, b) > resource.capacity:
            return True
    return False


def arcs_ahead(facts: Facts) -> list[int]:
    """Count, for each operation, the arcs up to the last into it. That rises along every path."""
    count = [0] * len(facts.job)
    for arc, operation in enumerate(facts.after):
        count[operation] = arc + 1
    return count


def is_clique(facts: Facts, members: Column) -> bool:
    """Tell whether each two members, by rising `arcs_ahead`, lie on a path or exclude each other.

    Each looks back along the arcs, until the members that are left precede one of its ancestors.
    The first `preceding[k]` members are ancestors of member k.
    """
    ahead, preceding = arcs_ahead(facts), [0] * len(members)
    for place, a in enumerate(members):
        is_ancestor, arc, settled = [False] * len(facts.job), ahead[a], 0
        preceding[place] = other = place
        while other > settled:
            other -= 1
            b = members[other]
            while arc > ahead[b]:
                arc -= 1
                if facts.after[arc] == a or is_ancestor[facts.after[arc]]:
                    is_ancestor[facts.before[arc]] = True
            if is_ancestor[b]:
                settled = max(settled, preceding[other])
            elif exclude(facts, a, b):
                preceding[place] = other
            else:
                return False
    return True


def mode_under(meanings: Sequence[Meaning], operation: int, guard: int, level: int) -> int:
    """Return the mode that a literal gives an operation, or -1."""
    kind, first, second = meanings[guard]
    return second if kind == MODE and first == operation and level > 0 else -1


def keeps_capacity(
    facts: Facts,
    meanings: Sequence[Meaning],
    tasks: Sequence[Task],
    capacity: int,
    reason: int,
    pool: Column,
) -> bool:
    """Tell whether tasks are parts of different operations, which keep a capacity for a reason."""
    members, modes = [0] * len(tasks), [0] * len(tasks)
    seen: defaultdict[int, int] = defaultdict(int)
    for place, (view, offset, duration, demand, guard, level) in enumerate(tasks):
        kind, a, _ = meanings[view]
        if kind != START or offset != 0 or seen[a] or (reason < 0 and demand != 1):
            return False
        mode = mode_under(meanings, a, guard, level)
        if duration > (facts.shortest[a] if mode < 0 else facts.durations[a][mode]):
            return False
        members[place], modes[place], seen[a] = a, mode, 1
    if reason == POOL:
        return len(pool) <= capacity and stay_in_pool(facts, members, modes, pool)
    if reason == CLIQUE:
        return capacity > 0 and is_clique(facts, members)
    return capacity >= 0 and are_shares(facts.resources[reason], members, tasks, capacity)


def stay_in_pool(facts: Facts, members: Column, modes: Column, pool: Column) -> bool:
    """Tell whether each member runs in the pool: in its given mode, or for -1 in any."""
    for a, given in zip(members, modes, strict=True):
        for mode, machine in enumerate(facts.machines[a]):
            if (given < 0 or mode == given) and not (machine >= 0 and machine in pool):
                return False
    return True


def are_shares(resource: Demands, members: Column, tasks: Sequence[Task], capacity: int) -> bool:
    """Tell whether tasks that fit the resource together count less than `capacity` + 1 in all."""
    for a, task in zip(members, tasks, strict=True):
        if task[3] * resource.capacity >= demand_of(resource, a) * (capacity + 1):
            return False
    return True
