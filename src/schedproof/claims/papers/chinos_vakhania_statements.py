"""Chinos and Vakhania's statements, repaired or as `printed`, and cases that meet them."""

from __future__ import annotations

from dataclasses import replace

from schedproof.catalog.solving import solve
from schedproof.claims.cases import true_optimum
from schedproof.claims.papers.chinos_vakhania_terms import (
    Terms,
    barely_delayed,
    rpq,
    two_releases,
)
from schedproof.model.instance import Instance
from schedproof.testing.dice import Dice


def no_emerging_job(instance: Instance) -> bool | None:
    terms = Terms(instance)
    return None if terms.emerging else terms.is_optimal()


def no_emerging_job_since_a_zero_gap(instance: Instance) -> bool | None:
    terms = Terms(instance)
    order = terms.sigma.order[: terms.sigma.order.index(terms.overflow) + 1]
    cut = max(k for k, job in enumerate(order) if terms.sigma.start[job] == terms.release[job])
    return None if set(order[cut:]) & set(terms.emerging) else terms.is_optimal()


def theorem_2(instance: Instance) -> bool | None:
    terms = Terms(instance)
    return terms.is_optimal() if terms.release[terms.overflow] == terms.first else None


def observation_1(terms: Terms) -> bool:
    return all(
        min(run.start[job] for job in terms.kernel)
        >= terms.sigma.start[terms.kernel[0]] - terms.delay
        and run.makespan >= terms.sigma.makespan - terms.delay
        for run in terms.schedules()
    )


def observation_1_job_by_job(terms: Terms) -> bool:
    return all(
        run.start[job] >= terms.sigma.start[job] - terms.delay
        for run in terms.schedules()
        for job in terms.kernel
    )


def lemma_3(terms: Terms, printed: bool = False) -> bool | None:
    if len(terms.kernel) < 2:
        return None
    for run in terms.schedules():
        starts = [run.start[job] for job in terms.kernel]
        for job in terms.emerging:
            least = terms.sigma.makespan + (1 if printed else terms.duration[job] - terms.delay)
            if min(starts) < run.start[job] < max(starts) and run.makespan < least:
                return False
    return True


def long_kernel(dice: Dice) -> Instance:
    jobs = two_releases(dice).jobs[:5]
    urgent = max(jobs, key=lambda job: job.tail)
    return Instance(
        "rpq", [*jobs, replace(urgent, id="twin", tail=urgent.tail + dice.integer(0, 1))]
    )


def observation_4(terms: Terms, printed: bool = False) -> bool:
    block = terms.analysis.critical_block
    smaller = [job for job in block if terms.tail[job] < terms.tail[terms.overflow]]
    return all(
        terms.release[job] == terms.first and terms.tail[job] >= terms.tail[terms.live]
        for job in (smaller if printed else terms.emerging)
    )


def observation_5(terms: Terms) -> bool:
    late = [job for job in terms.sigma.order if terms.sigma.start[job] >= terms.second]
    return all(
        [job for job in terms.moved(moved).order if job in late] == late for moved in terms.emerging
    )


def observation_6(terms: Terms) -> bool | None:
    passing = [job for moved in terms.emerging for job in terms.passing(moved)]
    return all(terms.release[job] == terms.second for job in passing) if passing else None


def with_passing_job(dice: Dice) -> Instance:
    """Add a job whose tail lies between the first jobs' and the most urgent one's."""
    jobs = two_releases(dice).jobs[:5]
    urgent = max(jobs, key=lambda job: job.tail)
    higher = replace(urgent, tail=urgent.tail + 3)
    return Instance(
        "rpq",
        [*(job for job in jobs if job != urgent), higher, replace(urgent, id="next", duration=1)],
    )


