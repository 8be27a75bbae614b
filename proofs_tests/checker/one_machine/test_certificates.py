"""The one-machine certificates are accepted exactly when docs/reference/certificates.md says so."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import ceil
from random import Random

import pytest

from schedproof import INFINITY, Answer, Certificate, Instance, Job
from schedproof.checker.answers import certified_bound, verify
from schedproof.checker.evidence import RejectionError
from schedproof.model.problems.registry import find_problem
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

HALF = Fraction(1, 2)


def drawn(name, count, shape):
    return [draw_instance(SeededDice(seed), find_problem(name), shape) for seed in range(count)]


def proved(instance, certificate):
    try:
        return certified_bound(instance, certificate).bound
    except RejectionError:
        return None


def pushed(instance):
    """Return the releases, tails and deadlines by job, pushed along the arcs to a fixed point."""
    jobs = {job.id: job for job in instance.jobs}
    release = {name: job.release for name, job in jobs.items()}
    tail = {name: job.tail for name, job in jobs.items()}
    due = {name: INFINITY if job.deadline is None else job.deadline for name, job in jobs.items()}
    for _, arc in product(jobs, instance.precedences):
        before, after = arc.before, arc.after
        release[after] = max(release[after], release[before] + jobs[before].duration)
        tail[before] = max(tail[before], tail[after] + jobs[after].duration)
        due[before] = min(due[before], due[after] - jobs[after].duration)
    return release, tail, due


@cache
def window_cases(seed):
    random, cases = Random(seed), []
    for instance in drawn("preemptive-deadlines", 60, Shape(1, 4, 3))[seed::3]:
        release, tail, due = pushed(instance)
        for _ in range(30):
            some = random.sample(instance.jobs, random.randint(1, len(instance)))
            start = min(release[job.id] for job in some) + random.choice([0, 0, 0, -1, HALF])
            end = start + sum(job.duration for job in some) + random.choice([0, 0, 0, -HALF, HALF])
            least = min([INFINITY, *(tail[job.id] for job in some if tail[job.id] != -INFINITY)])
            bound = end + least + random.choice([0, 0, 0, HALF, 1, -1, INFINITY])
            urgent = [
                job.duration
                for job in instance.jobs
                if release[job.id] >= start and (due[job.id] < end or end + tail[job.id] >= bound)
            ]
            expected = bound if urgent and start + sum(urgent) >= end else None
            certificate = Certificate(kind="window", start=start, end=end, bound=bound)
            cases.append((instance, certificate, expected))
    return cases


@pytest.mark.parametrize("seed", range(3))
def test_windows(seed):
    for instance, certificate, expected in window_cases(seed):
        assert proved(instance, certificate) == expected, (instance, certificate)
    assert 100 <= sum(expected is None for *_, expected in window_cases(seed)) <= 500


@cache
def job_set_cases():
    cases = []
    for instance in drawn("preemptive-max-cost", 25, Shape(2, 4, 5)):
        release = pushed(instance)[0]
        for jobs in (jobs for size in range(1, 5) for jobs in combinations(instance.jobs, size)):
            names = [job.id for job in jobs]
            end = min(map(release.get, names)) + sum(job.duration for job in jobs)
            followed = {arc.before for arc in instance.precedences if arc.after in names}
            expected = min(job.cost(end) for job in jobs if job.id not in followed)
            cases.append((instance, Certificate(kind="job-set", jobs=names), expected))
    return cases


def test_job_sets():
    for instance, certificate, expected in job_set_cases():
        assert proved(instance, certificate) == expected, (instance, certificate)


def root_windows(instance, bound):
    """Return each job's (opens, closes, duration) in a left-shifted schedule below the bound."""
    unit, jobs = Fraction(1, instance.columns.scale), instance.jobs
    horizon = max(job.release for job in jobs) + sum(job.duration for job in jobs)
    target = bound if bound == INFINITY else ceil(bound / unit) * unit - unit
    windows = {}
    for job in jobs:
        limits = [horizon, INFINITY if job.deadline is None else job.deadline]
        limits += [] if job.tail == -INFINITY else [target - job.tail]
        windows[job.id] = job.release, min(limits), job.duration
    return windows


