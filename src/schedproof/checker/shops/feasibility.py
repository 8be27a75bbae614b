"""Deciding whether operations keep the rules. Each function is plain loops over integers.

Operation k runs on `machine[k]` from `start[k]` to `end[k]`. These times are `factor` times as
fine as the instance's, so that they are whole. A function returns where its rule first breaks,
or -1. One that takes an order relies on its being sorted as it says.
"""

from schedproof.model.columns import Column


def wrong_mode(
    first_mode: Column,
    mode_machine: Column,
    mode_duration: Column,
    machine: Column,
    start: Column,
    end: Column,
    factor: int,
) -> int:
    """Find an operation k that runs in none of the modes `first_mode[k]` to `first_mode[k + 1]`.

    A mode whose machine is -1 may run on any.
    """
    for k in range(len(start)):
        found = False
        for mode in range(first_mode[k], first_mode[k + 1]):
            placed = mode_machine[mode] == -1 or mode_machine[mode] == machine[k]
            if placed and end[k] - start[k] == factor * mode_duration[mode]:
                found = True
        if not found:
            return k
    return -1


def too_early(job: Column, release: Column, start: Column, factor: int) -> int:
    """Find an operation that starts before its job's release."""
    for k in range(len(job)):
        if start[k] < factor * release[job[k]]:
            return k
    return -1


def too_late(job: Column, deadline: Column, has_deadline: Column, end: Column, factor: int) -> int:
    """Find an operation that ends after its job's deadline."""
    for k in range(len(job)):
        if has_deadline[job[k]] != 0 and end[k] > factor * deadline[job[k]]:
            return k
    return -1


def broken_arc(
    before: Column, after: Column, delay: Column, start: Column, end: Column, factor: int
) -> int:
    """Find an arc whose second operation does not wait for the first and the delay."""
    for arc in range(len(before)):
        if start[after[arc]] < end[before[arc]] + factor * delay[arc]:
            return arc
    return -1


def clash(order: Column, machine: Column, start: Column, end: Column) -> int:
    """Find a place in `order` whose operation starts while the one before holds its machine.

    `order` has the operations that take time, by machine and then by start.
    """
    for place in range(1, len(order)):
        earlier, later = order[place - 1], order[place]
        if machine[earlier] == machine[later] and start[later] < end[earlier]:
            return place
    return -1


def overload(opens: Column, taken: Column, closes: Column, returned: Column, capacity: int) -> int:
    """Find a place in `opens` at which more than the capacity is held.

    The users that take time take `taken[i]` at `opens[i]`, and give back `returned[i]` at
    `closes[i]`. Both lists of times rise.
    """
    load, closed = 0, 0
    for place in range(len(opens)):
        while closed < len(closes) and closes[closed] <= opens[place]:
            load -= returned[closed]
            closed += 1
        load += taken[place]
        if load > capacity:
            return place
    return -1


def overtaking(order: Column, machines: int, start: Column, end: Column) -> int:
    """Find a place in `order` whose job does not follow the one before on every machine.

    `order` has each job once. Job j's operation on machine i is number j * machines + i.
    """
    for place in range(1, len(order)):
        for i in range(machines):
            if start[order[place] * machines + i] < end[order[place - 1] * machines + i]:
                return place
    return -1
