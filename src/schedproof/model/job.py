"""A job, its operations and a precedence arc, as callers write them."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from schedproof.model.costs import Cost, CostLike, as_cost
from schedproof.model.errors import InputError
from schedproof.model.numbers import (
    INFINITY,
    Extended,
    Number,
    NumberLike,
    describe,
    exact,
    extended,
    fields_repr,
    long_repr,
    text,
)
from schedproof.model.unsupported import unsupported


def job_id(value: object) -> str:
    """Read a job's name. A whole number stands for its digits."""
    if type(value) is str and value:
        return value
    if type(value) is int:
        return text(value)
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return text(int(value))
    if not isinstance(value, str) or not value:
        raise InputError(f"a job id is a non-empty text or an integer, found {describe(value)}")
    return str(value)


def _tail(value: object) -> Extended:
    tail = extended(value)
    if tail == INFINITY:
        raise InputError("may be -inf, but not inf")
    return tail


def _deadline(value: object) -> Number | None:
    return None if extended(value) == INFINITY else exact(value)


def _durations(value: object) -> tuple[Number | None, ...]:
    if isinstance(value, str | dict) or not isinstance(value, Iterable):
        raise InputError(f"expected a list with one entry a machine, found {describe(value)}")
    return tuple(None if entry is None else exact(entry) for entry in value)


@dataclass(frozen=True, init=False, repr=False, slots=True)
class Operation:
    """One step of a job in a shop: a `duration` on a `machine`, counted from 0.

    In a flexible job shop it has `durations` instead: one a machine, None where it cannot run.

    >>> Operation(1, "1/2"), Operation(durations=[3, None])
    (Operation(1, Fraction(1, 2)), Operation(durations=(3, None)))
    """

    machine: int | None
    duration: Number | None
    durations: tuple[Number | None, ...] | None

    def __init__(
        self,
        machine: int | None = None,
        duration: NumberLike | None = None,
        *,
        durations: Iterable[NumberLike | None] | None = None,
    ) -> None:
        _fill_operation(self, machine, duration, durations)

    def __repr__(self) -> str:
        if self.durations is None:
            return f"Operation({long_repr(self.machine)}, {long_repr(self.duration)})"
        return f"Operation(durations={long_repr(self.durations)})"


OperationLike: TypeAlias = Operation | Sequence[NumberLike] | Mapping[str, object]


def _machine(value: object) -> int:
    machine = exact(value)
    if not isinstance(machine, int) or machine < 0:
        raise InputError(f"expected a whole number, counted from 0, found {describe(value)}")
    return machine


def _choices(value: object) -> tuple[Number | None, ...]:
    durations = _durations(value)
    if all(duration is None for duration in durations):
        raise InputError("no machine can run this operation")
    return durations


_OPERATION_FIELDS = {"machine": _machine, "duration": exact, "durations": _choices}


def _fill_operation(operation: Operation, *given: object) -> Operation:
    machine, duration, durations = given
    if not (machine is None) == (duration is None) == (durations is not None):
        raise InputError("an operation has a `machine` and a `duration`, or else `durations`")
    for (name, read), value in zip(_OPERATION_FIELDS.items(), given, strict=True):
        try:
            object.__setattr__(operation, name, None if value is None else read(value))
        except InputError as error:
            raise error.at(name) from None
    return operation


def _operation(value: object) -> Operation:
    if isinstance(value, Operation):
        return value
    if isinstance(value, Iterable) and hasattr(value, "dtype"):  # a row of a NumPy array
        value = list(value) if getattr(value, "ndim", 0) else None
    if isinstance(value, list | tuple) and len(value) == 2:
        return _fill_operation(Operation.__new__(Operation), *value, None)
    if not isinstance(value, Mapping):
        raise InputError(f"expected a machine and a duration, found {describe(value)}")
    for name in value:
        if name not in _OPERATION_FIELDS:
            cause = unsupported(name) or f"an operation has {', '.join(_OPERATION_FIELDS)}"
            raise InputError(f"unknown field {describe(name)}; {cause}")
    return _fill_operation(Operation.__new__(Operation), *map(value.get, _OPERATION_FIELDS))


def _listed(value: object, entries: str) -> Iterable[object]:
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise InputError(f"expected a list {entries}, found {describe(value)}")
    return value


