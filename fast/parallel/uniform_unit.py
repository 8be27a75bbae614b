"""`uniform-unit` by Lawler's rule over the n earliest slots (Sourd and Nuijten, 3.3).

Time is multiplied by the least number that makes every machine's slots whole.

Invariant of both rules: the unassigned jobs take the slots up to `position`. Fewer slots than that
end sooner, so in any schedule one of these jobs ends at end[position] or later. The cheapest then
takes that slot, and its cost is a lower bound.
"""

from __future__ import annotations

from math import lcm

from schedproof.fast.engine.choice import choose_engine, sorting_work
from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import Costs, zeros
from schedproof.fast.one_machine.cost_tables import cheapest, costliest_step, prepare_costs
from schedproof.fast.structures.block_trees import leaf_count
from schedproof.fast.structures.heap import pop, push
from schedproof.fast.structures.tournament import place, play, replay_above, rewind
from schedproof.model.answer import Answer, decided
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.machines import fastest_machines
from schedproof.model.numbers import ratio
from schedproof.model.schedule import PieceColumns, schedule_from_columns


@kernel
def earliest_slots(length: Ints, count: int) -> tuple[Ints, Ints]:
    """Return the machine and the end of the `count` slots that end first, in O(n log m).

    A job takes length[i] on machine i. No value passes (count + 1) * max(length).
    """
    heap, size = zeros(2 * len(length)), 0
    for index in range(len(length)):
        size = push(heap, size, length[index], index)
    machine, end = zeros(count), zeros(count)
    for slot in range(count):
        end[slot], machine[slot] = heap[0], heap[1]
        size = push(heap, pop(heap, size), end[slot] + length[machine[slot]], machine[slot])
    return machine, end


@kernel
def fill_slots(costs: Costs, end: Ints) -> Ints:
    """Return the job of each slot, for any nondecreasing costs, in O(n^2) evaluations."""
    count = len(end)
    order, barred = zeros(count), zeros(count)
    for job in range(count):
        order[job] = job
    for position in range(count - 1, -1, -1):
        best = cheapest(costs, order, 0, position + 1, barred, end[position])
        order[best], order[position] = order[position], order[best]
    return order


@kernel
def fill_slots_kinetically(table: Ints, end: Ints) -> Ints:
    """Return the job of each slot in O((n + breakpoints + crossings) log n)."""
    count = len(end)
    order, leaves = zeros(count), leaf_count(count)
    line, winner, expiry = zeros(2 * leaves), zeros(2 * leaves), zeros(2 * leaves)
    for job in range(count, leaves):
        expiry[leaves + job] = -1
    for job in range(count):
        place(table, line, winner, expiry, job, end[count - 1])
    for node in range(leaves - 1, 0, -1):
        play(table, line, winner, expiry, node, end[count - 1])
    for position in range(count - 1, -1, -1):
        rewind(table, line, winner, expiry, end[position])
        order[position] = winner[1]
        leaf = leaves + order[position]
        line[leaf], expiry[leaf] = 0, -1
        replay_above(table, line, winner, expiry, leaf, end[position])
    return order


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum and its slot: kinetically on breakpoints, and by scanning otherwise."""
    return _solve(instance, scanning=False)


def solve_by_scanning(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum and its slot by the plain O(n^2) rule."""
    return _solve(instance, scanning=True)


def _solve(instance: Instance, scanning: bool) -> Answer:
    count = len(instance)
    scale, machine, start, end = _slots(instance)
    work = count**2 if scanning else 8 * sorting_work(count)
    engine, costs = prepare_costs(instance.columns._replace(scale=scale, horizon=end[-1]), work)
    times = engine.array(end)
    if scanning or callable(costs):
        order = engine(fill_slots)(costs, times)
    else:
        order = engine(fill_slots_kinetically)(costs, times)
    worst = engine(costliest_step)(costs, order, times)
    jobs, time = engine.values(order, worst + 1), ratio(end[worst], scale)
    pieces = PieceColumns(instance.ids, engine.column(order), machine, start, end, scale)
    names = [instance.ids[job] for job in sorted(jobs)]
    certificate = Certificate(kind="slots", jobs=names, end=time)
    value = instance.columns.cost[jobs[-1]](time)
    return decided(value, schedule_from_columns(pieces), certificate)


def _slots(instance: Instance) -> tuple[int, tuple[int, ...], tuple[int, ...], tuple[int, ...]]:
    """Return the scale of time, and the machine, start and end of the earliest slots."""
    count, speeds = len(instance), fastest_machines(instance)
    fastest = max(speeds.values())
    # A machine is of no use if the fastest does all the jobs before it does one.
    used = [index for index, speed in speeds.items() if speed * count >= fastest]
    scale = lcm(*{speeds[index].numerator for index in used})
    length = [scale // speeds[index].numerator * speeds[index].denominator for index in used]
    engine = choose_engine(2 * sorting_work(count), (count + 1) * max(length))
    places, ends = map(engine.values, engine(earliest_slots)(engine.array(length), count))
    starts = tuple(end - length[index] for index, end in zip(places, ends, strict=True))
    return scale, tuple(used[index] for index in places), starts, tuple(ends)


VARIANTS = {"scanning": solve_by_scanning}
