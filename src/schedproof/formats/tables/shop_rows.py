"""Gathering a table's rows, each an operation or one way to run it, into jobs."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import TypeAlias
from unicodedata import normalize

from schedproof.formats.options import ReadOptions
from schedproof.formats.shop_data import has_choices, operations
from schedproof.formats.tables.grid import Grid
from schedproof.formats.tables.numbers import column_texts
from schedproof.model.errors import InputError
from schedproof.model.numbers import describe

Fields: TypeAlias = dict[str, Sequence[object]]

_DIGITS = re.compile(r"([0-9]{1,18})")
_LIST_MARK = re.compile(r"\s*[,;|/+&]\s*|\s+(?:or|and)\s+")
_MOST_NUMBERED = 10_000  # above it a machine's number is only a name


def filled_names(grid: Grid, names: Sequence[str]) -> list[str]:
    """A blank name continues the job above. With no names at all, each row is a job."""
    if not any(names):
        return [str(row) for row in range(1, len(names) + 1)]
    if not names[0]:
        raise InputError(f"{grid.place(0)}: names no job")
    filled = list(names)
    for row, name in enumerate(names):
        filled[row] = name or filled[row - 1]
    if "" in names:
        place = grid.place(names.index(""))
        grid.notes.append(f"{place}: a row without a job's name is read as part of the job above")
    return filled


def shop_jobs(
    grid: Grid, names: Sequence[str], by_row: Fields, options: ReadOptions
) -> tuple[Fields, list[int], int | None]:
    """Return the fields by job, each job's first row, and the number of machines."""
    jobs: dict[str, list[int]] = {}
    for row, name in enumerate(names):
        jobs.setdefault(name, []).append(row)
    _note_twins(grid, jobs)
    choices, used = _choices(grid, by_row)
    machines = max(used, options.machines or 1)
    if not grid.of("step") and "durations" in by_row and options.environment not in ("fj", None):
        steps = [[[row] for row in rows] for rows in jobs.values()]
        routes = [
            [{machine: time} for row in rows for machine, time in choices[row].items()]
            for rows in jobs.values()
        ]
    else:
        steps = _steps(grid, list(jobs.values()), options)
        routes = [[_joined(grid, rows, choices) for rows in route] for route in steps]
    fields: Fields = {"id": list(jobs)}
    for field in by_row.keys() - {"duration", "durations"}:
        fields[field] = [_shared(grid, field, by_row[field], route) for route in steps]
    if options.environment == "r":
        fields["durations"] = [list(map(route[0].get, range(machines))) for route in routes]
    else:
        flexible = options.environment == "fj" or has_choices(routes)
        fields["operations"] = operations(routes, machines, flexible)
    return fields, [rows[0] for rows in jobs.values()], options.machines or machines


def _note_twins(grid: Grid, jobs: Mapping[str, Sequence[int]]) -> None:
    """A slip in a name splits a job in two, which no other rule would notice."""
    seen: dict[str, str] = {}
    for name, rows in jobs.items():
        twin = seen.setdefault("".join(normalize("NFKC", name).casefold().split()).strip("."), name)
        if twin != name:
            pair = f"{describe(twin)} and {describe(name)}"
            grid.notes.append(f"{grid.place(rows[0])}: read {pair} as two jobs")
            return


def _choices(grid: Grid, by_row: Fields) -> tuple[list[dict[int, object]], int]:
    """Return each row's durations by machine, and how many machines that makes."""
    if "durations" in by_row:
        rows = [row if isinstance(row, list | tuple) else () for row in by_row["durations"]]
        choices = [{k: time for k, time in enumerate(row) if time is not None} for row in rows]
        count = max(map(len, rows), default=1)
    else:
        numbers = _machine_numbers(grid)
        pairs = zip(numbers, by_row["duration"], strict=True)
        choices = [{} if time is None else {number: time} for number, time in pairs]
        count = max(numbers, default=0) + 1
    if {} in choices:
        raise InputError(f"{grid.place(choices.index({}))}: duration: missing")
    return choices, count


def _machine_numbers(grid: Grid) -> list[int]:
    """Numbers from 0 are kept, and those from 1 are lowered. Anything else is a name.

    Names that differ only in a number are sorted by it, and others are taken as they appear.
    """
    (column,) = grid.of("machine")
    shown = column_texts(grid, column)
    keys = {name: " ".join(name.casefold().split()) for name in dict.fromkeys(shown)}
    if "" in keys:
        raise InputError(f"{grid.place(shown.index(''), column)}: names no machine")
    if name := _listing(keys):
        raise InputError(
            f"{grid.place(shown.index(name), column)}: {describe(name)} lists several machines; "
            "give one row for each machine that the operation can use, all with the same step"
        )
    order = list(dict.fromkeys(keys.values()))
    if all(map(_DIGITS.fullmatch, order)) and order:
        low, high = min(map(int, order)), max(map(int, order))
        if low <= 1 and high <= _MOST_NUMBERED:
            lowered = "the table counts machines from 1, and a schedule counts them from 0"
            grid.notes += [lowered] * low
            return [int(name) - low for name in shown]
    if _is_numbered(order):
        order.sort(key=_numbers_in)
    numbers = {key: number for number, key in enumerate(order)}
    first = {key: name for name, key in reversed(keys.items())}
    listed = ", ".join(f"{k} is {describe(first[key])}" for k, key in enumerate(order[:60]))
    grid.notes += [f"in a schedule, machine {listed}{', ...' * (len(order) > 60)}"] * bool(order)
    return [numbers[keys[name]] for name in shown]


