"""Whether some schedule has a value that is claimed without one, and is not the best known."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction

from schedproof.checker.answers import schedule_value
from schedproof.checker.evidence import RejectionError
from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError
from schedproof.model.instance import Instance, altered
from schedproof.model.numbers import INFINITY, Extended, Infinity, Number, simplest, text
from schedproof.model.schedule import Piece, Schedule

_MOST_PIECES_TRIED = 200_000
_MOST_SECANTS = 12


def require_possible(instance: Instance, value: Extended) -> None:
    """Raise `RejectionError` if the deadlines alone keep every schedule below the value."""
    columns = instance.columns
    most: Extended = INFINITY if len(instance) else 0
    if len(instance) and instance.definition.parsed.objective == "cmax":
        jobs = [job for job, counted in enumerate(columns.counted) if counted]
        if all(columns.has_deadline[job] for job in jobs):
            ends = (columns.time(columns.deadline[job] + columns.tail[job]) for job in jobs)
            most = max([-INFINITY, *ends])
    if value > most:
        detail = f"the answer states {text(value)}, but no schedule has more than {text(most)}"
        raise RejectionError("objective", detail)


def reaching(instance: Instance, schedule: Schedule, value: Extended, clock: Clock) -> Schedule:
    """Return a checked schedule of exactly this value, made by delaying pieces of a better one.

    Raises:
        UndecidedError: None was found, which does not show that there is none.
    """
    pieces = sorted(schedule, key=lambda piece: (piece.start, piece.end))
    free = altered(instance, deadline=None) if any(instance.columns.has_deadline) else instance
    for tried, moved in enumerate(_movable(len(pieces))):
        if tried and (tried * len(pieces) > _MOST_PIECES_TRIED or clock.expired()):
            break
        try:
            found = _delayed(pieces, moved, _delay(free, pieces, moved, value))
            if schedule_value(instance, found) == value:
                return found
        except RejectionError:
            continue
    raise UndecidedError(
        f"the answer states {text(value)} without a schedule, and we found better ones but none "
        "of exactly that value; add the schedule to the answer"
    )


def _movable(count: int) -> Iterator[range]:
    """Yield all the pieces, and then each final run of them and each one alone."""
    yield range(count)
    for first in reversed(range(1, count)):
        yield range(first, count)
        yield range(first - 1, first)


def _delayed(pieces: Sequence[Piece], moved: Collection[int], delay: Number) -> Schedule:
    return Schedule(
        piece._replace(start=piece.start + delay, end=piece.end + delay) if k in moved else piece
        for k, piece in enumerate(pieces)
    )


def _delay(instance: Instance, pieces: Sequence[Piece], moved: range, value: Extended) -> Number:
    """Look for the delay that gives the value, by secants from the right.

    They end exactly on it where the value is convex and piecewise linear in the delay.
    """
    delay: Number = 1 + pieces[-1].end + instance.columns.time(instance.columns.horizon)
    for _ in range(_MOST_SECANTS):
        here, further = (
            schedule_value(instance, _delayed(pieces, moved, delay + more)) for more in (0, 1)
        )
        if isinstance(here, Infinity) or isinstance(further, Infinity):
            break
        if isinstance(value, Infinity) or here == value:
            break
        gap, rise = here - value, further - here
        if rise:
            delay = max(0, simplest(delay - Fraction(gap) / rise))
        elif gap < 0:
            delay = 4 * delay - gap
        else:
            delay //= 2
    return delay
