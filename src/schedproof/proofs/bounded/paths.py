"""What a scenario may ask of its path, and the path of plain numbers that confirms a refutation."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from typing import TypeVar

import z3

from schedproof.model.numbers import Number, exact
from schedproof.oracles.modelling.z3_tools import Model, constant
from schedproof.oracles.modelling.z3_tools import Term as Expression

Item = TypeVar("Item")

MAX_STEPS = 20_000  # rounds of `while` loops and new decisions, in one run


# These three pass through the code under proof, which must not be able to catch them.
class GaveUpError(BaseException):
    """The proof is undecided."""


class ExcludedError(BaseException):
    """No input on this path meets an assumption."""


class BrokenError(BaseException):
    """A requirement is false on plain numbers."""


class Path(ABC):
    """One run of a scenario. The same name always gives the same input."""

    def __init__(self) -> None:
        self.restart()

    def restart(self) -> None:
        self.labels: set[str] = set()
        self.exhibits: dict[str, Callable[[], object]] = {}
        self.notes: dict[str, object] = {}
        self.scale = 1  # the common denominator of the times that are drawn
        self._steps = 0

    def step(self) -> None:
        self._steps += 1
        if self._steps > MAX_STEPS:
            raise GaveUpError(f"a path takes more than {MAX_STEPS} steps")

    def reach(self, label: str) -> None:
        """Note a kind of path, without which the proof would say less than it seems to."""
        self.labels.add(label)

    def exhibit(self, name: str, show: Callable[[], object]) -> None:
        """Name a part of the counterexample. `show` gives JSON data, and runs on plain numbers."""
        self.exhibits[name] = show

    def assume(self, condition: bool) -> None:
        """Keep only the inputs that meet a condition."""
        if not condition:
            raise ExcludedError

    @abstractmethod
    def integer(self, name: str) -> int:
        """Return any integer."""

    @abstractmethod
    def rational(self, name: str) -> Number:
        """Return any number, whole or not."""

    @abstractmethod
    def apply(self, name: str, argument: Number) -> Number:
        """Return the value of any function."""

    @abstractmethod
    def choose(self, name: str, options: Iterable[Item]) -> Item:
        """Return each of one or more options, on a path of its own."""

    @abstractmethod
    def once(self, name: str, build: Callable[[], Item]) -> Item:
        """Return an immutable result, shared by the paths that part only after it is built."""

    @abstractmethod
    def require(self, claim: str, condition: bool) -> None:
        """State what must hold for every input that ends on this path."""

    @abstractmethod
    def always(self, condition: bool) -> bool:
        """Say whether a condition is known to hold for all inputs, on any path."""


class Replay(Path):
    """The inputs of one Z3 model, as plain numbers."""

    def __init__(self, model: Model, choices: Mapping[str, int]) -> None:
        super().__init__()
        self._model, self._choices = model, choices

    def integer(self, name: str) -> int:
        return int(self._value(z3.Int(name)))

    def rational(self, name: str) -> Number:
        return self._value(z3.Real(name))

    def apply(self, name: str, argument: Number) -> Number:
        return self._value(z3.Function(name, z3.RealSort(), z3.RealSort())(constant(argument)))

    def choose(self, name: str, options: Iterable[Item]) -> Item:
        return next(islice(options, self._choices.get(name, 0), None))

    def once(self, name: str, build: Callable[[], Item]) -> Item:
        return build()

    def require(self, claim: str, condition: bool) -> None:
        if not condition:
            raise BrokenError(claim)

    def always(self, condition: bool) -> bool:
        return condition

    def _value(self, expression: Expression) -> Number:
        value = self._model.eval(expression, model_completion=True)
        return exact((value.approx(30) if z3.is_algebraic_value(value) else value).as_string())
