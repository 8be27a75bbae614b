"""The certificates for two release times prove exactly what their definitions say."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import ceil, floor
from random import Random

import pytest

from schedproof import INFINITY, Certificate, Instance
from schedproof.checker.answers import certified_bound
from schedproof.checker.evidence import RejectionError

seeds = pytest.mark.parametrize("seed", range(3))


def proved(instance, certificate):
    try:
        return certified_bound(instance, certificate).bound
    except RejectionError:
        return None


def two_releases(random, equal):
    """Return an instance, its jobs that take time, and its two releases."""
    unit, first = random.choice([1, 1, Fraction(1, 2), 300]), random.choice([0, 0, 3])
    second, factor = first + random.randint(1, 9), random.choice([1, 1, 2, 3])
    lengths = [factor * random.randint(1, 3) for _ in range(random.randint(1, 4))]
    rows = [(first, lengths[0] if equal else length) for length in lengths]
    rows += [(second, random.randint(1, 3)) for _ in range(random.randint(1, 2))]
    rows += [(random.randint(0, 9), 0)] * random.randint(0, 1)
    random.shuffle(rows)
    instance = Instance.from_columns(
        "rpq",
        release=[unit * release for release, _ in rows],
        duration=[unit * duration for _, duration in rows],
        tail=[random.choice([-INFINITY, *(unit * tail for tail in range(-2, 7))]) for _ in rows],
    )
    return instance, [job for job in instance.jobs if job.duration], unit * first, unit * second


def behind(jobs, front, first, second):
    """The makespan of the jobs that are not in front, by falling tail."""
    time, reached = max(second, first + sum(job.duration for job in front)), -INFINITY
    for job in sorted(jobs, key=lambda job: job.tail, reverse=True):
        if job not in front:
            time += job.duration
            reached = max(reached, time + job.tail)
    return reached


@cache
def load_cases(seed):
    random, cases = Random(seed), []
    for _ in range(50):
        instance, jobs, first, second = two_releases(random, equal=False)
        early = [job for job in jobs if job.release == first]
        most = second - first + max(job.duration for job in early)
        fronts = (front for size in range(len(early) + 1) for front in combinations(early, size))
        fronts = [front for front in fronts if sum(job.duration for job in front) <= most]
        best = min(behind(jobs, front, first, second) for front in fronts)
        near = [0] if best == -INFINITY else [best - 1, best, best + Fraction(1, 4), best + 1]
        for bound in near:
            certificate = Certificate(kind="front-loads", bound=bound)
            cases.append((instance, certificate, bound if bound <= best else None))
    return cases


@seeds
def test_front_loads_prove_the_best_of_all_fronts(seed):
    for instance, certificate, expected in load_cases(seed):
        assert proved(instance, certificate) == expected, (instance, certificate)


@cache
def threshold_cases(seed):
    random, cases = Random(seed), []
    for _ in range(30):
        instance, jobs, first, second = two_releases(random, equal=True)
        length = next(job.duration for job in jobs if job.release == first)
        fit = Fraction(second - first) / length
        tails = sorted({job.tail for job in jobs} - {-INFINITY})
        for pair in product(tails, repeat=2):
            bounds = []
            for count, least in zip((floor(fit), ceil(fit)), pair, strict=True):
                urgent = [job for job in jobs if job.tail >= least]
                front = [job for job in urgent if job.release == first][:count]
                work = sum(job.duration for job in urgent if job not in front)
                bounds.append(max(second, first + count * length) + work + least if work else None)
            certificate = Certificate(kind="two-thresholds", tails=pair)
            cases.append((instance, certificate, None if None in bounds else min(bounds)))
    return cases


@seeds
def test_two_thresholds_prove_the_lesser_of_their_bounds(seed):
    for instance, certificate, expected in threshold_cases(seed):
        assert proved(instance, certificate) == expected, (instance, certificate)
    assert 20 <= sum(expected is None for *_, expected in threshold_cases(seed)) <= 150
