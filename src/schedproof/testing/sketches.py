"""An instance taken apart, to be edited and put together again."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, TypeAlias, cast

from schedproof.model.costs import PiecewiseLinear
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, assemble, job_columns
from schedproof.model.job import Operation
from schedproof.model.numbers import Number

Arc: TypeAlias = tuple[int, int]


class Slot(NamedTuple):
    """Where one number stands: `place` in the list `holder`, which belongs to `field`."""

    field: str
    holder: list[object]
    place: int

    @property
    def value(self) -> Number:
        return cast("Number", self.holder[self.place])


@dataclass
class Step:
    """An operation: one duration and its machine, or no machine and a duration for each."""

    machine: int | None
    durations: list[object]


@dataclass
class Sketch:
    """Each field is a list: with an entry a job in `jobs`, and as the comments say in `rest`.

    A job's `durations`, `demands` and breakpoints are lists too, and its `operations` a list of
    `Step`s, whose numbers count as `durations`. Jobs are known by position only.
    """

    problem: str
    count: int
    jobs: dict[str, list[object]]
    arcs: list[Arc]
    rest: dict[str, list[object]]  # `delay` by arc, `speeds`, `capacities`, and single settings

    def build(self) -> Instance | None:
        """Return the instance, with its jobs named "1", "2", ..., or None if it is not valid."""
        rest = self.rest
        arcs = zip(self.arcs, rest["delay"], strict=True)
        settings = {name: rest[name][0] for name in ("machines", "due", "upper_bound")}
        settings["capacities"] = rest.get("capacities") or None
        routes = [list(map(_frozen, route)) for route in self.routes]
        try:
            return assemble(
                self.problem,
                {**self.jobs, "operations": routes or None},
                [(before + 1, after + 1, delay) for (before, after), delay in arcs],
                {**settings, "speeds": rest["speeds"] or None},
            )
        except InputError:
            return None

    @property
    def routes(self) -> list[list[Step]]:
        """Each job's operations, to be edited in place. Outside a shop there are none."""
        return cast("list[list[Step]]", self.jobs.get("operations", []))

    def copy(self) -> Sketch:
        def copied(fields: dict[str, list[object]]) -> dict[str, list[object]]:
            return {name: [_thawed(item) for item in items] for name, items in fields.items()}

        return replace(self, jobs=copied(self.jobs), arcs=list(self.arcs), rest=copied(self.rest))

    def slots(self) -> list[Slot]:
        """Return the place of every finite number."""
        fields = {**self.jobs, **self.rest}
        return [slot for name, items in fields.items() for slot in _slots(name, items)]

    def mapped(self, change: Callable[[Slot], Number]) -> Sketch:
        """Return a copy in which `change` has replaced every number."""
        result = self.copy()
        for slot in result.slots():
            slot.holder[slot.place] = change(slot)
        return result

    def keeping(self, kept: Sequence[int]) -> Sketch:
        """Return a copy with only these jobs, in this order, and the arcs among them."""
        place = {job: index for index, job in enumerate(kept)}
        result = self.keeping_arcs([k for k, arc in enumerate(self.arcs) if {*arc} <= place.keys()])
        result.count = len(kept)
        result.jobs = {name: [items[job] for job in kept] for name, items in result.jobs.items()}
        result.arcs = [(place[before], place[after]) for before, after in result.arcs]
        return result

    def keeping_arcs(self, kept: Sequence[int]) -> Sketch:
        result = self.copy()
        result.arcs = [self.arcs[arc] for arc in kept]
        result.rest["delay"] = [self.rest["delay"][arc] for arc in kept]
        return result

    def without_machine(self, machine: int) -> Sketch:
        """Return a copy of a shop without one machine, and without what only it can run."""
        result = self.copy()
        for route in result.routes:
            route[:] = [step for step in route if step.machine != machine]
            for step in route:
                if step.machine is None:
                    del step.durations[machine]
                else:
                    step.machine -= step.machine > machine
            route[:] = [step for step in route if any(time is not None for time in step.durations)]
        if isinstance(count := result.rest["machines"][0], int):
            result.rest["machines"] = [count - 1]
        return result.keeping([job for job, route in enumerate(result.routes) if route])

    def without_resource(self, resource: int) -> Sketch:
        result = self.copy()
        for row in (result.rest["capacities"], *result.jobs["demands"]):
            del cast("list[object]", row)[resource]
        return result

    def add_arc(self, arc: Arc, delay: object) -> None:
        if arc not in self.arcs:
            self.arcs.append(arc)
            self.rest["delay"].append(delay)


def sketch_of(instance: Instance) -> Sketch:
    columns = instance.columns
    jobs = {name: list(map(_thawed, items)) for name, items in job_columns(instance).items()}
    notation = instance.definition.parsed
    implied = instance.speeds or notation.machines or notation.environment in ("r", "fj", "f", "ps")
    rest: dict[str, list[object]] = {
        "delay": [columns.time(delay) for delay in columns.delay],
        "speeds": list(instance.speeds or ()),
        "capacities": list(instance.capacities or ()),
        "machines": [None if implied else instance.machines],
        "due": [instance.due],
        "upper_bound": [instance.upper_bound],
    }
    arcs = list(zip(columns.before, columns.after, strict=True))
    return Sketch(instance.problem, len(instance), jobs, arcs, rest)


def magnitude(value: Number) -> Number:
    """`abs`, whose result on a union of types is lost on mypy."""
    return -value if value < 0 else value


def _thawed(value: object) -> object:
    if type(value) is int:
        return value
    if isinstance(value, Operation):
        return Step(value.machine, list(value.durations or [value.duration]))
    if isinstance(value, Step):
        return Step(value.machine, list(value.durations))
    if isinstance(value, PiecewiseLinear):
        return [list(point) for point in value.points]
    return [_thawed(item) for item in value] if isinstance(value, list | tuple) else value


def _frozen(step: object) -> object:
    if not isinstance(step, Step):
        return step
    return (
        {"durations": step.durations} if step.machine is None else (step.machine, *step.durations)
    )


def _slots(field: str, holder: list[object]) -> Iterator[Slot]:
    for place, item in enumerate(holder):
        if type(item) is int or type(item) is Fraction:
            yield Slot(field, holder, place)
        elif isinstance(item, list):
            yield from _slots(field, item)
        elif isinstance(item, Step):
            yield from _slots("durations", item.durations)
