"""Every instance of a few jobs over a few values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, product
from math import comb, prod
from typing import NamedTuple

from schedproof.display.wording import counted
from schedproof.model.instance import Instance
from schedproof.model.job import JOB_FIELDS
from schedproof.model.problems.definition import Problem
from schedproof.testing.sketches import Sketch


class Grid(NamedTuple):
    """`jobs` jobs whose fields each take their `width` lowest values, in one order of the jobs.

    Arcs point forwards in that order, and there are two machines where there can be several.
    A project has one resource, of capacity 2.
    """

    problem: Problem
    jobs: int
    width: int
    zero_durations: bool

    def __str__(self) -> str:
        return f"{counted(self.jobs, 'job')} over {self.width} values a field"

    @property
    def size(self) -> int:
        kinds = prod(map(len, self._job_values().values()))
        arcs = (1 + len(self._values("delay"))) ** comb(self.jobs, 2)
        return int(comb(kinds + self.jobs - 1, self.jobs) * arcs * len(self._dues()))

    def instances(self) -> Iterator[Instance]:
        values, fields = self._job_values(), self.problem.fields
        pairs = list(combinations(range(self.jobs), 2))
        several = "machines" in fields and not {"speeds", "durations"} & fields.keys()
        machines = 2 if several and self.problem.parsed.machines is None else None
        for rows in combinations_with_replacement(product(*values.values()), self.jobs):
            jobs = {name: [row[place] for row in rows] for place, name in enumerate(values)}
            for delays in product([None, *self._values("delay")], repeat=len(pairs)):
                arcs = {pair: d for pair, d in zip(pairs, delays, strict=True) if d is not None}
                for due in self._dues():
                    rest: dict[str, list[object]] = {
                        "delay": list(arcs.values()),
                        "speeds": [1, 2] if "speeds" in fields else [],
                        "capacities": [2] if "capacities" in fields else [],
                        "machines": [machines],
                        "due": [due],
                        "upper_bound": [None],
                    }
                    sketch = Sketch(self.problem.name, self.jobs, jobs, list(arcs), rest)
                    if (instance := sketch.build()) is not None:
                        yield instance

    def _values(self, field: str, first: int = 0) -> list[int]:
        domain = self.problem.fields.get(field)
        allowed = [value for value in range(first, 5) if domain and not domain.fault(value)]
        return allowed[: self.width]

    def _dues(self) -> Sequence[int | None]:
        return self._values("common_due") or [None]

    def _routes(self, shortest: int) -> Sequence[object]:
        """Jobs of two operations, and on the wider grid those of one too."""
        environment, times = (
            self.problem.parsed.environment,
            self._values("operations", shortest)[:2],
        )
        if environment == "fj":
            rows = [(time, None) for time in times] + [(times[-1], time) for time in times]
            steps: list[object] = [{"durations": row} for row in rows]
            return [[step] for step in steps] + [
                [steps[-1], step] for step in steps * (self.width > 2)
            ]
        orders: dict[str, list[tuple[int, ...]]] = {
            "f": [(0, 1)],
            "o": [(0, 1), (0,)],
            "j": [(0, 1), (1, 0), (0,), (0, 0)],
        }
        return [
            list(zip(order, lengths, strict=True))
            for order in orders.get(environment, ())
            if self.width > 2 or len(set(order)) == 2
            for lengths in product(times, repeat=len(order))
        ]

    def _job_values(self) -> dict[str, Sequence[object]]:
        shortest = int(not self.zero_durations)
        special: dict[str, Sequence[object]] = {
            "duration": self._values("duration", shortest),
            "durations": list(product([*self._values("durations", shortest)[:-1], None], repeat=2))[
                :-1
            ],
            "deadline": [None, 2, 3][: self.width],
            **{name: self._values(name, shortest) for name in ("weight", "early", "late")},
            "demand": self._values("demand", 1)[:2],
            "demands": [[demand] for demand in (1, 2, 0)[: self.width]],
            "due": [1, 3, 0][: self.width],
            "operations": self._routes(shortest) if "operations" in self.problem.fields else (),
            "cost": [[(0, 0), (1, 1)], [(0, 1), (1, 1), (2, 3)], [(0, 2)]][: self.width],
        }
        names = [name for name in JOB_FIELDS if name in self.problem.fields]
        return {name: special.get(name) or self._values(name) for name in names}


def grids(problem: Problem, max_jobs: int, zero_durations: bool) -> list[Grid]:
    """Return the grids of up to four jobs, smallest first."""
    sizes = product(range(1, min(4, max_jobs) + 1), (2, 3))
    found = [Grid(problem, jobs, width, zero_durations) for jobs, width in sizes]
    return sorted((grid for grid in found if grid[1:3] != (1, 2)), key=lambda grid: grid.size)
