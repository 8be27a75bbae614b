"""The compiled engine. Importing this module loads NumPy and Numba."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from types import FunctionType
from typing import cast

import numba
import numpy as np
from numba.extending import overload, register_jitable

from schedproof.fast.engine import primitives
from schedproof.fast.engine.cache import cache_directory, cache_name
from schedproof.fast.engine.kernels import KERNELS, Engine, Ints, Parameters, Result
from schedproof.model.columns import Column


def _zeros(count: int) -> Ints:
    return np.zeros(count, np.int64)  # type: ignore[return-value]  # Numba compiles no cast


def _compile_as(primitive: Callable[..., object], body: Callable[..., object]) -> None:
    overload(primitive, strict=False)(lambda *argument_types: body)


_compile_as(primitives.zeros, _zeros)
_compile_as(primitives.argsort, primitives.radix_argsort)
_compile_as(primitives.evaluate, primitives.evaluate_table)


class CompiledEngine(Engine):
    """Runs kernels as machine code on int64 arrays."""

    compiled = True

    def __init__(self) -> None:
        self._registered = 0
        self._dispatchers: dict[object, object] = {}

    def __call__(self, function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
        if function not in self._dispatchers:
            for callee in KERNELS[self._registered :]:
                register_jitable(callee)
            self._registered = len(KERNELS)
            self._dispatchers[function] = _dispatcher(function)
        return cast("Callable[Parameters, Result]", self._dispatchers[function])

    def array(self, values: Sequence[int]) -> Ints:
        return cast("Ints", np.array(values, dtype=np.int64))

    def values(self, array: Ints, count: int | None = None) -> list[int]:
        values: list[int] = np.asarray(array[:count]).tolist()
        return values

    def column(self, array: Ints, count: int | None = None) -> Column:
        return np.asarray(array[:count]).data.cast("B").cast("q").toreadonly() if count != 0 else ()


def _dispatcher(function: Callable[..., object]) -> object:
    renamed = FunctionType(function.__code__, function.__globals__)
    renamed.__qualname__ = cache_name(function)
    default, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache_directory())
    try:
        return numba.njit(renamed, cache=True, nogil=True)
    except RuntimeError:  # no folder can be written
        return numba.njit(renamed, nogil=True)
    finally:
        numba.config.CACHE_DIR = default


COMPILED = CompiledEngine()
