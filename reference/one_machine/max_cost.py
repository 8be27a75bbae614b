"""`max-cost` by Lawler's rule."""

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended
from schedproof.model.schedule import Piece, tidy
from schedproof.model.translations import end_cost
from schedproof.reference.precedence import successors


def solve(instance: Instance, clock: Clock) -> Answer:
    """Minimise the largest of nondecreasing costs (Sourd and Nuijten, 2.2), in O(n^2).

    Invariant: the unscheduled jobs fill [0, time]. Of those with no unscheduled successor, the
    one that costs least at `time` goes last.
    """
    unscheduled, following = {job.id: job for job in instance.jobs}, successors(instance)
    time = sum(job.duration for job in instance.jobs)
    pieces = []
    worst: Extended = -INFINITY
    while unscheduled:
        clock.require_time()
        free = [job for job in unscheduled.values() if not following[job.id] & unscheduled.keys()]
        last = min(free, key=lambda job: end_cost(job)(time))
        worst = max(worst, end_cost(last)(time))
        pieces.append(Piece(last.id, 0, time - last.duration, time))
        time -= last.duration
        del unscheduled[last.id]
    return decided(worst, tidy(pieces))
