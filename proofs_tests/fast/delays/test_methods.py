"""The algorithms for precedence delays, on graphs that the generic generator rarely draws."""

from collections import Counter
from itertools import combinations, product
from random import Random

import networkx
import pytest

from schedproof import Answer, Certificate, Instance, check, solve
from schedproof.checker.answers import certified_bound, verify
from schedproof.checker.evidence import RejectionError
from schedproof.fast.delays import adjustments
from schedproof.fast.engine.choice import forced_engine
from schedproof.fast.structures.transitive_reduction import transitive_reduction
from schedproof.model.clock import Clock
from schedproof.model.instance import altered
from schedproof.reference.delays.lexicographic import labels, list_schedule
from schedproof.reference.precedence import successors
from schedproof.testing import AuditError, audit
from schedproof.testing.auditing import cases
from schedproof.testing.dice import SeededDice
from schedproof.testing.differential import compare_methods
from schedproof.testing.drafts import Shape
from schedproof.testing.families.delays import AIMED, HARD, KNOWN, narrow_graph

UNIT_DELAYS = ["unit-delays", "preemptive-unit-delays"]


def chains(count, length, seed, **columns):
    """Parallel chains with long delays, which leave the search real work."""
    random, jobs = Random(seed), count * length
    arcs = [
        (job, job + 1, random.randint(4 * count, 12 * count))
        for job in range(1, jobs)
        if job % length
    ]
    columns = {"duration": [random.randint(1, 20) for _ in range(jobs)], **columns}
    return Instance.from_columns("delays", precedences=arcs, **columns)


@pytest.mark.parametrize(
    ("count", "reach", "words"), [(1, 1, 1), (64, 64, 1), (200, 200, 1), (300, 20, 2), (130, 9, 32)]
)
def test_the_reduction_agrees_with_networkx_across_blocks(count, reach, words):
    random = Random(count)
    name = random.sample(range(count), count)
    arcs = [
        (name[random.randrange(max(0, k - reach), k)], name[k])
        for k in range(1, count)
        for _ in range(4)
    ]
    kept = transitive_reduction(count, [a for a, _ in arcs], [b for _, b in arcs], words)
    assert sorted(zip(*kept, strict=True)) == sorted(
        networkx.transitive_reduction(networkx.DiGraph(arcs)).edges
    )


@pytest.mark.parametrize("problem", UNIT_DELAYS)
def test_every_graph_of_four_jobs_has_tight_layers(problem):
    pairs, idle = list(combinations(range(1, 5), 2)), 0
    for chosen, ends in product(product((0, 1), repeat=6), range(4)):
        random = Random(str((chosen, ends)))
        columns = {name: [random.randint(0, 1) for _ in range(4)] for name in ("release", "tail")}
        duration = [random.choice([1, 2, 4, 5, 6, 10**18]) for _ in range(4)]
        arcs = [pair for pair, taken in zip(pairs, chosen, strict=True) if taken]
        instance = Instance.from_columns(problem, duration=duration, precedences=arcs, **columns)
        idle += solve(instance, method="reference").objective > sum(duration)
    assert idle > 100


@pytest.mark.parametrize(
    ("problem", "optima"),
    [
        ("unit-delays", [6, 8, 9, 7, 3]),
        ("preemptive-unit-delays", [6, 8, 7, 7, 3]),
        ("delays", [6, 8, 9, 6, 5]),
        ("preemptive-unit-job-delays", [6, 8, 6, 5]),
    ],
)
def test_the_hard_instances(problem, optima):
    answers = [
        compare_methods(instance, with_oracles=len(instance) < 6) for instance in HARD[problem]
    ]
    assert [answer["fast"].objective for answer in answers] == optima


def without_the_reduction(instance):
    pieces = list_schedule(instance, labels(instance, successors(instance), Clock()), Clock())
    return Answer("optimal", None, pieces)


@pytest.mark.parametrize("problem", UNIT_DELAYS)
@pytest.mark.parametrize("seed", range(10))
def test_the_generators_alone_catch_a_solver_without_the_reduction(monkeypatch, problem, seed):
    monkeypatch.setattr(cases, "hard_instances", lambda problem: [])
    with pytest.raises(AuditError) as caught:
        audit(
            without_the_reduction,
            problem,
            examples=150,
            seed=seed,
            max_jobs=14,
            shrink_time=0,
            save=None,
        )
    instance = caught.value.report.counterexample.instance
    graph = networkx.DiGraph((arc.before, arc.after) for arc in instance.precedences)
    reduced = altered(instance, precedences=list(networkx.transitive_reduction(graph).edges))
    assert check(instance, without_the_reduction(instance)).rule == "optimality"
    assert check(reduced, without_the_reduction(reduced))


