"""Saving a figure, whole or not at all."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from schedproof.formats.source import PathLike
from schedproof.formats.writing import replacing_bytes
from schedproof.model.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# No date is stamped, so the same answer gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "svg": {"Date": None},
    "png": {},
    "pdf": {"CreationDate": None},
}


def picture_format(path: PathLike) -> str:
    """Return the format that a file's name asks for. This loads no Matplotlib."""
    suffix = os.path.splitext(path)[1][1:].lower()
    if suffix not in _METADATA:
        raise InputError(f"{path}: the name of a picture must end in .svg, .png or .pdf")
    return suffix


@contextmanager
def standard_settings() -> Iterator[None]:
    """Set aside the user's Matplotlib settings, all but the choice of fonts."""
    import matplotlib

    kept = ("backend", "interactive", "font.family", "font.sans-serif")
    with matplotlib.rc_context(
        {k: v for k, v in matplotlib.rcParamsDefault.items() if k not in kept}
    ):
        yield


def save_figure(figure: Figure, path: PathLike) -> None:
    """Save a figure as SVG, PNG or PDF, by the file's name. Text in an SVG stays text."""
    import matplotlib

    kind = picture_format(path)
    with (
        replacing_bytes(path) as file,
        matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "schedproof"}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(file, format=kind, dpi=150, metadata=_METADATA[kind])