def _operations(value: object) -> tuple[Operation, ...]:
    operations: list[Operation] = []
    for entry in _listed(value, "of operations"):
        try:
            operations.append(_operation(entry))
        except InputError as error:
            raise error.at(f"operation {len(operations) + 1}") from None
    return tuple(operations)


def _demands(value: object) -> tuple[Number, ...]:
    return tuple(map(exact, _listed(value, "with one entry a resource")))


# Each job field's reader and default. None always stands for the default.
JOB_FIELDS: dict[str, tuple[Callable[[object], object], object]] = {
    "duration": (exact, 1),
    "release": (exact, 0),
    "tail": (_tail, 0),
    "deadline": (_deadline, None),
    "due": (exact, None),
    "durations": (_durations, None),
    "weight": (exact, 1),
    "early": (exact, 1),
    "late": (exact, 1),
    "demand": (exact, 1),
    "cost": (as_cost, None),
    "operations": (_operations, None),
    "demands": (_demands, None),
}
# The fields whose values are no single number.
COMPOUND_FIELDS = ("cost", "durations", "operations", "demands")


@dataclass(frozen=True, init=False, repr=False)
class Job:
    """One job. Numbers may be integers, fractions, decimals or strings, and are kept exactly.

    `duration` may be left out only for unit jobs, on unrelated machines and in shops. There each
    of the `operations` is an `Operation` or a pair (machine, duration). In a project, `demands`
    has an entry for each of the instance's `capacities`.

    >>> Job("a", duration=0.5, tail="-inf")
    Job('a', duration=Fraction(1, 2), tail=-INFINITY)
    """

    id: str
    duration: Number
    release: Number
    tail: Extended
    deadline: Number | None
    due: Number | None
    durations: tuple[Number | None, ...] | None
    weight: Number
    early: Number
    late: Number
    demand: Number
    cost: Cost | None
    # The defaults serve jobs that were pickled without these fields.
    operations: tuple[Operation, ...] | None = None
    demands: tuple[Number, ...] | None = None

    def __init__(
        self,
        id: str | int,
        duration: NumberLike | None = None,
        *,
        release: NumberLike = 0,
        tail: NumberLike = 0,
        deadline: NumberLike | None = None,
        due: NumberLike | None = None,
        durations: Iterable[NumberLike | None] | None = None,
        weight: NumberLike = 1,
        early: NumberLike = 1,
        late: NumberLike = 1,
        demand: NumberLike = 1,
        cost: CostLike | None = None,
        operations: Iterable[OperationLike] | None = None,
        demands: Iterable[NumberLike] | None = None,
    ) -> None:
        state = vars(self)
        state["id"] = job_id(id)
        state["_has_duration"] = duration is not None
        times = duration, release, tail, deadline, due, durations
        given = *times, weight, early, late, demand, cost, operations, demands
        for (name, (read, default)), value in zip(JOB_FIELDS.items(), given, strict=True):
            try:
                state[name] = default if value is None or value is default else read(value)
            except InputError as error:
                raise error.at(f"job {self.id!r}, {name}") from None

    def __repr__(self) -> str:
        fields = "".join(
            f", {name}={long_repr(value)}" for name, value in stated_fields(self).items()
        )
        return f"Job({self.id!r}{fields})"


def stated_fields(job: Job) -> dict[str, object]:
    """Return a job's duration, if it was given, and every other field that is off its default."""
    state = vars(job)
    return {
        name: state[name]
        for name, (_, default) in JOB_FIELDS.items()
        if state.get(name, default) != default or (name == "duration" and state["_has_duration"])
    }


@dataclass(frozen=True, init=False)
class Precedence:
    """`after` starts at least `delay` after `before` ends. None means the problem's default."""

    before: str
    after: str
    delay: Number | None

    def __init__(
        self, before: str | int, after: str | int, delay: NumberLike | None = None
    ) -> None:
        vars(self).update(before=job_id(before), after=job_id(after))
        try:
            vars(self)["delay"] = None if delay is None else exact(delay)
        except InputError as error:
            raise error.at(f"precedence {self.before!r} -> {self.after!r}, delay") from None

    def __repr__(self) -> str:
        return fields_repr(self, ("before", "after", "delay"))
