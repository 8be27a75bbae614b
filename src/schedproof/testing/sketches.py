"""An instance taken apart, to be edited and put together again."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, TypeAlias, cast

from schedproof.model.costs import PiecewiseLinear
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, assemble, job_columns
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
class Sketch:
    """Each field is a list: with an entry a job in `jobs`, and as the comments say in `rest`.

    A job's `durations` and breakpoints are lists too. Jobs are known by position only.
    """

    problem: str
    count: int
    jobs: dict[str, list[object]]
    arcs: list[Arc]
    rest: dict[str, list[object]]  # `delay` by arc, `speeds` by machine, and single settings

    def build(self) -> Instance | None:
        """Return the instance, with its jobs named "1", "2", ..., or None if it is not valid."""
        rest = self.rest
        arcs = zip(self.arcs, rest["delay"], strict=True)
        settings = {name: rest[name][0] for name in ("machines", "due", "upper_bound")}
        try:
            return assemble(
                self.problem,
                self.jobs,
                [(before + 1, after + 1, delay) for (before, after), delay in arcs],
                {**settings, "speeds": rest["speeds"] or None},
            )
        except InputError:
            return None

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

    def add_arc(self, arc: Arc, delay: object) -> None:
        if arc not in self.arcs:
            self.arcs.append(arc)
            self.rest["delay"].append(delay)


def sketch_of(instance: Instance) -> Sketch:
    columns = instance.columns
    jobs = {name: list(map(_thawed, items)) for name, items in job_columns(instance).items()}
    implied = instance.speeds or "durations" in jobs or instance.definition.parsed.machines
    rest: dict[str, list[object]] = {
        "delay": [columns.time(delay) for delay in columns.delay],
        "speeds": list(instance.speeds or ()),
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
    if isinstance(value, PiecewiseLinear):
        return [list(point) for point in value.points]
    return [_thawed(item) for item in value] if isinstance(value, list | tuple) else value


def _slots(field: str, holder: list[object]) -> Iterator[Slot]:
    for place, item in enumerate(holder):
        if type(item) is int or type(item) is Fraction:
            yield Slot(field, holder, place)
        elif isinstance(item, list):
            yield from _slots(field, item)
