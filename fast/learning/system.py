"""What the search solves: integer variables under arcs, inequalities and resources.

Variable k has the views 2k, its value, and 2k + 1, minus its value. A bound (view, level) says that
the view is at least the level. Each variable and constraint has the `name` by which a certificate
declares it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

Name: TypeAlias = tuple[object, ...]
Bound: TypeAlias = tuple[int, int]

ZERO = 0  # the view of the constant 0
TRUE: Bound = ZERO, 0


class Arc(NamedTuple):
    """If `guard` holds, then target >= source + lag."""

    name: Name
    source: int
    target: int
    lag: int
    guard: Bound = TRUE


class Nogood(NamedTuple):
    """At least two bounds that cannot all hold."""

    name: Name
    bounds: Sequence[Bound]


class Inequality(NamedTuple):
    """The sum of the views, each times its positive weight, is at most 0."""

    name: Name
    terms: Sequence[tuple[int, int]]


class Task(NamedTuple):
    """If `guard` holds, the task has its demand from `start`, a view, for its duration."""

    name: str
    start: int
    duration: int
    demand: int
    guard: Bound = TRUE


class Resource(NamedTuple):
    """A resource `is_implied` if arcs or other resources already keep its tasks apart."""

    name: Name
    capacity: int
    tasks: Sequence[Task]
    is_implied: bool


class System:
    """A system in the making. The search branches on its `flags`, and on the starts of tasks."""

    def __init__(self) -> None:
        self.names: list[Name] = [()]
        self.low = [0, 0]
        self.flags: list[int] = []
        self.arcs: list[Arc] = []
        self.nogoods: list[Nogood] = []
        self.inequalities: list[Inequality] = []
        self.resources: list[Resource] = []
        self.objective = ZERO

    def variable(self, name: Name, least: int, most: int) -> int:
        """Add a variable, and return the view of its value."""
        self.names.append(name)
        self.low += least, -most
        return len(self.low) - 2

    def flag(self, name: Name) -> int:
        """Add a variable of 0 or 1."""
        self.flags.append(self.variable(name, 0, 1))
        return self.flags[-1]

    def magnitude(self) -> int:
        """Bound every value that the search computes."""
        times = max(map(abs, self.low)) + max((abs(arc.lag) for arc in self.arcs), default=0) + 1
        weights = [
            *(r.capacity + sum(task.demand for task in r.tasks) for r in self.resources),
            *(sum(weight for _, weight in terms) for _, terms in self.inequalities),
        ]
        return 16 * times * max(2 * len(self.low), *weights, 1)
