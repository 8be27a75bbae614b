"""Symbolic instances: every instance of a problem with some number of jobs, in whole numbers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations, product
from typing import TypeAlias, cast

from schedproof.formats.instance_json import instance_to_json
from schedproof.model.arcs import read_arcs
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, assemble
from schedproof.model.problem import Domain, Problem
from schedproof.model.registry import find_problem
from schedproof.proofs.costs import Cost, Curve
from schedproof.proofs.formulas import all_of, both, either
from schedproof.proofs.paths import ExcludedError, Path
from schedproof.proofs.program import Program
from schedproof.proofs.terms import is_whole

Graph: TypeAlias = tuple[tuple[int, int], ...]

_NUMBER_FIELDS = ("duration", "release", "tail", "deadline", "weight", "early", "late", "demand")
_DEFAULTS = {"release": 0, "tail": 0, "deadline": 0}


@dataclass(frozen=True)
class Data:
    """An instance as the specifications read it, and as the code does (`instance`).

    A tail counts where `counted` holds, and a deadline where `due` does. `domain` is all that is
    assumed of the numbers.
    """

    problem: Problem
    numbers: Mapping[str, Sequence[int]]
    counted: Sequence[bool]
    due: Sequence[bool]
    arcs: Sequence[tuple[int, int, int]]
    settings: Mapping[str, object]
    domain: bool
    instance: Instance
    cost: Sequence[Cost]

    @property
    def jobs(self) -> range:
        return range(len(self.counted))

    @property
    def machines(self) -> int:
        return cast("int", self.settings["machines"])

    def __getitem__(self, name: str) -> Sequence[int]:
        return self.numbers[name]


def acyclic_graphs(jobs: int) -> Iterator[Graph]:
    """Yield every precedence graph on numbered jobs, transitive arcs or not: 1, 3, 25, 543, ..."""
    names, pairs = [str(job) for job in range(jobs)], list(combinations(range(jobs), 2))
    for directions in product((0, 1, -1), repeat=len(pairs)):
        arcs = [pair[::way] for pair, way in zip(pairs, directions, strict=True) if way]
        try:
            before, after, _ = read_arcs([(names[a], names[b]) for a, b in arcs], names, 0)
        except InputError:
            continue
        yield tuple(zip(before, after, strict=True))


def draw(
    path: Path,
    program: Program,
    problem: str,
    jobs: int,
    *,
    fixed: Mapping[str, Sequence[object]] | None = None,
    graph: Graph | None = None,
    settings: Mapping[str, object] | None = None,
) -> Data:
    """Return any instance whose fields are in the problem's domains, except those `fixed`.

    `fixed` may hold job fields, `cost` among them, and `delay`. A fixed tail or deadline counts.
    """
    definition, given = find_problem(problem), fixed or {}
    if graph is None:
        graph = path.choose("arcs", acyclic_graphs(jobs)) if "delay" in definition.fields else ()
    build = partial(_build, path, program, definition, jobs, given, graph, settings or {})
    data = path.once("instance", build)
    path.exhibit("instance", lambda: _plain(data))
    return data


def _within(value: int, domain: Domain) -> bool:
    least = 1 if domain.positive else domain.minimum
    return both(least is None or value >= least, domain.maximum is None or value <= domain.maximum)


def _build(
    path: Path,
    program: Program,
    problem: Problem,
    jobs: int,
    fixed: Mapping[str, Sequence[object]],
    graph: Graph,
    settings: Mapping[str, object],
) -> Data:
    rules: list[bool] = []

    def column(name: str, count: int) -> list[int]:
        domain = problem.fields.get(name)
        if name in fixed:
            return cast("list[int]", list(fixed[name]))
        if domain is None:
            return [_DEFAULTS.get(name, 1)] * count
        if domain.minimum is not None and domain.minimum == domain.maximum:
            return [domain.minimum] * count
        values = [path.integer(f"{name}{index}") for index in range(count)]
        rules.extend(_within(value, domain) for value in values)
        return values

    def flags(name: str, optional: bool, default: int) -> list[int]:
        if not optional:
            return [default] * jobs
        values = [path.integer(f"has_{name}{job}") for job in range(jobs)]
        for flag, value in zip(values, numbers[name], strict=True):
            rules.append(both(flag >= 0, flag <= 1, either(flag != 0, value == 0)))
        return values

    numbers = {name: column(name, jobs) for name in _NUMBER_FIELDS}
    tails = problem.fields.get("tail")
    counted = flags("tail", tails is not None and tails.minimum is None and "tail" not in fixed, 1)
    due = flags(
        "deadline",
        "deadline" in problem.fields and "deadline" not in fixed,
        int("deadline" in fixed),
    )
    before, after = [arc[0] for arc in graph], [arc[1] for arc in graph]
    delay = column("delay", len(graph))
    path.assume(domain := all_of(rules))
    cost = cast("Sequence[Cost]", fixed.get("cost", ()))
    curve = program["model.costs"].PiecewiseLinear
    # A real column cannot be scaled to integers, and goes in as it is.
    real = {
        name: tuple(values) for name, values in numbers.items() if not all(map(is_whole, values))
    }
    fields: dict[str, object] = {name: numbers[name] for name in numbers.keys() - real.keys()}
    fields["cost"] = [curve(f.points) if isinstance(f, Curve) else f for f in cost]
    columns = program["model.scaling"].build_columns(jobs, fields, (before, after, delay))
    settings = {"machines": 1, "speeds": None, "due": None, "upper_bound": None, **settings}
    instance = object.__new__(program["model.instance"].Instance)
    vars(instance).update(
        settings,
        problem=problem.name,
        definition=program["model.registry"].find_problem(problem.name),
        ids=tuple(str(job + 1) for job in range(jobs)),
        columns=columns._replace(counted=tuple(counted), has_deadline=tuple(due), **real),
        lateness=False,
    )
    if instance.definition.validate is not None:
        try:
            instance.definition.validate(instance)
        except program["model.errors"].InputError:
            raise ExcludedError from None
    counts, binds = ([flag != 0 for flag in values] for values in (counted, due))
    arcs = list(zip(before, after, delay, strict=True))
    return Data(problem, numbers, counts, binds, arcs, settings, domain, instance, cost)


def _plain(data: Data) -> dict[str, object]:
    """Return the JSON data of an instance of plain numbers."""
    fields: dict[str, Sequence[object]] = {
        name: data[name] for name in _NUMBER_FIELDS if name in data.problem.fields
    }
    for name, present, absent in (("tail", data.counted, "-inf"), ("deadline", data.due, None)):
        if name in fields:
            pairs = zip(data[name], present, strict=True)
            fields[name] = [value if kept else absent for value, kept in pairs]
    if data.cost:
        fields["cost"] = [sorted(dict(curve.points).items()) or [(0, 0)] for curve in data.cost]
    arcs = [(str(before + 1), str(after + 1), delay) for before, after, delay in data.arcs]
    return instance_to_json(assemble(data.problem.name, fields, arcs, data.settings))
