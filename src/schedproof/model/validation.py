"""Reading the fields of an instance against its problem's definition."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NoReturn, cast

from schedproof.model.columns import NumberedIds
from schedproof.model.costs import PiecewiseLinear
from schedproof.model.errors import InputError
from schedproof.model.job import COMPOUND_FIELDS, JOB_FIELDS, Operation, job_id
from schedproof.model.limits import MAX_OPERATIONS, MAX_TABLE_CELLS, require_at_most
from schedproof.model.numbers import Extended, Infinity, Number, describe, exact
from schedproof.model.problems.definition import (
    ANY_NUMBER,
    ONE,
    POSITIVE_INTEGER,
    ZERO,
    Domain,
    Problem,
)
from schedproof.model.problems.notation import SUMS, Notation
from schedproof.model.problems.registry import problems_honouring, suggestion
from schedproof.model.problems.routes import route_fault
from schedproof.model.unsupported import unsupported


def as_list(values: object, place: str) -> list[object]:
    """Read a list, another iterable or a NumPy array."""
    if type(values) is list or type(values) is tuple:
        return list(values)
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"{place}: expected a list, found {describe(values)}")
    # A narrow float would gain false digits in `tolist`, and so stays a NumPy scalar.
    if hasattr(values, "tolist") and getattr(getattr(values, "dtype", None), "kind", "") != "f":
        return as_list(values.tolist(), place)
    return list(values)


def read_ids(given: object, count: int) -> Sequence[str]:
    """Return distinct job names: those given, or else "1", "2", ..."""
    if given is None:
        return NumberedIds(count)
    listed = as_list(given, "id")
    if set(map(type, listed)) <= {str} and all(listed) and len(set(listed)) == len(listed):
        return tuple(cast("list[str]", listed))
    names: dict[str, int] = {}
    for index, value in enumerate(listed):
        try:
            name = value if type(value) is str and value else job_id(value)
        except InputError as error:
            raise InputError(f"job {index + 1}: {error}", index) from None
        if names.setdefault(name, index) != index:
            raise InputError(
                f"job {index + 1}: duplicate id {name!r}, already used by job {names[name] + 1}",
                index,
            )
    return tuple(names)


def unusable(problem: Problem, field: str, used: Iterable[str] = ()) -> str:
    """Say that a problem cannot honour a field, and which problem can."""
    others = problems_honouring({field, *used}, problem)
    advice = f"; use {' or '.join(others[:2])}" if others else ""
    return f"{problem.name} ({problem.notation}) cannot honour this field{advice}"


def domain_fault(problem: Problem, domain: Domain, value: Extended, field: str = "") -> str | None:
    """Say why a value is outside a domain, and name the problem to use instead."""
    if isinstance(value, Infinity):
        fault = None if domain.minimum is None else f"must be finite, found {value}"
    else:
        fault = domain.fault(value)
    if fault and problem.instead and field != "speeds" and (value >= 0 or field == "tail"):
        return f"{fault}; for other values use {problem.instead}"
    return fault


def read_setting(problem: Problem, field: str, place: str, value: object) -> Number:
    """Read one number that belongs to the whole instance."""
    if field not in problem.fields:
        raise InputError(f"{place}: {unusable(problem, field)}")
    try:
        number = exact(value)
    except InputError as error:
        raise error.at(place) from None
    if fault := domain_fault(problem, problem.fields[field], number, field):
        raise InputError(f"{place}: {fault}")
    return number


def read_machines(problem: Problem, given: object, implied: Mapping[str, int | None]) -> int:
    """Settle the machine count among the field and whatever else implies one."""
    counts = {source: count for source, count in implied.items() if count is not None}
    if given is not None:
        try:
            count = exact(given)
        except InputError as error:
            raise error.at("machines") from None
        if fault := POSITIVE_INTEGER.fault(count):
            raise InputError(f"machines: {fault}")
        if count != 1 and not {"machines", "speeds", "durations"} & set(problem.fields):
            raise InputError(f"machines: {unusable(problem, 'machines')}")
        counts["`machines`"] = int(count)
    if len(set(counts.values())) > 1:
        stated = ", but ".join(f"{describe(count)} by {source}" for source, count in counts.items())
        raise InputError(f"machines: the count is {stated}")
    return next(iter(counts.values()), 1)


class JobTable:
    """The job fields as exact values. A field that no job states is absent from `values`."""

    def __init__(
        self,
        problem: Problem,
        asked: Notation,
        ids: Sequence[str],
        given: Mapping[str, list[object]],
        resources: int = 0,
    ) -> None:
        self.problem, self.ids = problem, ids
        self.values: dict[str, list[object]] = {}
        self.domains = dict(problem.fields)
        if "pj=1" in asked.features:
            sized = ("operations", "durations", "duration")
            self.domains[next((name for name in sized if name in self.domains), "duration")] = ONE
        if "wj=1" in asked.features:
            self.domains["weight"] = ONE
        for name, column in given.items():
            if name not in JOB_FIELDS:
                why = f"; {cause}" if (cause := unsupported(name)) else suggestion(name, JOB_FIELDS)
                raise InputError(f"unknown job field {name!r}{why}")
            self._read(name, column)
        for name in ("operations", "demands"):
            if name in self.values and name not in self.domains:
                self._check(name)
        if self.domains.get("duration", ONE) != ONE:
            self._require("duration", given.get("duration"))
        folds = problem.parsed.objective not in ("tmax", *SUMS)
        self.lateness = folds and ("due" in self.values or asked.objective == "lmax")
        if self.lateness:
            self._fold_due_dates(asked)
        if problem.parsed.objective == "fmax" and asked.objective != "fmax":
            self._fold_tails_into_costs()
        for name in ("cost", "durations", "operations", "due"):
            if name in self.domains:
                self._require(name, self.values.get(name))
        if "operations" in self.values:
            self._check_routes(asked)
        if "demands" in self.domains:
            self._complete_demands(resources)
        for name in self.values:
            self._check(name)

    def refuse(self, index: int, name: str, cause: object) -> NoReturn:
        raise InputError(f"job {self.ids[index]!r}, {name}: {cause}", index) from None

    def _read(self, name: str, column: list[object]) -> None:
        read, default = JOB_FIELDS[name]
        if name in COMPOUND_FIELDS or not set(map(type, column)) <= {int}:
            column, plain = list(column), name not in COMPOUND_FIELDS
            for index, value in enumerate(column):
                if not (plain and type(value) is int):
                    try:
                        column[index] = default if value is None else read(value)
                    except InputError as error:
                        self.refuse(index, name, error)
        if any(value != default for value in column):
            self.values[name] = column

    def _require(self, name: str, column: list[object] | None, why: str = "") -> None:
        if column is None or type(None) in set(map(type, column)):
            for index, value in enumerate([None][: len(self.ids)] if column is None else column):
                if value is None:
                    self.refuse(index, name, f"missing{why}")

    def _first_stated(self, name: str) -> int:
        default = JOB_FIELDS[name][1]
        return next(index for index, value in enumerate(self.values[name]) if value != default)

    def _fold_due_dates(self, asked: Notation) -> None:
        """Lateness is end + tail - due (Sourd and Nuijten, 1.1 and Proposition 1)."""
        if asked.objective != "lmax" and "qj" not in asked.features:
            cause = "the objective asked for has no due dates; ask for Lmax"
            self.refuse(self._first_stated("due"), "due", cause)
        self._require("due", self.values.get("due"), "; Lmax needs a due date for every job")
        dues = cast("list[Number]", self.values.pop("due", []))
        tails = cast("list[Extended]", self.values.get("tail", [0] * len(dues)))
        self.values["tail"] = [tail - due for tail, due in zip(tails, dues, strict=True)]

    def _fold_tails_into_costs(self) -> None:
        """Serve Cmax or Lmax with an fmax entry: the cost is end + tail."""
        if "cost" in self.values:
            self.refuse(self._first_stated("cost"), "cost", "needs the objective fmax")
        tails = cast("list[Extended]", self.values.pop("tail", [0] * len(self.ids)))
        for index, tail in enumerate(tails):
            if isinstance(tail, Infinity):
                self.refuse(index, "tail", f"must be finite in {self.problem.name}")
        self.values["cost"] = [PiecewiseLinear([(0, tail), (1, tail + 1)]) for tail in tails]
        self.lateness = False

    def _check(self, name: str) -> None:
        column, domain = self.values[name], self.domains.get(name)
        if domain is None:
            self.refuse(self._first_stated(name), name, unusable(self.problem, name, self.values))
        if name in ("cost", "operations"):
            return
        numbers: Iterable[tuple[int, object]] = enumerate(column)
        if name in ("durations", "demands"):
            rows = cast("list[tuple[object, ...]]", column)
            if name == "durations":
                self._check_rows(rows)
            numbers = ((index, value) for index, row in enumerate(rows) for value in row)
        elif domain == ANY_NUMBER:
            return
        elif column and set(map(type, column)) <= {int}:
            integers = cast("list[int]", column)
            if not (domain.fault(min(integers)) or domain.fault(max(integers))):
                return
        for index, value in numbers:
            if value is not None and (
                fault := domain_fault(self.problem, domain, cast("Extended", value), name)
            ):
                unweighted = name == "weight" and domain == ONE
                self.refuse(index, name, fault + ", as the sum asked for has no wj" * unweighted)

    def _check_routes(self, asked: Notation) -> None:
        routes = cast("list[tuple[Operation, ...]]", self.values["operations"])
        require_at_most(sum(map(len, routes)), MAX_OPERATIONS, "operations")
        for index, route in enumerate(routes):
            if fault := route_fault(route, routes[0], asked, self.domains["operations"]):
                self.refuse(index, "operations", fault)

    def _complete_demands(self, resources: int) -> None:
        """A job that states no demands has none."""
        require_at_most(len(self.ids) * resources, MAX_TABLE_CELLS, "jobs times resources")
        rows = cast("list[tuple[Number, ...] | None]", self.values.get("demands"))
        for index, row in enumerate(rows or ()):
            if row is not None and len(row) != resources:
                cause = f"has {len(row)} entries, but `capacities` has {resources}"
                self.refuse(index, "demands", cause)
        nothing = (0,) * resources
        self.values["demands"] = [row or nothing for row in rows or [None] * len(self.ids)]

    def _check_rows(self, rows: list[tuple[object, ...]]) -> None:
        for index, row in enumerate(rows):
            if len(row) != len(rows[0]):
                cause = f"has {len(row)} entries, but job {self.ids[0]!r} has {len(rows[0])}"
                self.refuse(index, "durations", cause)
            if all(value is None for value in row):
                self.refuse(index, "durations", "no machine can run this job")

    def check_delays(self, before: list[int], after: list[int], delays: list[Number]) -> None:
        domain = self.domains.get("delay")
        if delays and domain is None:
            raise InputError(f"precedences: {unusable(self.problem, 'delay', self.values)}")
        for delay in dict.fromkeys(delays):
            if domain and (fault := domain_fault(self.problem, domain, delay)):
                arc = delays.index(delay)
                names = f"{self.ids[before[arc]]!r} -> {self.ids[after[arc]]!r}"
                why = f", as {self.problem.name} has no delays" if domain == ZERO else ""
                if delay < 0 and "capacities" in self.domains:
                    why = f"; a negative delay is a maximum lag, and {unsupported('max_lag')}"
                raise InputError(f"precedence {names}, delay: {fault}{why}")
