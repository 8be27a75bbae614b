"""Choosing between the compiled and the interpreted engine.

Set SCHEDPROOF_ENGINE to `compiled` or `interpreted` to overrule the choice by size. Nothing
overrules the guard against overflow.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal, TypeAlias

from schedproof.fast.engine.kernels import INTERPRETED, Engine
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError

Mode: TypeAlias = Literal["auto", "compiled", "interpreted"]

INT64_MAX = 2**63 - 1

# Work counts inner-loop rounds, of roughly 0.2 microseconds each when interpreted.
_NEGLIGIBLE_WORK = 500
_WORK_THAT_REPAYS_LOADING = 3_000_000
_SECONDS_TO_COMPILE = 30

_forced: ContextVar[Mode | None] = ContextVar("engine", default=None)
_work_seen = 0


def choose_engine(
    work: int,
    magnitude: int,
    clock: Clock | None = None,
    kernels: Sequence[Callable[..., object]] = (),
) -> Engine:
    """Compile when no value can pass `magnitude`, that fits in int64, and the work repays it.

    Work adds up over a process, so a long search or a large batch moves to compiled code once it
    has spent about what loading Numba costs. Give a search's `clock` and `kernels`, so that a
    short time limit is not spent on compiling them for the first time.
    """
    global _work_seen
    mode = _mode()
    if magnitude > INT64_MAX or mode == "interpreted":
        return INTERPRETED
    if mode == "auto":
        if work < _NEGLIGIBLE_WORK:
            return INTERPRETED
        _work_seen += work
        if _work_seen < _WORK_THAT_REPAYS_LOADING:
            return INTERPRETED
        remaining = clock.remaining() if clock else None
        if remaining is not None and remaining < _SECONDS_TO_COMPILE:
            from schedproof.fast.engine.cache import is_cached

            if remaining < 1 or not all(map(is_cached, kernels)):
                return INTERPRETED
    from schedproof.fast.engine.compiled import COMPILED

    return COMPILED


def sorting_work(count: int) -> int:
    return count * count.bit_length()


@contextmanager
def forced_engine(mode: Mode) -> Iterator[None]:
    """Overrule the choice by size within a block."""
    token = _forced.set(mode)
    try:
        yield
    finally:
        _forced.reset(token)


def _mode() -> str:
    mode = _forced.get() or os.environ.get("SCHEDPROOF_ENGINE") or "auto"
    if mode not in ("auto", "compiled", "interpreted"):
        raise InputError(f"SCHEDPROOF_ENGINE: expected auto, compiled or interpreted, not {mode!r}")
    return mode
