"""Carlier and Pinson, 4 and 5, and Sourd and Nuijten, 1.3: adjustments, as printed and repaired."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations
from typing import TypeAlias

from schedproof.catalog.bounding import bound
from schedproof.catalog.tightening import tighten
from schedproof.claims.papers.carlier_pinson_cases import PAPER, at_optimum, crowded, on_machines
from schedproof.claims.record import Claim, Erratum
from schedproof.model.instance import Instance, altered
from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Number, exact, ratio
from schedproof.oracles.resources.cumulative import true_windows
from schedproof.reference.one_machine.jackson import adjusted_heads
from schedproof.reference.resources.adjustments import rule_a, rule_b, rule_e, rule_n, tightened
from schedproof.reference.resources.jpps import left_at, stretches, tail_of
from schedproof.testing.dice import Dice

Rule: TypeAlias = Callable[[Job, Sequence[Job], int, Number], Number]

_MACHINES, _RESOURCE = at_optimum(crowded(1, 2)), at_optimum(crowded(2, 5, demands=True))
_RULE_A = (
    "For each tail b, let Avail be the least over heads a up to r(c) of m (UB - b - a) minus the "
    "work that the other jobs must do between a and UB - b. If e(c) min(p(c), UB - b - r(c)) "
    "exceeds Avail, then c starts at UB - b - Avail / e(c) or later."
)


def _unfinished(job: Job, others: Sequence[Job], machines: int) -> dict[Job, Number]:
    """Return K+, with each job's residual duration in JPPS at this job's release."""
    left = left_at(stretches([job, *others], machines), job.release)
    return {other: left[other.id] for other in (job, *others) if left[other.id]}


def printed_section_4_2(
    job: Job, others: Sequence[Job], machines: int, upper: Number, faults: str = "part itself"
) -> Number:
    """Apply equation (4) with the named faults. With `any`, apply (1) to any m jobs instead."""
    left, heads = _unfinished(job, others, machines), [job.release]
    if "itself" not in faults:
        del left[job]
    for chosen in combinations(sorted(left, key=tail_of), machines):
        *lower, last = chosen
        part = min(job.duration, upper - tail_of(last) - (0 if "part" in faults else job.release))
        summed = [other for other in left if other.tail > last.tail or other in chosen]
        if "any" in faults:
            summed = [other for other in left if other.tail >= chosen[0].tail]
        elif any(other.tail == last.tail for other in lower):
            continue
        load = part + sum(left[other] for other in summed) + sum(map(tail_of, chosen))
        heads.append(job.release + load - machines * (upper - job.release))
    return max(heads)


def printed_proposition_9(job: Job, others: Sequence[Job], machines: int, upper: Number) -> Number:
    """Apply the proposition, reading its factor as 1 / (m - 1)."""
    left, heads = _unfinished(job, others, machines), [job.release]
    del left[job]
    priority = {other: work + tail_of(other) for other, work in left.items()}
    unable = [other for other in left if job.release + job.duration + priority[other] > upper]
    for *lower, last in combinations(sorted(unable, key=tail_of), machines):
        if lower and lower[-1].tail < last.tail:
            load = sum(work for other, work in left.items() if other.tail > last.tail)
            if (
                job.release + ratio(load + sum(map(priority.__getitem__, lower)), machines - 1)
                > upper
            ):
                waited = [other for other in left if other.tail >= lower[0].tail]
                heads.append(min(other.release + other.duration for other in waited))
    return max(heads)


def _undivided(job: Job, others: Sequence[Job], capacity: int, upper: Number) -> Number:
    """Move the head by the whole excess of work, as 4.2 does."""
    return job.release + job.demand * (rule_a(job, others, capacity, upper) - job.release)


def _section_4_1(job: Job, others: Sequence[Job], machines: int, upper: Number) -> Number:
    return adjusted_heads([job, *others], upper)[job.id]


def heads_by(rule: Rule, instance: Instance) -> dict[str, Number]:
    """Apply a rule once to every job, against the instance's upper bound."""
    jobs, upper = instance.jobs, exact(instance.upper_bound)
    return {
        job.id: rule(job, [other for other in jobs if other is not job], instance.machines, upper)
        for job in jobs
    }


def _moved_by(*rules: Rule) -> Callable[[Dice], Instance]:
    """Draw on one or two machines, and up to four times if no rule moves a head."""

    def draw(dice: Dice) -> Instance:
        for _ in range(4):
            instance = _MACHINES(dice)
            releases = {job.id: job.release for job in instance.jobs}
            if any(heads_by(rule, instance) != releases for rule in rules):
                break
        return instance

    return draw


def _sound(*rules: Rule) -> Callable[[Instance], bool | None]:
    """State that the rules lose no schedule. The hypothesis is that one of them moves a head."""

    def holds(instance: Instance) -> bool | None:
        found = [heads_by(rule, instance) for rule in rules]
        heads = {job.id: max(each[job.id] for each in found) for job in instance.jobs}
        if all(heads[job.id] == job.release for job in instance.jobs):
            return None
        true = true_windows(instance, exact(instance.upper_bound))
        return true is not None and all(head <= true[name][0] for name, head in heads.items())

    return holds


