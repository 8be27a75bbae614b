"""A schedule: which job runs on which machine, and when."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from typing import NamedTuple, NoReturn, overload

from schedproof.model.columns import Column
from schedproof.model.errors import InputError
from schedproof.model.job import job_id
from schedproof.model.numbers import Number, describe, exact, fields_repr, ratio
from schedproof.rendering import Rendered


class Piece(NamedTuple):
    """A job runs from `start` to `end`. Machines count from 0; a cumulative piece has None."""

    job: str
    machine: int | None
    start: Number
    end: Number

    def __repr__(self) -> str:
        return fields_repr(self, self._fields)


class PieceColumns(NamedTuple):
    """Piece k runs job `ids[job[k]]` from `start[k] / scale` to `end[k] / scale`."""

    ids: Sequence[str]
    job: Column
    machine: Column | None
    start: Sequence[Number]
    end: Sequence[Number]
    scale: int = 1


class Schedule(Sequence[Piece], Rendered):
    """An immutable sequence of pieces, stored as columns. Making one checks no scheduling rule.

    >>> Schedule([("a", 0, 0, 1), ("b", 0, 1, 2), ("a", 0, 2, "5/2")]).preemptions
    1
    """

    columns: PieceColumns

    def __init__(self, pieces: Iterable[Sequence[object]] = ()) -> None:
        rows = [_piece(piece, number) for number, piece in enumerate(pieces, 1)]
        machines = tuple(row.machine for row in rows if row.machine is not None)
        if 0 < len(machines) < len(rows):
            number = [row.machine for row in rows].index(None) + 1
            raise InputError(f"piece {number}: names no machine, though other pieces do")
        positions: dict[str, int] = {}
        job = tuple(positions.setdefault(row.job, len(positions)) for row in rows)
        start, end = tuple(row.start for row in rows), tuple(row.end for row in rows)
        vars(self)["columns"] = PieceColumns(tuple(positions), job, machines or None, start, end)

    @property
    def preemptions(self) -> int:
        """Pieces minus jobs, after merging the touching pieces of a job on one machine."""
        _, job, machine, start, end, _ = self.columns
        rows = zip(job, machine or repeat(0), start, end, strict=False)
        running = [row for row in rows if row[2] < row[3]]
        ends = {(index, place, until) for index, place, _, until in running}
        pieces = sum(row[:3] not in ends for row in running)
        return pieces - len({row[0] for row in running})

    def __len__(self) -> int:
        return len(self.columns.job)

    def __iter__(self) -> Iterator[Piece]:
        ids, job, machine, start, end, scale = self.columns
        first, last = (t if scale == 1 else map(ratio, t, repeat(scale)) for t in (start, end))
        return map(Piece, map(ids.__getitem__, job), machine or repeat(None), first, last)

    @overload
    def __getitem__(self, index: int) -> Piece: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Piece]: ...
    def __getitem__(self, index: int | slice) -> Piece | Sequence[Piece]:
        if isinstance(index, slice):
            return tuple(self[position] for position in range(len(self))[index])
        ids, job, machine, start, end, scale = self.columns
        place = None if machine is None else machine[index]
        return Piece(ids[job[index]], place, ratio(start[index], scale), ratio(end[index], scale))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Schedule is immutable")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Schedule) and list(self) == list(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __reduce__(self) -> tuple[object, ...]:
        return Schedule, (list(self),)

    def __repr__(self) -> str:
        return f"Schedule({list(self)!r})" if len(self) <= 50 else f"<{len(self)} pieces>"


def schedule_from_columns(columns: PieceColumns) -> Schedule:
    """Wrap an algorithm's columns as they are, with no copy and no object a piece."""
    schedule = Schedule.__new__(Schedule)
    vars(schedule)["columns"] = columns
    return schedule


def tidy(pieces: Iterable[Piece]) -> Schedule:
    """Sort pieces by start, merging those of one job that touch on one machine."""
    merged: list[Piece] = []
    last: dict[tuple[str, int | None], int] = {}
    for piece in sorted(pieces, key=lambda piece: (piece.start, piece.end)):
        index = last.get((piece.job, piece.machine))
        if index is not None and merged[index].end == piece.start:
            merged[index] = merged[index]._replace(end=piece.end)
        else:
            last[piece.job, piece.machine] = len(merged)
            merged.append(piece)
    return Schedule(merged)


def _piece(row: object, number: int) -> Piece:
    if type(row) is list and len(row) == 4:  # as a saved answer mostly has it
        job, machine, start, end = row
        if type(job) is str and job and type(machine) is type(start) is type(end) is int:
            return Piece(job, machine, start, end)
    try:
        if not isinstance(row, list | tuple) or len(row) != 4:
            raise InputError(f"expected (job, machine, start, end), found {describe(row)}")
        job, machine, start, end = row
        place = None if machine is None else exact(machine)
        if not isinstance(place, int | None):
            raise InputError(f"a machine is an integer, found {describe(machine)}")
        return Piece(job_id(job), place, exact(start), exact(end))
    except InputError as error:
        raise error.at(f"piece {number}") from None
