"""MiniZinc data, under the names that its benchmarks give to shops and projects."""

from __future__ import annotations

import re
from collections.abc import Sequence

from schedproof.formats.benchmarks.lines import whole_numbers
from schedproof.formats.benchmarks.matrices import in_turn
from schedproof.formats.benchmarks.projects import project_data
from schedproof.formats.options import ReadOptions
from schedproof.formats.shop_data import Choices, ShopData, first_machine, shop_data
from schedproof.model.errors import InputError
from schedproof.model.limits import MAX_ARCS, require_at_most
from schedproof.model.numbers import describe
from schedproof.model.unsupported import unsupported

_COMMENT = re.compile(r"%.*|/\*(?s:.*?)(\*/|\Z)")
_STATEMENT = re.compile(r"\s*+(\w++)\s*+=\s*+(.*)", re.DOTALL)
_ARRAY = re.compile(r"(?:array[12]d\s*\([^\[]*)?\[([^\[\]]*)\]\s*\)?")
_SET = re.compile(r"\{([^{}]*)\}|([0-9]+)\s*\.\.\s*([0-9]+)")

_JOB_SHOPS = (
    ("n_jobs", "n_machines", "job_task_duration", "job_task_machine"),
    ("n", "m", "d", "mc"),
)
_OPEN_SHOP = _JOB_SHOPS[0][:3]
_PROJECT = ("n_tasks", "n_res", "d", "rr", "rc", "suc")
_FLEXIBLE = ("no_jobs", "no_mach", "no_task", "no_optt", "tasks", "optts", "optt_mach", "optt_dur")
_ASKS_FOR = {"n_opt": "modes", "mrreq": "modes", "dcons": "max_lags", "n_dc": "max_lags"}


class _Data:
    """The statements `name = value;`, each with its line."""

    def __init__(self, text: str) -> None:
        self.values: dict[str, tuple[int, str]] = {}
        text, line = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text), 1
        for statement in text.split(";"):
            first = line + statement[: len(statement) - len(statement.lstrip())].count("\n")
            line += statement.count("\n")
            if statement.strip():
                match = _STATEMENT.fullmatch(statement)
                if not match or match[1] in self.values:
                    cause = f"{match[1]} is given twice" if match else "expected `name = value;`"
                    raise InputError(f"line {first}: {cause}")
                self.values[match[1]] = first, match[2].strip()

    def fault(self, name: str, cause: str) -> InputError:
        return InputError(f"line {self.values[name][0]}, {name}: {cause}")

    def count(self, name: str) -> int:
        numbers = whole_numbers(*self.values[name])
        if len(numbers) != 1:
            raise self.fault(name, "expected one number")
        return numbers[0]

    def _inside(self, name: str) -> str:
        if match := _ARRAY.fullmatch(self.values[name][1]):
            return match[1]
        raise self.fault(name, "expected an array in brackets; is the file cut short?")

    def matrix(self, name: str, height: int, width: int) -> list[list[int]]:
        line, parts = self.values[name][0], self._inside(name).replace(",", " ").split("|")
        rows = [row for part in parts if (row := whole_numbers(line, part))]
        flat = [value for row in rows for value in row]
        if len(flat) != height * width or (len(parts) > 1 and any(len(r) != width for r in rows)):
            shape = f"{describe(height)} rows of {describe(width)}"
            raise self.fault(name, f"expected {shape}, found {len(flat)} numbers in {len(rows)}")
        return [flat[start : start + width] for start in range(0, len(flat), width or 1)]

    def array(self, name: str, length: int) -> list[int]:
        return [value for row in self.matrix(name, 1, length) for value in row]

    def sets(self, name: str, length: int, most: int) -> list[Sequence[int]]:
        """Return an array of sets of the numbers from 1 to `most`."""
        line, inside, sets = self.values[name][0], self._inside(name), list[Sequence[int]]()
        for listed, first, last in _SET.findall(inside):
            numbers = whole_numbers(line, f"{listed.replace(',', ' ')} {first} {last}")
            if not all(1 <= number <= most for number in numbers):
                raise self.fault(name, f"set {len(sets) + 1} goes outside 1 to {most}")
            sets.append(range(numbers[0], numbers[1] + 1) if first else numbers)
        if len(sets) != length or _SET.sub("", inside).replace(",", "").strip():
            raise self.fault(name, f"expected {describe(length)} sets")
        require_at_most(sum(map(len, sets)), MAX_ARCS, "members of sets")
        return sets


def read_minizinc(text: str, options: ReadOptions) -> ShopData:
    """The names must be exactly those of one model, since another may hold a constraint."""
    data = _Data(text)
    names = data.values.keys()
    if names == {*_PROJECT}:
        return _project(data)
    if names == {*_FLEXIBLE}:
        return _flexible_shop(data)
    for model in (*_JOB_SHOPS, _OPEN_SHOP):
        if names == {*model}:
            return _shop(data, model, options)
    for name in names:
        if cause := unsupported(_ASKS_FOR.get(name, name)):
            raise data.fault(name, cause)
    nearest = min((*_JOB_SHOPS, _PROJECT, _FLEXIBLE), key=lambda model: len(names ^ {*model}))
    odd = min(names ^ {*nearest})
    cause = f"{describe(odd)} is {'missing' if odd in nearest else 'unknown'}"
    raise InputError(f"MiniZinc data is read if it has just {', '.join(nearest)}, but {cause}")


def _shop(data: _Data, names: Sequence[str], options: ReadOptions) -> ShopData:
    jobs, machines = data.count(names[0]), data.count(names[1])
    if not jobs or not machines:
        raise InputError("a shop needs at least one job and one machine")
    durations = data.matrix(names[2], jobs, machines)
    if len(names) == len(_OPEN_SHOP):
        if options.environment not in ("o", "f"):
            raise InputError(
                "the data has durations and no job_task_machine; if none is missing, give "
                "--problem open-shop or --problem permutation-flow-shop"
            )
        return in_turn(durations)
    visits = data.matrix(names[3], jobs, machines)
    first = first_machine(set[int]().union(*visits), machines)
    routes = [
        [{machine - first: time} for machine, time in zip(*rows, strict=True)]
        for rows in zip(visits, durations, strict=True)
    ]
    return shop_data(routes, machines)


def _project(data: _Data) -> ShopData:
    count, resources = data.count("n_tasks"), data.count("n_res")
    rows = list(zip(data.array("d", count), *data.matrix("rr", resources, count), strict=True))
    sets = enumerate(data.sets("suc", count, count), 1)
    arcs = [(before, after) for before, successors in sets for after in successors]
    return project_data(rows, data.array("rc", resources), arcs)


def _flexible_shop(data: _Data) -> ShopData:
    jobs, machines, tasks, choices = map(data.count, _FLEXIBLE[:4])
    machine, duration = data.array("optt_mach", choices), data.array("optt_dur", choices)
    if not all(1 <= number <= machines for number in machine):
        raise data.fault("optt_mach", f"goes outside 1 to {describe(machines)}")
    steps: list[Choices] = []
    for options in data.sets("optts", tasks, choices):
        steps.append({machine[k - 1] - 1: duration[k - 1] for k in options})
        if len(steps[-1]) != len(options):
            raise data.fault("optts", f"set {len(steps)} has a machine twice")
    routes = data.sets("tasks", jobs, tasks)
    if sorted(task for route in routes for task in route) != list(range(1, tasks + 1)):
        raise data.fault("tasks", "expected each task in one job")
    return shop_data([[steps[k - 1] for k in sorted(r)] for r in routes], machines, flexible=True)
