"""The variables that a certificate may name, and their views."""

from __future__ import annotations

from collections.abc import Sequence

from schedproof.checker.nogoods.facts import (
    AHEAD,
    BEFORE,
    CONSTANT,
    COST,
    END,
    MODE,
    OBJECTIVE,
    START,
    Meaning,
    facts_of,
)
from schedproof.checker.nogoods.replay import Literal
from schedproof.checker.reading import malformed
from schedproof.model.numbers import describe
from schedproof.model.operations import Operations

ZERO = 0  # the view of the constant 0
ALWAYS: Literal = ZERO, 0


class Variables:
    """Numbers each variable when it is first named. `meanings` has an entry for each view."""

    def __init__(self, operations: Operations) -> None:
        self.operations, self.facts = operations, facts_of(operations)
        self.meanings, self._views = list[Meaning](), dict[Meaning, int]()
        self._known = {name: index for index, name in enumerate(operations.names)}
        self.view(CONSTANT)
        self.view(OBJECTIVE)

    def view(self, kind: int, first: int = 0, second: int = 0) -> int:
        meaning = kind, first, second
        view = self._views.get(meaning)
        if view is None:
            view = self._views[meaning] = len(self.meanings)
            self.meanings += meaning, (-kind, first, second)
        return view

    def operation(self, name: object) -> int:
        if not isinstance(name, str) or name not in self._known:
            raise malformed("operation", f"the instance has none named {describe(name)}")
        return self._known[name]

    def job(self, number: object) -> int:
        if type(number) is not int or not 0 <= number < len(self.facts.release):
            raise malformed("job", f"the instance has none numbered {describe(number)}")
        return number

    def mode(self, operation: int, machine: object) -> tuple[int, Literal]:
        """Return an operation's duration on a machine, and the literal that it runs there."""
        machines = self.facts.machines[operation]
        if type(machine) is not int or machine < 0 or machine not in machines:
            name = self.operations.names[operation]
            raise malformed("machine", f"{name!r} cannot run on {describe(machine)}")
        mode = machines.index(machine)
        chosen = ALWAYS if len(machines) == 1 else (self.view(MODE, operation, mode), 1)
        return self.facts.durations[operation][mode], chosen

    def end(self, operation: int) -> tuple[int, int]:
        """Return a view, and what to add to it for the operation's end."""
        shortest = self.facts.shortest[operation]
        if shortest == self.facts.longest[operation]:
            return self.view(START, operation), shortest
        return self.view(END, operation), 0

    def declared(self, words: Sequence[object]) -> int:
        """Return the view of a variable as a certificate writes it."""
        match words:
            case ["objective"]:
                return self.view(OBJECTIVE)
            case ["start", name]:
                return self.view(START, self.operation(name))
            case ["end", name] if self.end(self.operation(name))[1] == 0:
                return self.end(self.operation(name))[0]
            case ["mode", name, machine] if len(self.operations.modes[self.operation(name)]) > 1:
                return self.mode(self.operation(name), machine)[1][0]
            case ["before", first, second]:
                return self.view(BEFORE, self.operation(first), self.operation(second))
            case ["ahead", first, second]:
                return self.view(AHEAD, self.job(first), self.job(second))
            case ["cost", job]:
                return self.view(COST, self.job(job))
        raise malformed("variable", "is of no kind that this instance has")
