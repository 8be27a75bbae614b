"""Naming compiled kernels on disk, so that an edit to any code they call retires them.

Numba's own cache watches only the file of the function that it compiles.
"""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path

from schedproof.fast.engine import KERNELS


def cache_directory() -> Path:
    """Return a folder of the user's, which also serves a read-only installation."""
    base = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME")
    return Path(base or os.path.expanduser("~/.cache")) / "schedproof"


@cache
def cache_name(function: Callable[..., object]) -> str:
    """Return the kernel's name with a digest of every file that holds code it can reach."""
    reached = [function]
    for caller in reached:
        for name in caller.__code__.co_names:
            callee = caller.__globals__.get(name)
            if any(callee is known for known in KERNELS) and callee not in reached:
                reached.append(caller.__globals__[name])
    files = {Path(caller.__code__.co_filename) for caller in reached}
    files.add(Path(__file__).with_name("compiled.py"))
    digest = hashlib.sha256(b"".join(sorted(file.read_bytes() for file in files)))
    return f"{function.__name__}_{digest.hexdigest()[:16]}"


_found: set[str] = set()


def is_cached(function: Callable[..., object]) -> bool:
    """Tell whether a kernel has been compiled before, without loading Numba."""
    name = cache_name(function)
    if name not in _found and any(cache_directory().glob(f"*/*.{name}-*.nbi")):
        _found.add(name)
    return name in _found
