"""`linear-position` by the largest slope first (Sourd, Algorithm 1, repaired)."""

from __future__ import annotations

from operator import add, mul, sub

from schedproof.fast.engine.choice import choose_engine, sorting_work
from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.fast.one_machine.jackson import preemptive_jackson
from schedproof.fast.one_machine.tails import one_machine_schedule
from schedproof.model.answer import Answer, decided
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import ratio


@kernel
def largest_slope_first(
    release: Ints, duration: Ints, weight: Ints
) -> tuple[int, Ints, Ints, Ints, Ints]:
    """Schedule at least one job optimally in O(n log n), with at most n - 1 preemptions.

    The rule is Jackson's, with slopes for tails. Returns the number of pieces, their job, start
    and end, and a price for each job. No value passes (horizon + 1) * (largest weight + 1).

    A job's line, price - weight * t, meets the line of whatever next runs with a smaller slope, at
    the moment that it starts; idle time is a line of slope 0 and price 0. The pieces are read
    backwards. Invariant: the stack holds the next idle time, and above it the later pieces whose
    slopes are below those of all pieces read since, with the nearest on top.
    """
    pieces, job, start, end, _, _, _ = preemptive_jackson(release, duration, weight)
    price, stack = zeros(len(release)), zeros(pieces + 1)
    size = idle_from = 0
    busy_from = -1
    for piece in range(pieces - 1, -1, -1):
        if start[piece] < end[piece]:
            slope = weight[job[piece]]
            if end[piece] != busy_from:
                size, idle_from = 0, end[piece]
            while size > 0 and weight[job[stack[size - 1]]] >= slope:
                size -= 1
            if size == 0:
                price[job[piece]] = slope * idle_from
            else:
                later = stack[size - 1]
                price[job[piece]] = price[job[later]] + (slope - weight[job[later]]) * start[later]
            stack[size], busy_from = piece, start[piece]
            size += 1
    return pieces, job, start, end, price


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum and its prices; see `largest_slope_first`."""
    columns = instance.columns
    magnitude = (columns.horizon + 1) * (max(columns.weight) + 1)
    engine = choose_engine(sorting_work(len(instance)), magnitude)
    pieces, *arrays, price = engine(largest_slope_first)(
        engine.array(columns.release), engine.array(columns.duration), engine.array(columns.weight)
    )
    job, start, end = (engine.column(array, pieces) for array in arrays)
    # The cost outgrows int64 long before the prices do, so Python adds it up.
    squares = map(mul, map(sub, end, start), map(add, end, start))
    twice = sum(map(mul, map(columns.weight.__getitem__, job), squares))
    unit, prices = columns.slope_scale * columns.scale, engine.values(price)
    return decided(
        ratio(twice, 2 * unit * columns.scale),
        one_machine_schedule(instance, job, start, end),
        Certificate(
            kind="prices", prices=prices if unit == 1 else [ratio(value, unit) for value in prices]
        ),
    )
