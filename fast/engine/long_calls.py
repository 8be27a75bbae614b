"""Giving up on a long compiled call at a time limit. Machine code itself cannot be interrupted."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from threading import TIMEOUT_MAX, Thread

from schedproof.fast.engine.kernels import Parameters, Result
from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError

_LONG_WORK = 30_000_000  # rounds, which take machine code about a tenth of a second
_SHARE_OF_OVERTIME = 0.25


def abandonable(
    function: Callable[Parameters, Result], work: int, clock: Clock
) -> Callable[Parameters, Result]:
    """Make a compiled kernel of much work raise `UndecidedError` shortly after the clock's limit.

    The call then runs on in a thread, until it ends or the process does. Its arrays are lost.
    """
    if work < _LONG_WORK or not clock.is_limited:
        return function

    def call(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Result:
        outcome = Future[Result]()

        def run() -> None:
            try:
                outcome.set_result(function(*arguments, **keywords))
            except Exception as error:
                outcome.set_exception(error)

        if (seconds := clock.until_overtime(_SHARE_OF_OVERTIME)) > 0:
            Thread(target=run, daemon=True).start()
        try:
            return outcome.result(min(max(seconds, 0), TIMEOUT_MAX))
        except TimeoutError:
            raise UndecidedError("the time limit passed") from None

    return call
