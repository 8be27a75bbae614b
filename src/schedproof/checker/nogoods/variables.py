"""The variables that a certificate may name, what each means in a schedule, and its range.

A schedule that is shifted left gets no worse. It then has whole times, and ends by the horizon. So
if any schedule beats a bound, one does that gives every variable a whole value in its range.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil

from schedproof.checker.nogoods.replay import Literal
from schedproof.checker.reading import malformed
from schedproof.model.numbers import Extended, Infinity, describe
from schedproof.model.operations import Operations

ZERO = 0  # the view of the constant 0
ALWAYS: Literal = ZERO, 0


def _unit(operations: Operations) -> int:
    """Return the factor that makes the objective's values whole."""
    times = 1 if operations.objective == "sum_late" else operations.scale
    return times * (operations.weight_scale if operations.objective.startswith("sum") else 1)


class Variables:
    """Numbers each variable when it is first named. `low` holds the bounds of the views."""

    def __init__(self, operations: Operations, bound: Extended) -> None:
        self.operations, self._bound = operations, bound
        self.low, self._views = [0, 0], dict[tuple[str | int, ...], int]()
        self._known = {name: index for index, name in enumerate(operations.names)}
        durations = [[mode.duration for mode in modes] for modes in operations.modes]
        self.shortest, self._longest = list(map(min, durations)), list(map(max, durations))
        self._horizon = max(operations.release) + sum(self._longest) + sum(operations.delay)

    def operation(self, name: object) -> int:
        if not isinstance(name, str) or name not in self._known:
            raise malformed("operation", f"the instance has none named {describe(name)}")
        return self._known[name]

    def job(self, number: object) -> int:
        if type(number) is not int or not 0 <= number < len(self.operations.release):
            raise malformed("job", f"the instance has none numbered {describe(number)}")
        return number

    def mode(self, operation: int, machine: object) -> tuple[int, Literal]:
        """Return an operation's duration on a machine, and the literal that it runs there."""
        modes = self.operations.modes[operation]
        for mode in modes:
            if type(machine) is int and mode.machine == machine:
                chosen = ALWAYS if len(modes) == 1 else (self._flag("mode", operation, machine), 1)
                return mode.duration, chosen
        name = self.operations.names[operation]
        raise malformed("machine", f"{name!r} cannot run on {describe(machine)}")

    def start(self, operation: int) -> int:
        release = self.operations.release[self.operations.job[operation]]
        return self._view(("start", operation), release, self._horizon)

    def end(self, operation: int) -> tuple[int, int]:
        """Return a view, and what to add to it for the operation's end."""
        if self.shortest[operation] == self._longest[operation]:
            return self.start(operation), self.shortest[operation]
        return self._view(("end", operation), 0, self._horizon), 0

    def before(self, first: int, second: int) -> int:
        """1 if the first operation has ended when the second starts, and else 0."""
        return self._flag("before", first, second)

    def ahead(self, first: int, second: int) -> int:
        """Where all machines keep one order: 1 if the first job is ahead of the second, else 0."""
        return self._flag("ahead", first, second)

    def cost(self, job: int) -> int:
        """What a sum objective weighs: the job's end, its tardiness, or 1 if it is late."""
        return self._view(("cost", job), 0, self._largest_cost(job))

    def objective(self) -> int:
        """The schedule's value, which is below the bound. It is 0 if the value is -inf."""
        if ("objective",) in self._views:
            return self._views["objective",]
        operations = self.operations
        if operations.objective in ("maximum", "tardiness"):
            tails = [q for q, on in zip(operations.tail, operations.counted, strict=True) if on]
            tails += [0] if operations.objective == "tardiness" else []
            if not tails:
                return self._view(("objective",), 0, 0)
            least, most = max(tails), max(tails) + self._horizon
        else:
            least = 0
            most = sum(w * self._largest_cost(job) for job, w in enumerate(operations.weight))
        if not isinstance(self._bound, Infinity):
            most = min(most, ceil(self._bound * _unit(operations)) - 1)
        return self._view(("objective",), least, most)

    def declared(self, words: Sequence[object]) -> int:
        """Return the view of a variable as a certificate writes it."""
        match words:
            case ["objective"]:
                return self.objective()
            case ["start", name]:
                return self.start(self.operation(name))
            case ["end", name] if self.end(self.operation(name))[1] == 0:
                return self.end(self.operation(name))[0]
            case ["mode", name, machine] if len(self.operations.modes[self.operation(name)]) > 1:
                return self.mode(self.operation(name), machine)[1][0]
            case ["before", first, second]:
                return self.before(self.operation(first), self.operation(second))
            case ["ahead", first, second]:
                return self.ahead(self.job(first), self.job(second))
            case ["cost", job]:
                return self.cost(self.job(job))
        raise malformed("variable", "is of no kind that this instance has")

    def meanings(self) -> dict[int, tuple[str | int, ...]]:
        """Return what each variable's first view stands for, to put a proof into words."""
        return {view: key for key, view in self._views.items()}

    def _largest_cost(self, job: int) -> int:
        if self.operations.objective == "sum_late":
            return 1
        due = self.operations.due[job] if self.operations.objective == "sum_tardiness" else 0
        return max(0, self._horizon - due)

    def _flag(self, *key: str | int) -> int:
        return self._view(key, 0, 1)

    def _view(self, key: tuple[str | int, ...], least: int, most: int) -> int:
        if key not in self._views:
            self._views[key] = len(self.low)
            self.low += least, -most
        return self._views[key]