def branches(windows, step):
    """Return the windows of the branches that a step leaves open, or None if it does not follow."""
    rule, job, (a, b, *pivot) = (
        (step[0], None, step[1:]) if len(step) == 3 else (*step[:2], step[2:])
    )
    opens, closes, duration = windows.get(job, (0, 0, 0))

    def work(start, end):
        others = (window for name, window in windows.items() if name != job)
        return sum(length for low, high, length in others if start <= low and high <= end)

    def narrowed(low, high):
        return {**windows, job: (max(opens, low), min(closes, high), duration)}

    if a + work(a, b) + duration <= b or (job and not duration):
        return None
    if rule == "overload" and work(a, b):
        return []
    if rule == "split" and work(a, b):
        return [narrowed(opens, b - work(a, b)), narrowed(a + work(a, b), closes)]
    if rule == "after" and opens >= a and work(*pivot, b):
        return [narrowed(pivot[0] + work(*pivot, b), closes)]
    if rule == "before" and closes <= b and work(a, *pivot):
        return [narrowed(opens, pivot[0] - work(a, *pivot))]
    return None


def random_step(random, windows):
    def time(side):
        return random.choice(list(windows.values()))[side] + random.choice([0, 0, 0, 0, -1, 1])

    rule, job = random.choice(["split", "after", "before"]), random.choice(list(windows))
    pivot = {"split": [], "after": [time(0)], "before": [time(1)]}[rule]
    return random.choice(
        [["overload", time(0), time(1)], *[[rule, job, time(0), time(1), *pivot]] * 2]
    )


@cache
def tree_cases(seed):
    """Grow proofs step by step. Each prefix, right or wrong, is a case with the rule it breaks."""
    random, cases = Random(seed), []
    for instance in drawn("rpq-deadlines", 60, Shape(2, 4, 4))[seed::4]:
        reach = max(0, *(job.release + job.duration + job.tail for job in instance.jobs))
        bound = random.choice([reach + 1, reach + 1, reach + 1 + HALF, reach + 3, INFINITY])
        pending, steps = [root_windows(instance, bound)], []
        for attempt in range(150):
            step = random_step(random, pending[0])
            opened = branches(pending[0], step)
            if opened is None and attempt % 8:
                continue
            certificate = Certificate(kind="proof-tree", bound=bound, steps=[*steps, step])
            if opened is None:
                cases.append((instance, certificate, "wrong"))
                continue
            steps, pending = [*steps, step], opened + pending[1:]
            cases.append((instance, certificate, f"{len(pending)} left" if pending else "closed"))
            if not pending or len(steps) == 8:
                break
    return cases


@pytest.mark.parametrize("seed", range(4))
def test_proof_trees(seed):
    for instance, certificate, expected in tree_cases(seed):
        try:
            certified_bound(instance, certificate)
            outcome = "closed"
        except RejectionError as error:
            outcome = error.detail.split(" after")[0] if error.rule == "open branch" else "wrong"
        assert outcome == expected, (instance, certificate)
    outcomes = Counter(expected for *_, expected in tree_cases(seed))
    assert min(outcomes[name] for name in ("closed", "wrong", "1 left", "2 left")) >= 2, outcomes


# Its optimum is 1003, and the values are too large for Python to share their objects.
ONE_JOB = Instance("rpq", [Job("a", 3, tail=1000)])


@pytest.mark.parametrize("status", ["optimal", "feasible", "infeasible", "unknown"])
def test_every_combination_of_an_answers_fields(status):
    schedules = {None: None, 1003: [("a", 0, 0, 3)], 1004: [("a", 0, 1, 4)]}
    values = [None, 1002, 1003, 1004, INFINITY]
    for objective, reached, bound, lower in product(values, schedules, values[:3], values):
        certificate = bound and {"kind": "window", "start": 0, "end": 3, "bound": bound}
        answer = Answer(status, objective, schedules[reached], certificate, lower_bound=lower)
        claims = [lower, {"optimal": reached, "infeasible": INFINITY}.get(status)]
        shown = objective is None and reached is None
        if status in ("optimal", "feasible"):
            shown = reached is not None and objective in (None, reached)
        backed = all(claim is None or (bound and bound >= claim) for claim in claims)
        assert verify(ONE_JOB, answer).valid == (shown and backed), answer
