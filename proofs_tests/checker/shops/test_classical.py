"""Forged certificates of the classical methods never prove more than the optimum."""

from collections import Counter
from itertools import combinations, permutations
from random import Random

import pytest

from schedproof import INFINITY, Certificate, Instance
from schedproof.checker.answers import certified_bound
from schedproof.checker.evidence import RejectionError
from schedproof.model.clock import Clock
from schedproof.model.instance import altered
from schedproof.model.operations import operations_of, relaxation
from schedproof.model.problems.registry import find_problem
from schedproof.model.problems.shops import ENVIRONMENTS
from schedproof.reference.shops import chronological
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance


def numbers(random, count, low, high):
    return [random.randint(low, high) for _ in range(count)]


def one_machine(random, objective, plain, count):
    """Draw jobs with ties and zeros. Unless `plain`, they have all that the methods leave out."""
    fields = {"duration": numbers(random, count, 0, 4), "weight": numbers(random, count, 0, 3)}
    fields["release"] = numbers(random, 1, 0, 2) * count if plain else numbers(random, count, 0, 2)
    if objective != "C":
        fields["due"] = numbers(random, count, -1, 2 * count)
    if objective == "U" and random.random() < 0.7:
        fields["weight"] = [2] * count
    return Instance.from_columns(f"1|rj|sum wj{objective}j", **fields)


def orders(instance):
    sizes = range(1, len(instance) + 1)
    return ({"jobs": order} for size in sizes for order in permutations(instance.ids, size))


def smith(random, plain):
    instance = one_machine(random, "C", plain, 4)
    return instance, orders(instance)


def johnson(random, plain):
    problem = random.choice(["job-shop", "permutation-flow-shop"])
    width, least = 2 if plain else random.randint(3, 4), int(problem != "job-shop")
    machines = range(width) if least else numbers(random, width, 0, 3)
    routes = [list(zip(machines, numbers(random, width, least, 5), strict=True)) for _ in range(3)]
    dates = {name: numbers(random, 3, 1, 1 if plain else 3) for name in ("release", "tail")}
    instance = Instance.from_columns(problem, operations=routes, **dates)
    pairs = list(combinations(range(width), 2))
    return instance, (order | {"steps": pair} for order in orders(instance) for pair in pairs)


def busy_times(random, plain):
    ending = "completion" if plain else "tardiness"
    problem = find_problem(f"{random.choice(ENVIRONMENTS).name}-weighted-{ending}")
    instance = draw_instance(SeededDice(random.random()), problem, Shape(2, 3, 4))
    resources = relaxation(operations_of(instance)).resources
    names = operations_of(instance).names

    def forgery():
        number = random.randrange(len(resources))
        users = [names[k] for k in resources[number].jobs] or names
        jobs = random.sample(users, min(len(users), random.randint(2, 3)))
        shares = [random.choice([0, 1, 2, 2, 2, 2, 3]) for _ in jobs]
        return {"resource": number, "jobs": jobs, "shares": shares, "parts": 2}

    return instance, (forgery() for _ in range(25 if resources else 0))


def moore_hodgson(random, plain):
    instance = one_machine(random, "U", plain, 5)
    near = [job.release + job.duration + random.randint(-1, 5) for job in instance.jobs]
    instance = altered(instance, due=near)

    def forgery():
        named = random.sample(instance.jobs, random.randint(1, 3))
        rows = [
            (job.due + random.randint(-1, 3), job.duration - random.randint(-1, 2) // 2)
            for job in named
        ]
        rows = sorted(rows)[random.randrange(len(rows)) :]
        return {"jobs": [job.id for job in named], "limits": rows}

    return instance, (forgery() for _ in range(100))


def subsets(random, plain):
    jobs = one_machine(random, random.choice("CTTU"), plain, 5).jobs
    columns = {name: [getattr(job, name) for job in jobs] for name in ("duration", "weight", "due")}
    columns["release"] = [job.release for job in jobs]
    columns["deadline"] = [random.choice([None, None, random.randint(2, 12)]) for _ in jobs]
    arcs = [(*arc, random.randint(0, not plain)) for arc in combinations("31524", 2)]
    arcs = random.sample(arcs, random.choice([0, 0, 2]))
    objective = "C" if jobs[0].due is None else random.choice("TTU")
    instance = Instance.from_columns(f"1||sum wj{objective}j", precedences=arcs, **columns)
    every = list(range(1, 32))
    some = (sorted(random.sample(every, size)) for size in range(20, 32))
    return instance, ({"sets": sets} for sets in (*some, random.sample(every * 2, 62)))


@pytest.mark.parametrize(
    ("kind", "forge", "count"),
    [
        ("smith-order", smith, 40),
        ("johnson-order", johnson, 30),
        ("late-jobs", moore_hodgson, 60),
        ("busy-times", busy_times, 100),
        ("subsets", subsets, 150),
    ],
)
@pytest.mark.parametrize("rounds", [1, pytest.param(10, marks=pytest.mark.slow)])
def test_no_forgery_proves_too_much(kind, forge, count, rounds):
    random, outcomes = Random(kind), Counter()
    for number in range(count * rounds):
        instance, forgeries = forge(random, plain=number % 2 == 0)
        optimum = chronological.solve(instance, Clock()).objective
        optimum = INFINITY if optimum is None else optimum
        for fields in forgeries:
            try:
                bound = certified_bound(instance, Certificate(fields, kind=kind)).bound
            except RejectionError:
                continue
            assert bound <= optimum, (instance, fields)
            outcomes[bound == optimum] += 1
    assert min(outcomes[True], outcomes[False]) >= 15, outcomes
