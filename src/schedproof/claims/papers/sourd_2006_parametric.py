"""Sourd 2006, section 3.2: the problem P(t), in which the work ends at t, and its optimum."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, pairwise

from schedproof.catalog.solving import solve
from schedproof.claims.cases import true_optimum
from schedproof.claims.papers.sourd_2006_cases import PAPER
from schedproof.claims.record import Claim, Erratum
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import Number, ratio
from schedproof.position import due_date_curve
from schedproof.reference.position.common_due_date import Step, arranged, steps
from schedproof.testing.dice import Dice
from schedproof.testing.families.position import due_date_case


def positive_jobs(dice: Dice) -> Instance:
    """Draw jobs as the paper has them, but with ties: only an earliness slope may be 0."""
    rows = dice.several(
        lambda inner: (inner.integer(1, 5), inner.integer(0, 6), inner.integer(1, 6)), 2, 5
    )
    duration, early, late = zip(*rows, strict=True)
    return due_date_case(duration, early, late, ratio(sum(duration) * (6 - dice.integer(0, 5)), 5))


def path(instance: Instance, to_minimum: bool) -> list[Step]:
    """Return the reference's steps, after a first one that has all the work late."""
    start = Step(-1, tuple(job.duration for job in instance.jobs))
    return [start, *steps(instance.jobs, instance.due or 0, to_minimum)]


def _cost(instance: Instance, tardy: Sequence[Number]) -> Number:
    return arranged(instance.jobs, instance.due or 0, tardy)[0]


def _halfway(first: Step, second: Step) -> list[Number]:
    return [ratio(a + b, 2) for a, b in zip(first.tardy, second.tardy, strict=True)]


def _one_job_moves(instance: Instance) -> bool:
    """Compare a point inside one step with P(t) solved as a quadratic program."""
    from schedproof.oracles.modelling.quadratic import minimum
    from schedproof.oracles.position.common_due_date import split_program

    moves, work = list(pairwise(path(instance, False))), sum(instance.columns.duration)
    tardy = _halfway(*moves[work % len(moves)])
    program = split_program(instance, work - sum(tardy))
    return all(
        sum(a != b for a, b in zip(first.tardy, second.tardy, strict=True)) == 1
        for first, second in moves
    ) and program.cost(minimum(program, Clock())) == _cost(instance, tardy)


class _Dual:
    """The lines f_i - mu_i along the path, with the prices updated as in the proof of Theorem 1."""

    def __init__(self, instance: Instance) -> None:
        self.jobs, self.due = instance.jobs, instance.due or 0
        self.tardy = tuple(job.duration for job in self.jobs)
        self.price = {
            job.id: sum(min(job.late, other.late) * other.duration for other in self.jobs)
            for job in self.jobs
        }

    def follow(self, step: Step) -> None:
        moved, amount = self.jobs[step.chosen], sum(self.tardy) - sum(step.tardy)
        for job, late in zip(self.jobs, self.tardy, strict=True):
            if late < job.duration and job.early < moved.early:
                self.price[job.id] -= (moved.early - job.early) * amount
            elif late > 0 and job.late < moved.late:
                self.price[job.id] += (moved.late - job.late) * amount
        self.tardy = step.tardy

    def line(self, job: Job, offset: Number) -> Number:
        """Return f - mu at the due date plus `offset`."""
        return max(-job.early * offset, job.late * offset) - self.price[job.id]

    def lowest(self, offset: Number) -> Number:
        return min(self.line(job, offset) for job in self.jobs)

    def corners(self, late_side: bool) -> list[Number]:
        """Return the ends of one side of the schedule, and every crossing of two lines there."""
        end = sum(self.tardy)
        low, high = (0, end) if late_side else (end - sum(job.duration for job in self.jobs), 0)
        offsets = {low, high}
        for one, other in combinations(self.jobs, 2):
            if run := one.late - other.late if late_side else other.early - one.early:
                offsets.add(ratio(self.price[one.id] - self.price[other.id], run))
        return sorted(offset for offset in offsets if low <= offset <= high)

    def value(self) -> Number:
        """Return q_t, the paper's (5)."""
        spans = [span for side in (False, True) for span in pairwise(self.corners(side))]
        area = sum((right - left) * self.lowest(ratio(left + right, 2)) for left, right in spans)
        return area + sum(self.price[job.id] * job.duration for job in self.jobs)


def _prices_follow(instance: Instance) -> bool:
    dual = _Dual(instance)
    for step in path(instance, False)[1:]:
        dual.follow(step)
        if dual.value() != _cost(instance, step.tardy):
            return False
    return True


def _sets_hold_the_work(instance: Instance, exchanged: bool = False) -> bool:
    dual = _Dual(instance)
    for step in path(instance, True)[1:]:
        dual.follow(step)
    return all(
        any(dual.line(job, at) == dual.lowest(at) for at in dual.corners(late_side != exchanged))
        for job, late in zip(instance.jobs, dual.tardy, strict=True)
        for late_side, amount in ((False, job.duration - late), (True, late))
        if amount
    )


def _best_end_is_optimal(instance: Instance) -> bool:
    curve, due, work = due_date_curve(instance), instance.due or 0, sum(instance.columns.duration)
    in_range = max(due, work) <= curve.best_end <= due + work
    return in_range and curve(curve.best_end) == solve(instance).objective


