"""Columns of integers: the form in which an instance is stored, solved and checked."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias, overload

from schedproof.model.costs import Cost
from schedproof.model.numbers import Number, ratio

Column: TypeAlias = Sequence[int]

_PACKED_FROM = 1000


def pack(values: Sequence[int]) -> Column:
    """Freeze integers: eight bytes each where they are many and fit, and otherwise a tuple."""
    if len(values) >= _PACKED_FROM:
        try:
            return memoryview(array("q", values)).toreadonly()
        except OverflowError:
            pass
    return tuple(values)


def constant(value: int, count: int) -> Column:
    """Return a column that repeats one value."""
    if count >= _PACKED_FROM and value.bit_length() < 63:
        return memoryview(array("q", [value]) * count).toreadonly()
    return (value,) * count


class NumberedIds(Sequence[str]):
    """The job names "1", "2", ..., made only when asked for."""

    def __init__(self, count: int) -> None:
        self._numbers = range(1, count + 1)

    def __len__(self) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[str]:
        return map(str, self._numbers)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[str]: ...
    def __getitem__(self, index: int | slice) -> str | Sequence[str]:
        if isinstance(index, slice):
            return tuple(map(str, self._numbers[index]))
        return str(self._numbers[index])


class Mode(NamedTuple):
    """One way to run an operation. `machine` is None where it takes only resources."""

    machine: int | None
    duration: int


class Columns(NamedTuple):
    """An instance as integers. Times are multiplied by `scale`, and slopes by `slope_scale`.

    A tail of -inf is a 0 in `counted`, and a missing deadline a 0 in `has_deadline`; the value
    column then holds 0. Arc k runs from job `before[k]` to job `after[k]`. The arcs are sorted
    so that every arc into a job comes ahead of every arc out of it: one pass over them pushes
    releases forwards, and one reversed pass pushes tails and deadlines backwards. In a shop,
    `duration` is the least time that a job's operations take together.
    """

    scale: int
    duration: Column
    release: Column
    tail: Column
    counted: Column
    deadline: Column
    has_deadline: Column
    before: Column
    after: Column
    delay: Column
    slope_scale: int
    weight: Column
    early: Column
    late: Column
    demand: Column
    cost: tuple[Cost, ...]  # empty unless the problem has costs
    durations: tuple[tuple[int | None, ...], ...]  # empty unless the machines are unrelated
    horizon: int  # the last release plus all durations and delays
    magnitude: int  # the horizon plus the largest absolute tail, deadline and due date
    due: Column = ()  # empty unless the problem keeps due dates apart from tails
    routes: tuple[tuple[tuple[Mode, ...], ...], ...] = ()  # in a shop, by job and operation
    choices: int = 0  # in a flexible job shop, the length of an operation's `durations`
    demands: tuple[tuple[int, ...], ...] = ()  # in a project, by job and resource

    def time(self, scaled: Number) -> Number:
        """Convert a scaled time back to the instance's own units."""
        return ratio(scaled, self.scale)
