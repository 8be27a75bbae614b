"""Testing a running time by counting the lines that the interpreted code executes."""

from __future__ import annotations

import sys
from collections.abc import Callable
from itertools import count
from types import FrameType
from typing import TYPE_CHECKING

from schedproof.fast.engine.choice import forced_engine, sorting_work
from schedproof.fast.engine.primitives import argsort, zeros

if TYPE_CHECKING:
    from _typeshed import TraceFunction


def operations(run: Callable[[], object]) -> int:
    """Count the lines of `schedproof.fast` that a call executes, with the kernels interpreted.

    `zeros` also costs its length, and `argsort` n log n. Any other built-in, and arithmetic on
    numbers of any length, is part of its line.
    """
    lines, extra = count(), 0

    def on_line(frame: FrameType, event: str, argument: object) -> TraceFunction:
        next(lines)
        return on_line

    def on_call(frame: FrameType, event: str, argument: object) -> TraceFunction | None:
        nonlocal extra
        if frame.f_code is zeros.__code__:
            extra += frame.f_locals["count"]
        elif frame.f_code is argsort.__code__:
            extra += sorting_work(len(frame.f_locals["keys"]))
        module = frame.f_globals.get("__name__", "")
        return on_line if module.startswith("schedproof.fast.") else None

    previous = sys.gettrace()
    with forced_engine("interpreted"):
        sys.settrace(on_call)
        try:
            run()
        finally:
            sys.settrace(previous)
    return next(lines) + extra


def grows_within(measure: Callable[[int], tuple[int, int]], small: int, large: int) -> bool:
    """Tell whether operations / bound grows by at most a quarter between two sizes.

    `measure` returns both for a size. With the sizes a factor of 8 apart, n^2 fails as n log n and
    n^3 as n^2. One more factor of log n, or a term with a tiny constant, may not show.
    """
    (few, low), (many, high) = measure(small), measure(large)
    return few > 0 and 4 * many * low <= 5 * few * high
