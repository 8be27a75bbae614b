"""Running units on a Dask cluster.

Dask runs a lost task again, and one future stands for a unit however often it ran. Each task hands
its unit to a process beside the Dask worker, so a worker's threads really run in parallel.
"""

from __future__ import annotations

import time
from collections import Counter
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import asdict, replace
from importlib.metadata import version
from typing import TYPE_CHECKING, cast
from uuid import uuid4

from schedproof.campaign.units import Result, Unit
from schedproof.campaign.workers import Crew
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError, UndecidedError

if TYPE_CHECKING:
    from collections.abc import Callable

    from distributed import Client, Future

_SECONDS_TO_CONNECT = 10
_SECONDS_TO_FETCH = 3
_SUBMISSIONS = 3

_crews: dict[str, Crew] = {}


def run_on_worker(
    campaign: str, release: str, name: str, *limits: float | None
) -> dict[str, object]:
    if release != (own := version("schedproof")):
        raise InputError(f"a worker has schedproof {own}, and this machine has {release}")
    return asdict(_crews.setdefault(campaign, Crew()).run(name, *limits))


def dismiss(campaign: str) -> None:
    """Stop a campaign's processes. The closed crew stays, to turn away a task that starts late."""
    _crews.setdefault(campaign, Crew()).close()


class ClusterPool:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
            from distributed.comm import get_address_host_port
        except ImportError:
            raise InputError("--scheduler needs Dask: pip install 'schedproof[cluster]'") from None
        try:
            host, port = get_address_host_port(address)
        except (ValueError, NotImplementedError):
            host = port = None
        if not host or not port or port > 65535:
            example = "such as tcp://127.0.0.1:8786"
            raise InputError(f"--scheduler: expected an address {example}, found {address!r}")
        try:
            self._client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"--scheduler: no scheduler answers at {address}: {error}") from None
        self._campaign, self._release = uuid4().hex, version("schedproof")
        self._running: dict[Unit, Future] = {}
        self._submissions = Counter[Unit]()
        self._threads, self._counted_at, self._clock = 0, -1.0, Clock()

    def capacity(self) -> int:
        """One unit more than there are threads hides the time that messages take."""
        if time.monotonic() > self._counted_at + 1:
            try:
                self._threads = sum(self._connected().nthreads().values())
            except OSError:
                raise UndecidedError("the connection to the scheduler was lost") from None
            self._counted_at = time.monotonic()
        return self._threads and self._threads + 1

    def submit(self, unit: Unit, seconds: float | None, share: float | None) -> None:
        self._clock = Clock(seconds)
        self._submissions[unit] += 1
        key = f"schedproof-{self._campaign}-{unit.seed}-{self._submissions[unit]}"
        arguments = self._campaign, self._release, str(unit), seconds, share
        self._running[unit] = self._connected().submit(run_on_worker, *arguments, key=key)

    def collect(self, seconds: float) -> list[Result]:
        end = time.monotonic() + seconds
        while not (done := [unit for unit, future in self._running.items() if future.done()]):
            if time.monotonic() >= end:
                return []
            time.sleep(0.01)
        return [result for unit in done if (result := self._fetch(unit)) is not None]

    def close(self) -> None:
        with suppress(OSError, UndecidedError):
            self._connected().cancel(list(self._running.values()))
            self._client.run(dismiss, self._campaign, on_error="ignore", callback_timeout=5)
        with suppress(OSError):
            self._client.close(timeout=_SECONDS_TO_FETCH)

    def _connected(self) -> Client:
        if self._client.status != "running":
            raise UndecidedError("the connection to the scheduler was lost")
        return self._client

    def _fetch(self, unit: Unit) -> Result | None:
        """Return None if the unit is to run again, as when its worker died holding the result."""
        from distributed import KilledWorker

        try:
            record = self._running[unit].result(timeout=_SECONDS_TO_FETCH)
            result = cast("Callable[..., Result]", Result)(**record)
        except TimeoutError:
            return None
        except (KilledWorker, CancelledError, OSError) as error:
            if self._submissions[unit] < _SUBMISSIONS:
                self.submit(unit, self._clock.remaining(), None)
                return None
            result = Result(str(unit), undecided=f"the cluster lost it: {error}")
        except InputError:
            raise
        except Exception as error:
            raise InputError(
                f"the cluster cannot run a unit ({type(error).__name__}: {error}); the scheduler "
                "and every worker need schedproof installed"
            ) from None
        del self._running[unit]
        return replace(result, restarts=result.restarts + self._submissions.pop(unit) - 1)
