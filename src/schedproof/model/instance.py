"""A validated, immutable instance of one problem."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import NoReturn, TypeAlias, cast

from schedproof.model.arcs import read_arcs
from schedproof.model.columns import Columns
from schedproof.model.costs import require_nondecreasing
from schedproof.model.errors import InputError
from schedproof.model.job import JOB_FIELDS, Job, Precedence, stated_fields
from schedproof.model.limits import MAX_JOBS, require_at_most
from schedproof.model.numbers import Number, NumberLike, describe, long_repr
from schedproof.model.problems.definition import Problem
from schedproof.model.problems.registry import resolve
from schedproof.model.scaling import build_columns, unscaled
from schedproof.model.settings import read_capacities, read_settings
from schedproof.model.validation import (
    JobTable,
    as_list,
    read_ids,
)

PrecedenceLike: TypeAlias = Precedence | Sequence[str | int | NumberLike]

SETTINGS = ("machines", "speeds", "due", "upper_bound", "capacities")


class Instance:
    """Jobs, precedences and machines for one problem. Construction validates everything.

    Under Cmax and Lmax, job due dates are stored as tails (tail - due), so the objective is the
    maximum lateness.

    >>> instance = Instance("1|r_j|L_max", [Job("a", duration=3, due=5)])
    >>> instance.problem, instance.jobs
    ('rpq', (Job('a', duration=3, tail=-5),))

    Attributes:
        problem: The short name of the catalog entry.
        machines: The number of machines, or the capacity of a cumulative resource.
        speeds: The speeds of uniform machines, or None.
        due: The common due date, or None.
        upper_bound: The makespan to tighten against, or None.
        capacities: The capacity of each resource of a project, or None.
        ids: The job names, in order.

    `definition`, `columns` and `lateness` serve schedproof's own algorithms and may change.
    """

    problem: str
    machines: int
    speeds: tuple[Number, ...] | None
    due: Number | None
    upper_bound: Number | None
    capacities: tuple[int, ...] | None
    ids: Sequence[str]
    definition: Problem
    columns: Columns
    lateness: bool

    def __init__(
        self,
        problem: str,
        jobs: Iterable[Job],
        precedences: Iterable[PrecedenceLike] = (),
        *,
        machines: int | None = None,
        speeds: Iterable[NumberLike] | None = None,
        due: NumberLike | None = None,
        upper_bound: NumberLike | None = None,
        capacities: Iterable[NumberLike] | None = None,
    ) -> None:
        ids, rows = [], []
        for index, job in enumerate(as_list(jobs, "jobs")):
            if not isinstance(job, Job):
                raise InputError(f"job {index + 1}: expected a Job, found {describe(job)}", index)
            ids.append(job.id)
            rows.append(stated_fields(job))
        stated = set().union(*rows)
        fields = {name: [row.get(name) for row in rows] for name in JOB_FIELDS if name in stated}
        settings = dict(
            zip(SETTINGS, (machines, speeds, due, upper_bound, capacities), strict=True)
        )
        _fill(self, problem, {"id": ids, **fields}, precedences, settings)

    @classmethod
    def from_columns(
        cls,
        problem: str,
        *,
        precedences: Iterable[PrecedenceLike] = (),
        machines: int | None = None,
        speeds: Iterable[NumberLike] | None = None,
        due: NumberLike | Iterable[NumberLike] | None = None,
        upper_bound: NumberLike | None = None,
        capacities: Iterable[NumberLike] | None = None,
        **fields: Iterable[object],
    ) -> Instance:
        """Build an instance from one list or NumPy array a job field, without `Job` objects.

        `id` defaults to "1", "2", ... A list for `due` gives the jobs' due dates, and a single
        number the common due date.
        """
        columns: dict[str, object] = dict(fields)
        if _is_column(due):
            columns["due"], due = due, None
        settings = dict(
            zip(SETTINGS, (machines, speeds, due, upper_bound, capacities), strict=True)
        )
        return assemble(problem, columns, precedences, settings)

    @cached_property
    def jobs(self) -> tuple[Job, ...]:
        fields = job_columns(self)
        make = cast("Callable[..., Job]", Job)
        return tuple(
            make(name, **dict(zip(fields, row, strict=True)))
            for name, *row in zip(self.ids, *fields.values(), strict=True)
        )

    @cached_property
    def precedences(self) -> tuple[Precedence, ...]:
        """The arcs in a topological order, each with its delay."""
        columns = self.columns
        return tuple(
            Precedence(self.ids[before], self.ids[after], columns.time(delay))
            for before, after, delay in zip(
                columns.before, columns.after, columns.delay, strict=True
            )
        )

    def __len__(self) -> int:
        return len(self.ids)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("an Instance is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("an Instance is immutable")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        fields = map(tuple, job_columns(self).values())
        settings = settings_of(self).values()
        return self.problem, tuple(self.ids), *fields, frozenset(self.precedences), *settings

    def __reduce__(self) -> tuple[object, ...]:
        fields = {name: list(column) for name, column in job_columns(self).items()}
        arguments = self.problem, {"id": self.ids, **fields}, self.precedences, settings_of(self)
        return assemble, arguments, {"lateness": self.lateness}

    def __repr__(self) -> str:
        if len(self) > 50:
            return f"<Instance of {self.problem} with {len(self)} jobs>"
        arcs = f", {list(self.precedences)!r}" if self.precedences else ""
        settings = "".join(
            f", {name}={long_repr(value)}"
            for name, value in settings_of(self).items()
            if value is not None and (name, value) != ("machines", 1)
        )
        return f"Instance({self.problem!r}, {list(self.jobs)!r}{arcs}{settings})"


def job_columns(instance: Instance) -> dict[str, Sequence[object]]:
    """Return every job field that the problem honours, in the instance's own units."""
    return unscaled(instance.columns, instance.definition.fields)


