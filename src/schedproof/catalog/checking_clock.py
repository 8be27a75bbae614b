"""Ending a search once it has settled the claim that it was started for."""

from __future__ import annotations

from collections.abc import Callable

from schedproof.model.clock import Clock
from schedproof.model.numbers import Extended

# A search goes on for this long after it has settled a claim, so as to name the optimum.
SECONDS_TO_CLOSE = 45


class Settling(Clock):
    """A clock that also expires soon after `settles(lower_bound, best)` holds."""

    def __init__(self, clock: Clock, settles: Callable[[Extended, Extended], bool]) -> None:
        super().__init__(clock.remaining())
        self._settles = settles
        self._closing: Clock | None = None

    def report(self, lower_bound: Extended, best: Extended) -> None:
        if self._closing is None and self._settles(lower_bound, best):
            self._closing = Clock(SECONDS_TO_CLOSE)

    def expired(self) -> bool:
        return super().expired() or (self._closing is not None and self._closing.expired())
