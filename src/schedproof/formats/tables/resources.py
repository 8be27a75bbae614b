"""The columns of a project's table that hold demands, one for each resource."""

from __future__ import annotations

import re
from collections.abc import Mapping
from fractions import Fraction

from schedproof.formats.options import ReadOptions
from schedproof.formats.tables.grid import Grid, TableColumn
from schedproof.formats.tables.header import flag
from schedproof.formats.tables.names import SKIP, resource_of, same_name
from schedproof.model.errors import InputError
from schedproof.model.numbers import describe


def assign_resources(grid: Grid, options: ReadOptions) -> list[int] | None:
    """Settle which columns are resources, and return their capacities if the table is a project.

    They are those that the options name, or that have names such as R1. Failing that, they are
    the other columns of numbers, if there is one for each capacity.
    """
    given = options.capacities
    if given is None:
        if grid.of("resource") or (options.environment == "ps" and grid.of("demand")):
            raise InputError("the table has resources, so give --capacities, as in 4,3")
        if options.environment == "ps" and (columns := _columns_of_amounts(grid)):
            raise InputError(
                f"the column {describe(columns[0].name)} may be a resource; give --capacities, "
                f"or {flag(columns[0].name, SKIP)}"
            )
        if any(resource_of(name) is not None for name in grid.skipped_names):
            grid.notes.append("--capacities would read the table as a project with resources")
        return None
    if isinstance(given, Mapping):
        for column in grid.of("resource") + grid.of("demand"):
            if not any(same_name(name, column.name) for name in given):
                raise InputError(f"--capacities: gives none for {describe(column.name)}")
        return list(given.values())
    for column in grid.of("demand"):
        listed = any(str(cell).startswith("[") for cell in column.cells) and not grid.of("resource")
        grid.assign(column, "demands" if listed else "resource")
    if not grid.of("resource") and not grid.of("demands"):
        for column in _columns_of_amounts(grid):
            grid.assign(column, "resource")
    names = [describe(column.name) for column in resource_columns(grid, options)]
    if len(names) != len(given) and not grid.of("demands"):
        raise InputError(
            f"--capacities: gives {len(given)}, but the columns that may be resources are "
            f"{', '.join(names[:20]) or 'none'}; name them, as in --capacities Crew=4,Crane=1"
        )
    if any(resource_of(column.name) is None for column in grid.of("resource")):
        pairs = (
            f"{describe(amount)} for {name}" for name, amount in zip(names, given, strict=True)
        )
        grid.notes.append(f"took the capacities as {', '.join(pairs)}")
    return list(given)


def resource_columns(grid: Grid, options: ReadOptions) -> list[TableColumn]:
    """Return the resources in the order of the capacities: by name, by number, or as they stand."""
    columns = grid.of("resource")
    if isinstance(options.capacities, Mapping):
        return [c for name in options.capacities for c in columns if same_name(name, c.name)]
    if all(resource_of(column.name) is not None for column in columns):
        columns.sort(key=lambda column: resource_of(column.name) or 0)
    return columns


def _columns_of_amounts(grid: Grid) -> list[TableColumn]:
    return [c for c in grid.open_columns if c.field == SKIP and _holds_amounts(c)]


def _holds_amounts(column: TableColumn) -> bool:
    return any(cell != "" for cell in column.cells) and all(
        isinstance(cell, int | Fraction) or re.fullmatch(r"[\d.,]*|-", str(cell))
        for cell in column.cells
    )
