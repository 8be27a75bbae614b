"""Running units in processes of their own, on this machine.

A process keeps a crash or a hang in native code from taking the campaign with it, and Z3 from
being shared between threads.
"""

from __future__ import annotations

import json
import threading
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import asdict, replace
from typing import Protocol

from schedproof.campaign.units import Result, Unit, parse_unit, run_unit
from schedproof.testing.auditing.faults import FaultError
from schedproof.testing.auditing.functions import private_streams
from schedproof.testing.auditing.processes import Child
from schedproof.testing.auditing.subjects import python_command

_SECONDS_A_UNIT = 900
_ATTEMPTS = 2


class Pool(Protocol):
    def capacity(self) -> int:
        """Return how many units to keep submitted; 0 while there is no worker."""

    def submit(self, unit: Unit) -> None: ...

    def collect(self, seconds: float) -> list[Result]:
        """Wait about this long at most, and return the results that have come, each only once."""

    def close(self) -> None:
        """Abandon the work that is still running."""


def serve() -> None:
    """Answer each unit's name with its result, a line each."""
    with private_streams() as (names, results):
        for name in names:
            print(json.dumps(asdict(run_unit(parse_unit(name.strip())))), file=results)


class Crew:
    """As many worker processes as there are threads that call `run` at once."""

    def __init__(self) -> None:
        self._idle: list[Child] = []
        self._busy: set[Child] = set()
        self._lock, self._closed = threading.Lock(), False

    def run(self, name: str) -> Result:
        """A unit whose process dies is tried again, and is a failure if that one dies too."""
        for restarts in range(_ATTEMPTS):
            with self._lock:
                if self._closed:
                    return Result(name, undecided="the campaign was stopped")
                child = self._idle.pop() if self._idle else Child(python_command(__name__, "serve"))
                self._busy.add(child)
            try:
                line = child.ask(f"{name}\n", _SECONDS_A_UNIT)
            except FaultError as fault:
                self._release(child, reusable=False)
                if fault.verdict == "timeout":
                    return Result(name, undecided=fault.reason)
                last_words = "".join(f": {words}" for words in fault.errors.splitlines()[-1:])
                failure = f"the worker failed twice: {fault.reason}{last_words}"
            else:
                self._release(child, reusable=True)
                return replace(Result(**json.loads(line)), restarts=restarts)
        return Result(name, failure=failure, restarts=_ATTEMPTS)

    def close(self) -> None:
        with self._lock:
            self._closed = True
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


class LocalPool:
    def __init__(self, workers: int) -> None:
        self._workers, self._crew = workers, Crew()
        self._threads, self._running = ThreadPoolExecutor(workers), set[Future[Result]]()

    def capacity(self) -> int:
        return self._workers

    def submit(self, unit: Unit) -> None:
        self._running.add(self._threads.submit(self._crew.run, str(unit)))

    def collect(self, seconds: float) -> list[Result]:
        done, self._running = wait(self._running, seconds, FIRST_COMPLETED)
        return [future.result() for future in done]

    def close(self) -> None:
        self._crew.close()
        self._threads.shutdown(cancel_futures=True)
