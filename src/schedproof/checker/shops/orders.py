"""Deciding the certificates of Smith's, Johnson's, and Moore and Hodgson's rules, on integers.

An order has no job twice. A function that finds a fault returns -1 if there is none.
"""

from bisect import bisect_left

from schedproof.model.columns import Column


def against_smith(order: Column, duration: Column, weight: Column) -> int:
    """Find a place whose job has more weight per duration than the one before. None takes 0."""
    for place in range(1, len(order)):
        earlier, later = order[place - 1], order[place]
        if weight[earlier] * duration[later] < weight[later] * duration[earlier]:
            return place
    return -1


def weighted_ends_in_order(
    order: Column, opening: int, release: Column, duration: Column, weight: Column
) -> int:
    """Run `order` from `opening` without a gap, and let each other job start at its release."""
    end = [0] * len(duration)
    for job in range(len(duration)):
        end[job] = release[job] + duration[job]
    time = opening
    for job in order:
        time += duration[job]
        end[job] = time
    total = 0
    for job in range(len(duration)):
        total += weight[job] * end[job]
    return total


def against_johnson(order: Column, first: Column, second: Column) -> int:
    """Find a place that breaks the rule: first < second by rising first, then by falling second."""
    for place in range(1, len(order)):
        earlier, later = order[place - 1], order[place]
        if first[later] < second[later]:
            if first[earlier] >= second[earlier] or first[earlier] > first[later]:
                return place
        elif first[earlier] >= second[earlier] and second[earlier] < second[later]:
            return place
    return -1


def flow_makespan(order: Column, first: Column, second: Column) -> int:
    one, two = 0, 0
    for job in order:
        one += first[job]
        two = max(one, two) + second[job]
    return two


def unblocked(named: Column, duration: Column, due: Column, times: Column, lengths: Column) -> int:
    """Find a named job that is shorter than the first limit whose time reaches its due date."""
    for job in named:
        limit = bisect_left(times, due[job])
        if limit == len(times) or duration[job] < lengths[limit]:
            return job
    return -1


def roomy_limit(
    others: Column, duration: Column, due: Column, times: Column, lengths: Column, opening: int
) -> int:
    """Find a limit (t, L) where the other jobs due by t, of lengths up to L, leave L free.

    If there is none, and none is `unblocked`, no schedule has more of all these jobs on time than
    there are others. For let it have D[c] more named jobs on time, up to limit c, than others late.
    A named job of limit k takes at least L[k], and another frees at most L[k]. What is on time
    fits before t[c], so the sum over k <= c of (D[k] - D[k - 1]) L[k] is below L[c]. As the lengths
    rise and every earlier D is at most 0, that sum is at least D[c] L[c]. So D[c] <= 0 too.
    """
    work = [0] * (len(times) + 1)
    for job in others:
        work[max(bisect_left(times, due[job]), bisect_left(lengths, duration[job]))] += duration[
            job
        ]
    end = opening
    for limit in range(len(times)):
        end += work[limit]
        if end + lengths[limit] <= times[limit]:
            return limit
    return -1
