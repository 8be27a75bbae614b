"""From a table's cells to an instance."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from fractions import Fraction
from math import floor
from unicodedata import normalize

from schedproof.formats.inference import assemble_inferred
from schedproof.formats.json.text import json_records
from schedproof.formats.options import ReadOptions
from schedproof.formats.tables.arcs import ARC_FIELDS, table_arcs
from schedproof.formats.tables.grid import Grid, TableColumn
from schedproof.formats.tables.header import flag
from schedproof.formats.tables.names import SKIP, machine_of
from schedproof.formats.tables.numbers import NumberReader, cell_text
from schedproof.formats.tables.totals import drop_totals
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, describe, exact


def table_instance(grid: Grid, separator: str, options: ReadOptions) -> Instance:
    """Build the instance, and leave in `grid.notes` what was assumed on the way."""
    by_field = {column.field: column for column in grid.columns}
    machines = [column for column in grid.columns if column.field == "durations"]
    if len(machines) == 1 and not any(str(cell).startswith("[") for cell in machines[0].cells):
        if "duration" not in by_field:
            by_field["duration"] = by_field.pop("durations")._replace(field="duration")
        machines = []
    listed = ["id", "cost", *ARC_FIELDS, "durations"]
    numeric = [column for field, column in by_field.items() if field not in listed]
    machines = machines if len(machines) > 1 else []
    reader = NumberReader(grid, numeric + machines, separator, options)
    drop_totals(grid, machines or [c for c in numeric if c.field == "duration"], reader)
    fields: dict[str, Sequence[object]] = {c.field: reader.column(c) for c in numeric}
    if machines:
        machines.sort(key=lambda column: machine_of(column.name) or 0)
        fields["durations"] = list(zip(*map(reader.column, machines), strict=True))
    for field in {"cost", "durations"} & by_field.keys() - fields.keys():
        fields[field] = _lists(grid, by_field[field], reader)
    numbers = [str(job) for job in range(1, len(grid.rows) + 1)] if "id" not in by_field else []
    fields["id"] = ids = _ids(grid, by_field["id"]) if "id" in by_field else numbers
    arcs = table_arcs(grid, ids, reader, options)
    _require_enough(by_field, options)
    settings = {"machines": options.machines, "speeds": options.speeds}
    try:
        instance = assemble_inferred(
            fields, arcs, settings | {"due": _due(fields, options)}, options
        )
    except InputError as error:
        raise (error if error.job is None else error.at(grid.place(error.job))) from None
    # A Python caller has `instance.problem`, and needs no warning.
    if options.notify and options.problem is None and options.default_problem is None:
        chosen = f"{instance.problem} ({instance.definition.notation})"
        grid.notes.append(
            f"chose the problem {chosen} from the columns; "
            "--problem, --preemptive and --machines change that"
        )
    return instance


def _require_enough(fields: Collection[str], options: ReadOptions) -> None:
    if options.problem is not None or options.default_problem is not None:
        return
    if "duration" not in fields and "durations" not in fields:
        raise InputError(
            "no column gives the duration; name it with --column NAME=duration, "
            "or for unit jobs give --problem"
        )
    if "demand" in fields and options.machines is None:
        raise InputError("the table has demands, so give the capacity with --machines")
    if ("early" in fields or "late" in fields) and options.due is options.due_factor is None:
        raise InputError("due: missing; give the common due date with --due or --due-factor")


def _due(fields: dict[str, Sequence[object]], options: ReadOptions) -> Number | None:
    if options.due_factor is None:
        return options.due
    return floor(options.due_factor * _total(fields.get("duration", ())))


def _total(values: Sequence[object]) -> Number:
    return sum(value for value in values if isinstance(value, int | Fraction))


def _ids(grid: Grid, column: TableColumn) -> list[str]:
    """A job without a name is called by its place, as in JSON. Accents are composed."""
    ids: list[str] = []
    try:
        for cell in column.cells:
            name = cell if type(cell) is str else cell_text(cell)
            ids.append((name if name.isascii() else normalize("NFC", name)) or str(len(ids) + 1))
    except InputError as error:
        raise error.at(grid.place(len(ids), column)) from None
    return ids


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
