"""ScheduleOpt's JSON, whose `data` lists each operation once for each machine that it can use."""

from __future__ import annotations

from collections.abc import Mapping

from schedproof.formats.json.text import read_array, read_object
from schedproof.formats.options import ReadOptions
from schedproof.formats.shop_data import first_machine, shop_data, shop_instance
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import describe, exact
from schedproof.model.unsupported import unsupported

_REQUIRED = ("jobs", "machines", "data")
_ABOUT = ("instance", "name", "family", "family_long", "year")
_ROW = ("job", "operation", "machine", "duration")


def read_operation_list(
    value: Mapping[str, object], options: ReadOptions, notes: list[str]
) -> Instance:
    """Jobs are named 1, 2, ... in the order of their numbers, as in the other shop files."""
    options.require_only((), "ScheduleOpt")
    texts = [
        name for name, item in value.items() if isinstance(item, str) and not unsupported(name)
    ]
    record = read_object(value, "a shop of ScheduleOpt", (*_REQUIRED, *_ABOUT, *texts), _REQUIRED)
    if others := [describe(name) for name in texts if name not in (*_REQUIRED, *_ABOUT)]:
        notes.append(f"skipped {', '.join(others[:20])}")
    count, machines = _whole(record, "jobs"), _whole(record, "machines")
    jobs: dict[int, dict[int, dict[int, object]]] = {}
    for number, item in enumerate(read_array(record["data"], "data"), 1):
        try:
            row = read_object(item, "an operation", _ROW, _ROW)
            job, step, machine = (_whole(row, name) for name in _ROW[:3])
            choices = jobs.setdefault(job, {}).setdefault(step, {})
            if machine in choices:
                raise InputError("repeats a job, operation and machine")
            choices[machine] = row["duration"]
        except InputError as error:
            raise error.at(f"data, entry {number}") from None
    if len(jobs) != count:
        raise InputError(f"jobs: promises {describe(count)}, but `data` has {len(jobs)}")
    for job, steps in jobs.items():
        if min(steps) > 1 or max(steps) - min(steps) >= len(steps):
            raise InputError(f"data: the numbers of job {describe(job)} leave out an operation")
    routes = [[jobs[job][step] for step in sorted(jobs[job])] for job in sorted(jobs)]
    first = first_machine({k for route in routes for step in route for k in step}, machines)
    routes = [[{k - first: time for k, time in step.items()} for step in row] for row in routes]
    return shop_instance(shop_data(routes, machines), options, notes)


def _whole(record: Mapping[str, object], name: str) -> int:
    try:
        value = exact(record[name])
    except InputError as error:
        raise error.at(name) from None
    if not isinstance(value, int) or value < 0:
        raise InputError(f"{name}: expected a whole number from 0, found {describe(value)}")
    return value
