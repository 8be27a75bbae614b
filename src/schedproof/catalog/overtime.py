"""Ending work that does not look at the clock, shortly after its time limit.

A search stops itself at the limit. A polynomial algorithm, an interpreted kernel and the checker
have no polls, which would weigh on their speed and their proofs. So a thread watches them, and
raises `Overdue` in them once they have used their share of the clock's overtime.

It strikes only while all the frames of the work are our own calculations, which hold no lock and
share no state. It waits for an import, a library, compiled code or the user's function to return.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from itertools import compress, starmap
from operator import is_, itemgetter
from threading import TIMEOUT_MAX, Event, get_ident
from types import FrameType
from typing import TypeVar

from schedproof.background import beside
from schedproof.model.clock import Clock, Overdue
from schedproof.model.errors import UndecidedError

Result = TypeVar("Result")

# The shares of the overtime by which each stage must have ended.
SEARCHING, CHECKING, FINISHING, JUDGING = 0.25, 0.5, 0.7, 0.8
_TO_WRAP_UP = 0.25  # for work that catches `Overdue`, until it comes again

_PARTS = ("fast", "checker", "reference", "oracles", "model", "catalog")
_CALCULATIONS = (*(f"schedproof.{part}." for part in _PARTS), "fractions")
_WITH_STATE = tuple(f"schedproof.fast.engine.{name}" for name in ("cache", "compile", "long_calls"))
_RETRY_SECONDS = 0.005


def in_time(clock: Clock, share: float, work: Callable[[], Result]) -> Result:
    """Return the result of `work`, or raise `UndecidedError` after a share of the overtime.

    Whatever the work was changing is then left as it was at some call or at the end of a loop.
    """
    if not (clock.is_limited and clock.interrupts):
        return work()
    thread, base = get_ident(), sys._getframe()

    def watch(finished: Event) -> None:
        wait = clock.until_overtime(share)
        while not finished.wait(min(max(wait, _RETRY_SECONDS), TIMEOUT_MAX)):
            if (wait := clock.until_overtime(share)) <= 0:
                frame = sys._current_frames()[thread]
                if _is_calculating(frame, base) and _strike(thread, frame):
                    wait = _TO_WRAP_UP * clock.overtime

    try:
        with beside(watch):
            return work()
    except Overdue:
        raise UndecidedError("the time limit passed") from None


def _is_calculating(frame: FrameType | None, base: FrameType) -> bool:
    if frame is None or frame.f_globals is globals():
        return False
    while frame is not None and frame is not base:
        module = frame.f_globals.get("__name__", "")
        if not module.startswith(_CALCULATIONS) or module.startswith(_WITH_STATE):
            return False
        frame = frame.f_back
    return frame is base


def _strike(thread: int, frame: FrameType) -> bool:
    """Raise `Overdue` in a thread, if it is still in this frame.

    The test and the blow are one chain of C calls, in which Python cannot switch threads.
    """
    import ctypes

    raise_in = partial(ctypes.pythonapi.PyThreadState_SetAsyncExc, ctypes.c_ulong(thread))
    frames = map(itemgetter(thread), starmap(sys._current_frames, [()]))
    blows = compress([ctypes.py_object(Overdue)], map(partial(is_, frame), frames))
    return any(map(raise_in, blows))
