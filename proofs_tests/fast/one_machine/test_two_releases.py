"""Two release times: the algorithms, their certificates, and the analysis of a schedule."""

from collections import Counter
from random import Random
from typing import get_args

import pytest

from schedproof import Answer, InputError, Instance, Job, check, solve
from schedproof.catalog.jackson_analysis import Condition
from schedproof.checker.answers import certified_bound, schedule_value
from schedproof.checker.evidence import RejectionError
from schedproof.claims.papers.chinos_vakhania_terms import barely_delayed, rpq, two_releases
from schedproof.cli.explanation import explain
from schedproof.jackson import analyse_jackson
from schedproof.model.certificate import Certificate
from schedproof.reference.one_machine.two_releases import least_makespan
from schedproof.testing.dice import SeededDice
from schedproof.testing.differential import compare_methods


def awkward(random):
    """Two releases among zero durations, fractions, huge values and tails of any sign."""
    unit, first = random.choice([1, 1, 1, "1/3", 2**70]), random.randint(0, 2)
    unit = Job("unit", unit).duration
    second, length = first + random.randint(1, 9), random.choice([None, None, None, 2, 3, 4])
    rows = [(first, length or random.randint(2, 8)) for _ in range(random.randint(1, 4))]
    rows += [(second, random.randint(1, 3)) for _ in range(random.randint(1, 2))]
    rows += [(random.randint(0, 9), 0)] * (random.random() < 0.2)
    random.shuffle(rows)
    tails = [
        "-inf" if random.random() < 0.1 else (random.randint(-2, 4) + release) * unit
        for release, _ in rows
    ]
    jobs = [
        Job(k, duration * unit, release=release * unit, tail=tail)
        for k, ((release, duration), tail) in enumerate(zip(rows, tails, strict=True))
    ]
    return Instance("rpq", jobs)


def test_both_algorithms_agree_with_every_other_method():
    random, kinds = Random(0), Counter()
    for index in range(300):
        instance = awkward(random)
        answer = compare_methods(instance, with_oracles=index % 25 == 0)["fast"]
        kinds[answer.certificate.kind] += 1
        if all(job.duration for job in instance.jobs):
            assert least_makespan(instance) == answer.objective
    assert min(kinds[kind] for kind in ("window", "two-thresholds", "front-loads")) >= 10, kinds


def test_neither_certificate_ever_proves_too_much():
    random, outcomes = Random(1), Counter()
    for _ in range(300):
        instance = awkward(random)
        optimum, tails = solve(instance).objective, [job.tail for job in instance.jobs]
        step = instance.columns.time(1)
        for fields in (
            {"kind": "two-thresholds", "tails": random.choices(tails, k=2)},
            {"kind": "front-loads", "bound": optimum + random.choice([0, step])},
        ):
            try:
                assert certified_bound(instance, Certificate(fields)).bound <= optimum
                outcomes[fields["kind"], "accepted"] += 1
            except RejectionError:
                outcomes[fields["kind"], "rejected"] += 1
    assert len(outcomes) == 4
    assert min(outcomes.values()) >= 30


@pytest.mark.parametrize(
    ("jobs", "fields", "message"),
    [
        ([(0, 2, 0), (1, 1, 1), (2, 1, 1)], {"kind": "front-loads", "bound": 4}, "3 release times"),
        ([(0, 2, 0), (1, 1, 1)], {"kind": "front-loads", "bound": 5}, "load 2 can beat 5"),
        (
            [(0, 2, 0), (0, 3, 0), (1, 1, 1)],
            {"kind": "two-thresholds", "tails": [0, 0]},
            "from 2 to 3",
        ),
        (
            [(0, 2, 0), (1, 1, 1)],
            {"kind": "two-thresholds", "tails": [0, 2]},
            "holds all tails of 2",
        ),
        ([(0, 10**30, 0), (0, 1, 0), (9, 1, 1)], {"kind": "front-loads", "bound": 1}, "too many"),
    ],
)
def test_rejections(jobs, fields, message):
    assert message in check(rpq(*jobs), Answer("unknown", certificate=fields)).reason


def test_a_hundred_even_lengths_cannot_fill_an_odd_gap():
    random = Random(2)
    lengths = [2 * random.randint(1, 500) for _ in range(99)]
    gap = sum(lengths) // 2 | 1
    answer = solve(rpq(*((0, length, 0) for length in lengths), (gap, 1, sum(lengths) - gap)))
    assert (answer.objective, answer.certificate.kind) == (sum(lengths) + 2, "front-loads")


def test_conditions_are_sound_and_on_equal_lengths_complete():
    seen, random = Counter(), Random(3)
    fixed = [
        rpq((0, 3, 11), (0, 3, 0), (0, 3, 6), (7, 2, 3)),
        rpq((0, 1, 0), (1, 1, 1), (9, 1, -9)),
    ]
    drawn = [
        draw(SeededDice(seed), equal)
        for seed in range(150)
        for draw in (two_releases, barely_delayed)
        for equal in (False, True)
    ]
    for instance in [*fixed, *drawn, *(awkward(random) for _ in range(400))]:
        analysis, jobs = analyse_jackson(instance), [job for job in instance.jobs if job.duration]
        optimal = solve(instance).objective == analysis.makespan
        first = min(job.release for job in jobs)
        assert optimal or analysis.condition is None, instance
        if len({job.duration for job in jobs if job.release == first}) == 1:
            assert optimal == (analysis.condition is not None), instance
        for job in analysis.emerging:
            moved = analysis.complementary(job)
            order = [piece.job for piece in moved]
            assert schedule_value(instance, moved) >= analysis.makespan - analysis.delay
            assert all(order.index(member) < order.index(job) for member in analysis.kernel)
        seen[analysis.condition] += 1
    assert set(seen) == {*get_args(Condition), None}, seen


def test_the_analysis_in_words():
    instance = rpq((0, 2, 0), (1, 1, 0), (1, 1, 3))
    words = "\n".join(explain(instance, solve(instance)))
    for part in (
        "gives 6",
        "Live job, the last of those: 1",
        "delays by 1: 3",
        "kernel: 5",
        "beats",
    ):
        assert part in words
    with pytest.raises(InputError, match="job '2' is not an emerging job"):
        analyse_jackson(instance).complementary("2")
