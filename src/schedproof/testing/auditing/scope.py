"""Which instances a program may be asked, and how they are written for it."""

from __future__ import annotations

import json
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil
from typing import Literal, TypeAlias, get_args

from schedproof.formats.json.instances import instance_to_json
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Infinity, Number, describe, number_to_json, text
from schedproof.model.problems.definition import Problem
from schedproof.model.problems.notation import Notation
from schedproof.model.problems.registry import resolve
from schedproof.testing.drafts import Shape
from schedproof.testing.sketches import Sketch, magnitude, sketch_of

Layout: TypeAlias = Literal["json", "rpq", "rpq3"]

DEFAULT_MAX_JOBS = 300
DEFAULT_MAX_VALUE = 1000

# These follow from sums of the other numbers, or are counts, so `max_value` does not bound them.
_UNBOUNDED = ("deadline", "due", "upper_bound", "cost", "machines", "demand")
# A 0 in these is as unusual as a duration of 0, and the same switch admits it.
_RATES = ("weight", "early", "late", "demand")


@dataclass(frozen=True)
class Scope:
    """A problem as the user named it, and the limits on its instances.

    A short name stands for all that its entry accepts. A notation stands for what it says and no
    more, so a solver of `P2|pmtn|Cmax` is never given a release date or a third machine.
    """

    name: str
    max_jobs: int = DEFAULT_MAX_JOBS
    max_value: int = DEFAULT_MAX_VALUE
    zero_durations: bool = False
    fractions: bool = False
    negative_tails: bool = False
    layout: Layout = "json"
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
        if self.layout not in get_args(Layout):
            known = ", ".join(get_args(Layout))
            raise InputError(f"io: expected one of {known}, found {describe(self.layout)}")
        problem, asked = self.problem, self.asked
        if asked and problem.parsed.objective == "fmax" != asked.objective:
            raise InputError(
                f"{self.name} is solved as {problem.name}, whose jobs have costs; name that instead"
            )
        if self.layout != "json" and (
            problem.fields.keys() - {"upper_bound"} != {"release", "duration", "tail"}
        ):
            raise InputError(
                f"the RPQ layout holds only releases, durations and tails, which is too little for "
                f"{problem.name}; use json"
            )

    @cached_property
    def problem(self) -> Problem:
        return resolve(self.name)[0]

    @cached_property
    def asked(self) -> Notation | None:
        """The notation, if one was given that is narrower than its entry."""
        problem, asked = resolve(self.name)
        return asked if {"|", "/"} & set(self.name) and asked != problem.parsed else None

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
        return "json" if self.layout == "json" else "rpq"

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
        sketch = sketch_of(instance)
        if self.asked is not None:
            _narrow(sketch, self.asked)
        for name in () if self.zero_durations else sketch.jobs.keys() & _RATES:
            sketch.jobs[name] = [value or 1 for value in sketch.jobs[name]]
        return sketch.build() if self._admits(sketch) else None

    def widened(self, instance: Instance) -> Scope:
        """Return these limits, relaxed as far as an instance goes beyond them."""
        slots = sketch_of(instance).slots()
        bounded = [ceil(magnitude(slot.value)) for slot in slots if slot.field not in _UNBOUNDED]
        lengths = [slot.value for slot in slots if slot.field in ("duration", "durations", *_RATES)]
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
        lines = [f"{len(instance)} 3" if self.layout == "rpq3" else str(len(instance))]
        for job in instance.jobs:
            lines.append(" ".join(map(as_decimal, (job.release, job.duration, job.tail))))
        return "\n".join(lines) + "\n"

    def to_json(self, instance: Instance) -> dict[str, object]:
        """Return the JSON form, with the fields at their defaults too."""
        record = instance_to_json(instance, explicit=True)
        if self.asked is not None:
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
        if columns.cost or columns.durations or instance.speeds or instance.due is not None:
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
        for slot in sketch.slots():
            field, value = slot.field, slot.value
            signed = -value if field == "tail" and self.lateness else value
            if (
                (magnitude(value) > self.max_value and field not in _UNBOUNDED)
                or (signed < 0 and not self.negative_tails)
                or (value == 0 and field.startswith("duration") and not self.zero_durations)
                or (value.denominator > 1 and not self.fractions)
                or (self.layout != "json" and 10**6 % value.denominator)
            ):
                return False
        return True


def _narrow(sketch: Sketch, asked: Notation) -> None:
    features, jobs, rest = asked.features, sketch.jobs, sketch.rest
    absent = {"release": "rj" not in features, "deadline": "dj" not in features}
    absent["tail"] = "qj" not in features and asked.objective != "lmax"
    for name in [name for name in jobs if absent.get(name)]:
        del jobs[name]
    if "pj=1" in features:
        jobs["duration"] = [1] * sketch.count
    if not {"prec", "lij", "lij=1"} & features:
        sketch.arcs, rest["delay"] = [], []
    elif "lij" not in features:
        rest["delay"] = [int("lij=1" in features)] * len(sketch.arcs)
    if asked.objective == "lmax":
        tails = [slot for slot in sketch.slots() if slot.field == "tail"]
        shift = max([0, *(slot.value for slot in tails)])
        for slot in tails:
            slot.holder[slot.place] = slot.value - shift
    if asked.machines is not None:
        if rest["machines"] != [None]:
            rest["machines"] = [asked.machines]
        for row in (rest["speeds"], *jobs.get("durations", ())):
            if isinstance(row, list):
                row[:] = (row * asked.machines)[: asked.machines]


def as_decimal(value: Number | Infinity) -> str:
    """Write a number as `scanf` reads it, wherever a few decimals are exact."""
    if isinstance(value, Infinity) or value.denominator == 1 or 10**6 % value.denominator:
        return text(value)
    whole, part = divmod(int(magnitude(value) * 10**6), 10**6)
    return f"{'-' * (value < 0)}{text(whole)}.{part:06}".rstrip("0")
