"""Running one kernel source compiled or interpreted.

A kernel is a function marked `@kernel` that works on integers and `Ints`. It may index, add,
multiply, floor-divide and compare, call other kernels and the functions in `primitives`, and
pass around integers, `Ints` or a `NamedTuple` of them. The same source then runs compiled by Numba
on int64 arrays, interpreted on Python integers, or on symbolic values.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import ParamSpec, TypeAlias, TypeVar

from schedproof.model.columns import Column, pack

# An int64 array in compiled code, so never resized, and a slice is a view.
Ints: TypeAlias = list[int]
Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")

KERNELS: list[Callable[..., object]] = []


def kernel(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Mark a function as compilable, and leave it as it is."""
    KERNELS.append(function)
    return function


class Engine:
    """The interpreted engine, and the interface of the compiled one."""

    compiled = False

    def __call__(self, function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
        """Return a kernel in the form that takes this engine's arrays."""
        return function

    def array(self, values: Sequence[int]) -> Ints:
        """Copy a column into an array that kernels may change."""
        return list(values)

    def values(self, array: Ints, count: int | None = None) -> list[int]:
        """Copy the first entries of an array out as Python integers."""
        return array[:count]

    def column(self, array: Ints, count: int | None = None) -> Column:
        """Freeze the first entries of an array that no kernel will change again."""
        return pack(array[:count])


INTERPRETED = Engine()
