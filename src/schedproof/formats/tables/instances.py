"""From a table's cells to an instance."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from fractions import Fraction
from math import floor

from schedproof.formats.inference import assemble_inferred
from schedproof.formats.json.text import json_records
from schedproof.formats.options import ReadOptions
from schedproof.formats.shop_data import flow_shop_note
from schedproof.formats.tables.arcs import ARC_FIELDS, table_arcs
from schedproof.formats.tables.grid import Grid, TableColumn
from schedproof.formats.tables.header import flag
from schedproof.formats.tables.names import SKIP, machine_of, spelling
from schedproof.formats.tables.numbers import NumberReader, cell_text, column_texts
from schedproof.formats.tables.resources import assign_resources, resource_columns
from schedproof.formats.tables.shop_columns import assign_shop_columns
from schedproof.formats.tables.shop_rows import filled_names, shop_jobs
from schedproof.formats.tables.totals import drop_totals
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, describe, exact
from schedproof.model.problems.registry import family_of, resolve
from schedproof.model.unsupported import unsupported

_NOT_ONE_NUMBER = ("id", "machine", "step", "resource", "cost", "durations", "demands", *ARC_FIELDS)


def table_instance(grid: Grid, separator: str, options: ReadOptions) -> Instance:
    """Build the instance, and leave in `grid` what was assumed on the way."""
    is_shop = assign_shop_columns(grid, options)
    capacities = None if is_shop else assign_resources(grid, options)
    _skip_unused(grid, options)
    fields, reader = _fields(grid, separator, options)
    names = _ids(grid)
    settings = {"machines": options.machines, "speeds": options.speeds, "capacities": capacities}
    rows: Sequence[int] = range(len(grid.rows))
    _require_enough(fields, options)
    if is_shop:
        names = filled_names(grid, names)
        fields, rows, settings["machines"] = shop_jobs(grid, names, fields, options)
    else:
        fields["id"] = names = [name or str(row) for row, name in enumerate(names, 1)]
    arcs = table_arcs(grid, names, reader, options)
    try:
        instance = assemble_inferred(
            fields, arcs, settings | {"due": _due(fields, options)}, options
        )
    except InputError as error:
        raise (error if error.job is None else error.at(grid.place(rows[error.job]))) from None
    if family_of(instance.definition) == "shops":
        _refuse_unsupported(grid)
    grid.notes += flow_shop_note(instance, options)
    # A Python caller has `instance.problem`, and needs no warning.
    if options.notify and options.problem is None and options.default_problem is None:
        chosen = f"{instance.problem} ({instance.definition.notation})"
        grid.notes.append(
            f"chose the problem {chosen} from the columns; "
            "--problem, --preemptive and --machines change that"
        )
    return instance


def _fields(
    grid: Grid, separator: str, options: ReadOptions
) -> tuple[dict[str, Sequence[object]], NumberReader]:
    """Return the fields that hold numbers, with a value for each row that is no total."""
    machines = sorted(grid.of("durations"), key=lambda column: machine_of(column.name) or 0)
    if len(machines) == 1 and not any(str(cell).startswith("[") for cell in machines[0].cells):
        grid.assign(machines[0], "durations" if grid.of("duration") else "duration")
    machines = machines if len(machines) > 1 else []
    lists = grid.of("cost") + ([] if machines else grid.of("durations")) + grid.of("demands")
    numeric = [column for column in grid.columns if column.field not in _NOT_ONE_NUMBER]
    resources = resource_columns(grid, options)
    reader = NumberReader(grid, numeric + machines + resources, separator, options)
    drop_totals(grid, machines or grid.of("duration"), reader)
    fields: dict[str, Sequence[object]] = {c.field: reader.column(c) for c in numeric}
    if machines:
        fields["durations"] = list(zip(*map(reader.column, machines), strict=True))
    if resources:
        demands = ([value or 0 for value in reader.column(column)] for column in resources)
        fields["demands"] = list(zip(*demands, strict=True))
    return fields | {column.field: _lists(grid, column, reader) for column in lists}, reader


def _skip_unused(grid: Grid, options: ReadOptions) -> None:
    """One table serves every objective, so leave out what the one asked for does not look at."""
    if options.asked is None:
        return
    problem, asked = resolve(options.asked)
    if "weight" not in problem.fields and (
        family_of(problem) == "shops" or asked.objective == "lmax"
    ):
        for column in grid.of("weight"):
            grid.assign(column, SKIP)
    plain_makespan = asked.objective == "cmax" and "qj" not in asked.features
    if asked.objective == "sumwc" or (plain_makespan and family_of(problem) == "shops"):
        for column in grid.of("due"):
            grid.assign(column, SKIP)


def _refuse_unsupported(grid: Grid) -> None:
    for name in grid.skipped_names:
        if cause := unsupported(spelling(name)):
            raise InputError(
                f"the column {describe(name)}: {cause}; to leave it out, give {flag(name, SKIP)}"
            )


def _require_enough(fields: Collection[str], options: ReadOptions) -> None:
    if options.asked is not None:
        return
    if "duration" not in fields and "durations" not in fields:
        raise InputError(
            "no column gives the duration; name it with --column NAME=duration, "
            "or for unit jobs give --problem"
        )
    if "demand" in fields and options.machines is None:
        raise InputError(
            "the table has demands, so give the capacity with --machines or --capacities"
        )
    if ("early" in fields or "late" in fields) and options.due is options.due_factor is None:
        raise InputError("due: missing; give the common due date with --due or --due-factor")


def _due(fields: dict[str, Sequence[object]], options: ReadOptions) -> Number | None:
    if options.due_factor is None:
        return options.due
    return floor(options.due_factor * _total(fields.get("duration", ())))


def _total(values: Sequence[object]) -> Number:
    return sum(value for value in values if isinstance(value, int | Fraction))


def _ids(grid: Grid) -> list[str]:
    return next((column_texts(grid, column) for column in grid.of("id")), [""] * len(grid.rows))


def _lists(grid: Grid, column: TableColumn, reader: NumberReader) -> list[object]:
    """Read cells that hold a JSON list."""
    example = "[[0, 0], [5, 2]]" if column.field == "cost" else "[3, null, 5]"
    factor = reader.factor(column) if column.field == "durations" else 1
    values: list[object] = []
    for job, cell in enumerate(column.cells):
        try:
            records = [value for _, value in json_records(cell_text(cell))] or [None]
        except InputError:
            records = []
        if len(records) != 1 or not isinstance(records[0], list | None):
            raise InputError(
                f"{grid.place(job, column)}: expected a list such as {example}, found "
                f"{describe(cell)}; to leave the column out, give {flag(column.name, SKIP)}"
            )
        try:
            row = records[0]
            values.append(row if factor == 1 else row and [t and exact(t) * factor for t in row])
        except InputError as error:
            raise error.at(grid.place(job, column)) from None
    return values
