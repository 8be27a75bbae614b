"""Carlier and Pinson, sections 1 to 3.3 and 5: what JPPS is, and how large."""

from __future__ import annotations

from itertools import combinations, pairwise

from schedproof.catalog.bounding import bound
from schedproof.catalog.solving import solve
from schedproof.catalog.structures import jpps
from schedproof.claims.cases import true_optimum
from schedproof.claims.papers.carlier_pinson_cases import (
    FIGURE_4,
    PAPER,
    TABLE_1,
    crowded,
    interrupted_family,
    nested_family,
    on_machines,
)
from schedproof.claims.record import Claim, Erratum
from schedproof.model.instance import Instance, altered
from schedproof.model.job import Job
from schedproof.model.numbers import Number, exact, ratio
from schedproof.oracles.resources.subset_bound import subset_bound
from schedproof.reference.resources.jpps import Stretch, completions, makespan, stretches, tail_of

_MACHINES, _RESOURCE = crowded(2, 3), crowded(2, 6, demands=True)
_THREE_TIED = on_machines(2, [(0, 1, 0)] * 3)


def _slack(job: Job, stretch: Stretch) -> Number:
    return stretch.start - job.release - job.duration + stretch.left[job.id]


def _split(instance: Instance, stretch: Stretch, at_start: bool) -> tuple[list[Job], list[Job]]:
    """Return P and T, by the slack at the block's start or just after it."""
    running = [job for job in instance.jobs if job.id in stretch.rates]
    partial = [
        job
        for job in running
        if not _slack(job, stretch) and (at_start or stretch.rates[job.id] == 1)
    ]
    return partial, [job for job in running if job not in partial]


def _rates_hold(instance: Instance, at_start: bool = False) -> bool:
    for stretch in stretches(instance.jobs, instance.machines):
        partial, total = _split(instance, stretch, at_start)
        free = instance.machines - sum(job.demand for job in partial)
        share = ratio(free, sum(job.demand for job in total) or 1)
        expected = {job.id: 1 for job in partial} | {job.id: share for job in total}
        if stretch.rates != expected or len({stretch.left[job.id] + job.tail for job in total}) > 1:
            return False
    return True


def _steps_hold(instance: Instance, guarded: bool = True) -> bool:
    for stretch in stretches(instance.jobs, instance.machines):
        time, end, rates, left = stretch
        partial, total = _split(instance, stretch, at_start=False)
        priority = {job.id: left[job.id] + tail_of(job) for job in instance.jobs}
        ready = [job for job in instance.jobs if job.release <= time and left[job.id]]
        waiting = [priority[job.id] for job in ready if job.id not in rates]
        steps = [job.release - time for job in instance.jobs if job.release > time]
        steps += [ratio(left[name], rate) for name, rate in rates.items()]
        if waiting:
            steps += [ratio(priority[name] - max(waiting), rate) for name, rate in rates.items()]
        share = rates[total[0].id] if total else 1
        if share > 1 or (share < 1 and not guarded):
            steps += [ratio(_slack(job, stretch), share - 1) for job in total]
        if share < 1 or (share > 1 and not guarded):
            steps += [ratio(priority[job.id] - priority[total[0].id], 1 - share) for job in partial]
        if min(steps) != end - time:
            return False
    return True


def _events(instance: Instance) -> tuple[int, int]:
    """Count the times at which a waiting job joins, and those at which only rates change."""
    release = {job.id: job.release for job in instance.jobs}
    joins = changes = 0
    for earlier, later in pairwise(jpps(instance).blocks):
        joins += any(
            release[job] < later.start for job in later.rates.keys() - earlier.rates.keys()
        )
        changes += earlier.rates.keys() == later.rates.keys()
    return joins, changes


def _parts(instance: Instance) -> int:
    return sum(len(block.rates) for block in jpps(instance).blocks)


