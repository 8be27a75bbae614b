"""The kernels that each problem needs compiled."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from schedproof.catalog.parts import parts_of
from schedproof.fast.engine.anatomy import Kernel, entry_kernels
from schedproof.fast.engine.cache import is_cached, require_writable
from schedproof.fast.resources.lower_bounds import destructive, pseudo_preemptive
from schedproof.fast.resources.tightening import Tightener
from schedproof.model.bounds import ADJUSTABLE
from schedproof.model.problems.registry import find_problem


@cache
def solving_kernels(problem: str) -> list[Kernel]:
    """Return what the problem's fast algorithm and its variants call."""
    parts = parts_of(find_problem(problem))
    return entry_kernels([parts.fast(), *parts.variants().values()])


def all_kernels(problem: str) -> list[Kernel]:
    """Return what `solve`, `bound` and `tighten` call for a problem."""
    analyses = [pseudo_preemptive, destructive, *([Tightener] if problem in ADJUSTABLE else [])]
    return list(dict.fromkeys([*solving_kernels(problem), *entry_kernels(analyses)]))


def is_compiled(problem: str) -> bool:
    return all(map(is_cached, solving_kernels(problem)))


def compile_kernels(kernels: Iterable[Kernel]) -> None:
    """Compile those that are not cached, in this process. Raises `OSError` if one is not saved."""
    for function in kernels:
        if not is_cached(function):
            require_writable()
            from schedproof.fast.engine.compiled import COMPILED

            COMPILED.compile(function)
            if not is_cached(function):
                raise OSError("a kernel was not saved, as when the disk is full")
