"""Reading the fields that belong to a whole instance: its machines, resources and dates."""

from __future__ import annotations

from collections.abc import Mapping
from typing import cast

from schedproof.model.columns import Columns
from schedproof.model.errors import InputError
from schedproof.model.job import Operation
from schedproof.model.numbers import describe
from schedproof.model.problems.definition import Problem
from schedproof.model.problems.notation import Notation
from schedproof.model.problems.routes import machines_used
from schedproof.model.validation import (
    JobTable,
    as_list,
    read_machines,
    read_setting,
    unusable,
)


def read_capacities(problem: Problem, asked: Notation, given: object) -> tuple[int, ...] | None:
    if "capacities" not in problem.fields and given is None:
        return None
    listed = as_list(() if given is None else given, "capacities")
    if "capacities" not in problem.fields:
        raise InputError(f"capacities: {unusable(problem, 'capacities')}")
    if asked.machines not in (None, len(listed)):
        raise InputError(f"capacities: has {len(listed)}, but the problem names {asked.machines}")
    return tuple(
        int(read_setting(problem, "capacities", f"capacities[{index}]", capacity))
        for index, capacity in enumerate(listed)
    )


def _machine_count(
    table: JobTable, asked: Notation, given: object, implied: dict[str, int | None]
) -> int:
    """Settle the count. A job shop or an open shop may have machines that no operation uses."""
    routes = cast("list[tuple[Operation, ...]]", table.values.get("operations", []))
    implied = {"the problem": None if asked.environment == "ps" else asked.machines, **implied}
    used, stated = machines_used(routes), given is not None or asked.machines is not None
    if routes and (asked.environment == "fj" or "prmu" in asked.features or not stated):
        implied["`operations`"] = used
    machines = read_machines(table.problem, given, implied)
    if used > machines:
        index = next(k for k, route in enumerate(routes) if machines_used([route]) == used)
        cause = f"machine {describe(used - 1)} is outside 0 to {describe(machines - 1)}"
        table.refuse(index, "operations", f"{cause}; machines count from 0")
    return machines


def read_settings(
    table: JobTable, asked: Notation, columns: Columns, given: Mapping[str, object]
) -> dict[str, object]:
    problem, speeds = table.problem, None
    if given.get("speeds") is not None:
        speeds = tuple(
            read_setting(problem, "speeds", f"speeds[{index}]", speed)
            for index, speed in enumerate(as_list(given["speeds"], "speeds"))
        )
        if not speeds:
            raise InputError("speeds: needs at least one machine")
    implied = {
        "`speeds`": len(speeds) if speeds else None,
        "`durations`": len(columns.durations[0]) if columns.durations else None,
    }
    settings: dict[str, object] = {
        "machines": _machine_count(table, asked, given.get("machines"), implied),
        "speeds": speeds,
    }
    for place, field in (("due", "common_due"), ("upper_bound", "upper_bound")):
        value = given.get(place)
        settings[place] = None if value is None else read_setting(problem, field, place, value)
    if "common_due" in problem.fields and settings["due"] is None:
        raise InputError(f"due: missing; {problem.name} needs the common due date")
    return settings
