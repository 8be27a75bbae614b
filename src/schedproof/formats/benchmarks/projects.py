"""Projects in the layouts of PSPLIB and of Patterson."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import dropwhile

from schedproof.formats.benchmarks.lines import CUT_SHORT, Lines, whole_numbers
from schedproof.formats.shop_data import ShopData
from schedproof.model.errors import InputError
from schedproof.model.numbers import describe


def read_patterson(lines: Lines) -> ShopData:
    """The counts, the capacities, and each activity's duration, demands and successors."""
    words = [(number, value) for number, line in lines for value in whole_numbers(number, line)]
    values = [value for _, value in words]
    count, resources = values[:2]
    if resources and len(lines[1][1].split()) != resources:
        raise InputError(f"line {lines[1][0]}: expected {describe(resources)} capacities")
    at, rows, arcs = 2 + resources, [], []
    for activity in range(1, count + 1):
        rows.append(values[at : at + 1 + resources])
        at += 2 + resources
        if at > len(words) or at + values[at - 1] > len(words):
            where = f"activity {activity} of {describe(count)}"
            raise InputError(f"line {lines[-1][0]}: ends in {where}; {CUT_SHORT}")
        for number, successor in words[at : at + values[at - 1]]:
            _require_activity(number, successor, count)
            arcs.append((activity, successor))
        at += values[at - 1]
    if at < len(words):
        raise InputError(f"line {words[at][0]}: follows the last of the {count} activities")
    return project_data(rows, values[2 : 2 + resources], arcs)


def _require_activity(number: int, successor: int, count: int) -> None:
    if not 1 <= successor <= count:
        raise InputError(
            f"line {number}: the successor {describe(successor)} is none of the {count} activities"
        )


def _section(lines: Lines, title: str) -> Lines:
    """Return the lines from a title to the row of stars that closes its section."""
    rest = list(dropwhile(lambda row: title not in row[1], lines))
    ends = [index for index, (_, line) in enumerate(rest) if line.startswith("*")]
    if not ends or ends[0] < 3:
        raise InputError(f"the section {title} is missing or unfinished; {CUT_SHORT}")
    return rest[: ends[0] + 1]


def read_psplib(lines: Lines) -> ShopData:
    """Read a single-mode project, and hold each row to its section's shape."""
    for number, line in lines[:100]:
        if re.fullmatch(r"projects\s*:\s*([2-9]|[1-9][0-9]+)", line):
            raise InputError(f"line {number}: several projects in one file are not supported")
    arcs = _section(lines, "PRECEDENCE RELATIONS")
    successors, rows = [], []
    for activity, (number, line) in enumerate(arcs[2:-1], 1):
        if "[" in line:
            raise InputError(f"line {number}: time lags, as in RCPSP/max, are not supported")
        successors.append(row := whole_numbers(number, line))
        if row[1:2] > [1]:
            cause = "multi-mode projects (several modes) are not supported"
            raise InputError(f"line {number}: activity {row[0]} has {row[1]} modes, and {cause}")
        if row[:3] != [activity, 1, len(row) - 3]:
            cause = f"expected activity {activity}, 1 mode, a count and that many successors"
            raise InputError(f"line {number}: {cause}")
        for successor in row[3:]:
            _require_activity(number, successor, len(arcs) - 3)
    requests, limits = _section(lines, "REQUESTS/DURATIONS"), _section(lines, "AVAILABILITIES")
    kinds = [letter for letter in limits[1][1] if letter.isalpha()]
    if len(whole_numbers(*limits[2])) != len(kinds) or not set(kinds) <= {"R", "N"}:
        raise InputError(f"line {limits[2][0]}: expected a capacity for each resource R or N above")
    if len(limits) > 4:
        raise InputError(f"line {limits[3][0]}: expected only one row of capacities")
    if len(requests) - 4 != len(arcs) - 3:
        cause = (
            f"{len(requests) - 4} activities have durations, but {len(arcs) - 3} have successors"
        )
        raise InputError(f"line {requests[0][0]}: {cause}")
    for activity, (number, line) in enumerate(requests[3:-1], 1):
        row = whole_numbers(number, line)
        if row[:2] != [activity, 1] or len(row) != 3 + len(kinds):
            cause = f"expected activity {activity}, mode 1, a duration and {len(kinds)} demands"
            raise InputError(f"line {number}: {cause}")
        if any(demand and kind == "N" for kind, demand in zip(kinds, row[3:], strict=True)):
            raise InputError(f"line {number}: nonrenewable resources are not supported")
        rows.append(row[2:])
    projects = _section(lines, "PROJECT INFORMATION")[2:-1]
    if len(projects) > 1:
        raise InputError(f"line {projects[1][0]}: several projects in one file are not supported")
    for number, line in projects:
        if any(whole_numbers(number, line)[2:3]):
            raise InputError(f"line {number}: a project's release date must be 0")
    pairs = [(row[0], after) for row in successors for after in row[3:]]
    return project_data(rows, whole_numbers(*limits[2]), pairs)


def project_data(
    rows: Sequence[Sequence[object]], capacities: Sequence[object], arcs: list[tuple[int, int]]
) -> ShopData:
    """A row is an activity's duration and demands. The arcs count activities from 1."""
    if not rows:
        raise InputError("a project needs at least one activity")
    fields: dict[str, Sequence[object]] = {"duration": [row[0] for row in rows]}
    fields["demands"] = [row[1:] for row in rows]
    return ShopData("project", fields, {"capacities": capacities}, arcs)
