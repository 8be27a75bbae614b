"""Symbolic instances: every instance of a problem with some number of jobs.

Times are whole numbers, or multiples of 1 / `Path.scale` where the problem allows fractions.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import chain, combinations, product
from typing import TypeAlias, cast

from schedproof.formats.json.instances import instance_to_json
from schedproof.model.arcs import read_arcs
from schedproof.model.errors import InputError
from schedproof.model.instance import SETTINGS, Instance, assemble
from schedproof.model.numbers import Number, ratio, simplest
from schedproof.model.problems.definition import Domain, Problem
from schedproof.model.problems.registry import find_problem
from schedproof.proofs.bounded.costs import Cost, Curve
from schedproof.proofs.bounded.formulas import all_of, both, either
from schedproof.proofs.bounded.paths import ExcludedError, Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.terms import Term

Graph: TypeAlias = tuple[tuple[int, int], ...]

_TIMES = ("duration", "release", "tail", "deadline")
_NUMBER_FIELDS = (*_TIMES, "weight", "early", "late", "demand")
_DEFAULTS = {"release": 0, "tail": 0, "deadline": 0}
# A job's durations on two unrelated machines. None means that it cannot run there.
_ROWS = ((2, 3), (None, 1), (5, 0))


@dataclass(frozen=True)
class Data:
    """An instance as the specifications read it, and as the code does (`instance`).

    A tail counts where `counted` holds, and a deadline where `due` does. `domain` is all that is
    assumed of the numbers. On unrelated machines, `durations` has a row for each job.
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
    durations: Sequence[Sequence[Number | None]]
    scale: int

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


def any_time(path: Path, name: str) -> int:
    """Return any time on the grid of the data. To the type checker it passes as whole."""
    return (
        cast("int", path.integer(name) * Fraction(1, path.scale))
        if path.scale > 1
        else path.integer(name)
    )


def any_times(path: Path, jobs: int, *names: str) -> dict[str, list[int]]:
    """Return columns for `draw` to fix, which leaves out the infinities."""
    return {name: [any_time(path, f"{name}{job}") for job in range(jobs)] for name in names}


def any_reals(path: Path, jobs: int, *names: str) -> dict[str, Sequence[Number]]:
    """Return columns for `draw` to fix, of any real numbers from 0 up."""
    fixed: dict[str, Sequence[Number]] = {
        name: [path.rational(f"{name}{job}") for job in range(jobs)] for name in names
    }
    path.assume(all_of(value >= 0 for value in chain(*fixed.values())))
    return fixed


def any_rows(path: Path, jobs: int) -> list[Sequence[Number | None]]:
    """Give each job one of `_ROWS`, with the machines swapped for every other job."""
    rows = [path.choose(f"durations{job}", _ROWS)[:: (-1) ** job] for job in range(jobs)]
    return [[time and ratio(time, path.scale) for time in row] for row in rows]


def draw(
    path: Path,
    program: Program,
    problem: str,
    jobs: int,
    *,
    fixed: Mapping[str, Sequence[object]] | None = None,
    graph: Graph | None = None,
    settings: Mapping[str, object] | None = None,
    validated: bool = True,
) -> Data:
    """Return any instance whose fields are in the problem's domains, except those `fixed`.

    `fixed` may hold job fields, `cost` and `durations` among them, and `delay`. A fixed tail or
    deadline counts, unless the deadline is None. Unless `validated`, the instance need not pass
    its problem's own `validate`.
    """
    definition, given = find_problem(problem), fixed or {}
    if not validated:
        definition = replace(definition, validate=None)
    if graph is None:
        graph = path.choose("arcs", acyclic_graphs(jobs)) if "delay" in definition.fields else ()
    build = partial(_build, path, program, definition, jobs, given, graph, settings or {})
    data = path.once("instance", build)
    path.exhibit("instance", lambda: _plain(data))
    return data


def _scaled(value: int, scale: int) -> int:
    result: Number = value * scale
    return cast("int", result if isinstance(result, Term) else simplest(result))


def _is_real(value: object) -> bool:
    return isinstance(value, Term) and not value.whole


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
    timed = problem.fields.keys() & {*_TIMES, "delay", "durations"}
    fractional = {name for name in timed if not problem.fields[name].integer}
    scale = path.scale if fractional else 1

    def column(name: str, count: int) -> list[int]:
        domain = problem.fields.get(name)
        if name in fixed:
            return cast("list[int]", list(fixed[name]))
        if domain is None:
            return [_DEFAULTS.get(name, 1)] * count
        if domain.minimum is not None and domain.minimum == domain.maximum:
            return [domain.minimum] * count
        number = partial(any_time, path) if name in fractional else path.integer
        values = [number(f"{name}{index}") for index in range(count)]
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
    numbers["deadline"] = [0 if time is None else time for time in numbers["deadline"]]
    tails = problem.fields.get("tail")
    counted = flags("tail", tails is not None and tails.minimum is None and "tail" not in fixed, 1)
    due = [int(time is not None) for time in fixed.get("deadline", ())]
    due = due or flags("deadline", "deadline" in problem.fields, 0)
    before, after = [arc[0] for arc in graph], [arc[1] for arc in graph]
    delay = column("delay", len(graph))
    path.assume(domain := all_of(rules))
    cost = cast("Sequence[Cost]", fixed.get("cost", ()))
    curve = program["model.costs"].PiecewiseLinear
    scaled = numbers | {name: [_scaled(value, scale) for value in numbers[name]] for name in _TIMES}
    # A real column cannot be scaled to integers, and goes in as it is.
    real = {name: tuple(values) for name, values in scaled.items() if any(map(_is_real, values))}
    fields: dict[str, object] = {name: scaled[name] for name in scaled.keys() - real.keys()}
    rows = cast("Sequence[Sequence[Number | None]]", fixed.get("durations", ()))
    fields["durations"] = [[time and int(time * scale) for time in row] for row in rows]
    fields["cost"] = [curve(f.points) if isinstance(f, Curve) else f for f in cost]
    delays = [_scaled(length, scale) for length in delay]
    columns = program["model.scaling"].build_columns(jobs, fields, (before, after, delays))
    columns = columns._replace(scale=columns.scale * scale, **real)
    settings = dict.fromkeys(SETTINGS) | {"machines": 1, **settings}
    instance = object.__new__(program["model.instance"].Instance)
    vars(instance).update(
        settings,
        problem=problem.name,
        definition=program["model.problems.registry"].find_problem(problem.name),
        ids=tuple(str(job + 1) for job in range(jobs)),
        columns=columns._replace(counted=tuple(counted), has_deadline=tuple(due)),
        lateness=False,
    )
    if problem.validate is not None:
        try:
            instance.definition.validate(instance)
        except program["model.errors"].InputError:
            raise ExcludedError from None
    counts, binds = ([flag != 0 for flag in values] for values in (counted, due))
    arcs = list(zip(before, after, delay, strict=True))
    return Data(
        problem, numbers, counts, binds, arcs, settings, domain, instance, cost, rows, scale
    )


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
    if data.durations:
        fields["durations"] = data.durations
    arcs = [(str(before + 1), str(after + 1), delay) for before, after, delay in data.arcs]
    arcs = arcs if "delay" in data.problem.fields else []
    return instance_to_json(assemble(data.problem.name, fields, arcs, data.settings))