@pytest.mark.parametrize("problem", AIMED)
def test_aimed_generators_obey_the_shape(problem):
    for generate, (low, high), value in product(AIMED[problem], [(0, 0), (2, 3), (9, 14)], [1, 9]):
        instance = generate(SeededDice(value), Shape(low, high, value))
        assert instance.problem == problem
        assert low <= len(instance) <= high
        assert max([0, *instance.columns.duration, *instance.columns.delay]) <= value


@pytest.mark.parametrize("problem", KNOWN)
@pytest.mark.parametrize("family", ["3sat", "forbidden-regions"])
def test_known_answers_are_certified(problem, family):
    for jobs in (1, 60, 400):
        instance, answer = KNOWN[problem][family](SeededDice(jobs), jobs)
        assert verify(instance, answer)
        assert abs(len(instance) - jobs) < 8 or jobs == 1
        assert jobs > 60 or solve(instance).objective == answer.objective


def few_arcs(seed):
    """Close to `rpq`, where Carlier's branching does the work."""
    random, limits = Random(seed), {"duration": 30, "release": 60, "tail": 60}
    columns = {name: [random.randint(1, most) for _ in range(9)] for name, most in limits.items()}
    return Instance.from_columns("delays", precedences=[(1, 2, 9), (3, 4, 9)], **columns)


def test_the_search_uses_every_step_and_agrees_with_the_reference():
    rules, instances = Counter(), [few_arcs(156)]
    for seed in range(60):
        random = Random(seed)
        columns = {
            "duration": [random.choice([0, *range(1, 20)]) for _ in range(9)],
            "release": [random.randint(0, 60 * (seed % 2)) for _ in range(9)],
            "tail": [random.choice(["-inf", *range(-3, 60 * (seed % 2))]) for _ in range(9)],
        }
        instances.append(chains(3, 3, seed, **columns))
    for instance in instances:
        answers = compare_methods(instance, with_oracles=False)
        rules.update({step[0] for step in answers["fast"].certificate.get("steps", ())})
    assert set(rules) == {
        "overload",
        "empty",
        "split",
        "order",
        "after",
        "before",
        "follows",
        "precedes",
    }


def test_the_search_is_no_longer_for_huge_numbers():
    small = chains(3, 4, 1)
    arcs = [(arc.before, arc.after, arc.delay * 2**70) for arc in small.precedences]
    huge = altered(small, duration=[job.duration * 2**70 for job in small.jobs], precedences=arcs)
    answer, scaled = solve(small), solve(huge, time_limit=60)
    assert any(step[0] == "order" for step in answer.certificate["steps"])
    assert (scaled.status, scaled.objective) == ("optimal", answer.objective * 2**70)


def test_the_search_stays_exact_when_it_visits_only_the_nearest_ancestors(monkeypatch):
    instances = [
        chains(2, 5, seed, duration=[3, 0, 0, 9, 14, 20, 7, 0, 11, 5]) for seed in range(15)
    ]
    optima = [solve(instance).objective for instance in instances]
    monkeypatch.setattr(adjustments, "VISITS", 0)
    with forced_engine("interpreted"):
        assert [solve(instance).objective for instance in instances] == optima


def test_at_the_time_limit_there_is_a_schedule_and_a_certified_bound():
    instance = chains(6, 6, 1)
    answer = solve(instance, time_limit=0)
    assert answer.status == "feasible"
    assert sum(instance.columns.duration) <= answer.lower_bound < answer.objective
    assert certified_bound(instance, answer.certificate).bound == answer.lower_bound


def test_a_proof_tree_never_proves_one_more():
    for seed in range(25):
        instance = chains(3, 3, seed)
        answer = solve(instance)
        with pytest.raises(RejectionError):
            certified_bound(instance, Certificate(answer.certificate, bound=answer.objective + 1))


@pytest.mark.parametrize("problem", [*UNIT_DELAYS, "delays"])
def test_no_accepted_layering_proves_too_much(problem):
    random, outcomes = Random(0), Counter()
    for seed in range(60):
        instance = narrow_graph(problem, SeededDice(seed), Shape(2, 5, 3))
        ends = {name: [random.randint(0, 1) for _ in instance.ids] for name in ("release", "tail")}
        instance = altered(instance, **ends)
        answer = solve(instance)
        for _ in range(30):
            layers = [[]]
            for job in dict.fromkeys(piece.job for piece in answer.schedule):
                layers += [[]] * (random.random() < 0.5 and bool(layers[-1]))
                layers[-1] += [job] * (random.random() < 0.8)
            try:
                bound = certified_bound(instance, Certificate(kind="layers", layers=layers)).bound
            except RejectionError:
                outcomes["rejected"] += 1
                continue
            assert bound <= answer.objective, (instance, layers)
            outcomes["tight" if bound == answer.objective else "loose"] += 1
    assert min(outcomes[name] for name in ("rejected", "tight", "loose")) >= 20, outcomes
