"""Saying why a first run is slow."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from schedproof.cli.display import print_note
from schedproof.fast.engine import notices

_QUIET_SECONDS = 1.0
_NOTE = (
    "compiling kernels for this machine, which only a first run waits for; "
    "`schedproof compile` does it ahead"
)


class CompilerNote:
    """Listens to the engine, and speaks once, when compiling has gone on for a while."""

    def __init__(self) -> None:
        self._since: float | None = None
        self._has_spoken = False

    def __call__(self, kernel: str | None) -> None:
        self._since = time.monotonic() if self._since is None else self._since
        if kernel and not self._has_spoken and time.monotonic() - self._since >= _QUIET_SECONDS:
            self._has_spoken = True
            if sys.stderr.isatty():
                print("\r\x1b[K", end="", file=sys.stderr)  # over the line of progress
            print_note(_NOTE)


@contextmanager
def explaining_waits(command: str) -> Iterator[None]:
    if command in ("solve", "bound", "tighten", "check"):
        with notices.listening(CompilerNote()):
            yield
    else:
        yield
