"""The time allowed to a solver, and its way to report progress."""

from __future__ import annotations

import time
from collections.abc import Callable
from math import inf

from schedproof.model.errors import UndecidedError
from schedproof.model.numbers import Extended


class Overdue(BaseException):
    """Raised from outside in work that has run past its limit; see `catalog.overtime`.

    A search that has something to show may catch it. No `except Exception` takes it for a fault.
    """


class Clock:
    """A countdown that searches poll.

    After the limit comes an overtime, of a second or a tenth of the limit, for checking a result.
    Work that overruns it is interrupted, unless `interrupts` is false.
    """

    def __init__(
        self,
        seconds: float | None = None,
        on_progress: Callable[[Extended, Extended], None] | None = None,
        interrupts: bool = True,
    ) -> None:
        self._end = None if seconds is None else time.monotonic() + seconds
        self._limit = inf if self._end is None else self._end
        self.overtime = max(1, (seconds or 0) / 10)
        self._on_progress, self.interrupts = on_progress, interrupts

    @property
    def is_limited(self) -> bool:
        return self._limit < inf

    def until_overtime(self, share: float) -> float:
        """Return the seconds until a share of the overtime is used, which `stop` does not alter."""
        return self._limit + share * self.overtime - time.monotonic() if self.is_limited else inf

    def reserve(self, seconds: float) -> None:
        """Expire at least this long before the limit, to leave time for a long check."""
        if self._end is not None:
            self._end = min(self._end, self._limit - seconds)

    def stopped(self) -> Clock:
        """Return a clock with the same limit on which a search gives only its first bounds."""
        other = Clock()
        other._end, other._limit, other.overtime = 0.0, self._limit, self.overtime
        return other

    def at_most(self, seconds: float) -> Clock:
        """Return a clock that expires after so many seconds, or with this one if that is sooner."""
        left = self.remaining()
        return Clock(seconds if left is None else min(seconds, left))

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
