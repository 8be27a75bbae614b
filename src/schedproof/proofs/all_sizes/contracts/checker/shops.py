"""The loops that check a schedule of operations accept only what keeps their rule.

Each returns -1, or the place where its rule breaks. Times are `factor` times as fine as the data.
"""

from schedproof.checker.shops.feasibility import (
    broken_arc,
    clash,
    overtaking,
    too_early,
    too_late,
    wrong_mode,
)
from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.algorithms.sorting import is_rising
from schedproof.proofs.all_sizes.contracts.basis.cases import integers
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below, product_order
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    loop,
    mark,
    marked,
    requires,
    trigger,
)
from schedproof.testing.dice import Dice, one_in, pick


def operations_case(dice: Dice) -> dict[str, object]:
    """Draw two jobs of two operations on two machines, at times that break a rule now and then."""
    factor, length, machine = dice.integer(1, 2), integers(dice, 4, 1, 2), integers(dice, 4, 0, 1)
    start = [factor * (2 * k + dice.integer(0, 2)) for k in range(4)]
    end = [
        time + factor * units + one_in(dice, 12) for time, units in zip(start, length, strict=True)
    ]
    columns = {
        name: integers(dice, 2, -1, 2) for name in ("release", "tail", "due", "weight", "delay")
    }
    flags = {name: integers(dice, 2, 0, 1) for name in ("has_deadline", "counted")}
    return {
        **columns,
        **flags,
        "factor": factor,
        "machine": machine,
        "start": start,
        "end": end,
        "machines": 2,
        "jobs": 2,
        "job": [0, 0, 1, 1],
        "before": [0, 2],
        "after": [1, 3],
        "deadline": integers(dice, 2, 4, 10),
        "first_mode": [0, 1, 2, 3, 5],
        "mode_machine": [-1, *machine[1:], 0],
        "mode_duration": [*length, 1],
        "order": sorted(range(4), key=lambda k: (machine[k], start[k])),
    }


def _job_orders(dice: Dice) -> dict[str, object]:
    return operations_case(dice) | {"order": pick(dice, ([0, 1], [1, 0]))}


@definition
def is_in_mode(
    mode_machine: Column,
    mode_duration: Column,
    machine: int,
    time: int,
    factor: int,
    low: int,
    high: int,
) -> bool:
    return any(
        (mode_machine[m] == -1 or mode_machine[m] == machine) and time == factor * mode_duration[m]
        for m in range(low, high)
    )


@contract(wrong_mode, cases=operations_case)
def modes_check(
    first_mode: Column,
    mode_machine: Column,
    mode_duration: Column,
    machine: Column,
    start: Column,
    end: Column,
    factor: int,
) -> None:
    """The result is -1 exactly if each operation has the machine and length of one of its modes."""
    result = k = mode = declared(int)
    found = declared(bool)
    requires(
        len(machine) == len(start) == len(end) == len(first_mode) - 1,
        len(mode_machine) == len(mode_duration),
    )
    requires(are_below(first_mode, 0, len(mode_machine) + 1))
    ensures(
        all(
            is_in_mode(
                mode_machine,
                mode_duration,
                machine[i],
                end[i] - start[i],
                factor,
                first_mode[i],
                first_mode[i + 1],
            )
            for i in marked(len(start))
        )
        if result == -1
        else 0 <= result < len(start)
        and not is_in_mode(
            mode_machine,
            mode_duration,
            machine[result],
            end[result] - start[result],
            factor,
            first_mode[result],
            first_mode[result + 1],
        )
    )
    with loop("for k"):
        invariant(
            all(
                is_in_mode(
                    mode_machine,
                    mode_duration,
                    machine[i],
                    end[i] - start[i],
                    factor,
                    first_mode[i],
                    first_mode[i + 1],
                )
                for i in marked(k)
            )
        )
    with loop("for mode"):
        invariant(
            found
            == is_in_mode(
                mode_machine,
                mode_duration,
                machine[k],
                end[k] - start[k],
                factor,
                first_mode[k],
                mode,
            )
        )


@definition
def are_released(job: Column, release: Column, start: Column, factor: int, count: int) -> bool:
    return all(start[i] >= factor * release[job[i]] for i in range(count))


