"""A job and a precedence arc, as callers write them."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable
from dataclasses import dataclass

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
}


@dataclass(frozen=True, init=False, repr=False)
class Job:
    """One job. Numbers may be integers, fractions, decimals or strings, and are kept exactly.

    `duration` may be left out only for unit jobs and unrelated machines.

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
    ) -> None:
        state = vars(self)
        state["id"] = job_id(id)
        state["_has_duration"] = duration is not None
        given = duration, release, tail, deadline, due, durations, weight, early, late, demand, cost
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
        if state[name] != default or (name == "duration" and state["_has_duration"])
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