def settings_of(instance: Instance) -> dict[str, object]:
    """Return the fields that belong to the whole instance."""
    return {name: getattr(instance, name) for name in SETTINGS}


def assemble(
    problem: object,
    fields: Mapping[str, object],
    precedences: object = (),
    settings: Mapping[str, object] | None = None,
) -> Instance:
    """Build an instance from untyped parts: job columns, arcs, and what `settings_of` gives."""
    instance = Instance.__new__(Instance)
    _fill(instance, problem, fields, precedences, settings or {})
    return instance


def altered(instance: Instance, problem: str | None = None, **changes: object) -> Instance:
    """Copy an instance with some job columns, settings or `precedences` replaced.

    None puts a field back to its default: `altered(instance, "rpq", deadline=None)`. As in
    `from_columns`, a list for `due` is the jobs' and a number is the common one.
    """
    dates = {"due": changes["due"]} if "due" in changes else {}
    if _is_column(changes.get("due")):
        changes["due"] = instance.due
    elif dates:
        dates["due"] = None
    settings = {name: changes.pop(name, value) for name, value in settings_of(instance).items()}
    arcs = changes.pop("precedences", instance.precedences) or ()
    fields = {"id": instance.ids, **job_columns(instance), **changes, **dates}
    return assemble(problem or instance.problem, fields, arcs, settings)


def _is_column(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _fill(
    instance: Instance,
    name: object,
    fields: Mapping[str, object],
    precedences: object,
    settings: Mapping[str, object],
) -> None:
    problem, asked = resolve(name)
    given = {field: as_list(value, field) for field, value in fields.items() if value is not None}
    lengths = {field: len(column) for field, column in given.items()}
    if len(set(lengths.values())) > 1:
        listed = ", ".join(f"{field} has {length}" for field, length in lengths.items())
        raise InputError(f"the columns differ in length: {listed}")
    count = max(lengths.values(), default=0)
    require_at_most(count, MAX_JOBS, "jobs")
    ids = read_ids(given.pop("id", None), count)
    capacities = read_capacities(problem, asked, settings.get("capacities"))
    table = JobTable(problem, asked, ids, given, len(capacities or ()))
    arcs = read_arcs(as_list(precedences, "precedences"), ids, int("lij=1" in asked.features))
    table.check_delays(*arcs)
    columns = build_columns(count, table.values, arcs)
    if problem.parsed.objective == "fmax":
        for index, cost in enumerate(columns.cost):
            try:
                require_nondecreasing(cost, columns.time(columns.horizon), columns.scale)
            except InputError as error:
                table.refuse(index, "cost", error)
    vars(instance).update(
        read_settings(table, asked, columns, settings),
        capacities=capacities,
        problem=problem.name,
        definition=problem,
        ids=ids,
        columns=columns,
        lateness=table.lateness,
    )
    if problem.validate is not None:
        problem.validate(instance)