@contract(too_early, cases=operations_case)
def releases_check(job: Column, release: Column, start: Column, factor: int) -> None:
    """The result is -1 exactly if no operation starts before its job's release."""
    result = k = declared(int)
    requires(len(job) == len(start), are_below(job, 0, len(release)))
    ensures((result == -1) == are_released(job, release, start, factor, len(job)))
    with loop("for k"):
        invariant(are_released(job, release, start, factor, k))


@definition
def are_on_time(
    job: Column, deadline: Column, has_deadline: Column, end: Column, factor: int, count: int
) -> bool:
    return all(end[i] <= factor * deadline[job[i]] for i in range(count) if has_deadline[job[i]])


@contract(too_late, cases=operations_case)
def deadlines_check(
    job: Column, deadline: Column, has_deadline: Column, end: Column, factor: int
) -> None:
    """The result is -1 exactly if no operation ends after its job's deadline."""
    result = k = declared(int)
    requires(
        len(job) == len(end), len(deadline) == len(has_deadline), are_below(job, 0, len(deadline))
    )
    ensures((result == -1) == are_on_time(job, deadline, has_deadline, end, factor, len(job)))
    with loop("for k"):
        invariant(are_on_time(job, deadline, has_deadline, end, factor, k))


@definition
def have_waited(
    before: Column,
    after: Column,
    delay: Column,
    start: Column,
    end: Column,
    factor: int,
    count: int,
) -> bool:
    return all(end[before[a]] + factor * delay[a] <= start[after[a]] for a in range(count))


@contract(broken_arc, cases=operations_case)
def arcs_check(
    before: Column, after: Column, delay: Column, start: Column, end: Column, factor: int
) -> None:
    """The result is -1 exactly if each operation waits for its predecessors and their delays."""
    result = arc = declared(int)
    requires(
        len(before) == len(after) == len(delay),
        are_below(before, 0, len(end)),
        are_below(after, 0, len(start)),
    )
    ensures((result == -1) == have_waited(before, after, delay, start, end, factor, len(before)))
    with loop("for arc"):
        invariant(have_waited(before, after, delay, start, end, factor, arc))


@definition
def never_clash(order: Column, machine: Column, start: Column, end: Column, count: int) -> bool:
    return all(
        end[order[i]] <= start[order[k]]
        for k in range(count)
        for i in range(k)
        if trigger(order[i], order[k])
        if machine[order[i]] == machine[order[k]]
    )


@contract(clash, cases=operations_case)
def clash_check(order: Column, machine: Column, start: Column, end: Column) -> None:
    """The result is -1 exactly if the listed operations of each machine run one after another."""
    result = place = declared(int)
    requires(
        len(machine) == len(start) == len(end),
        are_below(order, 0, len(start)),
        is_rising(machine, order),
    )
    requires(all(start[order[i]] < end[order[i]] for i in range(len(order))))
    ensures((result == -1) == never_clash(order, machine, start, end, len(order)))
    with loop("for place"):
        invariant(never_clash(order, machine, start, end, place))


@definition
def is_behind(
    order: Column, machines: int, start: Column, end: Column, place: int, count: int
) -> bool:
    return all(
        end[order[place - 1] * machines + m] <= start[order[place] * machines + m]
        for m in marked(count)
    )


@contract(overtaking, cases=_job_orders)
def order_check(order: Column, machines: int, start: Column, end: Column, *, jobs: int) -> None:
    """The result is -1 exactly if each job follows the one before it on every machine."""
    result = place = i = declared(int)
    requires(machines >= 0, len(start) == len(end) == jobs * machines, are_below(order, 0, jobs))
    ensures(
        (result == -1)
        == all(is_behind(order, machines, start, end, k, machines) for k in marked(1, len(order)))
    )
    with loop("for place"):
        invariant(
            all(is_behind(order, machines, start, end, k, machines) for k in marked(1, place))
        )
    with ahead_of("for i"):
        product_order(machines, order[place], jobs - 1)
        product_order(machines, order[place - 1], jobs - 1)
    with loop("for i"):
        invariant(is_behind(order, machines, start, end, place, i))
    with ahead_of("if start"):
        mark(place, i)
