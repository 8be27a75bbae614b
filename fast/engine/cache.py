"""Naming compiled kernels on disk, so that any edit to `fast` retires them.

Numba's own cache watches only the file of the function that it compiles, and not the code and
constants that the function takes from other files.
"""

from __future__ import annotations

import hashlib
import os
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path


def cache_directory() -> Path:
    """Return a folder of the user's, which also serves a read-only installation."""
    base = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME")
    return Path(base or os.path.expanduser("~/.cache")) / "schedproof"


@cache
def _digest() -> str:
    """Sum up every source file of `fast`, where it is installed, and Python's version."""
    files = sorted(Path(__file__).parents[1].rglob("*.py"))
    parts = [os.fsencode(__file__), sys.version.encode(), *map(Path.read_bytes, files)]
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]


def cache_name(function: Callable[..., object]) -> str:
    home = function.__module__.split(".")[-2:]
    return "_".join([*home, function.__name__, _digest()])


_found: set[str] = set()


def is_cached(function: Callable[..., object]) -> bool:
    """Tell whether a kernel has been compiled before, without loading Numba."""
    name = cache_name(function)
    if name not in _found and any(cache_directory().glob(f"*/*.{name}-*.nbi")):
        _found.add(name)
    return name in _found
