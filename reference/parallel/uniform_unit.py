"""`uniform-unit` by Lawler's rule over the earliest slots."""

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.machines import fastest_machines
from schedproof.model.numbers import INFINITY, Extended, Number, ratio
from schedproof.model.schedule import Piece, tidy
from schedproof.model.translations import end_cost


def earliest_slots(instance: Instance) -> list[tuple[int, Number, Number]]:
    """Return the machine, start and end of the n slots that end first, in that order."""
    speeds = fastest_machines(instance)
    taken = dict.fromkeys(speeds, 0)
    slots = []
    for _ in instance.jobs:
        end, machine = min((ratio(taken[i] + 1, speed), i) for i, speed in speeds.items())
        slots.append((machine, ratio(taken[machine], speeds[machine]), end))
        taken[machine] += 1
    return slots


def solve(instance: Instance, clock: Clock) -> Answer:
    """Fill the slots from the last, each with its cheapest job (Sourd and Nuijten, 3.3), O(n^2)."""
    unassigned, pieces = {job.id: end_cost(job) for job in instance.jobs}, []
    worst: Extended = -INFINITY
    for machine, start, end in reversed(earliest_slots(instance)):
        clock.require_time()
        value, name = min((cost(end), name) for name, cost in unassigned.items())
        worst = max(worst, value)
        pieces.append(Piece(name, machine, start, end))
        del unassigned[name]
    return decided(worst, tidy(pieces))
