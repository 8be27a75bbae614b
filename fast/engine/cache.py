"""Compiled kernels on disk, one a file, found without loading Numba.

A file is named for all that decides its machine code: the kernel's bytecode, the constants and
kernels that it names, the engine's source, the versions of the tools, and the processor. Where the
package is installed is not among them. Numba's own cache watches only the file of the function
that it compiles, and takes a damaged file for a fatal error.
"""

from __future__ import annotations

import hashlib
import os
import platform
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import cast

from schedproof.fast.engine.anatomy import (
    Kernel,
    code_objects,
    globals_of,
    name_of,
    parameter_shapes,
    shape_of,
)
from schedproof.fast.engine.kernels import KERNELS
from schedproof.fast.engine.workspace import is_workspace, layout

_SETTINGS = ("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "OPT", "BOUNDSCHECK")
_ENGINE_SOURCES = ("anatomy", "compiled", "compiled_workspace", "primitives")
_CHECKSUM_BYTES = 32

_found: set[Path] = set()


def cache_directory() -> Path:
    """Return a folder of the user's, which also serves a read-only installation."""
    base = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME")
    return Path(base or os.path.expanduser("~/.cache")).absolute() / "schedproof"


def cache_file(function: Kernel, is_entry: bool = True) -> Path:
    """An entry is called from Python. The form that other kernels call is a file of its own."""
    name = f"{name_of(function)}-{_fingerprint(function)}.{'entry' if is_entry else 'inner'}"
    return cache_directory() / _toolchain() / name


def is_cached(function: Kernel) -> bool:
    """Tell whether Python can call a kernel without compiling it."""
    file = cache_file(function)
    if file not in _found and read(file) is not None:
        _found.add(file)
    return file in _found


def read(file: Path) -> bytes | None:
    """Return what `write` saved, or None if the file is missing or damaged."""
    try:
        content = file.read_bytes()
    except OSError:
        return None
    checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
    return payload if hashlib.sha256(payload).digest() == checksum else None


def write(file: Path, payload: bytes) -> None:
    """Save a file whole or not at all, even beside other processes. Raises `OSError`."""
    draft = file.with_name(f"{os.urandom(8).hex()}.draft")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(hashlib.sha256(payload).digest() + payload)
        draft.replace(file)
    finally:
        with suppress(OSError):
            draft.unlink()


def require_writable() -> None:
    """Raise `OSError` if no kernel could be saved."""
    probe = cache_directory() / _toolchain() / f"{os.urandom(8).hex()}.probe"
    write(probe, b"")
    probe.unlink()


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@cache
def _toolchain() -> str:
    from importlib.metadata import version

    versions = [sys.version, *map(version, ("numba", "llvmlite", "numpy"))]
    settings = [os.environ.get(f"NUMBA_{name}") for name in _SETTINGS]
    sources = [(Path(__file__).parent / f"{name}.py").read_bytes() for name in _ENGINE_SOURCES]
    return _digest(versions, settings, sources, sys.platform, platform.machine(), _processor())


def _processor() -> str:
    if os.environ.get("NUMBA_CPU_NAME") == "generic":
        return "generic"
    from llvmlite import binding

    try:
        return f"{binding.get_host_cpu_name()} {binding.get_host_cpu_features().flatten()}"
    except RuntimeError:  # LLVM cannot read the features on every system
        return str(binding.get_host_cpu_name())


@cache
def _fingerprint(function: Kernel) -> str:
    codes = [
        (code.co_code, code.co_names, [c for c in code.co_consts if not isinstance(c, CodeType)])
        for code in code_objects(function.__code__)
    ]
    named = {name: _described(value) for name, value in globals_of(function).items()}
    shapes = [_described(shape) for shape in parameter_shapes(function)]
    return _digest(name_of(function), KERNELS.get(function), shapes, codes, named)


def _described(value: object) -> object:
    """Return data whose `repr` is the same in every process, and tells apart what Numba does."""
    if isinstance(value, FunctionType):
        return _fingerprint(value) if value in KERNELS else name_of(value)
    if isinstance(value, type) and hasattr(value, "_fields"):
        _, fields = cast("tuple[type, object]", shape_of(value))
        return name_of(value), value._fields, _described(fields)
    if isinstance(value, type) and is_workspace(value):
        return value.__module__, layout(value)
    if isinstance(value, tuple):
        return _described(type(value)), [_described(part) for part in value]
    if isinstance(value, int | type):
        return value
    if isinstance(value, ModuleType) and value.__name__ == "numpy":
        return value.__name__
    raise TypeError(f"a kernel cannot name {value!r}")
