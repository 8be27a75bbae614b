"""State that kernels share by reference, and that outlives a call.

A search has dozens of arrays and counters. As a `NamedTuple` they would be copied at every call
between compiled kernels, so it keeps them in a `Workspace`, which compiled code sees as a pointer.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from functools import cache
from typing import TypeVar, cast, get_type_hints

from schedproof.fast.engine.kernels import Ints


class Workspace:
    """The base of a mutable dataclass whose fields are `int`, `Ints` or other workspaces.

    The same object serves both engines, so a search can change engine between any two calls. Its
    arrays come from a `Storage`. A kernel may assign its integers and index its arrays, but never
    from the end. It may not take their length, or pass them on as arrays.
    """

    __slots__ = ()


Held = TypeVar("Held", bound=Workspace)


@cache
def fields_of(workspace: type) -> dict[str, type]:
    return get_type_hints(workspace)


def layout(workspace: type) -> str:
    """Describe a workspace's fields in order, which is all that compiled code depends on."""
    described = (
        f"{name}:{layout(kind) if is_workspace(kind) else kind.__name__}"
        for name, kind in fields_of(workspace).items()
    )
    return f"{workspace.__name__}({','.join(described)})"


def is_workspace(kind: object) -> bool:
    return isinstance(kind, type) and issubclass(kind, Workspace)


class Storage:
    """Makes a workspace's arrays: of int64 if every value `fits` that, and else of any integers."""

    def __init__(self, fits: bool) -> None:
        self.fits = fits

    def copy(self, values: Iterable[int]) -> Ints:
        return cast("Ints", array("q", values)) if self.fits else list(values)

    def filled(self, count: int, value: int = 0) -> Ints:
        return self.copy([value]) * count

    def hold(self, workspace: Held) -> Held:
        """Turn each list in a workspace, and in those inside it, into this storage's arrays."""
        for name in fields_of(cast("type", type(workspace))):
            value = getattr(workspace, name)
            if isinstance(value, Workspace):
                self.hold(value)
            elif isinstance(value, list):
                setattr(workspace, name, self.copy(value))
        return workspace

    def extend(self, values: Ints, count: int) -> int:
        """Lengthen an array in place to at least `count` entries, and return its length."""
        values += self.filled(max(0, count - len(values)))
        return len(values)