def _built_twice(instance: Instance) -> bool:
    plain, built = stretches(instance.jobs, instance.machines), jpps(instance)
    rates = [
        next(block.rates for block in built.blocks if block.start <= stretch.start < block.end)
        for stretch in plain
    ]
    return rates == [stretch.rates for stretch in plain] and built.completions == completions(plain)


def _table_1(instance: Instance) -> bool:
    built = jpps(instance)
    ends = [8, 9, ratio(19, 2), ratio(33, 2), 16, 14, 16]
    found = len(built.blocks), built.makespan, true_optimum(instance)
    return found == (12, 20, 20) and list(built.completions.values()) == ends


def _figure_4(instance: Instance) -> bool:
    preemptive = solve(altered(instance, "identical-preemptive")).objective
    return (jpps(instance).makespan, preemptive, solve(instance).objective) == (5, ratio(16, 3), 6)


def _within_two_durations(instance: Instance) -> bool:
    gap = exact(true_optimum(instance)) - makespan(instance.jobs, instance.machines)
    return 0 <= gap < 2 * max(job.duration for job in instance.jobs)


def _jps_is_set_bound(instance: Instance) -> bool:
    sets = [jobs for size in range(len(instance)) for jobs in combinations(instance.jobs, size + 1)]
    return solve(altered(instance, "preemptive-rpq")).objective == max(
        min(job.release for job in jobs)
        + sum(job.duration for job in jobs)
        + min(map(tail_of, jobs))
        for jobs in sets
    )


def _like_copies(instance: Instance) -> bool:
    rows = [
        (job.release, job.duration, tail_of(job))
        for job in instance.jobs
        for _ in range(int(job.demand))
    ]
    value = makespan(instance.jobs, instance.machines)
    copied = jpps(on_machines(instance.machines, rows)).makespan
    return _rates_hold(instance) and value == copied <= true_optimum(instance)


def _k_machines(instance: Instance) -> bool | None:
    values = []
    for k in (1, 2):
        large = [job for job in instance.jobs if job.demand * (k + 1) > instance.machines]
        if len(large) > k:
            rows = [(job.release, job.duration, tail_of(job)) for job in large]
            values.append(true_optimum(on_machines(k, rows)))
    return max(values) <= true_optimum(instance) if values else None


