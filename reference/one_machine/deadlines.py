"""`deadlines` by the loop of Theorem 2."""

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended
from schedproof.model.schedule import Piece, tidy
from schedproof.reference.precedence import successors


def solve(instance: Instance, clock: Clock) -> Answer:
    """Schedule backwards by smallest tail (Sourd and Nuijten, Theorem 2), in O(n^2) as no heap.

    Invariant: the unscheduled jobs fill [0, time]. A job is available when it is unscheduled, has
    no unscheduled successor and may end at `time`. With none available there is no schedule.
    """
    unscheduled, following = list(instance.jobs), successors(instance)
    time = sum(job.duration for job in instance.jobs)
    pieces, scheduled = [], set[str]()
    makespan: Extended = -INFINITY
    while unscheduled:
        clock.require_time()
        available = [
            job
            for job in unscheduled
            if following[job.id] <= scheduled and (job.deadline is None or job.deadline >= time)
        ]
        if not available:
            return Answer("infeasible")
        last = min(available, key=lambda job: job.tail)
        makespan = max(makespan, time + last.tail)
        pieces.append(Piece(last.id, 0, time - last.duration, time))
        time -= last.duration
        unscheduled.remove(last)
        scheduled.add(last.id)
    return decided(makespan, tidy(pieces))