def _best_start_is_optimal(instance: Instance) -> bool:
    """As printed, t is the start. From the due date on the cost only rises, so the least t wins."""
    due, work = instance.due or 0, sum(instance.columns.duration)
    return due_date_curve(instance)(max(due, work) + work) == solve(instance).objective


def _late_parts_end_on_time(instance: Instance, with_own: bool = True) -> bool | None:
    jobs, due = instance.jobs, instance.due or 0
    if len({job.late for job in jobs}) < len(jobs):
        return None
    tardy = path(instance, True)[-1].tardy
    ends = {piece.job: piece.end for piece in arranged(jobs, due, tardy)[1]}
    parts = [(job, late) for job, late in zip(jobs, tardy, strict=True) if late]
    return all(
        ends[job.id] == due + with_own * own + sum(late for j, late in parts if j.late > job.late)
        for job, own in parts
    )


def _marginal_cost_is_the_derivative(instance: Instance) -> bool:
    """The cost is quadratic in the amount moved, so one finite move settles its derivative."""
    jobs, tardy = instance.jobs, _halfway(*path(instance, False)[-2:])
    for index, job in enumerate(jobs):
        marginal = sum(
            min(job.early, other.early) * (other.duration - late) - min(job.late, other.late) * late
            for other, late in zip(jobs, tardy, strict=True)
        )
        amount, moved = tardy[index], [*tardy[:index], 0, *tardy[index + 1 :]]
        change = marginal * amount + ratio((job.early + job.late) * amount**2, 2)
        if _cost(instance, moved) - _cost(instance, tardy) != change:
            return False
    return True


def _optimum_is_convex(instance: Instance) -> bool:
    states, curve = path(instance, False), due_date_curve(instance)
    splits = [*(state.tardy for state in states), *(_halfway(*pair) for pair in pairwise(states))]
    points = sorted(((instance.due or 0) + sum(tardy), _cost(instance, tardy)) for tardy in splits)
    slopes = [ratio(high - low, right - left) for (left, low), (right, high) in pairwise(points)]
    return slopes == sorted(slopes) and all(curve(end) == cost for end, cost in points)


CLAIMS = (
    Claim(
        "sourd/due-date-dominance",
        PAPER,
        "Section 3.2",
        "Around a common due date, some optimal schedule has no idle time, touches the due date, "
        "and runs the early parts by rising earliness slope and the late parts by falling "
        "lateness slope.",
        lambda instance: true_optimum(instance, "z3") == solve(instance).objective,
        positive_jobs,
    ),
    Claim(
        "sourd/pseudo-completion",
        PAPER,
        "Section 3.2",
        "A job's late part ends at the due date plus the late work of the strictly steeper jobs.",
        _late_parts_end_on_time,
        positive_jobs,
        Erratum(
            lambda instance: _late_parts_end_on_time(instance, with_own=False),
            due_date_case([1], [1], [1], 1),
            "The sum runs over beta_j >= beta_i, so that it counts the job's own late part.",
            maybe_scan=True,
        ),
    ),
    Claim(
        "sourd/theorem-1",
        PAPER,
        "Theorem 1",
        "When the schedule must end a little sooner, it stays optimal if that much of one job "
        "moves from late to early.",
        _one_job_moves,
        positive_jobs,
    ),
    Claim(
        "sourd/theorem-1-prices",
        PAPER,
        "Proof of Theorem 1",
        "The prices stay optimal if those of the flatter early jobs fall, and those of the flatter "
        "late jobs rise, by the amount moved times the difference in slope.",
        _prices_follow,
        positive_jobs,
    ),
    Claim(
        "sourd/theorem-1-interval",
        PAPER,
        "Section 3.2, (1) to (5)",
        "P(t) runs the work in [t, t + P), and its best t between max(d, P) and d + P is optimal.",
        _best_end_is_optimal,
        positive_jobs,
        Erratum(
            _best_start_is_optimal,
            due_date_case([1], [1], [1], 1),
            "The interval is [t - P, t), as in the text. The formulas give 1/2 here, not 1/4.",
        ),
    ),
    Claim(
        "sourd/theorem-1-sets",
        PAPER,
        "Proof of Theorem 1",
        "The early set E holds the jobs whose line is lowest somewhere in [d, t], and the tardy "
        "set T those whose line is lowest somewhere in [t - P, d].",
        _sets_hold_the_work,
        positive_jobs,
        Erratum(
            lambda instance: _sets_hold_the_work(instance, exchanged=True),
            due_date_case([1, 2], [2, 1], [1, 2], 1),
            "The two intervals are exchanged: E belongs to [t - P, d], and T to [d, t].",
        ),
    ),
    Claim(
        "sourd/marginal-cost",
        PAPER,
        "Section 3.2, (8)",
        "Moving work of job i from late to early costs at the rate sum_j min(alpha_i, alpha_j) "
        "times j's early work, less sum_j min(beta_i, beta_j) times j's late work.",
        _marginal_cost_is_the_derivative,
        positive_jobs,
    ),
    Claim(
        "sourd/corollary-2",
        PAPER,
        "Corollary 2",
        "The least cost OPT(t) of a schedule that ends at t is convex in t.",
        _optimum_is_convex,
        positive_jobs,
    ),
)