def _as_strong_as_the_rules(instance: Instance) -> bool:
    upper = exact(instance.upper_bound)
    plain, true = (
        tightened(instance.jobs, instance.machines, upper, 1),
        true_windows(instance, upper),
    )
    return (
        plain is not None
        and true is not None
        and all(
            job.release <= release <= true[name][0] and job.tail <= tail <= true[name][1]
            for job, (name, release, tail) in zip(plain, tighten(instance).jobs, strict=True)
        )
    )


def _predecessors(dice: Dice) -> Instance:
    """Draw a machine's jobs with deadlines. Only the operation's predecessors count."""
    instance = crowded(1, 1)(dice)
    tails = [
        job.tail if k == 0 or dice.integer(0, 1) else -INFINITY
        for k, job in enumerate(instance.jobs)
    ]
    deadlines = [job.release + job.duration + dice.integer(4, 20) for job in instance.jobs]
    return altered(instance, "rpq-deadlines", tail=tails, deadline=deadlines)


def _bounds_the_successor(instance: Instance) -> bool | None:
    """The successor cannot start a unit earlier, and the deadlines only raise the bound."""
    found = bound(instance).bounds["preemptive"]
    if found == INFINITY:
        return None
    relaxed = bound(altered(instance, deadline=None)).bounds["preemptive"]
    return relaxed <= found and true_windows(instance, exact(found) - 1) is None


def _fault(name: str, counterexample: Instance, repair: str) -> Erratum[Instance]:
    return Erratum(_sound(partial(printed_section_4_2, faults=name)), counterexample, repair)


CLAIMS = (
    Claim(
        "carlier-pinson/section-4.1",
        PAPER,
        "Section 4.1",
        "On one machine, a job that at its release would make the unfinished jobs of larger tail "
        "late starts after JPS has finished them.",
        _sound(_section_4_1),
        at_optimum(crowded(1, 1)),
    ),
    Claim(
        "carlier-pinson/section-4.2",
        PAPER,
        "Section 4.2",
        "A head rises by the excess in equation (4), where c's part is min(p(c), UB - q(jm)).",
        _sound(rule_a, rule_b),
        _moved_by(rule_a, rule_b),
        _fault(
            "part",
            on_machines(2, [(1, 1, 0), (0, 2, 1), (1, 2, 0)], 3),
            f"The part must leave out r(c) too. In full: {_RULE_A}",
        ),
    ),
    Claim(
        "carlier-pinson/section-4.2-own-work",
        PAPER,
        "Section 4.2",
        "The sums run over every job that JPPS has not finished at r(c).",
        _sound(rule_a),
        _moved_by(rule_a),
        _fault("itself", on_machines(2, [(0, 1, 1), (0, 2, 0)], 2), "Leave out c itself."),
    ),
    Claim(
        "carlier-pinson/section-4.2-tails",
        PAPER,
        "Section 4.2",
        "Equation (1), for any m of the unfinished jobs, can be rewritten as equation (2).",
        _sound(rule_a),
        _moved_by(rule_a),
        _fault(
            "any",
            on_machines(2, [(0, 1, 0), (0, 1, 0), (0, 1, 0), (0, 1, 1)], 2),
            "The m jobs must have the smallest tails of the set that is summed.",
        ),
    ),
    Claim(
        "carlier-pinson/proposition-8",
        PAPER,
        "Proposition 8",
        "All heads can be adjusted in O(n^2). This claim tests that our adjustments lie between "
        "the repaired rules and the true windows.",
        _as_strong_as_the_rules,
        _MACHINES,
    ),
    Claim(
        "carlier-pinson/proposition-9",
        PAPER,
        "Proposition 9",
        "If c can precede none of m jobs, and the unfinished jobs do not fit on m - 1 machines, c "
        "starts after the earliest end of an unfinished job.",
        _sound(rule_e, rule_n),
        _MACHINES,
        Erratum(
            _sound(printed_proposition_9),
            on_machines(2, [(0, 2, 8), (0, 2, 8), (0, 5, 3), (4, 1, 2), (0, 6, 0), (2, 8, 0)], 12),
            "The earliest end must be taken over every job with work in the crowded window, "
            "including those that JPPS has finished by r(c).",
        ),
    ),
    Claim(
        "carlier-pinson/section-5-adjustments",
        PAPER,
        "Section 5",
        "The adjustment of 4.2 carries over to a cumulative resource as it is.",
        _sound(rule_a, rule_b, rule_e, rule_n),
        _RESOURCE,
        Erratum(
            _sound(_undivided),
            on_machines(2, [(0, 1, 1, 2), (0, 1, 0, 2)], 2),
            "A head moves by the excess of work divided by the job's demand.",
        ),
    ),
    Claim(
        "sourd-nuijten/section-1.3",
        "Sourd and Nuijten 1999",
        "Section 1.3",
        "Give an operation's predecessors on a machine their distances to it as tails, and the "
        "other jobs there the tail -inf. The optimum with deadlines bounds the operation's start.",
        _bounds_the_successor,
        _predecessors,
    ),
)
