"""One source of choices for every generator, backed by a seed or by Hypothesis."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from random import Random
from typing import TYPE_CHECKING, Protocol, TypeVar

if TYPE_CHECKING:
    from hypothesis.strategies import DrawFn, SearchStrategy

Item = TypeVar("Item")


class Dice(Protocol):
    """Generators put their simplest choice at 0 and first, which is where Hypothesis shrinks."""

    def integer(self, low: int, high: int) -> int:
        """Choose from low to high, both included."""

    def several(self, build: Callable[[Dice], Item], low: int, high: int) -> list[Item]:
        """Build from low to high items, any of which shrinking may drop."""


def pick(dice: Dice, options: Sequence[Item]) -> Item:
    return options[dice.integer(0, len(options) - 1)]


def one_in(dice: Dice, odds: int) -> bool:
    return dice.integer(1, odds) == odds


class SeededDice:
    """Gives the same choices for a seed on every machine and Python version."""

    def __init__(self, seed: int | str) -> None:
        self._random = Random(str(seed))

    def integer(self, low: int, high: int) -> int:
        span = high - low
        while (value := self._random.getrandbits(span.bit_length())) > span >= 0:
            pass
        return low + value

    def several(self, build: Callable[[Dice], Item], low: int, high: int) -> list[Item]:
        return [build(self) for _ in range(self.integer(low, high))]


class _HypothesisDice:
    def __init__(self, draw: DrawFn) -> None:
        self._draw = draw

    def integer(self, low: int, high: int) -> int:
        from hypothesis.strategies import integers

        return self._draw(integers(low, high))

    def several(self, build: Callable[[Dice], Item], low: int, high: int) -> list[Item]:
        from hypothesis.strategies import lists

        return self._draw(lists(strategy_of(build), min_size=low, max_size=high))


def strategy_of(build: Callable[[Dice], Item]) -> SearchStrategy[Item]:
    """Turn a generator into a Hypothesis strategy."""
    from hypothesis.strategies import composite

    @composite
    def generated(draw: DrawFn) -> Item:
        return build(_HypothesisDice(draw))

    return generated()
