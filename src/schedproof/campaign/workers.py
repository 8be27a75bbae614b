"""Running units in processes of their own, on this machine.

A process keeps a crash or a hang in native code from taking the campaign with it, and Z3 from
being shared between threads.
"""

from __future__ import annotations

import json
import os
import threading
import time
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import nullcontext
from dataclasses import asdict, replace
from typing import Protocol

from schedproof.background import python_command
from schedproof.campaign.units import Result, Unit, parse_unit, run_unit
from schedproof.catalog.compiling import is_compiled, solving_kernels
from schedproof.fast.engine.choice import never_compiled
from schedproof.fast.engine.compiler import COMPILER
from schedproof.testing.auditing.faults import FaultError
from schedproof.testing.auditing.functions import private_streams
from schedproof.testing.auditing.processes import Child

_SECONDS_A_UNIT = 900
_ATTEMPTS = 2


class Pool(Protocol):
    def capacity(self) -> int:
        """Return how many units to keep submitted; 0 while there is no worker."""

    def submit(self, unit: Unit, seconds: float | None, share: float | None) -> None:
        """Start a unit, with the limits of `run_unit`."""

    def collect(self, seconds: float) -> list[Result]:
        """Wait about this long at most, and return the results that have come, each only once."""

    def close(self) -> None:
        """Abandon the work that is still running."""


def serve() -> None:
    """Answer each request, for a unit on some engines until some moment, with a line of result."""
    with private_streams() as (requests, results):
        for request in requests:
            name, engines, end, share = json.loads(request)
            with nullcontext() if engines == "both" else never_compiled():
                result = run_unit(parse_unit(name), end and end - time.time(), share)
            print(json.dumps(asdict(result)), file=results)


class Crew:
    """As many worker processes as there are threads that call `run` at once."""

    def __init__(self, has_spare_core: bool = False) -> None:
        self._has_spare_core = has_spare_core
        self._idle: list[Child] = []
        self._busy: set[Child] = set()
        self._lock, self._closed = threading.Lock(), False
        self._reached: set[str] = set()

    def run(self, name: str, seconds: float | None = None, share: float | None = None) -> Result:
        """A unit whose process dies is tried again, and is a failure if that one dies too."""
        unit = Unit(*name.rsplit("@", 1))
        end = None if seconds is None else time.time() + seconds  # a new process takes a while
        is_early = unit.kind == "problem" and not self._can_compare(unit.target)
        engines = "both" if unit.kind == "problem" and not is_early else "interpreted"
        for restarts in range(_ATTEMPTS):
            with self._lock:
                if self._closed:
                    return Result(name, undecided="the campaign was stopped")
                child = self._idle.pop() if self._idle else Child(python_command(__name__, "serve"))
                self._busy.add(child)
            try:
                line = child.ask(json.dumps([name, engines, end, share]) + "\n", _SECONDS_A_UNIT)
            except FaultError as fault:
                self._release(child, reusable=False)
                if fault.verdict == "timeout":
                    return Result(name, undecided=fault.reason)
                last_words = "".join(f": {words}" for words in fault.errors.splitlines()[-1:])
                failure = f"the worker failed twice: {fault.reason}{last_words}"
            else:
                self._release(child, reusable=True)
                return replace(Result(**json.loads(line)), restarts=restarts, interpreted=is_early)
        return Result(name, failure=failure, restarts=_ATTEMPTS)

    def _can_compare(self, problem: str) -> bool:
        """Tell whether a problem's compiled code is ready, and have it compiled if not.

        Without a spare core that begins at its second unit, so that no target goes unreached for
        it. Where no other process can compile, the workers then do so themselves.
        """
        with self._lock:
            is_repeat = problem in self._reached
            self._reached.add(problem)
            if self._closed or is_compiled(problem):
                return True
            if not (is_repeat or self._has_spare_core):
                return False
            return not COMPILER.request(solving_kernels(problem)) and is_repeat

    def close(self) -> None:
        with self._lock:
            self._closed = True
            COMPILER.stop()
            for child in self._busy:
                child.kill()
            while self._idle:
                self._idle.pop().stop()

    def _release(self, child: Child, reusable: bool) -> None:
        with self._lock:
            self._busy.remove(child)
            if reusable and not self._closed:
                self._idle.append(child)
            else:
                child.stop()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class LocalPool:
    def __init__(self, workers: int) -> None:
        self._workers, self._crew = workers, Crew(has_spare_core=_cores() > workers)
        self._threads, self._running = ThreadPoolExecutor(workers), set[Future[Result]]()

    def capacity(self) -> int:
        return self._workers

    def submit(self, unit: Unit, seconds: float | None, share: float | None) -> None:
        self._running.add(self._threads.submit(self._crew.run, str(unit), seconds, share))

    def collect(self, seconds: float) -> list[Result]:
        done, self._running = wait(self._running, seconds, FIRST_COMPLETED)
        return [future.result() for future in done]

    def close(self) -> None:
        self._crew.close()
        self._threads.shutdown(cancel_futures=True)
