"""Keeping a check within its time: a search that has settled a claim, and a long certificate."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError
from schedproof.model.numbers import Extended

# A search goes on for this long after it has settled a claim, so as to name the optimum.
SECONDS_TO_CLOSE = 20
# A certificate gets this long past the time limit, so that a limit of 0 still allows a short one.
SECONDS_TO_VERIFY = 2


class Settling(Clock):
    """A clock that also expires soon after `settles(lower_bound, best)` holds."""

    def __init__(self, clock: Clock, settles: Callable[[Extended, Extended], bool]) -> None:
        super().__init__(clock.remaining())
        self._settles = settles
        self._closing: Clock | None = None

    def report(self, lower_bound: Extended, best: Extended) -> None:
        if self._closing is None and self._settles(lower_bound, best):
            self._closing = Clock(SECONDS_TO_CLOSE)

    def expired(self) -> bool:
        return super().expired() or (self._closing is not None and self._closing.expired())


def timed(clock: Clock) -> Callable[[Certificate], Certificate]:
    """Return what makes certificates give up, with `UndecidedError`, once the time has passed.

    A step of a proof costs O(n) however short it is, so a small file can hold hours of work. The
    checker knows no clock, and so the lists of the certificate look at it as they are read.
    """
    if (seconds := clock.remaining()) is None:
        return lambda certificate: certificate
    limit = Clock(seconds + SECONDS_TO_VERIFY)
    return lambda certificate: _TimedCertificate(certificate, limit)


class _TimedCertificate(Certificate):
    def __init__(self, certificate: Certificate, clock: Clock) -> None:
        self._fields, self._clock = dict(certificate), clock

    def __getitem__(self, name: str) -> object:
        value = self._fields[name]
        if isinstance(value, Certificate):
            return _TimedCertificate(value, self._clock)
        if isinstance(value, tuple) and value and isinstance(value[0], tuple | Certificate):
            value = _TimedSteps(value)
            value.clock = self._clock
        return value


class _TimedSteps(tuple[object, ...]):
    clock: Clock

    def __iter__(self) -> Iterator[object]:
        for step in super().__iter__():
            if self.clock.expired():
                raise UndecidedError("time ran out before the certificate was verified")
            yield step
