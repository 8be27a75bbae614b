"""The compiled engine. Importing this module loads NumPy and Numba.

Each kernel is compiled and saved on its own, after the kernels that it calls, so a compilation
that is cut short loses only the kernel in hand.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from types import FunctionType
from typing import cast

import numba
import numpy as np
from numba.core import types
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps
from numba.core.types.containers import BaseTuple

from schedproof.fast.engine import cache as files
from schedproof.fast.engine import notices, primitives
from schedproof.fast.engine.anatomy import Kernel, Shape, globals_of, name_of, parameter_shapes
from schedproof.fast.engine.arrays import ArrayEngine
from schedproof.fast.engine.compiled_workspace import workspace_type
from schedproof.fast.engine.kernels import KERNELS, Ints, Parameters, Result, kernel
from schedproof.fast.engine.workspace import is_workspace


@kernel
def _zeros(count: int) -> Ints:
    return np.zeros(count, np.int64)  # type: ignore[return-value]  # Numba compiles no cast


# A primitive's compiled form is a kernel, or anything else that Numba can call.
_COMPILED_FORMS: dict[object, object] = {
    primitives.zeros: _zeros,
    primitives.argsort: primitives.radix_argsort,
    primitives.evaluate: primitives.evaluate_table,
}


class CompiledEngine(ArrayEngine):
    """Runs kernels as machine code, and compiles in this process those that are not cached."""

    def __call__(self, function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
        return cast("Callable[Parameters, Result]", _entry(function))

    def compile(self, function: Kernel) -> None:
        """Put a kernel in the cache, even if this process already holds its machine code."""
        _dispatcher.__wrapped__(function, True)


@cache
def _entry(function: Kernel) -> Kernel:
    """Call from a frame of this module, where `catalog.overtime` raises nothing.

    Numba crashes on an exception that arrives while it packs a result.
    """
    dispatcher = cast("Kernel", _dispatcher(function, True))
    return lambda *arguments: dispatcher(*arguments)


@cache
def _dispatcher(function: Kernel, is_entry: bool) -> object:
    """Load or compile a kernel. Only an entry gets the wrapper that unpacks Python's objects."""
    scope: dict[str, object] = {"__name__": function.__module__}
    dispatcher = numba.njit(
        FunctionType(function.__code__, scope),
        nogil=True,
        forceinline=KERNELS[function] and not is_entry,
        no_cpython_wrapper=not is_entry,
        no_cfunc_wrapper=True,
    )
    dispatcher._cache = _Store(function, is_entry, scope)
    dispatcher.compile(tuple(map(_numba_type, parameter_shapes(function))))
    dispatcher.disable_compile()
    return dispatcher


def _compiled_globals(function: Kernel) -> dict[str, object]:
    def compiled(value: object) -> object:
        form = _COMPILED_FORMS.get(value, value)
        return _dispatcher(form, False) if isinstance(form, FunctionType) else form

    return {name: compiled(value) for name, value in globals_of(function).items()}


def _numba_type(shape: Shape) -> object:
    if isinstance(shape, tuple):
        kind, fields = shape
        return BaseTuple.from_types(list(map(_numba_type, fields)), kind)
    if is_workspace(shape):
        return workspace_type(shape)
    return {int: types.int64, bool: types.boolean, list: types.int64[::1]}[shape]


class _Store(NullCache):  # type: ignore[misc]  # Numba is untyped
    """Stands in for a dispatcher's cache. A kernel that is found needs none of its callees."""

    def __init__(self, function: Kernel, is_entry: bool, scope: dict[str, object]) -> None:
        self._function, self._scope = function, scope
        self._file = files.cache_file(function, is_entry)

    def load_overload(self, signature: object, context: numba.core.base.BaseContext) -> object:
        context.refresh()
        if (payload := files.read(self._file)) is not None:
            target, parts = pickle.loads(payload)
            if target == context.codegen().magic_tuple():
                return CompileResult._rebuild(context, *parts)
        self._scope.update(_compiled_globals(self._function))
        notices.send(name_of(self._function))
        return None

    def save_overload(self, signature: object, result: CompileResult) -> None:
        if not result.library.has_dynamic_globals:  # which hold addresses in this process
            with suppress(OSError):
                files.write(self._file, dumps((result.codegen.magic_tuple(), result._reduce())))
        notices.send(None)


COMPILED = CompiledEngine()
