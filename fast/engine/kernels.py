"""Running one kernel source compiled or interpreted.

A kernel is a function marked `@kernel` that works on integers and `Ints`. It may index, add,
multiply, floor-divide and compare, call other kernels and the functions in `primitives`, and
pass around integers, `Ints` or a `NamedTuple` of them. The same source then runs compiled by Numba
on int64 arrays, interpreted on Python integers, or on symbolic values.

It is compiled once, for the types in its annotations. So it has no default arguments, does not
recurse, and names its callees and constants as globals of its module.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import ParamSpec, Protocol, TypeAlias, TypeVar, overload

from schedproof.model.columns import Column, pack

# An int64 array in compiled code, so never resized, and a slice is a view.
Ints: TypeAlias = list[int]
Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")

# Work is counted in rounds of an inner loop.
SECONDS_A_ROUND = 2e-7  # interpreted
SECONDS_TO_LOAD = 0.6  # Numba, and a kernel from the cache


# Each kernel, and whether it is always inlined.
KERNELS: dict[Callable[..., object], bool] = {}


class _Marker(Protocol):
    def __call__(
        self, function: Callable[Parameters, Result], /
    ) -> Callable[Parameters, Result]: ...


@overload
def kernel(function: Callable[Parameters, Result], /) -> Callable[Parameters, Result]: ...
@overload
def kernel(*, inline: bool) -> _Marker: ...
def kernel(
    function: Callable[..., object] | None = None, /, *, inline: bool = False
) -> Callable[..., object]:
    """Mark a function as compilable, and leave it as it is.

    With `inline`, its machine code is copied into every caller. Otherwise LLVM decides.
    """

    def mark(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
        KERNELS[function] = inline
        return function

    return mark if function is None else mark(function)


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
