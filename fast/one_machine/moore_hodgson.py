"""`1||sum Uj` by Moore and Hodgson's rule (Moore, Management Science 15, 1968)."""

from heapq import heappop, heappush

from schedproof.fast.one_machine.orderings import Ordering
from schedproof.model.certificate import Certificate
from schedproof.model.numbers import ratio
from schedproof.model.operations import Operations


def moore_hodgson(jobs: Operations) -> Ordering:
    """Take the jobs by due date, and drop the longest whenever one would be late. O(n log n).

    When a job of length L is dropped at due date t, those kept are at most L long and leave less
    than L free before t. That stays true unless one of them is dropped later, and then the later
    pair (t, L) serves the earlier job too. The pairs that remain are the certificate's `limits`.
    Jobs of weight 0 come last, and each other late one is charged the least positive weight.
    """
    duration, due = [own[0].duration for own in jobs.modes], jobs.due
    weighty = [job for job, weight in enumerate(jobs.weight) if weight]
    hopeful = [job for job in weighty if jobs.release[job] + duration[job] <= due[job]]
    hopeful.sort(key=due.__getitem__)
    end = min(jobs.release)
    kept: list[tuple[int, int]] = []
    late: list[int] = []
    limits: list[tuple[int, int]] = []
    for job in hopeful:
        heappush(kept, (-duration[job], job))
        end += duration[job]
        if end > due[job]:
            late.append(heappop(kept)[1])
            end -= duration[late[-1]]
            while limits and limits[-1][1] >= duration[late[-1]]:
                limits.pop()
            limits.append((due[job], duration[late[-1]]))
    punctual = {job for _, job in kept}
    order = [job for job in hopeful if job in punctual]
    order += [job for job in range(len(duration)) if job not in punctual]
    total = len(late) * min((jobs.weight[job] for job in hopeful), default=0)
    total += sum(jobs.weight) - sum(jobs.weight[job] for job in hopeful)
    certificate = Certificate(
        kind="late-jobs",
        jobs=[jobs.names[job] for job in late],
        limits=[[ratio(time, jobs.scale) for time in limit] for limit in limits],
    )
    return Ordering(order, ratio(total, jobs.weight_scale), certificate)
