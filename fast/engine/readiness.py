"""What to run on, once the work repays compiled code that may not be compiled yet.

| Caller | Not cached |
|---|---|
| A search, which names its kernels and asks again | Interpret, and compile beside it |
| With time to spare, if a call is long or no core is free | Wait, up to half of the time |
| A single pass of little work | Interpret, and compile beside it |
| A single pass of much work, with time to spare | Compile first |
| The same under a short limit | Wait for as long as interpreting could still end in time |
"""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from math import inf
from weakref import WeakKeyDictionary

from schedproof.fast.engine.anatomy import Kernel
from schedproof.fast.engine.cache import is_cached
from schedproof.fast.engine.compiler import COMPILER
from schedproof.fast.engine.kernels import (
    INTERPRETED,
    SECONDS_A_ROUND,
    SECONDS_TO_LOAD,
    Engine,
    Parameters,
    Result,
)
from schedproof.fast.engine.long_calls import abandonable
from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError

_SECONDS_TO_COMPILE = 30
_SECONDS_WORTH_WAITING = 5
_SHARE_OF_OVERTIME = 0.6
_OWN_CORE = 0.8  # a search that gets less of the time than this shares its processor

_first_asked = WeakKeyDictionary[Clock, tuple[float, float]]()


def ready_engine(work: int, clock: Clock, kernels: Sequence[Kernel]) -> Engine:
    seconds = work * SECONDS_A_ROUND
    if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
        return INTERPRETED
    is_loaded = "schedproof.fast.engine.compiled" in sys.modules
    if not is_loaded and _left(clock) < 1 and (kernels or seconds < SECONDS_TO_LOAD):
        return INTERPRETED
    if not kernels:
        from schedproof.fast.engine.arrays import ChoosingEngine

        def provide(function: Kernel) -> Kernel | None:
            compiled = _compiled_in_time(function, seconds, clock)
            return compiled and abandonable(compiled, work, clock)

        return ChoosingEngine(provide)
    if not COMPILER.request(kernels):
        can_compile = _left(clock) >= _SECONDS_TO_COMPILE
        return _compiled() if can_compile or all(map(is_cached, kernels)) else INTERPRETED
    is_slow = seconds >= _SECONDS_WORTH_WAITING or _is_crowded(clock)
    if is_slow and (left := _left(clock)) >= _SECONDS_TO_COMPILE:
        COMPILER.wait(kernels, lambda: _left(clock) < left / 2)
    return _compiled() if all(map(is_cached, kernels)) else INTERPRETED


def _is_crowded(clock: Clock) -> bool:
    """Tell whether a search has gone on for a while on a processor that the compiler could use."""
    since, used = _first_asked.setdefault(clock, (time.monotonic(), time.thread_time()))
    passed = time.monotonic() - since
    return passed >= _SECONDS_WORTH_WAITING and time.thread_time() - used < _OWN_CORE * passed


def _compiled_in_time(
    function: Callable[Parameters, Result], seconds: float, clock: Clock
) -> Callable[Parameters, Result] | None:
    """Return a kernel compiled, or None to have it interpreted, which takes about `seconds`.

    Raises:
        UndecidedError: Neither can be done within the time limit.
    """
    if is_cached(function):
        return _compiled()(function)
    if seconds < SECONDS_TO_LOAD and COMPILER.request([function]):
        return None
    spare = partial(clock.until_overtime, _SHARE_OF_OVERTIME)
    if spare() >= _SECONDS_TO_COMPILE:
        return _compiled()(function)
    can_interpret = seconds < max(SECONDS_TO_LOAD, spare())
    if COMPILER.request([function]):
        reserve = 2 * seconds if can_interpret else SECONDS_TO_LOAD
        COMPILER.wait([function], lambda: spare() <= reserve)
    if is_cached(function) or not (can_interpret or spare() <= SECONDS_TO_LOAD):
        return _compiled()(function)
    if not can_interpret:
        raise UndecidedError("the time limit passed while the kernels were being compiled")
    return None


def _left(clock: Clock) -> float:
    remaining = clock.remaining()
    return inf if remaining is None else remaining


def _compiled() -> Engine:
    from schedproof.fast.engine.compiled import COMPILED

    return COMPILED
