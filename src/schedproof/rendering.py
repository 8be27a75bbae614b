"""The hook by which a notebook shows a value of the model, which itself knows no HTML."""

from collections.abc import Callable
from typing import ClassVar


class Rendered:
    """A value that a notebook shows. Importing `schedproof` installs the `renderer`."""

    __slots__ = ()

    renderer: ClassVar[Callable[[object], str | None]]

    def _repr_html_(self) -> str | None:
        return Rendered.renderer(self)
