"""What follows from the definition of a schedule, on a resource or on several machines."""

from collections.abc import Sequence
from fractions import Fraction

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.cases import solved
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    fits_capacity,
    has_columns,
    is_rival,
    load_at,
    uses_at_most,
)
from schedproof.proofs.all_sizes.language import (
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    marked,
    requires,
    summation,
)
from schedproof.testing.dice import Dice


def _on_machines(dice: Dice) -> dict[str, object]:
    found = solved(dice, "parallel-rpq", "identical-preemptive")
    return found.arguments() | {"machines": found.instance.machines}


@definition
def is_resource(rival: Timeline, demand: Sequence[int], capacity: int) -> bool:
    return (
        has_columns(rival, len(demand))
        and capacity >= 0
        and all(demand[j] >= 0 for j in range(len(demand)))
        and fits_capacity(rival, demand, capacity)
    )


@definition
def is_running(plan: Timeline, piece: int, time: Number) -> bool:
    return plan.start[piece] <= time < plan.end[piece]


@lemma()
def load_at_any_time(rival: Timeline, demand: Sequence[int], capacity: int, time: Number) -> None:
    """A load that fits at the start of every piece fits at every time."""
    requires(is_resource(rival, demand, capacity))
    ensures(load_at(rival, demand, time, len(rival.job)) <= capacity)
    last = -1
    for k in range(len(rival.job)):
        invariant(
            load_at(rival, demand, time, k) == 0
            if last == -1
            else 0 <= last < k and is_running(rival, last, time)
        )
        invariant(
            all(
                last >= 0 and rival.start[i] <= rival.start[last]
                for i in range(k)
                if is_running(rival, i, time)
            )
        )
        if is_running(rival, k, time) and (last < 0 or rival.start[k] > rival.start[last]):
            last = k
    if last >= 0:
        mark(last)
        for k in range(len(rival.job)):
            invariant(
                load_at(rival, demand, time, k) <= load_at(rival, demand, rival.start[last], k)
            )


@definition
def time_between(plan: Timeline, piece: int, low: Number, high: Number) -> Number:
    return max(0, min(high, plan.end[piece]) - max(low, plan.start[piece]))


@summation
def energy_between(
    plan: Timeline, demand: Sequence[int], low: Number, high: Number, pieces: int
) -> Number:
    return sum(demand[plan.job[k]] * time_between(plan, k, low, high) for k in range(pieces))


@summation
def events_between(plan: Timeline, low: Number, high: Number, pieces: int) -> int:
    return sum((low < plan.start[k] < high) + (low < plan.end[k] < high) for k in range(pieces))


@definition
def is_quiet(plan: Timeline, low: Number, high: Number, pieces: int) -> bool:
    """No piece starts or ends strictly between two times."""
    return all(
        not low < plan.start[k] < high and not low < plan.end[k] < high for k in range(pieces)
    )


@lemma()
def next_event(plan: Timeline, time: Number, high: Number) -> Number:
    """Between two times there is a first start or end, or there is none."""
    result = declared(Fraction)
    requires(time < high, len(plan.job) == len(plan.start) == len(plan.end))
    ensures(time < result <= high, is_quiet(plan, time, result, len(plan.job)))
    ensures(
        0
        <= events_between(plan, result, high, len(plan.job))
        <= events_between(plan, time, high, len(plan.job)) - (result < high)
    )
    later, cause = high, -1
    for k in range(len(plan.job)):
        invariant(time < later <= high, is_quiet(plan, time, later, k))
        invariant(
            later == high
            if cause < 0
            else cause < k
            and later < high
            and (later == plan.start[cause] or later == plan.end[cause])
        )
        if time < plan.end[k] < later:
            later, cause = plan.end[k], k
        if time < plan.start[k] < later:
            later, cause = plan.start[k], k
    for k in range(len(plan.job)):
        invariant(
            0
            <= events_between(plan, later, high, k)
            <= events_between(plan, time, high, k) - (0 <= cause < k)
        )
    return later


