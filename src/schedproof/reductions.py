"""Finta and Liu's two reductions: 3SAT to forbidden regions, and those to plain delays.

Each gives a `target`, and maps solutions `forward` to it and `backward` from it.

>>> first = sat_to_forbidden_regions([(1, 2, -3), (-1, 3, -4)])
>>> second = forbidden_regions_to_delays(first.target)
>>> len(first.target.graph), first.target.limit, len(second.target), second.limit
(62, 77, 79, 81)
>>> schedule = second.forward(first.forward({1: True, 2: False, 3: True, 4: False}))
>>> first.backward(second.backward(schedule))
{1: True, 2: False, 3: True, 4: False}
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import floor
from typing import TypeAlias

from schedproof.checker.answers import schedule_value
from schedproof.checker.evidence import RejectionError
from schedproof.model.answer import Verdict
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, assemble
from schedproof.model.limits import MAX_JOBS, require_at_most
from schedproof.model.numbers import describe, exact, text
from schedproof.model.schedule import Schedule, tidy
from schedproof.model.validation import as_list

__all__ = [
    "ForbiddenRegions",
    "RegionReduction",
    "SatReduction",
    "forbidden_regions_to_delays",
    "sat_to_forbidden_regions",
]

_Pieces: TypeAlias = Iterable[Sequence[object]]
_Arc: TypeAlias = tuple[str, str, int]


@dataclass(frozen=True, init=False)
class ForbiddenRegions:
    """Can unit jobs with delays all end by `limit`, on a machine that is closed in some regions?

    Attributes:
        graph: A `delays` instance with unit jobs, whole delays, and no releases or tails.
        limit: The time by which every job must end.
        regions: The closed times, as pairs (b, e) for [b, e), merged and in order.
    """

    graph: Instance
    limit: int
    regions: tuple[tuple[int, int], ...]

    def __init__(self, graph: Instance, limit: int, regions: Iterable[Sequence[int]] = ()) -> None:
        if not isinstance(graph, Instance) or graph.problem != "delays":
            raise InputError(f"graph: expected an Instance of delays, found {describe(graph)}")
        columns = graph.columns
        plain = all(columns.counted) and not any(columns.release) and not any(columns.tail)
        if not plain or columns.scale != 1 or set(columns.duration) - {1}:
            raise InputError("graph: needs unit jobs, whole delays, and no releases or tails")
        limit = _integer(limit, "limit")
        if limit < 0:
            raise InputError(f"limit: must not be negative, found {text(limit)}")
        merged: list[tuple[int, int]] = []
        listed = enumerate(as_list(regions, "regions"), 1)
        for begin, end in sorted(_region(pair, number, limit) for number, pair in listed):
            if merged and begin <= merged[-1][1]:
                begin, end = merged[-1][0], max(end, merged.pop()[1])
            merged.append((begin, end))
        vars(self).update(graph=graph, limit=limit, regions=tuple(merged))

    def check(self, schedule: _Pieces) -> Verdict:
        """Tell whether a schedule obeys the arcs, the regions and the limit."""
        pieces = Schedule(schedule)
        verdict, ends = _ends_by(self.graph, pieces, self.limit), [end for _, end in self.regions]
        for job, _, start, end in pieces if verdict else ():
            index = bisect_right(ends, start)
            if index < len(ends) and max(start, self.regions[index][0]) < end:
                begin, until = map(text, self.regions[index])
                return Verdict(False, f"region: job {job!r} runs in [{begin}, {until})", "region")
        return verdict


@dataclass(frozen=True)
class SatReduction:
    """A formula in 3SAT, and a `target` that has a schedule exactly when it can be satisfied.

    For variable 2, the jobs are "x2.0" to "x2.m" and "y2", and the same after a "-" for its
    negation. Those of clause 3 are "c3.1" to "c3.7".
    """

    clauses: tuple[tuple[int, ...], ...]
    variables: int
    target: ForbiddenRegions

    def forward(self, assignment: Mapping[int, bool]) -> Schedule:
        """Turn a satisfying assignment, by variable from 1, into a schedule of the target."""
        numbers = range(1, self.variables + 1)
        if not isinstance(assignment, Mapping) or set(assignment) != set(numbers):
            raise InputError(f"assignment: expected a dict with the keys 1 to {self.variables}")
        for number, value in assignment.items():
            if value not in (False, True):
                raise InputError(f"assignment: variable {number} is {describe(value)}, not a bool")
        true = [number if assignment[number] else -number for number in numbers]
        order = []
        for level in range(self.variables + 1):
            order += [_path_job(sign * literal, level) for sign in (1, -1) for literal in true]
            order += [_side_job(sign * x) for x in true[level : level + 1] for sign in (1, -1)]
        for number, clause in enumerate(self.clauses, 1):
            row = sum(4 >> place for place, x in enumerate(clause) if true[abs(x) - 1] == x)
            if not row:
                raise InputError(f"assignment: does not satisfy clause {number}, {clause}")
            order.append(f"c{number}.{row}")
        order = list(dict.fromkeys([*order, *self.target.graph.ids]))
        closed = set(_closed_slots(self.target))
        free = (slot for slot in range(self.target.limit) if slot not in closed)
        return Schedule((job, 0, slot, slot + 1) for job, slot in zip(order, free, strict=True))

    def backward(self, schedule: _Pieces) -> dict[int, bool]:
        """Read a satisfying assignment off a schedule: the literals that start first are true."""
        start = _starts(Schedule(schedule), self.target.check)
        numbers = range(1, self.variables + 1)
        return {x: start[_path_job(x, 0)] < start[_path_job(-x, 0)] for x in numbers}


@dataclass(frozen=True)
class RegionReduction:
    """A `delays` instance, `target`, that can end by `limit` exactly when `source` has a schedule.

    `added` is the one way to run the jobs that stand for the two ends and the closed slots.
    """

    source: ForbiddenRegions
    target: Instance
    limit: int
    added: Schedule

    def forward(self, schedule: _Pieces) -> Schedule:
        """Turn a schedule of the source into one of the target that ends at `limit`."""
        start = _starts(Schedule(schedule), self.source.check)
        moved = Schedule((job, 0, slot + 2, slot + 3) for job, slot in start.items())
        return tidy([*moved, *self.added])

    def backward(self, schedule: _Pieces) -> Schedule:
        """Turn a schedule of the target that ends by `limit` into one of the source."""
        start = _starts(Schedule(schedule), lambda given: _ends_by(self.target, given, self.limit))
        return tidy(
            Schedule((job, 0, start[job] - 2, start[job] - 1) for job in self.source.graph.ids)
        )


def sat_to_forbidden_regions(
    clauses: Iterable[Sequence[int]], variables: int | None = None
) -> SatReduction:
    """Build the instance of Lemma 2: 2m^2 + 4m + 7k jobs for m variables and k clauses.

    A clause is three literals on different variables: 2 for variable 2, and -2 for its negation.
    `variables` defaults to the largest one used. There are exactly as many open slots as jobs.
    """
    formula = tuple(
        _clause(row, number) for number, row in enumerate(as_list(clauses, "clauses"), 1)
    )
    if not formula:
        raise InputError("clauses: needs at least one")
    largest = max(abs(clause[-1]) for clause in formula)
    m, k = largest if variables is None else _integer(variables, "variables"), len(formula)
    if m < largest:
        raise InputError(f"variables: is {text(m)}, but a clause uses variable {text(largest)}")
    require_at_most(2 * m * m + 4 * m + 7 * k, MAX_JOBS, "jobs")
    arcs: list[_Arc] = []
    for literal in (sign * number for number in range(1, m + 1) for sign in (1, -1)):
        arcs += [
            (_path_job(literal, j - 1), _path_job(literal, j), 2 * m + j) for j in range(1, m + 1)
        ]
        arcs.append((_path_job(literal, abs(literal) - 1), _side_job(literal), m))
    arcs += [
        (_path_job(literal if row & 4 >> place else -literal, m), f"c{number}.{row}", k + 2 * m - 1)
        for number, clause in enumerate(formula, 1)
        for row in range(1, 8)
        for place, literal in enumerate(clause)
    ]
    paths_end = 5 * m * (m + 1) // 2
    begins = [(2 * m + 1 + (2 * m + 2) * i + i * (i - 1) // 2, i) for i in range(1, m)]
    begins += [(paths_end, k), (paths_end + m + k, m - 1), (paths_end + 2 * m + 2 * k - 1, m)]
    regions = [(begin, begin + length) for begin, length in begins]
    graph = _unit_jobs(list(dict.fromkeys(job for arc in arcs for job in arc[:2])), arcs)
    return SatReduction(formula, m, ForbiddenRegions(graph, regions[-1][1] + 6 * k, regions))


def forbidden_regions_to_delays(source: ForbiddenRegions) -> RegionReduction:
    """Build the instance of Lemma 1, with one more job for each closed slot and for each end.

    The jobs of the odd slots form one chain and those of the even slots another, with no slack
    within the limit T + 4. Slot i's chain ends with a delay of T - i, where the paper's T - i + 1
    leaves no schedule at all. Every new delay is at least 1.
    """
    if not isinstance(source, ForbiddenRegions):
        raise InputError(f"expected ForbiddenRegions, found {describe(source)}")
    graph, limit = source.graph, source.limit
    closed = sum(end - begin for begin, end in source.regions)
    require_at_most(len(graph) + closed + 2, MAX_JOBS, "jobs")
    prefix = "_" * max((len(job) - len(job.lstrip("_")) + 1 for job in graph.ids), default=1)
    first, last, slots = f"{prefix}first", f"{prefix}last", _closed_slots(source)
    name = {0: first, **{slot + 2: f"{prefix}slot{text(slot)}" for slot in slots}, limit + 3: last}
    arcs = [(arc.before, arc.after, int(arc.delay or 0)) for arc in graph.precedences]
    leaving, entering = ({arc[end] for arc in arcs} for end in (0, 1))
    arcs += [(first, job, 1) for job in graph.ids if job not in entering]
    arcs += [(job, last, 1) for job in graph.ids if job not in leaving]
    for parity in (0, 1):
        if chain := [slot + 2 for slot in slots if slot % 2 == parity]:
            arcs += [(name[a], name[b], b - a - 1) for a, b in pairwise([0, *chain, limit + 3])]
    added = Schedule((job, 0, start, start + 1) for start, job in name.items())
    return RegionReduction(source, _unit_jobs([*graph.ids, *name.values()], arcs), limit + 4, added)


def _path_job(literal: int, level: int) -> str:
    return f"{'-' * (literal < 0)}x{abs(literal)}.{level}"


def _side_job(literal: int) -> str:
    return f"{'-' * (literal < 0)}y{abs(literal)}"


def _unit_jobs(ids: list[str], arcs: list[_Arc]) -> Instance:
    return assemble("delays", {"id": ids, "duration": [1] * len(ids)}, arcs)


def _closed_slots(problem: ForbiddenRegions) -> list[int]:
    return [slot for begin, end in problem.regions for slot in range(begin, end)]


def _integer(value: object, place: str) -> int:
    try:
        number = exact(value)
    except InputError as error:
        raise error.at(place) from None
    if not isinstance(number, int):
        raise InputError(f"{place}: must be an integer, found {text(number)}")
    return number


def _region(pair: object, number: int, limit: int) -> tuple[int, int]:
    place = f"region {number}"
    times = [_integer(time, place) for time in as_list(pair, place)]
    if len(times) != 2 or not 0 <= times[0] < times[1] <= limit:
        raise InputError(
            f"{place}: expected (b, e) with 0 <= b < e <= limit, found {describe(pair)}"
        )
    return times[0], times[1]


def _clause(row: object, number: int) -> tuple[int, ...]:
    place = f"clause {number}"
    literals = sorted((_integer(literal, place) for literal in as_list(row, place)), key=abs)
    if len(literals) != 3 or len(set(map(abs, literals)) - {0}) != 3:
        raise InputError(
            f"{place}: needs three different variables, numbered from 1; found {describe(row)}"
        )
    return tuple(literals)


def _ends_by(instance: Instance, schedule: Schedule, limit: int) -> Verdict:
    try:
        makespan = schedule_value(instance, schedule)
    except RejectionError as rejection:
        return Verdict(False, str(rejection), rejection.rule)
    if makespan > limit:
        detail = f"deadline: the schedule ends at {text(makespan)}, after {text(limit)}"
        return Verdict(False, detail, "deadline")
    return Verdict(True, f"the schedule is feasible and ends by {text(limit)}")


def _starts(schedule: Schedule, check: Callable[[Schedule], Verdict]) -> dict[str, int]:
    """Return a valid schedule's starts, rounded down, which whole data leave valid."""
    if not (verdict := check(schedule)):
        raise InputError(f"schedule: {verdict.reason}")
    running = (piece for piece in tidy(schedule) if piece.start < piece.end)
    return {piece.job: floor(piece.start) for piece in running}
