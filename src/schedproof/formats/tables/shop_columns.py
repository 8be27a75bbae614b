"""Telling a table with one row an operation, and its columns of jobs, steps and machines."""

from __future__ import annotations

from itertools import pairwise
from unicodedata import normalize

from schedproof.formats.options import SHOP_ENVIRONMENTS, ReadOptions
from schedproof.formats.tables.grid import Grid, TableColumn
from schedproof.formats.tables.header import flag
from schedproof.formats.tables.names import SHOP_SPELLINGS, SKIP, spelling
from schedproof.model.errors import InputError
from schedproof.model.numbers import describe


def assign_shop_columns(grid: Grid, options: ReadOptions) -> bool:
    """Return whether the rows are operations, and if so give each column its field.

    They are if the options say so, or if the table has machines and some job has several rows.
    With one row a job, a column of machines is skipped like any other, with a note.
    """
    stated = bool(grid.of("machine") or grid.of("step"))
    machine, wide = _choose(grid, "machine", []), bool(grid.of("durations"))
    asked = options.environment in SHOP_ENVIRONMENTS or (options.environment == "r" and not wide)
    if not (stated or asked) and (options.asked or options.capacities or not (machine or wide)):
        return False
    job = _choose(grid, "id", [machine])
    step = _choose(grid, "step", [machine, job], job)
    if not (stated or asked) and not (job and _repeats(job, step, machine)):
        if machine is not None:
            grid.notes.append(
                f"each job has one row, so {describe(machine.name)} is not read; "
                "--problem job-shop keeps each job to its machine"
            )
        return False
    if wide and not grid.of("machine"):
        machine = None
    if wide == (machine is not None) or not (wide or grid.of("duration")):
        raise InputError(
            "a shop needs a column of machines and one of durations, or else a column of durations "
            f"for each machine, such as M1 and M2; name them, as in {flag('Saw', 'machine')}"
        )
    for column in grid.of("id"):
        grid.assign(column, SKIP)
    for field, chosen in (("id", job), ("step", step), ("machine", machine)):
        if chosen is not None:
            grid.assign(chosen, field)
    return True


def _choose(
    grid: Grid, field: str, taken: list[TableColumn | None], job: TableColumn | None = None
) -> TableColumn | None:
    """Return the column that the caller stated, or else the one with the likeliest name."""
    others = [column.cells for column in taken if column is not None]
    free = [c for c in grid.open_columns if c.field in (SKIP, "id")]
    free = [c for c in free if not any(c.cells is cells for cells in others)]
    for column in grid.of(field):
        if not any(column.cells is other.cells for other in grid.open_columns):
            return column
    for word in SHOP_SPELLINGS[field].split():
        for column in free:
            # Beside a job, "Order" is its step only if it tells the job's rows apart.
            if spelling(column.name) == word and (word != "order" or _tells_apart(column, job)):
                return column
    return next(iter(grid.of(field)), None)


def _tells_apart(step: TableColumn, job: TableColumn | None) -> bool:
    return job is None or len(set(zip(job.cells, step.cells, strict=True))) == len(step.cells)


def _repeats(job: TableColumn, step: TableColumn | None, machine: TableColumn | None) -> bool:
    """A blank name beside a later step continues the job above."""
    if machine is None and step is None:
        return False
    names = [normalize("NFC", str(cell)) for cell in job.cells if cell != ""]
    if len(set(names)) < len(names):
        return True
    guide = (machine or step or job).cells
    rows = pairwise(zip(job.cells, guide, strict=True))
    return any(above != "" == name != cell for (above, _), (name, cell) in rows)
