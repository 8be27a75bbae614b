"""How fast a search's kernels run, and on which engine."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from schedproof.fast.engine.choice import choose_engine
from schedproof.fast.engine.kernels import INTERPRETED, Engine
from schedproof.model.clock import Clock

# Work is counted in ticks, of about a microsecond interpreted and a few nanoseconds compiled.
_TICKS_A_CALL = {False: 2**15, True: 2**23}
_ROUNDS_A_TICK = 4
_USUAL_SECONDS_A_TICK = 7e-9
_TICKS_TO_TRUST = 2**25


class Pace:
    """Chooses the engine for each call of some kernels, by the work that they have done."""

    def __init__(
        self, clock: Clock, magnitude: int, kernels: Sequence[Callable[..., object]]
    ) -> None:
        self._clock, self._magnitude, self._kernels = clock, magnitude, kernels
        self._engine: Engine = INTERPRETED
        self._uncounted = self._compiled_ticks = 0
        self._compiled_seconds = 0.0

    def engine(self, ticks: int = 0) -> Engine:
        """Return the engine for a call that cannot take fewer ticks than these."""
        if not self._engine.compiled and (self._uncounted or ticks):
            work = _ROUNDS_A_TICK * (self._uncounted + ticks)
            self._engine = choose_engine(work, self._magnitude, self._clock, self._kernels)
            self._uncounted = 0
        return self._engine

    @contextmanager
    def call(self, ticks: Callable[[], int], until: int) -> Iterator[tuple[Engine, int]]:
        """Yield an engine, and the count of `ticks` at which a call on it should pause."""
        engine, began, had = self.engine(1), ticks(), self._clock.remaining()
        yield engine, min(until, began + _TICKS_A_CALL[engine.compiled])
        self._uncounted += ticks() - began
        if engine.compiled and had is not None and began > _TICKS_A_CALL[True]:
            self._compiled_ticks += ticks() - began
            self._compiled_seconds += had - (self._clock.remaining() or 0)

    @property
    def slowdown(self) -> float:
        """How many times as long as usual this machine takes, as far as is known. At least 1."""
        usual = _USUAL_SECONDS_A_TICK * max(self._compiled_ticks, _TICKS_TO_TRUST)
        return max(1, self._compiled_seconds / usual)
