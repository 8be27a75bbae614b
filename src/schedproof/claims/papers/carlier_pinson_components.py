"""Carlier and Pinson, 3.4: the components of JPS and of JPPS."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from functools import partial
from itertools import combinations

from schedproof.catalog.solving import solve
from schedproof.catalog.structures import jpps, jps_components
from schedproof.claims.papers.carlier_pinson_cases import (
    FIGURE_1,
    PAPER,
    TABLE_1,
    crowded,
    on_machines,
)
from schedproof.claims.record import Claim, Erratum
from schedproof.model.instance import Instance, altered
from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Extended, Number, ratio
from schedproof.model.pseudo_schedule import Block
from schedproof.oracles.resources.subset_bound import subset_value
from schedproof.reference.one_machine.jackson import jackson_pieces
from schedproof.reference.resources.jpps import left_at, stretches, tail_of

_MACHINES = crowded(2, 3)
_LOWEST = (
    "Let tau(t) compare the lowest priority in process, which is -inf while a machine is idle, "
    "and take it just before the renewable time."
)


def _nested(sets: Iterable[Collection[object]]) -> bool:
    pairs = combinations(map(set, sets), 2)
    return all(one <= other or other <= one or not one & other for one, other in pairs)


def _span(jobs: Collection[Job]) -> Number:
    return min(job.release for job in jobs) + sum(job.duration for job in jobs)


def _maximal_sets(instance: Instance, job: Job) -> list[set[Job]]:
    """Return the sets that are maximal under Definition 1."""
    end = max(piece.end for piece in jackson_pieces(instance.jobs, True) if piece.job == job.id)
    urgent = [other for other in instance.jobs if other.tail >= job.tail]
    sets = [{job, *rest} for size in range(len(urgent)) for rest in combinations(urgent, size)]
    sets = [jobs for jobs in sets if _span(jobs) == end]
    return [jobs for jobs in sets if not any(jobs < other for other in sets)]


def _scans_meet_definition(instance: Instance) -> bool:
    jobs = {job.id: job for job in instance.jobs}
    return all(
        _span([jobs[name] for name in members]) == end
        and min(jobs[name].tail for name in members) == jobs[own].tail
        for own, _, end, members in jps_components(instance)
    )


def _proposition_6(instance: Instance) -> bool:
    sets = [
        [job for job in instance.jobs if job.id in component.jobs]
        for component in jps_components(instance)
    ]
    value = max(_span(jobs) + min(map(tail_of, jobs)) for jobs in sets)
    return _nested(sets) and value == solve(altered(instance, "preemptive-rpq")).objective


def _figure_1(instance: Instance) -> bool:
    found = {
        component.job: "".join(sorted(component.jobs)) for component in jps_components(instance)
    }
    expected = {"1": "123", "2": "2", "3": "3", "4": "123456", "5": "56", "6": "6"}
    return found == expected and solve(altered(instance, "preemptive-rpq")).objective == 50


class _Structure:
    """JPPS with tau(t) and J(t) from their definitions, as printed or repaired."""

    def __init__(self, instance: Instance, printed: bool = False) -> None:
        self.jobs, self.machines, self.printed = instance.jobs, instance.machines, printed
        self.built = jpps(instance)
        self.full = [b for b in self.built.blocks if sum(b.rates.values()) == self.machines]
        self.times = [time for b in self.full for time in (ratio(b.start + b.end, 2), b.end)]

    def before(self, time: Number) -> Block | None:
        return next((b for b in self.built.blocks if b.start < time <= b.end), None)

    def priority(self, time: Number) -> Extended:
        block = self.before(time)
        if block is None or (not self.printed and block not in self.full):
            return -INFINITY
        return (max if self.printed else min)(block.priorities_at(time))

    def tau(self, time: Number) -> Number | None:
        earlier = [moment for moment in self.built.renewable_times if moment < time]
        lower = [moment for moment in earlier if self.priority(moment) < self.priority(time)]
        return max(lower, default=None)

    def members(self, time: Number) -> list[Job]:
        if (start := self.tau(time)) is None:
            return []
        blocks = [block for block in self.built.blocks if start <= block.start < time]
        return [job for job in self.jobs if any(job.id in block.rates for block in blocks)]

    def late(self) -> list[tuple[Job, Number]]:
        """Return the jobs that have slack when they end, with their ends."""
        ends = [(job, self.built.completions[job.id]) for job in self.jobs]
        return [(job, end) for job, end in ends if end > job.release + job.duration]

    def peaks(self) -> list[Number]:
        """Return the locally maximal points of the instantaneous makespan."""
        value = self.built.instantaneous_makespan
        tiny = ratio(min(block.end - block.start for block in self.built.blocks), 10**6)
        near = [[value(b.end + k * tiny) for k in (-1, 0, 1)] for b in self.built.blocks]
        return [
            block.end
            for block, (before, now, after) in zip(self.built.blocks, near, strict=True)
            if before is not None
            and now is not None
            and before <= now
            and (after is None or after < now)
        ]

    def balances(self, time: Number) -> bool:
        """Evaluate the equation of Lemma 2."""
        jobs, left = self.members(time), left_at(stretches(self.jobs, self.machines), time)
        heads = sum(sorted(job.release for job in jobs)[: self.machines])
        return self.machines * time == heads + sum(job.duration - left[job.id] for job in jobs)


def _lemma_1(instance: Instance) -> bool | None:
    built, verdicts = jpps(instance), []
    for block in built.blocks:
        if block.start in built.renewable_times:
            jobs = [job for job in instance.jobs if job.id in block.rates]
            verdicts.append(
                len(jobs) >= instance.machines
                and any(job.release == block.start for job in jobs)
                and all(
                    block.start + block.priorities[job.id] == job.release + job.duration + job.tail
                    for job in jobs
                )
            )
    return all(verdicts) if verdicts else None


def _lemma_2(instance: Instance, printed: bool = False) -> bool | None:
    shape = _Structure(instance, printed)
    times = [time for time in shape.times if not printed or shape.tau(time) is not None]
    return all(map(shape.balances, times)) if times else None


def _remark(instance: Instance) -> bool | None:
    shape = _Structure(instance)
    return all(shape.balances(end) for _, end in shape.late()) if shape.late() else None


def _lemma_3(instance: Instance, printed: bool = False) -> bool | None:
    shape = _Structure(instance, printed)
    spans = [(start, time) for time in shape.times if (start := shape.tau(time)) is not None]
    crossing = any(a < c < b < d for a, b in spans for c, d in spans)
    return len(spans) == len(shape.times) and not crossing if shape.times else None


def _lemma_4(instance: Instance) -> bool:
    shape = _Structure(instance)
    return bool(shape.peaks()) and set(shape.peaks()) <= set(shape.built.completions.values())


def _proposition_7(instance: Instance, printed: bool = False) -> bool | None:
    shape, verdicts = _Structure(instance, printed), []
    for job, end in shape.late():
        block = shape.before(end)
        if end in shape.peaks() and block and len(set(block.priorities_at(end))) == 1:
            value = subset_value(shape.members(end), instance.machines)
            verdicts.append(value == end + job.tail == shape.built.instantaneous_makespan(end))
    return all(verdicts) if verdicts else None


def _theorem_4(instance: Instance, printed: bool = False) -> bool:
    shape = _Structure(instance, printed)
    sets = {job.id: shape.members(end) for job, end in shape.late()}
    values = [subset_value(jobs, instance.machines) for jobs in sets.values()]
    values += [job.release + job.duration + tail_of(job) for job in instance.jobs]
    shipped = {component.job: set(component.jobs) for component in shape.built.components}
    agree = printed or shipped == {name: {job.id for job in jobs} for name, jobs in sets.items()}
    return agree and max(values) == shape.built.makespan


def _intervals_nest(instance: Instance) -> bool | None:
    spans = [(start, end) for _, start, end, _ in jpps(instance).components]
    return not any(a < c < b < d for a, b in spans for c, d in spans) if len(spans) > 1 else None


_WRONG_COMPONENT = on_machines(2, [(0, 5, 0), (1, 3, 0), (2, 3, 0)])

CLAIMS = (
    Claim(
        "carlier-pinson/definition-1",
        PAPER,
        "Definition 1",
        "One maximal set of jobs has c's tail as its least, and ends with c when run from its "
        "first release.",
        _scans_meet_definition,
        crowded(1, 1),
        Erratum(
            lambda case: len({frozenset(jobs) for jobs in _maximal_sets(case, case.jobs[0])}) == 1,
            on_machines(1, [(0, 1, 0), (0, 1, 7), (0, 1, 8), (7, 2, 6)]),
            "There can be several. Take the one that the backward scan finds, in the JPS that "
            "prefers the earlier release among equal tails.",
        ),
    ),
    Claim(
        "carlier-pinson/proposition-6",
        PAPER,
        "Proposition 6",
        "The components of JPS are nested or disjoint, and the best of their bounds is C(JPS).",
        _proposition_6,
        crowded(1, 1),
    ),
    Claim(
        "carlier-pinson/figure-1",
        PAPER,
        "Sections 2.2 and 3.4",
        "JPS of the example has the makespan 50 and the six components listed (on a "
        "reconstruction of the figure).",
        _figure_1,
        lambda dice: FIGURE_1,
    ),
    Claim(
        "carlier-pinson/lemma-1",
        PAPER,
        "Lemma 1",
        "The block at a renewable time has m or more jobs, none with slack, one just released.",
        _lemma_1,
        _MACHINES,
    ),
    Claim(
        "carlier-pinson/lemma-2",
        PAPER,
        "Lemma 2",
        "With every machine busy, m t is the m first releases of J(t) plus the work done on J(t).",
        _lemma_2,
        _MACHINES,
        Erratum(
            partial(_lemma_2, printed=True),
            on_machines(2, [(1, 1, 0), (1, 6, 0), (4, 6, 0)]),
            _LOWEST,
        ),
    ),
    Claim(
        "carlier-pinson/remark-1",
        PAPER,
        "The remark after Lemma 2",
        "Lemma 2, with its repair, gives the completion time of a job that ends with slack.",
        _remark,
        _MACHINES,
    ),
    Claim(
        "carlier-pinson/lemma-3",
        PAPER,
        "Lemma 3",
        "tau(t) exists whenever every machine is busy, and the intervals from tau(t) to t are "
        "nested or disjoint.",
        _lemma_3,
        _MACHINES,
        Erratum(partial(_lemma_3, printed=True), TABLE_1, _LOWEST),
    ),
    Claim(
        "carlier-pinson/lemma-4",
        PAPER,
        "Lemma 4",
        "The instantaneous makespan has its local maxima at completion times.",
        _lemma_4,
        _MACHINES,
    ),
    Claim(
        "carlier-pinson/proposition-7",
        PAPER,
        "Proposition 7",
        "At a local maximum where a job ends with slack and P is empty, G' of J(t) is the job's "
        "end plus tail, and is the instantaneous makespan.",
        _proposition_7,
        _MACHINES,
        Erratum(partial(_proposition_7, printed=True), _WRONG_COMPONENT, _LOWEST),
    ),
    Claim(
        "carlier-pinson/theorem-4",
        PAPER,
        "Theorem 4",
        "C(JPPS) is the largest r + p + q of a job, or G' of a component.",
        _theorem_4,
        _MACHINES,
        Erratum(partial(_theorem_4, printed=True), _WRONG_COMPONENT, _LOWEST),
    ),
    Claim(
        "carlier-pinson/theorem-4-nesting",
        PAPER,
        "Theorem 4",
        "The components of JPPS are nested or disjoint.",
        _intervals_nest,
        _MACHINES,
        Erratum(
            lambda case: _nested(component.jobs for component in jpps(case).components),
            on_machines(2, [(0, 4, 0), (0, 1, 3), (0, 1, 3), (3, 1, 0), (3, 1, 0)]),
            "Only their intervals of time are. One job can belong to two that are apart.",
        ),
    ),
)
