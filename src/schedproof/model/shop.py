"""Jobs with precedences on several resources: a job shop or a project."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from schedproof.model.arcs import read_arcs
from schedproof.model.columns import Column, Columns
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, PrecedenceLike, assemble
from schedproof.model.job import job_id
from schedproof.model.numbers import INFINITY, Extended, Number, NumberLike, describe, exact
from schedproof.model.problems.definition import NONNEGATIVE, NONNEGATIVE_INTEGER, Domain
from schedproof.model.problems.registry import family_of
from schedproof.model.scaling import build_columns
from schedproof.model.validation import as_list, read_ids

SHOPS = ("job-shop", "project")


class Resource(NamedTuple):
    """Job `jobs[k]`, an index, holds `demand[k]` of the capacity while it runs."""

    capacity: int
    jobs: Column
    demand: Column


@dataclass(frozen=True)
class Shop:
    """A job shop or a single-mode project with no dates. Make one with `job_shop` or `project`.

    >>> Shop.job_shop([[(0, 3), (1, 2)], [(1, 4), (0, 1)]]).ids
    ('1.1', '1.2', '2.1', '2.2')

    Attributes:
        problem: `job-shop` or `project`.
        ids: The names of the operations or activities.

    `columns`, `resources` and `numbers` serve schedproof's own algorithms and may change.
    """

    problem: str
    ids: Sequence[str]
    columns: Columns = field(repr=False, hash=False)
    resources: tuple[Resource, ...] = field(repr=False)
    # A job shop's own number for each machine in `resources`. Without them they are 0, 1, ...
    numbers: tuple[int, ...] = field(default=(), repr=False, compare=False, kw_only=True)

    @classmethod
    def job_shop(cls, jobs: Iterable[Iterable[tuple[int, NumberLike]]]) -> Shop:
        """Take each job as its (machine, duration) pairs in order. Job 2's third is named "2.3"."""
        ids: list[str] = []
        durations, arcs = [], []
        served: dict[int, list[int]] = {}
        for number, job in enumerate(as_list(jobs, "jobs"), 1):
            for step, pair in enumerate(as_list(job, f"job {number}"), 1):
                place = f"job {number}, operation {step}"
                if not isinstance(pair, list | tuple) or len(pair) != 2:
                    raise InputError(
                        f"{place}: expected (machine, duration), found {describe(pair)}"
                    )
                machine = int(_number(pair[0], NONNEGATIVE_INTEGER, f"{place}, machine"))
                served.setdefault(machine, []).append(len(ids))
                durations.append(_number(pair[1], NONNEGATIVE, f"{place}, duration"))
                ids.append(f"{number}.{step}")
                arcs += [(ids[-2], ids[-1])] if step > 1 else []
        machines = [Resource(1, tuple(served[k]), (1,) * len(served[k])) for k in sorted(served)]
        columns, numbers = _columns(ids, durations, arcs), tuple(sorted(served))
        return cls("job-shop", tuple(ids), columns, tuple(machines), numbers=numbers)

    @classmethod
    def project(
        cls,
        durations: Mapping[str, NumberLike],
        demands: Mapping[str, Sequence[int]],
        capacities: Sequence[int],
        precedences: Iterable[PrecedenceLike] = (),
    ) -> Shop:
        """Take durations and demands, one a resource, by activity. One left out demands nothing."""
        if not isinstance(durations, Mapping) or not isinstance(demands, Mapping):
            raise InputError("durations and demands: expected mappings by the activities' names")
        ids = read_ids(list(durations), len(durations))
        limits = [
            int(_number(value, NONNEGATIVE_INTEGER, f"resource {number}, capacity"))
            for number, value in enumerate(as_list(capacities, "capacities"), 1)
        ]
        position = {name: index for index, name in enumerate(ids)}
        used: list[dict[int, int]] = [{} for _ in limits]
        for name, given in demands.items():
            place = f"activity {describe(name)}, demands"
            row = as_list(given, place)
            if job_id(name) not in position:
                raise InputError(f"{place}: the activity has no duration")
            if len(row) != len(limits):
                raise InputError(f"{place}: expected {len(limits)} of them, found {len(row)}")
            for column, value in zip(used, row, strict=True):
                if demand := int(_number(value, NONNEGATIVE_INTEGER, place)):
                    column[position[job_id(name)]] = demand
        resources = tuple(
            Resource(limit, tuple(column), tuple(column.values()))
            for limit, column in zip(limits, used, strict=True)
        )
        lengths = [
            _number(value, NONNEGATIVE, f"activity {describe(name)}, duration")
            for name, value in durations.items()
        ]
        return cls("project", ids, _columns(ids, lengths, precedences), resources)

    def __len__(self) -> int:
        return len(self.ids)


