"""Deciding the certificate `subsets`: a recursion over the sets of jobs that run first.

Let all jobs be released at the earliest release, and the arcs have no delays. Then a set of jobs
alone is best run in some order without a gap. A value of a set is a lower bound on that cost:

- Any set has the sum of its jobs' least costs, each as if it ran first.
- A set has any one job's least cost, plus the value of the rest.
- A set has the least, over the jobs that may run last, of that job's cost plus the rest's value.

A job may not run last after its deadline, or after a successor. Without arcs, and under weighted
ends or tardiness, it need not run after a job that is no shorter, no heavier, and has no earlier
due date or deadline: swapping the two delays no other job and costs nothing. Of two equal jobs
the earlier in the instance goes first, so that swaps come to an end.
"""

from __future__ import annotations

from collections.abc import Sequence

from schedproof.model.operations import Operations


def least_cost(jobs: Operations, duration: Sequence[int], sets: Sequence[int]) -> int | None:
    """Return the value of all the jobs, or None if no order keeps the deadlines.

    A set is a bit mask. Each takes its value from the sets that are listed before it.
    """
    count, opening = len(duration), min(jobs.release)
    closing, counts = opening + sum(duration), jobs.objective == "sum_late"

    def cost(job: int, end: int) -> int:
        excess = end - jobs.due[job]  # under weighted ends, every due date is 0
        return 0 if excess <= 0 else jobs.weight[job] * (1 if counts else excess)

    limit = [jobs.deadline[job] if jobs.has_deadline[job] else closing for job in range(count)]
    least = [cost(job, opening + duration[job]) for job in range(count)]
    impossible = 1 + sum(cost(job, closing) for job in range(count))
    ahead_of = _ahead_of(jobs, duration, limit)
    values: dict[int, int] = {}
    for members in sets:
        inside = [job for job in range(count) if members >> job & 1]
        end, floor = opening, 0
        for job in inside:
            end += duration[job]
            floor += least[job]
        without_one, with_last = 0, impossible
        for job in inside:
            rest = values.get(members ^ (1 << job), floor - least[job])
            if rest + least[job] > without_one:
                without_one = rest + least[job]
            if rest < with_last and end <= limit[job] and not members & ahead_of[job]:
                with_last = min(with_last, rest + cost(job, end))
        values[members] = max(without_one, with_last)
    total = values.get(2**count - 1, sum(least))
    return None if total >= impossible else total


def _ahead_of(jobs: Operations, duration: Sequence[int], limit: Sequence[int]) -> list[int]:
    """Return for each job the set of those that it need not follow."""
    ahead_of, weight, due = [0] * len(duration), jobs.weight, jobs.due
    for before, after in zip(jobs.before, jobs.after, strict=True):
        ahead_of[before] |= 1 << after
    if len(jobs.before) or jobs.objective == "sum_late":
        return ahead_of
    for i in range(len(duration)):
        for j in range(len(duration)):
            gaps = (
                duration[j] - duration[i],
                weight[i] - weight[j],
                due[j] - due[i],
                limit[j] - limit[i],
            )
            if min(gaps) >= 0 and (max(gaps) > 0 or i < j):
                ahead_of[i] |= 1 << j
    return ahead_of
