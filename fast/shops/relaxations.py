"""Resources that the real ones imply, and that see more: cliques, k machines, pooled machines."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from schedproof.fast.learning.system import Name
from schedproof.fast.resources.relaxations import k_machine_relaxations
from schedproof.model.operations import Operations

_MOST_KEPT = 4
_MOST_SEEDS = 40
_LEAST_SHARE = Fraction(4, 5)  # of the heaviest load


class Implied(NamedTuple):
    name: Name
    capacity: int
    demands: dict[int, int]


def conflicts_of(operations: Operations, most: int) -> list[tuple[int, int]] | None:
    """List the pairs that some resource cannot hold at once, or None if that means over `most`."""
    found: dict[tuple[int, int], None] = {}
    for capacity, users, demands in operations.resources:
        largest = max(demands, default=0)
        large = [
            (operation, demand)
            for operation, demand in sorted(zip(users, demands, strict=True))
            if demand and demand + largest > capacity and operations.modes[operation][0].duration
        ]
        if len(found) + len(large) * (len(large) - 1) // 2 > most:
            return None
        found |= {(a, b): None for (a, e), (b, f) in combinations(large, 2) if e + f > capacity}
    return list(found)


def implied_resources(
    operations: Operations, conflicts: Sequence[tuple[int, int]]
) -> list[Implied]:
    """Return the few whose load, their work over their capacity, comes near the heaviest."""
    shortest = [min(duration for _, duration in modes) for modes in operations.modes]

    def load(capacity: int, demands: dict[int, int]) -> Fraction:
        work = sum(shortest[operation] * demand for operation, demand in demands.items())
        return Fraction(work, max(1, capacity))

    candidates = list(_pools(operations))
    if all(modes[0].machine is None for modes in operations.modes):
        candidates += _cliques(operations, conflicts, shortest)
        for number, resource in enumerate(operations.resources):
            candidates += [
                Implied(("resource", number, k), k, dict(zip(users, shares, strict=True)))
                for k, users, shares in k_machine_relaxations(resource, only_new=True)
            ]
    loads = [load(capacity, demands) for _, capacity, demands in candidates]
    real = [load(c, dict(zip(users, e, strict=True))) for c, users, e in operations.resources]
    least = _LEAST_SHARE * max([*loads, *real], default=0)
    ranked = sorted(range(len(loads)), key=lambda place: -loads[place])
    return [candidates[place] for place in ranked[:_MOST_KEPT] if 0 < loads[place] >= least]


def _pools(operations: Operations) -> Iterator[Implied]:
    """Machines that operations choose among hold all those that have no other."""
    choices = [frozenset(k for k, _ in modes if k is not None) for modes in operations.modes]
    pools = [pool for pool in dict.fromkeys(choices) if len(pool) > 1]
    for pool in dict.fromkeys([frozenset().union(*pools), *pools[:_MOST_SEEDS]] if pools else []):
        inside = (operation for operation, own in enumerate(choices) if own <= pool)
        yield Implied(("machines", tuple(sorted(pool))), len(pool), dict.fromkeys(inside, 1))


def _cliques(
    operations: Operations, conflicts: Sequence[tuple[int, int]], duration: Sequence[int]
) -> Iterator[Implied]:
    """Grow sets greedily in which no two operations overlap, by a conflict or by a path."""
    if not conflicts:
        return
    count = len(duration)
    ancestors, descendants = [0] * count, [0] * count
    arcs = list(zip(operations.before, operations.after, strict=True))
    for (a, b), (c, d) in zip(arcs, reversed(arcs), strict=True):
        ancestors[b] |= ancestors[a] | 1 << a
        descendants[c] |= descendants[d] | 1 << d
    apart = [above | below for above, below in zip(ancestors, descendants, strict=True)]
    for a, b in conflicts:
        apart[a], apart[b] = apart[a] | 1 << b, apart[b] | 1 << a
    busy = (operation for operation in range(count) if duration[operation])
    ranked = sorted(busy, key=lambda operation: -duration[operation] * apart[operation].bit_count())
    cliques: dict[tuple[int, ...], None] = {}
    for seed in ranked[:_MOST_SEEDS]:
        members, allowed = [seed], apart[seed]
        for operation in ranked:
            if allowed >> operation & 1:
                members.append(operation)
                allowed &= apart[operation]
        cliques[tuple(sorted(members))] = None
    for clique in cliques:
        if len(clique) > 2:
            names = tuple(operations.names[operation] for operation in clique)
            yield Implied(("clique", names), 1, dict.fromkeys(clique, 1))