Subject: TypeAlias = Instance | Shop


def as_instance(subject: Subject) -> Instance:
    """Return an instance as it is, and a shop as the instance whose pieces have the same names."""
    if not isinstance(subject, Shop):
        return subject
    ids, columns, resources = subject.ids, subject.columns, subject.resources
    durations = list(map(columns.time, columns.duration))
    if subject.problem == "project":
        demands = [[0] * len(resources) for _ in ids]
        for number, (_, jobs, amounts) in enumerate(resources):
            for job, amount in zip(jobs, amounts, strict=True):
                demands[job][number] = amount
        arcs = [(ids[a], ids[b]) for a, b in zip(columns.before, columns.after, strict=True)]
        fields = {"id": ids, "duration": durations, "demands": demands}
        return assemble("project", fields, arcs, {"capacities": [row[0] for row in resources]})
    numbers = subject.numbers or range(len(resources))
    machine = {k: number for number, row in zip(numbers, resources, strict=True) for k in row.jobs}
    routes: dict[str, list[tuple[int, Number]]] = {}
    for index, name in enumerate(ids):
        routes.setdefault(name.rpartition(".")[0], []).append((machine[index], durations[index]))
    return assemble("job-shop", {"id": list(routes), "operations": list(routes.values())})


def resources_of(subject: Subject) -> tuple[Resource, ...]:
    """Return a shop's resources, or an instance's machines as one resource."""
    if isinstance(subject, Shop):
        return subject.resources
    return (Resource(subject.machines, range(len(subject)), subject.columns.demand),)


def has_one_speed(subject: Subject) -> bool:
    """Tell whether the objective is a makespan on `resources_of`, with no speeds to consider.

    The family `shops` is bounded through its `relaxation` instead.
    """
    if isinstance(subject, Shop):
        return True
    notation = subject.definition.parsed
    plain = notation.objective == "cmax" and notation.environment in ("1", "p", "cusp")
    return plain and family_of(subject.definition) != "shops"


def heads_and_tails(columns: Columns) -> tuple[Column, Column]:
    """Return releases and tails pushed along the arcs. Only jobs that count pass on a tail."""
    return pushed_along_arcs(columns) if columns.before else (columns.release, columns.tail)


def pushed_along_arcs(columns: Columns) -> tuple[list[int], list[int]]:
    """`heads_and_tails` as new lists, in the plain loops that are proved for every size."""
    head, tail, duration = list(columns.release), list(columns.tail), columns.duration
    for before, after in zip(columns.before, columns.after, strict=True):
        head[after] = max(head[after], head[before] + duration[before])
    for before, after in zip(reversed(columns.before), reversed(columns.after), strict=True):
        if columns.counted[after]:
            tail[before] = max(tail[before], tail[after] + duration[after])
    return head, tail


def one_machine(shop: Shop, resource: Resource) -> Instance:
    """Keep one machine's jobs, with heads and tails for the rest of the shop."""
    head, tail = heads_and_tails(shop.columns)
    columns = {"release": head, "duration": shop.columns.duration, "tail": tail}
    fields: dict[str, list[Extended]] = {
        name: [shop.columns.time(column[job]) for job in resource.jobs]
        for name, column in columns.items()
    }
    for place, job in enumerate(resource.jobs):
        if not shop.columns.counted[job]:
            fields["tail"][place] = -INFINITY
    return assemble("rpq", {"id": [shop.ids[job] for job in resource.jobs], **fields})


def _number(value: object, domain: Domain, place: str) -> Number:
    try:
        number = exact(value)
    except InputError as error:
        raise error.at(place) from None
    if fault := domain.fault(number):
        raise InputError(f"{place}: {fault}")
    return number


def _columns(ids: Sequence[str], durations: list[Number], precedences: object) -> Columns:
    if not ids:
        raise InputError("a shop needs at least one operation")
    arcs = read_arcs(as_list(precedences, "precedences"), ids, 0)
    if any(arcs[2]):
        raise InputError("precedences: a project's arcs can have no delays")
    return build_columns(len(ids), {"duration": list(durations)}, arcs)
