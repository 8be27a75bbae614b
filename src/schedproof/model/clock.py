"""The time allowed to a solver, and its way to report progress."""

from __future__ import annotations

import time
from collections.abc import Callable

from schedproof.model.errors import UndecidedError
from schedproof.model.numbers import Extended


class Clock:
    """A countdown that searches poll. Polynomial fast algorithms run to their end regardless."""

    def __init__(
        self,
        seconds: float | None = None,
        on_progress: Callable[[Extended, Extended], None] | None = None,
    ) -> None:
        self._end = None if seconds is None else time.monotonic() + seconds
        self._on_progress = on_progress

    def remaining(self) -> float | None:
        """Return the seconds left, or None when there is no limit."""
        return None if self._end is None else max(0.0, self._end - time.monotonic())

    def expired(self) -> bool:
        return self._end is not None and time.monotonic() >= self._end

    def stop(self) -> None:
        """End the time now, so that a search returns the best that it has."""
        self._end = 0.0

    def require_time(self) -> None:
        """Give up, for a method that has nothing to show before it finishes."""
        if self.expired():
            raise UndecidedError("the time limit passed")

    def report(self, lower_bound: Extended, best: Extended) -> None:
        """Tell whoever watches the search where its two bounds stand."""
        if self._on_progress is not None:
            self._on_progress(lower_bound, best)
