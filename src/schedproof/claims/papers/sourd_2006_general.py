"""Sourd 2006, sections 1 to 3.1: the general model, and linear costs on one machine."""

from __future__ import annotations

from collections.abc import Callable
from math import ceil

from schedproof.catalog.solving import solve
from schedproof.claims.cases import SMALL, drawn, example, true_optimum
from schedproof.claims.papers.sourd_2006_cases import PAPER, is_best
from schedproof.claims.record import Claim, Erratum
from schedproof.model.instance import Instance, altered
from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Number
from schedproof.model.problems.slots import curves
from schedproof.model.schedule import Piece

_SLOTTED = drawn("slotted-position", SMALL._replace(max_jobs=3, max_value=3))
_LINEAR = drawn("linear-position")
_TWO_SLOPES = example("linear-position", "duration weight", [(1, 1), (1, 2)])


def _constants_shift_the_cost(instance: Instance) -> bool | None:
    best = solve(instance)
    if best.schedule is None or best.objective is None:
        return None
    raised = [
        [(time, value + 3 - 2 * index) for time, value in curve.points]
        for index, curve in enumerate(curves(instance))
    ]
    shifted = altered(instance, cost=raised)
    change = sum((3 - 2 * index) * job.duration for index, job in enumerate(instance.jobs))
    return is_best(shifted, best.schedule) and solve(shifted).objective == best.objective + change


def _horizon_is_enough(instance: Instance) -> bool | None:
    jobs = instance.jobs
    if all(job.deadline is not None for job in jobs):
        return None
    settled = max(
        max(job.release, job.deadline or 0, ceil(curve.points[-1][0]))
        for job, curve in zip(jobs, curves(instance), strict=True)
    )
    horizon = settled + sum(job.duration for job in jobs)
    limited = [horizon if job.deadline is None else job.deadline for job in jobs]
    return solve(altered(instance, deadline=limited)).objective == solve(instance).objective


def _transport_is_optimal(instance: Instance) -> bool:
    value = solve(instance, method="reference", check=False).objective
    return (INFINITY if value is None else value) == true_optimum(instance)


def _uncapped_transport_is_optimal(instance: Instance) -> bool:
    """Without a capacity on its arcs, a job's units are as free as separate jobs."""
    units = [
        Job(f"{job.id}.{unit}", 1, release=job.release, deadline=job.deadline, cost=job.cost)
        for job in instance.jobs
        for unit in range(int(job.duration))
    ]
    separate = Instance(instance.problem, units, machines=instance.machines)
    return true_optimum(separate) == true_optimum(instance)


def _printed_rule(
    may_run: Callable[[Job, Number], bool], rank: Callable[[Job], Number]
) -> Callable[[Instance], bool]:
    def is_right(instance: Instance) -> bool:
        jobs, pieces = instance.jobs, []
        left = {job: job.duration for job in jobs if job.duration}
        time: Number = 0
        while left:
            time = max(time, min(job.release for job in left))
            chosen = min((job for job in left if may_run(job, time)), key=rank, default=None)
            if chosen is None:
                return False
            until = min([time + left[chosen], *(j.release for j in jobs if j.release > time)])
            pieces.append(Piece(chosen.id, 0, time, until))
            left[chosen] -= until - time
            left, time = {job: work for job, work in left.items() if work}, until
        return is_best(instance, pieces)

    return is_right


def _rule_is_optimal(instance: Instance) -> bool:
    return is_best(instance, solve(instance, method="reference", check=False).schedule or ())


def _few_interruptions(instance: Instance) -> bool:
    apart, together = (
        solve(case, method="reference").schedule
        for case in (instance, altered(instance, release=None))
    )
    if apart is None or together is None:
        return False
    return apart.preemptions < len(instance) and together.preemptions == 0


CLAIMS = (
    Claim(
        "sourd/constant-shift",
        PAPER,
        "Section 1",
        "Adding a constant to a job's cost function adds the constant times its duration to every "
        "schedule, so the optimal schedules stay the same.",
        _constants_shift_the_cost,
        _SLOTTED,
    ),
    Claim(
        "sourd/horizon",
        PAPER,
        "Section 2",
        "If no cost falls after time A, some optimal schedule ends by A plus the total work.",
        _horizon_is_enough,
        _SLOTTED,
    ),
    Claim(
        "sourd/transportation",
        PAPER,
        "Section 2",
        "With starts and interruptions at integer times, the problem on parallel machines is a "
        "transportation problem from the jobs to the unit slots.",
        _transport_is_optimal,
        _SLOTTED,
        Erratum(
            _uncapped_transport_is_optimal,
            example("slotted-position", "duration cost", [(2, [(0, 0), (1, 1)])], machines=2),
            "The model is incomplete from two machines on. Each arc from a job to a slot needs "
            "capacity 1, or a job runs beside itself: here at cost 1, against the true 2.",
        ),
    ),
    Claim(
        "sourd/algorithm-1",
        PAPER,
        "Algorithm 1",
        "With release dates and linear costs, it is optimal always to run the available job of "
        "smallest slope.",
        _rule_is_optimal,
        _LINEAR,
        Erratum(
            _printed_rule(lambda job, time: job.release <= time, lambda job: job.weight),
            _TWO_SLOPES,
            "Run the job of largest slope, as the text says. The listing gives 7/2 here, not 5/2.",
        ),
    ),
    Claim(
        "sourd/algorithm-1-release",
        PAPER,
        "Algorithm 1",
        "At time t the rule chooses among the unfinished jobs with r >= t.",
        _rule_is_optimal,
        _LINEAR,
        Erratum(
            _printed_rule(lambda job, time: job.release >= time, lambda job: -job.weight),
            _TWO_SLOPES,
            "It chooses among those with r <= t. As printed, no job can be chosen at time 1.",
            maybe_scan=True,
        ),
    ),
    Claim(
        "sourd/algorithm-1-interruptions",
        PAPER,
        "Section 3.1",
        "The rule makes at most n - 1 interruptions, and none if all jobs are released together.",
        _few_interruptions,
        _LINEAR,
    ),
)
