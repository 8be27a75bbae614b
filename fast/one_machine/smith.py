"""`1||sum wjCj` by Smith's rule (Various optimizers for single-stage production, 1956)."""

from itertools import accumulate

from schedproof.fast.one_machine.orderings import Ordering
from schedproof.model.certificate import Certificate
from schedproof.model.numbers import ratio
from schedproof.model.operations import Operations


def smith(jobs: Operations) -> Ordering:
    """Order the jobs of one machine by falling weight / duration. O(n log n).

    Two unequal ratios differ by at least 1 / longest^2, so integer keys order them exactly. Jobs
    that take no time come first, and each costs its weight times its release.
    """
    duration, weight = [own[0].duration for own in jobs.modes], jobs.weight
    instant = [job for job, length in enumerate(duration) if not length]
    order = [job for job, length in enumerate(duration) if length]
    shift = 2 * max(duration).bit_length()
    order.sort(key=lambda job: (weight[job] << shift) // duration[job], reverse=True)
    opening = min((jobs.release[job] for job in order), default=0)
    ends = accumulate(duration[job] for job in order)
    total = sum(weight[job] * (opening + end) for job, end in zip(order, ends, strict=True))
    total += sum(weight[job] * jobs.release[job] for job in instant)
    certificate = Certificate(kind="smith-order", jobs=[jobs.names[job] for job in order])
    return Ordering(instant + order, ratio(total, jobs.scale * jobs.weight_scale), certificate)
