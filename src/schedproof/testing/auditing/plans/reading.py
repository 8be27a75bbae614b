"""Telling start times from orders, where a reply does not say which it holds."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, describe
from schedproof.model.problems.definition import Problem
from schedproof.model.problems.registry import family_of
from schedproof.model.schedule import Schedule
from schedproof.testing.auditing.plans.orders import from_machine_orders, from_one_order
from schedproof.testing.auditing.plans.starts import from_starts
from schedproof.testing.auditing.plans.tasks import tasks_of


def takes_rows(problem: Problem) -> bool:
    """Tell whether the numbers after a value may be start times, or an order for each machine."""
    several = problem.parsed.environment != "1" and not problem.preemptive
    return several or family_of(problem) == "shops"


def are_pieces(instance: Instance, rows: list[object]) -> bool:
    """Tell rows of job, machine, start and end from other rows that have four entries."""
    if any(isinstance(row, Mapping) for row in rows):
        return True
    fours = [row for row in rows if isinstance(row, list) and len(row) == 4]
    if not rows or len(fours) < len(rows):
        return False
    if not instance.columns.routes:
        return 4 * len(rows) != len(instance)
    names = {task.name for task in tasks_of(instance).tasks}
    return str(fours[0][0]) in names and "." not in str(fours[0][1])


@dataclass(frozen=True)
class Outline:
    """What a reply gives in place of pieces. Unlabelled numbers are `ambiguous`: either list."""

    order: object = None
    starts: object = None
    machines: object = None
    ambiguous: bool = False

    def without_dummies(self, jobs: int) -> Outline:
        """Leave out the first and the last activity of a project file, if they are there."""
        order, starts = _flat(self.order), _flat(self.starts)
        if isinstance(starts, list) and len(starts) == jobs + 2:
            starts = starts[1:-1]
        if isinstance(order, list) and all(str(item).isdecimal() for item in order):
            numbers = [int(str(item)[:18]) for item in order]
            if len(numbers) == jobs + 2:
                ends = min(numbers), max(numbers)
                order = [number - ends[0] for number in numbers if number not in ends]
            elif max(numbers, default=0) > jobs:
                order = [number - 1 for number in numbers]
        return replace(self, order=order, starts=starts)

    def readings(
        self, instance: Instance, snapped: Callable[[Number], Number]
    ) -> Iterator[tuple[str, Callable[[], list[Schedule]]]]:
        """Yield the name of each way to read it, and a function that gives its schedules."""
        if self.order is not None:
            yield "an order", partial(_from_order, instance, self.order)
        if self.starts is not None:
            yield (
                "start times",
                lambda: [from_starts(instance, self.starts, self.machines, snapped)],
            )


def _flat(given: object) -> object:
    if isinstance(given, list) and all(isinstance(row, list) for row in given):
        return [item for row in given for item in row]
    return given


def _from_order(instance: Instance, order: object) -> list[Schedule]:
    if isinstance(order, Mapping) and all(str(key).isdecimal() for key in order):
        by_machine = {int(str(key)[:18]): row for key, row in order.items()}
        if by_machine.keys() <= set(range(count := min(instance.machines, 10**6))):
            order = [by_machine.get(machine, []) for machine in range(count)]
    if not isinstance(order, list):
        raise InputError(
            f"order: expected a list, or one for each machine, found {describe(order)}"
        )
    rows = [row for row in order if isinstance(row, list)]
    environment = instance.definition.parsed.environment
    if len(rows) < len(order) or not rows:
        return from_one_order(instance, order)
    if len(rows) > instance.machines:
        rows = [row for row in rows if row]
    if environment in ("1", "ps", "cusp"):
        return from_one_order(instance, [item for row in rows for item in row])
    return from_machine_orders(instance, rows)
