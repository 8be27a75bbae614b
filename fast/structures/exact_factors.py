"""Sparse Gaussian elimination in exact rationals."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from heapq import heapify, heappop, heappush
from typing import NamedTuple, TypeAlias

from schedproof.model.numbers import Number, ratio

Vector: TypeAlias = dict[int, Number]


class _Step(NamedTuple):
    row: int
    column: int
    pivot: Number
    rest: Vector  # the other entries of the pivot's row, by column
    multiples: Vector  # how many times that row was taken from each other row


class Factors:
    """The LU factors of a largest invertible square part of a matrix, given by columns.

    `rows` and `columns` name that part. Each step takes a column with the fewest entries and its
    shortest row, so a matrix that is nearly triangular costs about its number of entries.
    """

    def __init__(self, matrix: Mapping[int, Iterable[tuple[int, int]]]) -> None:
        rows = defaultdict[int, Vector](dict)
        users: dict[int, set[int]] = {column: set() for column in matrix}
        for column, entries in matrix.items():
            for row, value in entries:
                rows[row][column] = value
                users[column].add(row)
        queue = [(len(used), column) for column, used in users.items()]
        heapify(queue)
        self._steps: list[_Step] = []
        while queue:
            count, column = heappop(queue)
            if count and count == len(users[column]):
                step = _eliminate(rows, users, column)
                self._steps.append(step)
                for other in step.rest:
                    heappush(queue, (len(users[other]), other))
        self.rows = {step.row for step in self._steps}
        self.columns = {step.column for step in self._steps}

    def solve(self, right: Mapping[int, Number]) -> Vector:
        """Return the nonzero x, by column, with matrix * x = right in the chosen rows."""
        right, result = dict(right), Vector()
        for step in self._steps:
            if value := right.get(step.row):
                subtract(right, value, step.multiples.items())
        for row, column, pivot, rest, _ in reversed(self._steps):
            value = right.get(row, 0)
            for other in rest.keys() & result.keys():
                value -= rest[other] * result[other]
            if value:
                result[column] = ratio(value, pivot)
        return result

    def solve_transposed(self, right: Mapping[int, Number]) -> Vector:
        """Return y, by row, with y * matrix = right in the chosen columns."""
        right, result = dict(right), Vector()
        for row, column, pivot, rest, _ in self._steps:
            if value := right.get(column):
                result[row] = ratio(value, pivot)
                subtract(right, result[row], rest.items())
        for step in reversed(self._steps):
            for other in step.multiples.keys() & result.keys():
                result[step.row] = result.get(step.row, 0) - step.multiples[other] * result[other]
        return result


def subtract(vector: Vector, times: Number, entries: Iterable[tuple[int, Number]]) -> None:
    """Take a multiple of a sparse vector from another, in place."""
    for index, value in entries:
        vector[index] = vector.get(index, 0) - times * value


def _eliminate(rows: dict[int, Vector], users: dict[int, set[int]], column: int) -> _Step:
    chosen = min(users[column], key=lambda row: (len(rows[row]), row))
    rest = rows.pop(chosen)
    for other in rest:
        users[other].remove(chosen)
    pivot, multiples = rest.pop(column), Vector()
    for row in users[column]:
        entries = rows[row]
        multiples[row] = ratio(entries.pop(column), pivot)
        subtract(entries, multiples[row], rest.items())
        for other in rest:
            if entries[other]:
                users[other].add(row)
            else:
                del entries[other]
                users[other].remove(row)
    users[column].clear()
    return _Step(chosen, column, pivot, rest, multiples)