CLAIMS = (
    Claim(
        "carlier-pinson/section-1",
        PAPER,
        "Section 1",
        "On identical machines the optimum is below C(JPPS) plus twice the longest duration.",
        _within_two_durations,
        _MACHINES,
    ),
    Claim(
        "carlier-pinson/section-2.2",
        PAPER,
        "Section 2.2",
        "The makespan of JPS is the largest first release plus work plus least tail of any set.",
        _jps_is_set_bound,
        crowded(1, 1),
    ),
    Claim(
        "carlier-pinson/table-1",
        PAPER,
        "Table 1",
        "JPPS of the example has 12 blocks and the makespan 20, which is also the optimum.",
        _table_1,
        lambda dice: TABLE_1,
    ),
    Claim(
        "carlier-pinson/figure-4",
        PAPER,
        "Section 2.3.3",
        "C(JPPS) can be 5 where the preemptive optimum is 16/3 and the optimum 6 (on a "
        "reconstruction of the figure).",
        _figure_4,
        lambda dice: FIGURE_4,
    ),
    Claim(
        "carlier-pinson/proposition-1",
        PAPER,
        "Proposition 1",
        "In a block the jobs P without slack run at rate 1, and the others T at (m - |P|) / |T|.",
        _rates_hold,
        _MACHINES,
        Erratum(
            lambda instance: _rates_hold(instance, at_start=True),
            _THREE_TIED,
            "Judge slack just after the block's start. A job without slack that ties with more "
            "jobs than there are machines left is in T.",
        ),
    ),
    Claim(
        "carlier-pinson/proposition-2",
        PAPER,
        "Proposition 2",
        "A block lasts for the least of the five times theta 1 to theta 5.",
        _steps_hold,
        _MACHINES,
        Erratum(
            lambda instance: _steps_hold(instance, guarded=False),
            _THREE_TIED,
            "Use theta 4 only when T's rate is above 1, and theta 5 only when it is below 1.",
        ),
    ),
    Claim(
        "carlier-pinson/proposition-3",
        PAPER,
        "Proposition 3",
        "Waiting jobs join O(n) times, and slack comes or goes O(nm) times (tested as 2n and 2nm).",
        lambda case: (
            _events(case)[0] <= 2 * len(case) and _events(case)[1] <= 2 * len(case) * case.machines
        ),
        _MACHINES,
    ),
    Claim(
        "carlier-pinson/theorem-1",
        PAPER,
        "Theorem 1",
        "JPPS has O(nm) blocks (tested as 2nm + 2n).",
        lambda case: len(jpps(case).blocks) <= 2 * len(case) * (case.machines + 1),
        _MACHINES,
    ),
    Claim(
        "carlier-pinson/theorem-2",
        PAPER,
        "Theorem 2",
        "C(JPPS) is the largest r + p + q of a job, or G' of a set of at least m jobs.",
        lambda case: makespan(case.jobs, case.machines) == subset_bound(case.jobs, case.machines),
        _MACHINES,
    ),
    Claim(
        "carlier-pinson/theorem-3",
        PAPER,
        "Theorem 3",
        "C(JPPS) can be found without building JPPS, in O(n log n + nm log m). This claim tests "
        "the value that our O(n log n) sweep finds.",
        lambda case: bound(case).bounds["jpps"] == makespan(case.jobs, case.machines),
        _MACHINES,
    ),
    Claim(
        "carlier-pinson/proposition-4",
        PAPER,
        "Proposition 4",
        "JPPS of the first family has on the order of n^2 parts (tested as at least n^2 / 2).",
        lambda case: 2 * _parts(case) >= len(case) ** 2,
        lambda dice: nested_family(dice.integer(3, 20), dice.integer(2, 3)),
    ),
    Claim(
        "carlier-pinson/proposition-4-machines",
        PAPER,
        "Proposition 4",
        "JPPS of the second family, with t pairs of urgent jobs, has at least t (m - 1) (m - 2) "
        "parts, which is on the order of n m^2.",
        lambda case: (
            2 * _parts(case)
            >= (len(case) - case.machines + 1) * (case.machines - 1) * (case.machines - 2)
        ),
        lambda dice: interrupted_family(dice.integer(3, 8), dice.integer(1, 5)),
    ),
    Claim(
        "carlier-pinson/proposition-5",
        PAPER,
        "Proposition 5",
        "Keeping the jobs in order of priority builds JPPS in O(n^2 + n m^2). This claim tests "
        "that it builds the blocks of the definition.",
        _built_twice,
        crowded(1, 4),
    ),
    Claim(
        "carlier-pinson/section-5",
        PAPER,
        "Section 5",
        "On a cumulative resource, rates weighted by demand give the JPPS of e copies of each job, "
        "and so a lower bound.",
        _like_copies,
        _RESOURCE,
    ),
    Claim(
        "carlier-pinson/section-5-events",
        PAPER,
        "Section 5",
        "JPPS on a cumulative resource has the same complexity: waiting jobs join O(n) times "
        "(tested as 2n).",
        lambda case: _events(case)[0] <= len(case) + sum(job.demand for job in case.jobs),
        _RESOURCE,
        Erratum(
            lambda case: _events(case)[0] <= 2 * len(case),
            on_machines(
                12,
                [(0, 60, 3 * k, 1) for k in range(6)] + [(1 + 4 * k, 1, 600, 12) for k in range(6)],
            ),
            "They join at most n times plus the sum of the demands, and that can be of order n^2.",
        ),
    ),
    Claim(
        "carlier-pinson/section-5-machines",
        PAPER,
        "Section 5",
        "The jobs with demands above m / (k + 1) form a relaxation on k machines.",
        _k_machines,
        _RESOURCE,
    ),
)
