"""Keeping a pool busy until the time is up."""

from __future__ import annotations

import time
from collections.abc import Callable
from itertools import islice

from schedproof.campaign.tally import Tally
from schedproof.campaign.units import Result, Unit, plan
from schedproof.campaign.workers import Pool
from schedproof.display.wording import counted
from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError

_POLL_SECONDS = 0.1
_SHARE_OF_OVERTIME = 0.4
_SECONDS_WITHOUT_WORKERS = 30
_SECONDS_OF_A_SOUND_UNIT = 10
_TIMES_THE_FAIR_SHARE, _LEAST_SHARE_SECONDS = 1.5, 0.1  # most units need less than a fair share


def run_campaign(
    pool: Pool,
    tally: Tally,
    clock: Clock,
    most_units: int | None,
    show: Callable[[str], None] = lambda _: None,
) -> None:
    """Start units until either limit is reached, and wait for those that must end.

    When the time is up, each unit ends its case and reports what it has. One that does not within
    the overtime is dropped as if it had never started, unless it has run so long that it may be
    hanging: then it is undecided. A campaign with no result at all waits that long for one.

    Invariant: a unit that was handed out is in `pending` or in the tally, and never in both.
    A target that has failed gets no more units, as they would only shrink the same fault again.
    """
    retired, pending = set[str](), dict[str, Unit]()
    units = islice(plan(tally.targets, tally.seed or 0, retired), most_units)
    more, staffed_at = True, time.monotonic()
    young: dict[str, Clock] = {}

    def is_awaited(name: str) -> bool:
        in_time = clock.until_overtime(_SHARE_OF_OVERTIME) > 0
        return in_time or not (tally.units or young[name].expired())

    try:
        while any(map(is_awaited, pending)) if clock.expired() else more or pending:
            capacity = pool.capacity()
            while more and len(pending) < capacity and not clock.expired():
                unit = next(units, None)
                more = unit is not None
                if unit is not None:
                    pending[str(unit)], young[str(unit)] = unit, Clock(_SECONDS_OF_A_SOUND_UNIT)
                    pool.submit(unit, clock.remaining(), _share(unit, tally, clock, capacity))
            for result in pool.collect(_POLL_SECONDS):
                unit = pending.pop(result.unit)
                del young[result.unit]
                tally.add(unit, result)
                if result.failure is not None:
                    retired.add(unit.target)
            if capacity:
                staffed_at = time.monotonic()
            elif not clock.remaining() and time.monotonic() > staffed_at + _SECONDS_WITHOUT_WORKERS:
                raise UndecidedError("the cluster has no worker")
            show(_progress(tally, clock) if capacity else "waiting for a worker")
        for name in (name for name in pending if young[name].expired()):
            tally.add(pending[name], Result(name, undecided="it was still running at the limit"))
    except UndecidedError as error:
        for name, unit in pending.items():
            tally.add(unit, Result(name, undecided=str(error)))
        tally.cut_short = str(error)
    finally:
        pool.close()


def _share(unit: Unit, tally: Tally, clock: Clock, capacity: int) -> float | None:
    """Limit a target's first unit, so that a slow machine still comes to the targets after it."""
    left = clock.remaining()
    if left is None or unit.target in tally.counts:
        return None
    fair = left * capacity / (len(tally.targets) - len(tally.counts))
    return max(_LEAST_SHARE_SECONDS, _TIMES_THE_FAIR_SHARE * fair)


def _progress(tally: Tally, clock: Clock) -> str:
    left = clock.remaining()
    rest = "" if left is None else f"; {left:.0f} s left" if left else "; finishing the last units"
    reached = f"{len(tally.counts)} of {len(tally.targets)} problems and claims"
    found = f"{counted(tally.examples, 'case')}, {counted(len(tally.failures), 'failure')}"
    return f"{found}, {reached}{rest}"
