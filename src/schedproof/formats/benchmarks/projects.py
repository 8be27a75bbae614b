"""Projects in the layouts of PSPLIB and of Patterson."""

from __future__ import annotations

from itertools import dropwhile

from schedproof.formats.benchmarks.lines import CUT_SHORT, Lines, whole_numbers
from schedproof.model.errors import InputError
from schedproof.model.shop import Shop


def read_patterson(lines: Lines) -> Shop:
    """Hold the numbers to the header, as `psplib` names no line and ignores what is left over."""
    words = [(number, value) for number, line in lines for value in whole_numbers(number, line)]
    count, resources = words[0][1], words[1][1]
    if resources and len(lines[1][1].split()) != resources:
        raise InputError(f"line {lines[1][0]}: expected {resources} capacities")
    at = 2 + resources
    for activity in range(count):
        at += 2 + resources
        if at > len(words) or at + words[at - 1][1] > len(words):
            raise InputError(
                f"line {lines[-1][0]}: ends in activity {activity + 1} of {count}; {CUT_SHORT}"
            )
        for number, successor in words[at : at + words[at - 1][1]]:
            _require_activity(number, successor, count)
        at += words[at - 1][1]
    if at < len(words):
        raise InputError(f"line {words[at][0]}: follows the last of the {count} activities")
    return _project([line for _, line in lines], "patterson")


def _require_activity(number: int, successor: int, count: int) -> None:
    if not 1 <= successor <= count:
        raise InputError(
            f"line {number}: the successor {successor} is none of the {count} activities"
        )


def _section(lines: Lines, title: str) -> Lines:
    """Return the lines from a title to the row of stars that closes its section."""
    rest = list(dropwhile(lambda row: title not in row[1], lines))
    ends = [index for index, (_, line) in enumerate(rest) if line.startswith("*")]
    if not ends or ends[0] < 3:
        raise InputError(f"the section {title} is missing or unfinished; {CUT_SHORT}")
    return rest[: ends[0] + 1]


def read_psplib(lines: Lines) -> Shop:
    """Hold each row to its section's shape, as `psplib` counts columns from the end of the line."""
    arcs = _section(lines, "PRECEDENCE RELATIONS")
    for activity, (number, line) in enumerate(arcs[2:-1], 1):
        row = whole_numbers(number, line)
        if row[1:2] > [1]:
            cause = (
                f"activity {row[0]} has {row[1]} modes, and multi-mode projects are not supported"
            )
            raise InputError(f"line {number}: {cause}")
        if row[:3] != [activity, 1, len(row) - 3]:
            cause = f"expected activity {activity}, 1 mode, a count and that many successors"
            raise InputError(f"line {number}: {cause}")
        for successor in row[3:]:
            _require_activity(number, successor, len(arcs) - 3)
    requests, limits = _section(lines, "REQUESTS/DURATIONS"), _section(lines, "AVAILABILITIES")
    kinds = [letter for letter in limits[1][1] if letter.isalpha()]
    if len(whole_numbers(*limits[2])) != len(kinds) or not set(kinds) <= {"R", "N"}:
        raise InputError(f"line {limits[2][0]}: expected a capacity for each resource R or N above")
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
    for number, line in _section(lines, "PROJECT INFORMATION")[2:-1]:
        if any(whole_numbers(number, line)[2:3]):
            raise InputError(f"line {number}: a project's release date must be 0")
    text = [line for _, line in (*arcs, *requests, limits[0])]
    return _project([*text, " ".join(kinds), limits[2][1]], "psplib")


def _project(lines: list[str], layout: str) -> Shop:
    from pathlib import Path
    from tempfile import TemporaryDirectory

    import psplib

    with TemporaryDirectory() as folder:  # psplib reads only from a path
        path = Path(folder, "project")
        text = "\n".join(" ".join(line.split()) for line in lines)
        path.write_text(text, encoding="ascii", errors="replace")
        project = psplib.parse(path, layout)
    activities = {str(number): activity for number, activity in enumerate(project.activities, 1)}
    return Shop.project(
        {name: activity.modes[0].duration for name, activity in activities.items()},
        {name: activity.modes[0].demands for name, activity in activities.items()},
        [resource.capacity for resource in project.resources],
        [
            (name, after + 1)
            for name, activity in activities.items()
            for after in activity.successors
        ],
    )