@lemma()
def energy_while_quiet(
    plan: Timeline, demand: Sequence[int], low: Number, time: Number, later: Number
) -> None:
    """While nothing starts or ends, the work grows by the load times the time."""
    requires(
        has_columns(plan, len(demand)),
        low <= time < later,
        is_quiet(plan, time, later, len(plan.job)),
    )
    ensures(
        energy_between(plan, demand, low, later, len(plan.job))
        == energy_between(plan, demand, low, time, len(plan.job))
        + (later - time) * load_at(plan, demand, time, len(plan.job))
    )
    for k in range(len(plan.job)):
        invariant(
            energy_between(plan, demand, low, later, k)
            == energy_between(plan, demand, low, time, k)
            + (later - time) * load_at(plan, demand, time, k)
        )
        amount, former, grown = (
            demand[plan.job[k]],
            time_between(plan, k, low, time),
            time_between(plan, k, low, later),
        )
        assert (
            energy_between(plan, demand, low, later, k + 1)
            == energy_between(plan, demand, low, later, k) + amount * grown
        )
        assert (
            energy_between(plan, demand, low, time, k + 1)
            == energy_between(plan, demand, low, time, k) + amount * former
        )
        if is_running(plan, k, time):
            assert grown == former + later - time
            assert load_at(plan, demand, time, k + 1) == load_at(plan, demand, time, k) + amount
        else:
            assert grown == former
            assert load_at(plan, demand, time, k + 1) == load_at(plan, demand, time, k)


@lemma()
def energy_of_pieces(
    rival: Timeline, demand: Sequence[int], capacity: int, low: Number, high: Number
) -> None:
    """The work inside an interval is at most the capacity times its length."""
    requires(is_resource(rival, demand, capacity), low <= high)
    ensures(energy_between(rival, demand, low, high, len(rival.job)) <= capacity * (high - low))
    pieces, time = len(rival.job), low
    for k in range(pieces):
        invariant(
            energy_between(rival, demand, low, low, k) == 0,
            events_between(rival, low, high, k) >= 0,
        )
        assert time_between(rival, k, low, low) == 0
    while time < high:
        invariant(low <= time <= high, events_between(rival, time, high, pieces) >= 0)
        invariant(energy_between(rival, demand, low, time, pieces) <= capacity * (time - low))
        decreases(events_between(rival, time, high, pieces) + (time < high))
        later = next_event(rival, time, high)
        load_at_any_time(rival, demand, capacity, time)
        energy_while_quiet(rival, demand, low, time, later)
        assert (later - time) * load_at(rival, demand, time, pieces) <= (later - time) * capacity
        time = later


@summation
def running_on(plan: Timeline, machine: int, time: Number, pieces: int) -> int:
    return sum(1 for k in range(pieces) if plan.machine[k] == machine and is_running(plan, k, time))


@summation
def running_on_all(plan: Timeline, time: Number, pieces: int, machines: int) -> int:
    return sum(running_on(plan, i, time, pieces) for i in range(machines))


@lemma(cases=_on_machines)
def machines_as_resource(
    columns: Columns, machinery: Machinery, rival: Timeline, machines: int
) -> None:
    """A schedule on m machines fits a resource of capacity m, of which each job takes 1."""
    requires(
        is_rival(columns, machinery, rival), uses_at_most(machinery, rival, machines), machines >= 0
    )
    requires(all(columns.demand[j] == 1 for j in range(len(columns.demand))))
    ensures(is_resource(rival, columns.demand, machines))
    pieces = len(rival.job)
    for piece in range(pieces):
        invariant(
            all(
                load_at(rival, columns.demand, rival.start[m], pieces) <= machines
                for m in marked(piece)
            )
        )
        time = rival.start[piece]
        for machine in range(machines):
            invariant(
                running_on_all(rival, time, 0, machine) == 0,
                running_on_all(rival, time, pieces, machine) <= machine,
            )
            runs = -1
            for k in range(pieces):
                invariant(running_on(rival, machine, time, k) == (runs >= 0))
                invariant(
                    runs < 0
                    or (
                        runs < k
                        and rival.machine[runs] == machine
                        and is_running(rival, runs, time)
                    )
                )
                if rival.machine[k] == machine and is_running(rival, k, time):
                    runs = k
        for k in range(pieces):
            invariant(
                running_on_all(rival, time, k, machines) == load_at(rival, columns.demand, time, k)
            )
            for machine in range(machines):
                invariant(
                    running_on_all(rival, time, k + 1, machine)
                    == running_on_all(rival, time, k, machine)
                    + (rival.machine[k] < machine and is_running(rival, k, time))
                )
