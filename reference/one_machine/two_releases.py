"""One machine with two release times, by a table over the load that starts before the second."""

from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, Number


def least_makespan(instance: Instance) -> Extended:
    """Return the optimum for positive durations and exactly two releases, in O(n * loads).

    Invariant: after the jobs of largest tail, `table[a]` is the least makespan, counted from the
    start of the back, of those that go behind a front of load a. The front's own jobs do no worse
    than the first-released jobs would alone.
    """
    first, second = sorted({job.release for job in instance.jobs})
    table: dict[Number, Extended] = {0: -INFINITY}
    total: Number = 0
    early: Number = 0
    alone: Extended = -INFINITY
    for job in sorted(instance.jobs, key=lambda job: job.tail, reverse=True):
        total += job.duration
        following = {load: max(value, total - load + job.tail) for load, value in table.items()}
        if job.release == first:
            early += job.duration
            alone = max(alone, first + early + job.tail)
            for load, value in table.items():
                if first + load < second:
                    longer = load + job.duration
                    following[longer] = min(value, following.get(longer, INFINITY))
        table = following
    return max(alone, min(max(second, first + load) + value for load, value in table.items()))
