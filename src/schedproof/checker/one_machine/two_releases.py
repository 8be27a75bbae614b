"""Certificates for one machine without preemption and with exactly two release times.

Jobs of duration 0 take no part. The front of a schedule is the jobs that start before the second
release. Every other job runs after that release, and after the front's work from the first one.
"""

from __future__ import annotations

from itertools import accumulate
from math import ceil, gcd

from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.reading import fields, read_list, read_number
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import describe, text

_MOST_BITS = 2**32


def _releases(instance: Instance) -> tuple[int, int, list[int]]:
    """Return the two releases, and the durations of the jobs with the first."""
    columns = instance.columns
    jobs = [job for job in zip(columns.release, columns.duration, strict=True) if job[1]]
    releases = sorted({release for release, _ in jobs})
    if len(releases) != 2:
        raise RejectionError("two releases", f"the jobs have {len(releases)} release times")
    return releases[0], releases[1], [work for release, work in jobs if release == releases[0]]


def two_thresholds(instance: Instance, certificate: Certificate) -> Proof:
    """Prove a bound from two tails, when the first-released jobs have equal length. O(n).

    The front has at most as many jobs as fit before the second release, or exactly one more. In
    each case the work with a tail of at least the threshold, less what the front can hold of it,
    runs behind the front.
    """
    (listed,) = fields(certificate, "tails")
    thresholds = [read_number(tail, "tails") for tail in read_list(listed, "tails", 2)]
    columns, (first, second, lengths) = instance.columns, _releases(instance)
    length, bounds = lengths[0], []
    if min(lengths) != max(lengths):
        shortest, longest = (text(columns.time(work)) for work in (min(lengths), max(lengths)))
        raise RejectionError("two releases", f"the first jobs last from {shortest} to {longest}")
    counts = (second - first) // length, -((first - second) // length)
    for count, threshold in zip(counts, thresholds, strict=True):
        least = ceil(threshold * columns.scale)
        jobs = zip(columns.release, columns.duration, columns.tail, columns.counted, strict=True)
        urgent = [
            (release, work) for release, work, tail, counted in jobs if counted and tail >= least
        ]
        in_front = min(count * length, sum(work for release, work in urgent if release == first))
        behind = sum(work for _, work in urgent) - in_front
        if behind <= 0:
            detail = f"a front of {text(count)} jobs holds all tails of {text(threshold)} or more"
            raise RejectionError("two releases", detail)
        bounds.append(columns.time(max(second, first + count * length) + behind + least))
    return Proof(
        min(bounds),
        f"with at most {text(counts[0])} jobs started before the second release the rest reach "
        f"{text(bounds[0])}, and with {text(counts[1])} they reach {text(bounds[1])}",
    )


def front_loads(instance: Instance, certificate: Certificate) -> Proof:
    """Prove `bound` by following every load that the front could have.

    The problem is NP-hard, so this certificate is only a claim, and the check takes
    pseudo-polynomial time: jobs times loads, divided by the word size.

    Take the jobs by falling tail, and suppose that job j is behind the front. The jobs up to j
    that are behind too have tails as large as its own, so their work and j's tail must fit
    between the front's end and the bound. That limits the front's load ahead of j if the front
    ends by the second release, and its load after j if it ends later.
    """
    (raw_bound,) = fields(certificate, "bound")
    bound, columns = read_number(raw_bound, "bound"), instance.columns
    first, second, lengths = _releases(instance)
    unit, target, gap = gcd(*lengths), ceil(bound * columns.scale) - 1, second - first
    largest = min(sum(lengths), gap + max(lengths))
    jobs = [job for job, work in enumerate(columns.duration) if work]
    if len(jobs) * (largest // unit + 1) > _MOST_BITS:
        detail = f"{describe(largest // unit + 1)} loads for {len(jobs)} jobs are too many to check"
        raise RejectionError("two releases", detail)
    jobs.sort(key=lambda job: (not columns.counted[job], -columns.tail[job]))
    totals = accumulate(columns.duration[job] for job in jobs)
    # How late the work up to each job may begin; one that does not count may end at any time.
    latest = [
        target - total - columns.tail[job] if counted else second + largest
        for job, total, counted in zip(
            jobs, totals, map(columns.counted.__getitem__, jobs), strict=True
        )
    ]

    def keep(loads: int, low: int, high: int) -> int:
        """Bit k of a set of loads stands for k units."""
        low, high = max(0, -(-low // unit)), min(high, largest) // unit
        return loads & ((2 << high) - (1 << low)) if low <= high else 0

    def in_front(loads: int, job: int) -> int:
        early = columns.release[job] == first
        return keep(loads << columns.duration[job] // unit, 0, largest) if early else 0

    short = long = 1
    for job, begin in zip(jobs, latest, strict=True):
        short = in_front(short, job) | keep(short, second - begin, largest)
    for job, begin in zip(reversed(jobs), reversed(latest), strict=True):
        long = in_front(long, job) | keep(long, 0, begin - first)
    if possible := keep(short, 0, gap) | keep(long, gap, largest):
        load = text(columns.time((possible.bit_length() - 1) * unit))
        raise RejectionError("two releases", f"a front of load {load} can beat {text(bound)}")
    return Proof(
        bound,
        f"whatever work starts before the second release at {text(columns.time(second))}, some "
        f"job behind it costs at least {text(bound)} with its tail",
    )