def proposition_7(terms: Terms) -> bool | None:
    """Putting e last among equal tails, not first, leaves the makespan as it is."""
    results = []
    for job in terms.emerging:
        run = terms.moved(job)
        ties = [other for other in terms.behind if terms.tail[other] == terms.tail[job]]
        if ties:
            time, values = run.start[job], []
            for other in [*ties, job]:
                time += terms.duration[other]
                values.append(time + terms.tail[other])
            rest = [full for other, full in run.full.items() if other not in [*ties, job]]
            first = all(run.start[job] < run.start[other] for other in ties)
            results.append(first and max(rest + values) == run.makespan)
    return all(results) if results else None


def with_tie(dice: Dice) -> Instance:
    jobs = two_releases(dice).jobs[:5]
    second = max(job.release for job in jobs)
    urgent = [replace(job, tail=job.tail + 9) if job.release == second else job for job in jobs]
    return Instance("rpq", [*urgent, replace(jobs[0], id="tie", duration=1, release=second)])


def observation_8(terms: Terms, printed: bool = False) -> bool:
    for job in terms.emerging:
        run = terms.moved(job)
        shift = {other: run.start[other] - start for other, start in terms.sigma.start.items()}
        among = [other for other in (shift if printed else terms.behind) if other != job]
        left = {shift[other] for other in [*terms.kernel, *terms.passing(job)]}
        right = {shift[other] for other in among if terms.tail[other] <= terms.tail[job]}
        if left != {-min(terms.duration[job], terms.delay)} or right - {terms.gap(job)}:
            return False
    return True


def lemma_9(terms: Terms) -> bool:
    work = sum(terms.duration.values())
    return all(
        max(terms.moved(job).end.values()) - terms.first - work == terms.gap(job)
        for job in terms.emerging
    )


def stuck(terms: Terms) -> list[str]:
    """The emerging jobs that meet the hypothesis of Lemma 11."""
    long = [job for job in terms.emerging if terms.duration[job] >= terms.delay]
    return [job for job in long if terms.inequality_1(job)]


def lemma_11(terms: Terms, printed: bool = False) -> bool | None:
    return terms.never_better_behind(stuck(terms), printed) if stuck(terms) else None


def theorem_12(terms: Terms, printed: bool = False) -> bool | None:
    long = all(terms.duration[job] >= terms.delay for job in terms.emerging)
    enough = 1 if printed else len(terms.emerging)
    return terms.is_optimal() if long and len(stuck(terms)) >= enough else None


def lemma_13(terms: Terms, printed: bool = False) -> bool | None:
    longer = [
        job for job in terms.emerging[:-1] if terms.duration[job] >= terms.duration[terms.live]
    ]
    return (
        terms.never_better_behind(longer, printed)
        if longer and terms.inequality_1(terms.live)
        else None
    )


def lemma_14(terms: Terms, printed: bool = False) -> bool | None:
    results = [
        terms.moved(job).full[later] == terms.later_completion(job, printed)
        for job in terms.emerging
        if (later := terms.later_job(job)) is not None
    ]
    return all(results) if results else None


def lemma_16(terms: Terms, printed: bool = False) -> bool | None:
    return terms.never_better_behind(terms.emerging) if terms.inequality_2(printed) else None


def theorem_17(terms: Terms, printed: bool = False) -> bool | None:
    met = terms.inequality_1(terms.live) or terms.inequality_2(printed)
    return terms.is_optimal() if met else None


def barely_delayed_equal(dice: Dice) -> Instance:
    return barely_delayed(dice, equal=True)


def lengths(dice: Dice) -> Instance:
    lengths = dice.several(lambda inner: inner.integer(1, 7), 1, 6)
    half = (sum(lengths) + 1) // 2
    return rpq(
        *((0, length, 0) for length in [*lengths, 1][: len(lengths) + sum(lengths) % 2]),
        (half, 1, half),
    )


def partition_reduces(instance: Instance) -> bool:
    *items, middle = instance.jobs
    sums = {0 * middle.release}
    for item in items:
        sums |= {total + item.duration for total in sums}
    return (solve(instance).objective == 2 * middle.release + 1) == (middle.release in sums)


def within_twice(instance: Instance) -> bool:
    return Terms(instance).sigma.makespan <= 2 * true_optimum(instance)
