"""Deciding `lone-job`, `cut` and `duals`, in scaled time.

These loops are proved sound for every size.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.checker.evidence import BreachError
from schedproof.checker.timelines import BARRED
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number


class Event(NamedTuple):
    """The time `at + drift * e`, when the makespan is a tiny e below the bound."""

    at: Number
    drift: int


class Grid(NamedTuple):
    """The distinct ends of some windows in order, and at which of them each opens and closes."""

    events: Sequence[Event]
    opening: Sequence[int]
    closing: Sequence[int]


class Supply(NamedTuple):
    """The intervals supply `amount + drift * e`, which may fall short of the `need`."""

    amount: Number
    drift: Number
    need: Number
    falls_short: bool


def finish_alone(
    columns: Columns, job: int, times: Sequence[Number]
) -> tuple[Number, bool, Number]:
    """Return a job's earliest end, whether that is too late, and that end plus its tail.

    `times` says how long each machine takes for it, or is BARRED.
    """
    shortest: Number = BARRED
    for time in times:
        if time != BARRED and (shortest == BARRED or time < shortest):
            shortest = time
    end = columns.release[job] + shortest
    is_late = columns.has_deadline[job] != 0 and end > columns.deadline[job]
    return end, is_late, end + columns.tail[job]


def window_below(columns: Columns, job: int, bounded: bool, bound: Number) -> tuple[Event, Event]:
    """Return the ends of a job's window just below a bound, or within its deadline alone."""
    opening = Event(columns.release[job], 0)
    if bounded and columns.counted[job]:
        latest = bound - columns.tail[job]
        if not columns.has_deadline[job] or latest <= columns.deadline[job]:
            return opening, Event(latest, -1)
    if not columns.has_deadline[job]:
        raise BreachError("endless", job)
    return opening, Event(columns.deadline[job], 0)


def weigh_cut(
    columns: Columns, jobs: Sequence[int], grid: Grid, machines: int, fastest: Sequence[Number]
) -> Supply:
    """Set the jobs' work against their windows. `fastest` lists any speeds, the largest first."""
    work = 0
    for job in jobs:
        work += columns.duration[job]
    rates = cut_rates(grid, machines, fastest)
    return supply_of(grid.events, rates, work)


def cut_rates(grid: Grid, machines: int, fastest: Sequence[Number]) -> list[Number]:
    """Return for each interval the speed of as many machines as it has open windows."""
    usable = min(machines, len(grid.opening))
    together: list[Number] = [0] * (usable + 1)
    for place in range(usable):
        together[place + 1] = together[place] + (fastest[place] if fastest else 1)
    change = [0] * len(grid.events)
    for opening, closing in zip(grid.opening, grid.closing, strict=True):
        if opening < closing:
            change[opening] += 1
            change[closing] -= 1
    rates: list[Number] = []
    count = 0
    for interval in range(len(grid.events) - 1):
        count += change[interval]
        rates.append(together[min(count, usable)])
    return rates


def weigh_duals(
    grid: Grid,
    values: Sequence[Number],
    earnings: Sequence[Sequence[Number]],
    prices: Sequence[Sequence[Number]],
) -> Supply:
    """Set the jobs' values against their windows. `earnings` are by job, `prices` by interval."""
    need: Number = 0
    for worth in values:
        need += worth
    rates = dual_rates(grid, values, earnings, prices)
    return supply_of(grid.events, rates, need)


def dual_rates(
    grid: Grid,
    values: Sequence[Number],
    earnings: Sequence[Sequence[Number]],
    prices: Sequence[Sequence[Number]],
) -> list[Number]:
    """Return for each interval its prices, plus the surplus of each open job that has a value."""
    rates: list[Number] = []
    for row in prices:
        rate: Number = 0
        for price in row:
            rate += price
        rates.append(rate)
    for place, value in enumerate(values):
        if value:
            for interval in range(grid.opening[place], grid.closing[place]):
                rates[interval] += largest_surplus(earnings[place], prices[interval])
    return rates


def largest_surplus(earnings: Sequence[Number], prices: Sequence[Number]) -> Number:
    """Return the most that a job earns on a machine above that machine's price, or 0."""
    surplus: Number = 0
    for earning, price in zip(earnings, prices, strict=True):
        if earning > price:
            surplus = max(surplus, earning - price)
    return surplus


def supply_of(events: Sequence[Event], rates: Sequence[Number], need: Number) -> Supply:
    """Add up each interval's length times its rate, and compare that with the need."""
    amount: Number = 0
    drift: Number = 0
    for interval, rate in enumerate(rates):
        first, last = events[interval], events[interval + 1]
        amount += rate * (last.at - first.at)
        drift += rate * (last.drift - first.drift)
    return Supply(amount, drift, need, amount < need or (amount == need and drift < 0))
