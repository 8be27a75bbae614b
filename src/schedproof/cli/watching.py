"""Watching a search from the terminal: its progress, and Ctrl-C."""

from __future__ import annotations

import os
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType

from schedproof.background import beside
from schedproof.catalog.solving import start_clock
from schedproof.display.wording import brief
from schedproof.model.clock import Clock
from schedproof.model.numbers import Extended, Infinity

_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.25


class Watch:
    """Hands out clocks that Ctrl-C stops. A second Ctrl-C raises `KeyboardInterrupt`."""

    def __init__(self) -> None:
        self.interrupted = False
        self._clock = Clock()
        self._bounds: tuple[Extended, Extended] | None = None

    @contextmanager
    def searching(self, time_limit: float | None, label: str = "") -> Iterator[Clock]:
        """Yield the clock for one search, and show progress if standard error is a terminal."""
        self._clock = Clock(start_clock(time_limit).remaining(), self._record)
        self._bounds = None
        with self._catching_interrupt():
            if sys.stderr.isatty():
                with self._showing_progress(label):
                    yield self._clock
            else:
                yield self._clock

    def _record(self, lower_bound: Extended, best: Extended) -> None:
        self._bounds = lower_bound, best

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        if self.interrupted:
            raise KeyboardInterrupt
        self.interrupted = True
        self._clock.stop()

    @contextmanager
    def _catching_interrupt(self) -> Iterator[None]:
        previous = signal.getsignal(signal.SIGINT)
        with suppress(ValueError):  # only the main thread may handle signals
            signal.signal(signal.SIGINT, self._interrupt)
        try:
            yield
        finally:
            with suppress(ValueError):
                signal.signal(signal.SIGINT, previous)

    @contextmanager
    def _showing_progress(self, label: str) -> Iterator[None]:
        """Redraw one line from a thread, since the bounds may stand still for a long time."""
        from threading import Event

        start = time.monotonic()

        def redraw(finished: Event) -> None:
            wait, longest = _QUIET_SECONDS, 0
            with suppress(OSError):
                while not finished.wait(wait):
                    width = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
                    line = self._status(label, time.monotonic() - start)[:width]
                    wait, longest = _REFRESH_SECONDS, min(width, max(longest, len(line) + 2))
                    print(f"\r{line:<{longest}}", end="", file=sys.stderr, flush=True)
                if longest:
                    print(f"\r{'':<{longest}}\r", end="", file=sys.stderr, flush=True)

        with beside(redraw):
            yield

    def _status(self, label: str, seconds: float) -> str:
        line = f"{label}{': ' * bool(label)}{seconds:.0f} s"
        if self.interrupted:
            return f"{line}, stopping and checking; Ctrl-C again quits"
        if self._bounds is None:
            return f"{line}, solving"
        lower, best = self._bounds
        found = "no schedule yet" if isinstance(best, Infinity) else f"best {brief(best)}"
        return f"{line}, {found}, lower bound {brief(lower)}; Ctrl-C keeps the best"