def _listing(keys: Mapping[str, str]) -> str | None:
    """Return a name such as "M1, M2", some part of which is also found in another name."""
    seen: dict[str, str] = {}
    for key in dict.fromkeys(keys.values()):
        parts = _LIST_MARK.split(key)
        shares = [other for part in parts if (other := seen.setdefault(part, key)) != key]
        if shares or (len(parts) > 1 and _is_numbered(parts)):
            found = key if len(parts) > 1 else shares[0]
            return next(name for name, other in keys.items() if other == found)
    return None


def _is_numbered(names: Sequence[str]) -> bool:
    """Tell names that differ only in their numbers, such as Op 10 and Op 20."""
    return len({tuple(_DIGITS.split(name)[::2]) for name in names}) == 1


def _numbers_in(name: str) -> list[int]:
    return list(map(int, _DIGITS.findall(name)))


def _steps(grid: Grid, jobs: list[list[int]], options: ReadOptions) -> list[list[list[int]]]:
    """Return each job's operations in order, each as its rows."""
    if options.environment == "r" and not grid.of("step"):
        return [[rows] for rows in jobs]
    shown = next((column_texts(grid, column) for column in grid.of("step")), [])
    if not any(shown):
        if options.environment == "fj" and grid.of("machine"):
            grid.notes.append("no column gives the step, so each row is an operation of its own")
        return [[[row] for row in rows] for rows in jobs]
    if "" in shown:
        raise InputError(f"{grid.place(shown.index(''), grid.of('step')[0])}: names no step")
    routes = [_route(grid, rows, shown) for rows in jobs]
    if any(route != sorted(route) for route in routes):
        grid.notes.append(f"took the order of operations from {describe(grid.of('step')[0].name)}")
    for route in routes:
        if options.environment == "r" and len(route) > 1:
            raise InputError(f"{grid.place(route[1][0])}: on unrelated machines a job has one step")
    if shared := next((rows for route in routes for rows in route if len(rows) > 1), None):
        again = f"{grid.place(shared[1])}: has the job and the step of {grid.place(shared[0])}"
        if options.environment not in ("fj", "r", None):
            raise InputError(f"{again}; for a choice of machine give --problem flexible-job-shop")
        grid.notes += [f"{again}, which is read as a choice of machine"] * (not options.problem)
    return routes


def _route(grid: Grid, rows: list[int], shown: Sequence[str]) -> list[list[int]]:
    """Steps with numbers go by those, and steps with names by the order of their rows."""
    numbered = _is_numbered([shown[row].casefold() for row in rows])
    steps: dict[object, list[int]] = {}
    previous: object = None
    for row in sorted(rows, key=lambda row: _numbers_in(shown[row])) if numbered else rows:
        step = tuple(_numbers_in(shown[row])) if numbered else shown[row].casefold()
        if step != previous and step in steps:
            raise InputError(
                f"{grid.place(row)}: the step {describe(shown[row])} comes again, which may be a "
                "return or another machine for it; number the steps"
            )
        steps.setdefault(previous := step, []).append(row)
    if not numbered and any(_DIGITS.match(shown[row].lstrip("+-")) for row in rows):
        raise InputError(f"{grid.place(rows[0])}: number all of this job's steps in the same way")
    return list(steps.values())


def _joined(grid: Grid, rows: list[int], choices: list[dict[int, object]]) -> dict[int, object]:
    joined: dict[int, object] = {}
    for row in rows:
        if joined.keys() & choices[row].keys():
            raise InputError(f"{grid.place(row)}: repeats the job, step and machine of another row")
        joined |= choices[row]
    return joined


def _shared(grid: Grid, field: str, values: Sequence[object], route: list[list[int]]) -> object:
    """Return a field of the whole job, which any of its rows may state."""
    stated = [row for rows in route for row in rows if values[row] is not None]
    for row in stated:
        if values[row] != values[stated[0]]:
            raise InputError(
                f"{grid.place(row)}: {field} differs from {grid.place(stated[0])}, but it belongs "
                "to the whole job, and an operation has none of its own"
            )
    if field == "release" and stated and values[stated[0]] and stated[0] not in route[0]:
        raise InputError(
            f"{grid.place(stated[0])}: a release binds the whole job, so give it on its first step"
        )
    return values[stated[0]] if stated else None
