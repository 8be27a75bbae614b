"""One machine beyond the differential test: adjustments, proof trees, the guard, translations."""

from collections import Counter
from itertools import pairwise
from random import Random

import pytest
from hypothesis import given, settings

from schedproof import Instance, Job, schrage, solve, to_max_cost
from schedproof.fast.engine import compiled
from schedproof.fast.engine.choice import INT64_MAX, forced_engine
from schedproof.fast.one_machine.edge_finding import adjust_heads
from schedproof.fast.one_machine.tails import largest_value
from schedproof.model.instance import altered
from schedproof.model.problems.registry import find_problem
from schedproof.model.schedule import tidy
from schedproof.reference.one_machine.jackson import adjusted_heads, jackson_pieces
from schedproof.testing import instances
from schedproof.testing.dice import SeededDice
from schedproof.testing.differential import compare_methods
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance


def crowded(random, count, problem="rpq"):
    """Carlier's family, at the spread where preemption matters most."""
    columns = {
        name: [random.randint(low, high) for _ in range(count)]
        for name, low, high in [
            ("duration", 1, 20),
            ("release", 0, 8 * count),
            ("tail", 0, 8 * count),
        ]
    }
    return Instance.from_columns(problem, **columns)


def test_edge_finding_equals_the_papers_adjustment():
    random, fired = Random(1), 0
    for _ in range(400):
        instance = crowded(random, random.randint(2, 7), "preemptive-rpq")
        bound = solve(instance).objective + random.randint(0, 3)
        heads = list(instance.columns.release)
        mirror = [tail - bound for tail in instance.columns.tail]
        found, _ = adjust_heads(heads, mirror, list(instance.columns.duration))
        assert heads == list(adjusted_heads(instance.jobs, bound).values())
        fired += found > 0
    assert fired >= 100


def partition(random):
    """Even lengths around a fixed short job, with an odd gap ahead of it, need real branching."""
    lengths = [2 * random.randint(1, 6) for _ in range(random.randint(3, 6))]
    gap = sum(lengths) // 2 | 1
    jobs = [Job(k, length, release=k % 3 // 2 * 2) for k, length in enumerate(lengths)]
    return Instance("rpq", [*jobs, Job("fixed", 1, release=gap, tail=sum(lengths) - gap)])


def test_proof_trees_use_every_rule_and_match_the_oracle():
    random, rules = Random(2), Counter()
    for index in range(120):
        instance = partition(random) if index % 4 == 0 else crowded(random, 6)
        answer = compare_methods(instance, with_oracles=index % 12 == 0)["fast"]
        rules.update(step[0] for step in answer.certificate.get("steps", ()))
    assert min(rules[rule] for rule in ("split", "after", "before", "overload")) >= 5, rules


@pytest.mark.parametrize("name", ["rpq", "rpq-deadlines"])
def test_larger_searches_are_certified(name):
    kinds = Counter()
    for seed in range(40):
        shape = Shape(20, 40, 50, 600, zero_durations=True)
        kinds[
            solve(draw_instance(SeededDice(seed), find_problem(name), shape)).certificate.kind
        ] += 1
    assert kinds["proof-tree"] >= 3


@pytest.mark.parametrize(
    "name", ["rpq", "rpq-deadlines", "preemptive-rpq", "preemptive-deadlines", "deadlines"]
)
def test_both_sides_of_the_int64_guard(name, monkeypatch):
    runs, convert = [], compiled.COMPILED.array
    monkeypatch.setattr(
        compiled.COMPILED, "array", lambda values: runs.append(1) or convert(values)
    )
    for seed in range(15):
        small = draw_instance(SeededDice(seed), find_problem(name), Shape(3, 5, fractions=False))
        if not small.columns.magnitude:
            continue
        widest = (INT64_MAX // 16 - 1) // small.columns.magnitude
        for factor in (widest, widest + 1):
            fields = {"duration", "release", "tail", "deadline"} & set(small.definition.fields)
            values = {field: [getattr(job, field) for job in small.jobs] for field in fields}
            scaled = {f: [v and v * factor for v in column] for f, column in values.items()}
            instance = altered(small, **scaled)
            runs.clear()
            answer = compare_methods(instance, with_oracles=False)["fast"]
            assert (
                bool(runs) == (largest_value(instance.columns) <= INT64_MAX) == (factor == widest)
            )
            expected = solve(small).objective
            assert answer.objective == (expected and expected * factor)


@pytest.mark.parametrize("name", ["deadlines", "preemptive-rpq", "preemptive-deadlines"])
def test_the_minimax_translation_keeps_the_optimum(name):
    @settings(max_examples=60)
    @given(instances(name))
    def same(instance):
        direct = solve(instance)
        translated = compare_methods(to_max_cost(instance), with_oracles=False)["fast"]
        assert (translated.status, translated.objective) == (direct.status, direct.objective)

    same()


def test_the_tournament_follows_many_crossings():
    random = Random(3)
    for _ in range(20):
        costs = []
        for _ in range(40):
            times, values = sorted(random.sample(range(220), 5)), random.choices(range(300), k=5)
            costs.append(list(zip(times, sorted(values), strict=True)))
        durations = random.choices(range(10), k=40)
        instance = Instance.from_columns("max-cost", duration=durations, cost=costs)
        with forced_engine("interpreted"):
            schedule = solve(instance).schedule
        cost = {job.id: job.cost for job in instance.jobs}
        for place, piece in enumerate(schedule):
            assert cost[piece.job](piece.end) == min(
                cost[earlier.job](piece.end) for earlier in schedule[: place + 1]
            )
        assert all(a.end == b.start for a, b in pairwise(schedule))


@settings(max_examples=80)
@given(instances("rpq", min_jobs=1, max_jobs=8))
def test_schrage_matches_its_reference_and_its_bound(instance):
    answer, optimum = schrage(instance), solve(instance).objective
    assert sorted(answer.schedule) == sorted(tidy(jackson_pieces(instance.jobs, preemptive=False)))
    longest = max(job.duration for job in instance.jobs)
    assert answer.objective == optimum or optimum < answer.objective < optimum + longest
