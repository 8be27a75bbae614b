"""The area under the highest of some lines `price - slope * time`, and above 0.

These loops are proved for every size: one machine that runs along the lines saves no more.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.checker.evidence import RejectionError
from schedproof.checker.position.lists import count_up_to, delete_line, insert_line
from schedproof.model.numbers import Number

_FOR_EVER = "a job of slope 0 is priced above its cost for ever, which proves nothing"


class Envelope(NamedTuple):
    """The lines that may still be highest. `slopes` increases from 0, so the last comes first.

    Invariant: each line is somewhere above both of its neighbours.
    """

    slopes: list[int]
    prices: list[Number]


class Areas(NamedTuple):
    """Fractions that add up to twice the area so far."""

    numerators: list[Number]
    denominators: list[int]


def flat_envelope() -> Envelope:
    """Return the line 0, which is what an idle machine saves."""
    return Envelope([0] * 1, [0] * 1)


def envelope_of(
    by_slope: Sequence[int], work: Sequence[int], slopes: Sequence[int], prices: Sequence[Number]
) -> Envelope:
    """Return the envelope of the jobs that have work. Their order matters only for speed."""
    envelope = flat_envelope()
    for job in by_slope:
        if work[job]:
            add_line(envelope, slopes[job], prices[job])
    return envelope


def add_line(envelope: Envelope, slope: int, price: Number) -> None:
    """Let a line count from now on. O(log n) comparisons, amortised."""
    slopes, prices = envelope
    at = len(slopes) if slopes[-1] <= slope else count_up_to(slopes, slope)
    if slopes[at - 1] != slope:
        insert_line(slopes, prices, at, slope, price)
    elif prices[at - 1] < price:
        at -= 1
        prices[at] = price
    else:
        return
    # Only the lines from `first` to `at` may be hidden.
    first, at = at - 1, at + 1
    while at >= first:
        if 0 < at < len(slopes) - 1 and is_hidden(slopes, prices, at):
            delete_line(slopes, prices, at)
            first = min(first, at - 1)
        else:
            at -= 1


def is_hidden(slopes: list[int], prices: list[Number], at: int) -> bool:
    """Say whether a line is nowhere above both of its neighbours."""
    leaves = (prices[at] - prices[at - 1]) * (slopes[at + 1] - slopes[at])
    return leaves <= (prices[at + 1] - prices[at]) * (slopes[at] - slopes[at - 1])


def drop_steepest(envelope: Envelope, areas: Areas, now: Number) -> None:
    """Remove the last line, and count the triangle by which it stands above the next."""
    slopes, prices = envelope
    run = slopes.pop() - slopes[-1]
    height = prices.pop() - prices[-1] - run * now
    areas.numerators.append(height * height if height > 0 else 0)
    areas.denominators.append(run)


def advance(envelope: Envelope, areas: Areas, now: Number, time: Number) -> None:
    """Count the area from now until a later time."""
    slopes, prices = envelope
    last = len(slopes) - 1
    while last and prices[last] - prices[last - 1] <= (slopes[last] - slopes[last - 1]) * time:
        drop_steepest(envelope, areas, now)
        last -= 1
    areas.numerators.append((time - now) * (2 * prices[last] - slopes[last] * (now + time)))
    areas.denominators.append(1)


def finish(envelope: Envelope, areas: Areas, now: Number) -> None:
    """Count all the area from now on."""
    if envelope.prices[0] > 0:
        raise RejectionError("prices", _FOR_EVER)
    while len(envelope.slopes) > 1:
        drop_steepest(envelope, areas, now)
