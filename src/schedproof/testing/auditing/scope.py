"""Which instances a program may be asked, and how they are written for it."""

from __future__ import annotations

import json
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil

from schedproof.formats.json.instances import instance_to_json
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Infinity, describe, number_to_json
from schedproof.model.problems.definition import Problem
from schedproof.model.problems.notation import Notation
from schedproof.model.problems.registry import family_of, resolve
from schedproof.testing.auditing.posing.layouts import LAYOUTS, Layout, Routes
from schedproof.testing.auditing.posing.narrowing import in_order_of_arcs, narrow, shape_routes
from schedproof.testing.drafts import Shape
from schedproof.testing.sketches import Sketch, magnitude, sketch_of

DEFAULT_MAX_JOBS = 300
DEFAULT_MAX_VALUE = 1000

# These follow from sums of the other numbers, or are counts, so `max_value` does not bound them.
_UNBOUNDED = (
    "deadline",
    "due",
    "upper_bound",
    "cost",
    "machines",
    "demand",
    "demands",
    "capacities",
)
_LENGTHS = ("duration", "durations", "capacities")
# A 0 in these is as unusual as a duration of 0, and the same switch admits it.
_RATES = ("weight", "early", "late", "demand")


@dataclass(frozen=True)
class Scope:
    """A problem as the user named it, and the limits on its instances.

    A short name stands for all that its entry accepts. A notation stands for what it says and no
    more, so a solver of `P2|pmtn|Cmax` is never given a release date or a third machine.
    A layout cuts a short name down to what it can hold.
    """

    name: str
    max_jobs: int = DEFAULT_MAX_JOBS
    max_value: int = DEFAULT_MAX_VALUE
    zero_durations: bool = False
    fractions: bool = False
    negative_tails: bool = False
    layout: str = "json"
    min_jobs: int = 1
    feasible_only: bool = False

    def __post_init__(self) -> None:
        for name in ("min_jobs", "max_jobs", "max_value"):
            if type(value := getattr(self, name)) is not int or value < 1:
                raise InputError(f"{name}: expected a positive integer, found {describe(value)}")
        if self.min_jobs > self.max_jobs:
            raise InputError(
                f"min_jobs: {self.min_jobs} is above max_jobs, which is {self.max_jobs}"
            )
        if self.layout not in ("json", *LAYOUTS):
            known = ", ".join(["json", *LAYOUTS])
            raise InputError(f"io: expected one of {known}, found {describe(self.layout)}")
        problem, asked = self.problem, self.asked
        if asked and problem.parsed.objective == "fmax" != asked.objective:
            raise InputError(
                f"{self.name} is solved as {problem.name}, whose jobs have costs; name that instead"
            )
        if self._text is not None and not self._served(self._text):
            able = ["json", *(name for name, other in LAYOUTS.items() if self._served(other))]
            name = "RPQ" if self.layout.startswith("rpq") else self.layout
            raise InputError(
                f"the {name} layout cannot hold {self.name}, only "
                f"{', '.join(self._text.problems)}; use {' or '.join(able)}"
            )

    @cached_property
    def problem(self) -> Problem:
        return resolve(self.name)[0]

    @cached_property
    def asked(self) -> Notation | None:
        """The notation, if it is narrower than its entry: the one given, or else the layout's."""
        if self._stated is not None or self._text is None:
            return self._stated
        held = self._served(self._text)
        return None if held == self.problem.parsed else held

    @cached_property
    def _stated(self) -> Notation | None:
        problem, asked = resolve(self.name)
        return asked if {"|", "/"} & set(self.name) and asked != problem.parsed else None

    @property
    def _text(self) -> Layout | None:
        return LAYOUTS.get(self.layout)

    def _served(self, layout: Layout) -> Notation | None:
        """Return the layout's notation for this problem, if it can hold all that is asked."""
        stated = self._stated
        for written in layout.problems:
            problem, held = resolve(written)
            if problem is not self.problem:
                continue
            if stated is None or family_of(problem) != "shops":
                return held
            extra = stated.features - held.features - {"pj=1", "wj=1", "rcrc"}
            weighted = "wj=1" in held.features - stated.features
            return None if extra or weighted or stated.objective != held.objective else held
        return None

    @property
    def routes(self) -> Routes:
        """The routes that jobs may take through a shop."""
        if self.notation.environment == "f":
            return "in turn"
        return "any" if self._text is None else self._text.routes

    @property
    def dummies(self) -> bool:
        """Whether the program sees a source and a sink around the activities of a project."""
        return self._text is not None and self._text.dummies

    @property
    def notation(self) -> Notation:
        return self.asked or self.problem.parsed

    @property
    def lateness(self) -> bool:
        """Whether jobs are written with due dates, which are their tails negated."""
        return self.asked is not None and self.asked.objective == "lmax"

    @property
    def suffix(self) -> str:
        """The usual ending of a file in the layout."""
        return "json" if self._text is None else self._text.suffix

    def shape(self, least: int, most: int, value: int, time: int | None = None) -> Shape:
        """Return a shape for the generators, cut down to the limits."""
        least, most = (max(self.min_jobs, min(jobs, self.max_jobs)) for jobs in (least, most))
        values = min(value, self.max_value), time and min(time, self.max_value)
        return Shape(least, most, *values, self.zero_durations, self.fractions, self.negative_tails)

    def fitted(self, instance: Instance) -> Instance | None:
        """Strip or lift what the scope lacks. Return None if the rest is outside the limits."""
        if not self.min_jobs <= len(instance) <= self.max_jobs:
            return None
        if self.asked is None and self._plainly_fits(instance):
            return instance
        sketch = self._narrowed(instance)
        for name in () if self.zero_durations else sketch.jobs.keys() & _RATES:
            sketch.jobs[name] = [value or 1 for value in sketch.jobs[name]]
        return sketch.build() if self._admits(sketch) else None

    def holds(self, instance: Instance) -> bool:
        """Tell whether the layout can say all that there is to say of an instance."""
        if self._text is None or family_of(self.problem) != "shops":
            return True
        roomy = instance.capacities != () and len(instance) > 0
        return roomy and self._narrowed(instance).build() == sketch_of(instance).build()

    def _narrowed(self, instance: Instance) -> Sketch:
        sketch, notation = sketch_of(instance), self.notation
        if self.asked is not None:
            narrow(sketch, self.asked)
        shape_routes(sketch, self.routes, notation.machines)
        return sketch if self._text is None else in_order_of_arcs(sketch)

    def widened(self, instance: Instance) -> Scope:
        """Return these limits, relaxed as far as an instance goes beyond them."""
        slots = sketch_of(instance).slots()
        bounded = [ceil(magnitude(slot.value)) for slot in slots if slot.field not in _UNBOUNDED]
        lengths = [slot.value for slot in slots if slot.field in (*_LENGTHS, *_RATES)]
        negative = any(slot.value < 0 for slot in slots) or not all(instance.columns.counted)
        return replace(
            self,
            max_jobs=max(self.max_jobs, len(instance)),
            max_value=max([self.max_value, *bounded]),
            zero_durations=self.zero_durations or not all(lengths),
            fractions=self.fractions or any(slot.value.denominator > 1 for slot in slots),
            negative_tails=self.negative_tails or negative,
        )

    def written(self, instance: Instance) -> str:
        """Return the text that a program reads, with its last line end."""
        if self.layout == "json":
            return json.dumps(self.to_json(instance)) + "\n"
        return LAYOUTS[self.layout].written(instance)

    def to_json(self, instance: Instance) -> dict[str, object]:
        """Return the JSON form, with the fields at their defaults too."""
        record = instance_to_json(instance, explicit=True)
        if self._stated is not None:
            record["problem"] = self.name
        rows = record["jobs"]
        if self.lateness and isinstance(rows, list):
            for row, job in zip(rows, instance.jobs, strict=True):
                finite = not isinstance(job.tail, Infinity)
                row["due"] = number_to_json(-job.tail) if finite else 0
                if finite:
                    del row["tail"]
        return record

    def _plainly_fits(self, instance: Instance) -> bool:
        """Decide the usual case from the columns, at a small part of the cost of a sketch."""
        columns = instance.columns
        compound = columns.cost or columns.durations or columns.routes or instance.speeds
        if compound or columns.due or instance.due is not None or instance.capacities is not None:
            return False
        numbers = [*columns.duration, *columns.release, *columns.tail, *columns.delay]
        numbers += [*columns.weight, *columns.early, *columns.late]
        return (
            columns.scale == columns.slope_scale == 1
            and 0 <= min(numbers) <= max(numbers) <= self.max_value
            and all(all(getattr(columns, name)) for name in ("duration", *_RATES))
            and all(columns.counted)
            and min(columns.deadline) >= 0
            and instance.upper_bound is None
            and all(name == str(number) for number, name in enumerate(instance.ids, 1))
        )

    def _admits(self, sketch: Sketch) -> bool:
        if any(isinstance(tail, Infinity) for tail in sketch.jobs.get("tail", ())) and (
            not self.negative_tails or self.layout != "json" or self.lateness
        ):
            return False
        if "demands" in sketch.jobs and not sketch.rest["capacities"]:
            return self.zero_durations and self.layout == "json" and self._admits_numbers(sketch)
        return self._admits_numbers(sketch)

    def _admits_numbers(self, sketch: Sketch) -> bool:
        for slot in sketch.slots():
            field, value = slot.field, slot.value
            signed = -value if field == "tail" and self.lateness else value
            if (
                (magnitude(value) > self.max_value and field not in _UNBOUNDED)
                or (signed < 0 and not self.negative_tails)
                or (value == 0 and field in _LENGTHS and not self.zero_durations)
                or (value.denominator > 1 and not self.fractions)
                or (self.layout != "json" and 10**6 % value.denominator)
            ):
                return False
        return True
