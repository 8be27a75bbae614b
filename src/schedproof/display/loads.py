"""How much of each resource a schedule takes over time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import accumulate
from typing import NamedTuple

from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece


class Load(NamedTuple):
    """A project's resource, or without a `name` the machines. An unlisted job demands 1."""

    name: str
    capacity: int | None
    demands: Mapping[str, int]

    def profile(self, pieces: Iterable[Piece]) -> tuple[list[Number], list[int]]:
        """Return the times at which the load may change, and the load from each of them on."""
        changes = Counter[Number]()
        for job, _, start, end in pieces:
            if start < end:
                changes[start] += self.demands.get(job, 1)
                changes[end] -= self.demands.get(job, 1)
        times = sorted(changes)
        return times, list(accumulate(changes[moment] for moment in times))

    def ceiling(self, pieces: Iterable[Piece]) -> int:
        """Return the highest load, or the capacity if that is near enough to show."""
        peak, capacity = max(self.profile(pieces)[1], default=1), self.capacity or 0
        return max(1, peak, capacity if capacity <= 3 * peak else 1)


def loads_of(instance: Instance | None) -> list[Load]:
    if instance is None:
        return [Load("", None, {})]
    ids, columns = instance.ids, instance.columns
    if instance.capacities is None:
        is_unlimited = instance.definition.parsed.environment == "pinf"
        demands = dict(zip(ids, columns.demand, strict=True))
        return [Load("", None if is_unlimited else instance.machines, demands)]
    return [
        Load(f"resource {k}", size, {ids[job]: row[k] for job, row in enumerate(columns.demands)})
        for k, size in enumerate(instance.capacities)
    ]
