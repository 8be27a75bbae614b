"""Watching a search from the terminal: its progress, Ctrl-C and SIGTERM."""

from __future__ import annotations

import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from types import FrameType

from schedproof.background import beside
from schedproof.catalog.solving import start_clock
from schedproof.display.wording import brief
from schedproof.fast.engine import notices
from schedproof.model.clock import Clock
from schedproof.model.numbers import Extended, Infinity

_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.25


class Watch:
    """Hands out clocks that Ctrl-C stops. A second Ctrl-C raises `KeyboardInterrupt`."""

    def __init__(self) -> None:
        self.interrupted = False
        self._clock, self._has_work, self._is_compiling = Clock(), False, False
        self._bounds: tuple[Extended, Extended] | None = None

    @contextmanager
    def searching(self, time_limit: float | None, label: str = "") -> Iterator[Clock]:
        """Yield the clock for one search, and show progress if standard error is a terminal."""
        self._clock = Clock(start_clock(time_limit).remaining(), self._record)
        self._bounds, self._has_work = None, True
        if self.interrupted:
            self._clock.stop()
        with _handling(signal.SIGINT, self._interrupt):
            if sys.stderr.isatty():
                with notices.listening(self._note_compiling), self._showing_progress(label):
                    yield self._clock
            else:
                yield self._clock

    def surviving_termination(self) -> AbstractContextManager[None]:
        """Take SIGTERM for a first Ctrl-C, however often it comes: `timeout` sends it twice."""
        is_ours = signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
        return _handling(signal.SIGTERM, self._terminate) if is_ours else nullcontext()

    def answer_is_out(self) -> None:
        """Until the next search, there is nothing for SIGTERM to wait for."""
        self._has_work = False

    def _terminate(self, number: int, frame: FrameType | None) -> None:
        if not self.interrupted:
            self._interrupt(number, frame)
            if not self._has_work:
                raise KeyboardInterrupt

    def _note_compiling(self, kernel: str | None) -> None:
        self._is_compiling = kernel is not None

    def _record(self, lower_bound: Extended, best: Extended) -> None:
        self._bounds = lower_bound, best

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        if self.interrupted:
            raise KeyboardInterrupt
        self.interrupted = True
        self._clock.stop()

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
        if self._is_compiling:
            line += ", compiling"
        if self._bounds is None:
            return line if self._is_compiling else f"{line}, solving"
        lower, best = self._bounds
        found = "no schedule yet" if isinstance(best, Infinity) else f"best {brief(best)}"
        return f"{line}, {found}, lower bound {brief(lower)}; Ctrl-C keeps the best"


@contextmanager
def _handling(number: int, handler: Callable[[int, FrameType | None], None]) -> Iterator[None]:
    previous = signal.getsignal(number)
    with suppress(ValueError):  # only the main thread may handle signals
        signal.signal(number, handler)
    try:
        yield
    finally:
        with suppress(ValueError):
            signal.signal(number, previous)
