"""Choosing between the compiled and the interpreted engine.

Set SCHEDPROOF_ENGINE to `compiled` or `interpreted` to overrule the choice by size. Nothing
overrules the guard against overflow.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from itertools import repeat
from typing import Literal, TypeAlias, TypeVar

from schedproof.fast.engine.kernels import INTERPRETED, SECONDS_A_ROUND, SECONDS_TO_LOAD, Engine
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError

Mode: TypeAlias = Literal["auto", "compiled", "interpreted"]
Value = TypeVar("Value")

INT64_MAX = 2**63 - 1

_NEGLIGIBLE_WORK = 500
_WORK_THAT_REPAYS_LOADING = round(SECONDS_TO_LOAD / SECONDS_A_ROUND)

_forced: ContextVar[Mode | None] = ContextVar("engine", default=None)
_interpreted_choices: ContextVar[Iterator[bool] | None] = ContextVar("choices", default=None)
_clock: ContextVar[Clock | None] = ContextVar("clock", default=None)
_work_seen = 0


def choose_engine(
    work: int,
    magnitude: int,
    clock: Clock | None = None,
    kernels: Sequence[Callable[..., object]] = (),
) -> Engine:
    """Compile when no value can pass `magnitude`, that fits in int64, and the work repays it.

    Work adds up over a process, so a long search or a large batch moves to compiled code once it
    has spent about what loading Numba costs. A search names all the `kernels` that it calls, and
    asks again between calls: it is interpreted until another process has compiled them.
    """
    global _work_seen
    mode, choices = _mode(), _interpreted_choices.get()
    if magnitude > INT64_MAX or mode == "interpreted" or (choices and next(choices, False)):
        return INTERPRETED
    if mode == "compiled":
        from schedproof.fast.engine.compiled import COMPILED

        return COMPILED
    if work < _NEGLIGIBLE_WORK:
        return INTERPRETED
    _work_seen += work
    if _work_seen < _WORK_THAT_REPAYS_LOADING:
        return INTERPRETED
    from schedproof.fast.engine.readiness import ready_engine

    return ready_engine(work, clock or current_clock(), kernels)


def sorting_work(count: int) -> int:
    return count * count.bit_length()


def forced_engine(mode: Mode) -> AbstractContextManager[None]:
    """Overrule the choice by size within a block."""
    return _setting(_forced, mode)


def timed_by(clock: Clock) -> AbstractContextManager[None]:
    """Keep compiling and HiGHS within a limit, for an algorithm that has no clock at hand."""
    return _setting(_clock, clock)


def current_clock() -> Clock:
    """Return the clock of the innermost `timed_by`, or else one with no limit."""
    return _clock.get() or Clock()


def never_compiled() -> AbstractContextManager[None]:
    """Interpret within a block, whatever engine is forced."""
    return _setting(_interpreted_choices, repeat(True))


@contextmanager
def switching_after(choices: int) -> Iterator[None]:
    """Interpret for some choices and then compile, to test that the moment changes no result."""
    with forced_engine("compiled"), _setting(_interpreted_choices, repeat(True, choices)):
        yield


@contextmanager
def _setting(variable: ContextVar[Value | None], value: Value) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def _mode() -> str:
    mode = _forced.get() or os.environ.get("SCHEDPROOF_ENGINE") or "auto"
    if mode not in ("auto", "compiled", "interpreted"):
        raise InputError(f"SCHEDPROOF_ENGINE: expected auto, compiled or interpreted, not {mode!r}")
    return mode
