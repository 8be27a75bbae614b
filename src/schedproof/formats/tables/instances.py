"""From a table's cells to an instance."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from math import floor
from unicodedata import normalize

from schedproof.formats.inference import assemble_inferred
from schedproof.formats.json.text import json_records
from schedproof.formats.options import ReadOptions
from schedproof.formats.tables.grid import Grid, TableColumn, is_total
from schedproof.formats.tables.header import flag
from schedproof.formats.tables.names import SKIP, machine_of
from schedproof.formats.tables.numbers import NumberReader, cell_text
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.job import Precedence
from schedproof.model.limits import MAX_ARCS, require_at_most
from schedproof.model.numbers import Number, describe, exact

_ARCS = ("predecessors", "successors")
_NO_JOBS = ("-", "\N{EN DASH}", "\N{EM DASH}", "none", "None")


def table_instance(grid: Grid, separator: str, options: ReadOptions) -> Instance:
    """Build the instance, and leave in `grid.notes` what was assumed on the way."""
    by_field = {column.field: column for column in grid.columns}
    machines = [column for column in grid.columns if column.field == "durations"]
    if len(machines) == 1 and not any(str(cell).startswith("[") for cell in machines[0].cells):
        if "duration" not in by_field:
            by_field["duration"] = by_field.pop("durations")._replace(field="duration")
        machines = []
    listed = ["id", "cost", *_ARCS, "durations"]
    numeric = [column for field, column in by_field.items() if field not in listed]
    machines = machines if len(machines) > 1 else []
    reader = NumberReader(grid, numeric + machines, separator, options)
    _drop_total(grid, by_field, reader)
    fields: dict[str, Sequence[object]] = {c.field: reader.column(c) for c in numeric}
    if machines:
        machines.sort(key=lambda column: machine_of(column.name) or 0)
        fields["durations"] = list(zip(*map(reader.column, machines), strict=True))
    for field in {"cost", "durations"} & by_field.keys() - fields.keys():
        fields[field] = _lists(grid, by_field[field])
    if "id" in by_field:
        fields["id"] = _ids(grid, by_field["id"])
    ids = fields.setdefault("id", [str(job) for job in range(1, len(grid.rows) + 1)])
    arcs = [
        arc
        for field in _ARCS
        if field in by_field
        for arc in _arcs(grid, by_field[field], ids, options)
    ]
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
    if options.delay is not None and not any(field in fields for field in _ARCS):
        raise InputError("--delay has no use, since the table has no column of predecessors")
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


def _drop_total(grid: Grid, by_field: dict[str, TableColumn], reader: NumberReader) -> None:
    """A last row that adds up the durations is no job, if it says so."""
    nameless = "id" in by_field and len(grid.rows) > 2 and by_field["id"].cells[-1] == ""
    if "duration" in by_field and len(grid.rows) > 1 and (grid.ends_with_total or nameless):
        column = by_field["duration"]
        *durations, last = reader.column(column)
        if last == _total(durations) and not grid.ends_with_total:
            raise InputError(
                f"{grid.place(-1)}: has no job name and the sum of the durations, so it may be a "
                "total; delete it, or name the job"
            )
        if grid.ends_with_total and last in (None, _total(durations)):
            grid.notes.append(f"skipped the total in {grid.place(-1)}")
            grid.drop_last()


def _ids(grid: Grid, column: TableColumn) -> list[str]:
    """A job without a name is called by its place, as in JSON. Accents are composed."""
    ids: list[str] = []
    try:
        for cell in column.cells:
            name = cell if type(cell) is str else cell_text(cell)
            ids.append((name if name.isascii() else normalize("NFC", name)) or str(len(ids) + 1))
    except InputError as error:
        raise error.at(grid.place(len(ids), column)) from None
    if total := next(filter(is_total, ids), None):
        grid.notes.append(f"{grid.place(ids.index(total))}: read {total!r} as a job, not as a sum")
    return ids


def _lists(grid: Grid, column: TableColumn) -> list[object]:
    """Read cells that hold a JSON list."""
    example = "[[0, 0], [5, 2]]" if column.field == "cost" else "[3, null, 5]"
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
        values.append(records[0])
    return values


def _arcs(
    grid: Grid, column: TableColumn, ids: Sequence[object], options: ReadOptions
) -> list[Precedence]:
    known, arcs = set(ids), list[Precedence]()
    for job, cell in enumerate(column.cells):
        try:
            for other, delay in _linked(normalize("NFC", cell_text(cell)), known):
                pair = other, str(ids[job])
                before, after = pair if column.field == "predecessors" else pair[::-1]
                arcs.append(Precedence(before, after, options.delay if delay is None else delay))
                require_at_most(len(arcs), MAX_ARCS, "arcs")
        except InputError as error:
            raise error.at(grid.place(job, column)) from None
    return arcs


def _linked(cell: str, known: Collection[object]) -> Iterator[tuple[str, Number | None]]:
    """Yield the jobs that a cell lists, each with the delay in `name+delay`.

    A name may itself hold a space or a separator, so the coarsest split that works is taken.
    """
    if cell in _NO_JOBS and cell not in known:
        return
    unknown = []
    for pattern in (r"\A", r"[;\n]", r"[;\n,|]", r"[;,|\s]"):
        words = [word for word in map(str.strip, re.split(pattern, cell)) if word]
        links = [_link(word, known) for word in words]
        if all(links):
            yield from filter(None, links)
            return
        unknown.append(words[links.index(None)])
    raise InputError(f"there is no job {describe(unknown[2])}")


def _link(word: str, known: Collection[object]) -> tuple[str, Number | None] | None:
    if word in known:
        return word, None
    name, _, delay = map(str.strip, word.rpartition("+"))
    if name in known and re.fullmatch(r"[0-9]+([./][0-9]+)?", delay):
        return name, exact(delay)
    return None
