"""`two-machine-position` by a dynamic program on the gap between the machines.

Sort the jobs by falling weight. By Sourd's Lemma 6, job k extends both machines, which then hold
P_k of work and end D_k apart. With delta_k = w_k - w_(k+1), the cost is

    sum_k delta_k (P_k^2 + D_k^2) / 4,

and the only constraints are the triangle inequalities among D_(k-1), D_k and p_k. This needs one
stored number a job where the paper's program, which is the reference, needs its derivatives.
With W for the largest weight, no value in the kernels passes 4 (W + 1)^2 (P_n + 1).
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from schedproof.fast.engine.choice import choose_engine, sorting_work
from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.model.answer import Answer, decided
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio
from schedproof.model.schedule import PieceColumns, schedule_from_columns
from schedproof.model.sums import exact_sum


@kernel
def prefix_gaps(duration: Ints, weight: Ints) -> tuple[Ints, Ints]:
    """Return m_k, a best D_k for the first k terms of the cost, as numerators and denominators.

    Durations are positive, and `weight` falls to an extra 0 at its end. O(n^2).

    Walk back from k while the triangles are forced flat. Invariant: D_k = sign * D_j + offset, and
    terms j to k are least at D_j = pull / mass. The walk stops where m_(j-1) can reach that.
    """
    count = len(duration)
    gap, scale = zeros(count + 1), zeros(count + 1)
    scale[0] = 1
    for last in range(count):
        if weight[last] == weight[last + 1]:
            gap[last + 1] = abs(gap[last] - duration[last] * scale[last])
            scale[last + 1] = scale[last]
            continue
        sign, offset, pull, mass = 1, 0, 0, 1
        job = last
        while job > 0:
            mass, reach = weight[job] - weight[last + 1], duration[job] * scale[job]
            if pull * scale[job] > (gap[job] + reach) * mass:
                offset, pull = offset + sign * duration[job], pull - mass * duration[job]
            elif pull * scale[job] >= abs(gap[job] - reach) * mass:
                break
            elif reach > gap[job]:
                offset, pull = offset + sign * duration[job], mass * duration[job] - pull
                sign = -sign
            else:
                offset, pull = offset - sign * duration[job], pull + mass * duration[job]
            job -= 1
        if job == 0:
            pull, mass = duration[0], 1
        gap[last + 1], scale[last + 1] = sign * pull + offset * mass, mass
    return gap, scale


@kernel
def best_gaps(duration: Ints, weight: Ints) -> tuple[Ints, Ints, Ints]:
    """Return optimal gaps D_0 to D_n and twice the prices, as numerators over one list of scales.

    Job k's price stands at k, like the gap after it. Going back from D_n = m_n, each gap is m_k
    moved into the range that the next gap allows. Invariant: `tension` is twice the multiplier
    that the later triangles put on this gap. It is 0 across a triangle that is not flat, which is
    the only place where the scale changes.
    """
    gap, scale = prefix_gaps(duration, weight)
    price = zeros(len(gap))
    work = tension = later = 0
    for length in duration:
        work += length
    for job in range(len(duration) - 1, -1, -1):
        unit, drop = scale[job + 1], weight[job] - weight[job + 1]
        reach, force = duration[job] * unit, drop * gap[job + 1] - tension
        low, high = abs(gap[job + 1] - reach), gap[job + 1] + reach
        if gap[job] * unit <= low * scale[job]:
            gap[job], scale[job] = low, unit
        elif gap[job] * unit >= high * scale[job]:
            gap[job], scale[job] = high, unit
        if force > 0 and gap[job] > duration[job] * scale[job]:
            force = tension = -force
        else:
            tension = abs(force)
        later += drop * work
        price[job + 1] = force + later * unit
        work -= duration[job]
    return gap, scale, price


def lay_out(
    shorter: Sequence[Number], longer: Sequence[Number]
) -> list[tuple[Number, Number, int, int]]:
    """Return (start, end, machine, job) in order, given the two machines' ends after each job.

    A job that would leave one machine just as it enters the other stays where it is, and the two
    machines trade their futures. That leaves at most (n - 1) // 2 preemptions (Lemma 8).
    """
    first_parts, second_parts = [], []
    machine = 0
    for job in range(len(shorter) - 1):
        start, pause, resume, end = shorter[job], shorter[job + 1], longer[job], longer[job + 1]
        if pause == resume:
            first_parts.append((start, end, machine, job))
            machine = 1 - machine
            continue
        if start < pause:
            first_parts.append((start, pause, machine, job))
        if resume < end:
            second_parts.append((resume, end, 1 - machine, job))
    return sorted(first_parts + second_parts)


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum and its prices in O(n^2); see `prefix_gaps`."""
    columns = instance.columns
    order = [job for job in range(len(instance)) if columns.duration[job]]
    order.sort(key=columns.weight.__getitem__, reverse=True)
    duration = [columns.duration[job] for job in order]
    weight = [*(columns.weight[job] for job in order), 0]
    magnitude = 4 * (weight[0] + 1) ** 2 * (columns.horizon + 1)
    engine = choose_engine(2 * sorting_work(len(order)), magnitude)
    arrays = engine(best_gaps)(engine.array(duration), engine.array(weight))
    gap, scale, price = (engine.values(array) for array in arrays)
    rows = list(zip(accumulate(duration, initial=0), gap, scale, strict=True))
    shorter, longer = (
        [ratio(work * unit + side * apart, 2 * unit) for work, apart, unit in rows]
        for side in (-1, 1)
    )
    pieces: list[tuple[Number, Number, int, int]] = [
        (0, 0, 0, job) for job in range(len(instance)) if not columns.duration[job]
    ]
    pieces += [(start, end, on, order[rank]) for start, end, on, rank in lay_out(shorter, longer)]
    starts, ends, machines, jobs = zip(*pieces, strict=True)
    fourfold = exact_sum(
        ratio((weight[rank] - weight[rank + 1]) * ((work * unit) ** 2 + apart**2), unit**2)
        for rank, (work, apart, unit) in enumerate(rows[1:])
    )
    rate_unit = columns.slope_scale * columns.scale
    prices: list[Number] = [0] * len(instance)
    for rank, job in enumerate(order, 1):
        prices[job] = ratio(price[rank], 2 * scale[rank] * rate_unit)
    schedule = PieceColumns(instance.ids, jobs, machines, starts, ends, columns.scale)
    return decided(
        ratio(fourfold, 4 * rate_unit * columns.scale),
        schedule_from_columns(schedule),
        Certificate(kind="prices", prices=prices),
    )
