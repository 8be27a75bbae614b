"""The arrays of compiled code. Importing this module loads NumPy."""

from __future__ import annotations

from collections.abc import Callable, Sequence, Sized
from functools import partial
from typing import cast

import numpy as np

from schedproof.fast.engine.kernels import Engine, Ints, Parameters, Result
from schedproof.model.columns import Column


class ArrayEngine(Engine):
    """What the engines on int64 arrays share."""

    compiled = True

    def array(self, values: Sequence[int]) -> Ints:
        return cast("Ints", np.array(values, dtype=np.int64))

    def values(self, array: Ints, count: int | None = None) -> list[int]:
        values: list[int] = np.asarray(array[:count]).tolist()
        return values

    def column(self, array: Ints, count: int | None = None) -> Column:
        return np.asarray(array[:count]).data.cast("B").cast("q").toreadonly() if count != 0 else ()


class ChoosingEngine(ArrayEngine):
    """Runs a kernel compiled if `provide` gives it, and otherwise interprets it on copies."""

    def __init__(self, provide: Callable[[Callable[..., object]], object]) -> None:
        self._provide = provide

    def __call__(self, function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
        run = self._provide(function) or partial(self._interpret, function)
        return cast("Callable[Parameters, Result]", run)

    def _interpret(self, function: Callable[..., Result], *arguments: object) -> Result:
        lent: dict[int, tuple[Ints, Ints]] = {}

        def lend(array: Ints) -> Ints:
            copy = self.values(array)
            lent[id(copy)] = array, copy
            return copy

        def take_back(copy: Ints) -> Ints:
            return lent[id(copy)][0] if id(copy) in lent else self.array(copy)

        result = function(*_map_arrays(arguments, lend))
        for array, copy in lent.values():
            array[:] = copy
        return _map_arrays(result, take_back)


def _map_arrays(state: Result, change: Callable[[Ints], Ints]) -> Result:
    """Rebuild nested tuples with each array changed. An array that was shared stays shared."""
    changed: dict[int, Ints] = {}

    def rebuilt(part: object) -> object:
        if isinstance(part, tuple):
            return getattr(part, "_make", tuple)(map(rebuilt, part))
        if not isinstance(part, Sized):
            return part
        if id(part) not in changed:
            changed[id(part)] = change(cast("Ints", part))
        return changed[id(part)]

    return cast("Result", rebuilt(state))
