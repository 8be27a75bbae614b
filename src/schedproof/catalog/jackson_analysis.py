"""The anatomy of Schrage's schedule, and when it shows the schedule to be optimal.

The terms are those of Chinos and Vakhania, sections II to IV, with two repairs: only real idle
time ends a block, and an emerging job runs ahead of the overflow job.
"""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Literal, TypeAlias

from schedproof.catalog.heuristics import schrage
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import Extended, Infinity, Number, describe
from schedproof.model.schedule import Schedule

Condition: TypeAlias = Literal[
    "overflow-released-first",
    "no-emerging-job",
    "kernel-not-delayed",
    "job-ahead-of-kernel",
    "live-job-too-late",
    "later-job-too-late",
    "emerging-jobs-too-late",
]


@dataclass(frozen=True)
class JacksonAnalysis:
    """Schrage's schedule, taken apart. Jobs are ids, in the order in which they run.

    Attributes:
        overflow: The last job whose end plus tail is the makespan.
        critical_block: The jobs that run without idle time around the overflow job.
        emerging: The jobs ahead of it in that block that have a smaller tail.
        live: The last emerging job, or None.
        kernel: The jobs after the live job, up to and including the overflow job.
        delay: The live job's end minus the kernel's first release, or None. The optimum is at
            least the makespan minus this.
        condition: The first condition that proves the schedule optimal, or None. With two
            release times and equal lengths at the first, None means that it is not optimal.
    """

    schedule: Schedule
    makespan: Extended
    overflow: str
    critical_block: tuple[str, ...]
    emerging: tuple[str, ...]
    live: str | None
    kernel: tuple[str, ...]
    delay: Number | None
    condition: Condition | None
    _instance: Instance = field(repr=False)

    def complementary(self, job: str) -> Schedule:
        """Return Schrage's schedule with an emerging job moved behind the kernel, in O(n log n).

        That job, and every job already behind the kernel, waits for the kernel's last release.
        It then goes first among equal tails (Proposition 7).
        """
        if job not in self.emerging:
            raise InputError(f"job {describe(job)} is not an emerging job")
        given = {entry.id: entry for entry in self._instance.jobs}
        order = [piece.job for piece in self.schedule]
        waiting = {job, *order[order.index(self.overflow) + 1 :]}
        release = max(given[name].release for name in self.kernel)
        jobs = [
            replace(given[name], release=max(release, given[name].release))
            if name in waiting and given[name].duration
            else given[name]
            for name in sorted(order, key=lambda name: name != job)
        ]
        return schrage(Instance("rpq", jobs)).schedule or Schedule()


def analyse_jackson(instance: Instance) -> JacksonAnalysis:
    """Analyse Schrage's schedule of an `rpq` instance with at least one job, in O(n log n).

    A job of duration 0 belongs to no block, unless it alone sets the makespan.

    >>> jobs = [Job("a", 2), Job("b", 1, release=1), Job("c", 1, release=1, tail=3)]
    >>> analysis = analyse_jackson(Instance("rpq", jobs))
    >>> analysis.makespan, analysis.live, analysis.kernel, analysis.delay, analysis.condition
    (6, 'a', ('c',), 1, None)
    >>> [piece.job for piece in analysis.complementary("a")]
    ['c', 'a', 'b']
    """
    answer = schrage(instance)
    schedule, makespan = answer.schedule, answer.objective
    if not schedule or makespan is None:
        raise InputError("there is no schedule to analyse, as the instance has no jobs")
    given = {job.id: job for job in instance.jobs}
    critical = [piece for piece in schedule if piece.end + given[piece.job].tail == makespan]
    last = max(reversed(critical), key=lambda piece: piece.start < piece.end)
    pieces = [piece for piece in schedule if piece.start < piece.end]
    pieces = pieces if last.start < last.end else [last]
    jobs, ends = [given[piece.job] for piece in pieces], [piece.end for piece in pieces]
    low = overflow = high = pieces.index(last)
    while low > 0 and ends[low - 1] == pieces[low].start:
        low -= 1
    while high + 1 < len(pieces) and ends[high] == pieces[high + 1].start:
        high += 1
    emerging = [place for place in range(low, overflow) if jobs[place].tail < jobs[overflow].tail]
    kernel = jobs[emerging[-1] + 1 : overflow + 1] if emerging else []
    delay = ends[emerging[-1]] - min(job.release for job in kernel) if emerging else None
    return JacksonAnalysis(
        schedule=schedule,
        makespan=makespan,
        overflow=last.job,
        critical_block=tuple(job.id for job in jobs[low : high + 1]),
        emerging=tuple(jobs[place].id for place in emerging),
        live=jobs[emerging[-1]].id if emerging else None,
        kernel=tuple(job.id for job in kernel),
        delay=delay,
        condition=_condition(jobs, ends, overflow, emerging, delay),
        _instance=instance,
    )


def _condition(
    jobs: list[Job], ends: list[Number], overflow: int, emerging: list[int], delay: Number | None
) -> Condition | None:
    releases = sorted({job.release for job in jobs})
    if delay is None:
        first = jobs[overflow].release == releases[0] and jobs[overflow].duration
        return "overflow-released-first" if first else "no-emerging-job"
    if delay == 0:
        return "kernel-not-delayed"
    if len(releases) != 2:
        return None
    full = [end + job.tail for end, job in zip(ends, jobs, strict=True)]
    makespan, live, behind = full[overflow], jobs[emerging[-1]], jobs[overflow + 1 :]
    if makespan in full[: emerging[-1] + 1]:
        return "job-ahead-of-kernel"
    # From the second release on the tails fall, so J[e] is a prefix of the jobs behind the kernel.
    ahead = list(accumulate((job.duration for job in behind), initial=0))

    def passed(job: Job) -> int:
        return bisect_left(behind, -job.tail, key=lambda other: -other.tail)

    def too_late(job: Job) -> bool:
        """Inequality (1), for a job at least as long as the delay."""
        if job.duration < delay or isinstance(job.tail, Infinity):
            return False
        return ends[overflow] + ahead[passed(job)] + job.duration - delay + job.tail >= makespan

    if len({job.duration for job in jobs if job.release == releases[0]}) == 1:
        if too_late(live):
            return "live-job-too-late"
        later = full[overflow + 1 + passed(live) :]
        if later and max(later) + (live.duration - delay) >= makespan:
            return "later-job-too-late"
    return "emerging-jobs-too-late" if all(too_late(jobs[place]) for place in emerging) else None
