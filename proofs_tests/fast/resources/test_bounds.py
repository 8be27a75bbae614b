"""JPPS, the adjustments and the search, against their references and oracles."""

from collections import Counter
from fractions import Fraction
from itertools import permutations
from random import Random

import pytest
from problem_lists import every_problem

from schedproof import INFINITY, Instance, Shop, Tightening, bound, check, jpps, solve, tighten
from schedproof.claims.papers.carlier_pinson_adjustments import (
    heads_by,
    printed_proposition_9,
    printed_section_4_2,
)
from schedproof.claims.papers.carlier_pinson_cases import on_machines
from schedproof.fast.engine.choice import forced_engine
from schedproof.fast.resources import tightening
from schedproof.fast.resources.energy import Tasks
from schedproof.fast.resources.jpps_bound import jpps_bound
from schedproof.model.bounds import ADJUSTABLE
from schedproof.model.instance import altered
from schedproof.model.problems.registry import find_problem
from schedproof.oracles.resources.cumulative import true_windows
from schedproof.oracles.resources.subset_bound import subset_bound
from schedproof.reference.one_machine.jackson import adjusted_heads
from schedproof.reference.resources.adjustments import rule_a, share, tightened
from schedproof.testing import AuditError, audit
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.families.resources import AIMED
from schedproof.testing.generators import draw_instance

TERA = 10**12


def crowded(seed, fewest, most):
    random = Random(seed)
    machines, demands = random.randint(1, random.choice([3, 7])), random.random() < 0.5
    latest, longest = random.choice([2, 6, 16]), random.choice([2, 5, 12])
    rows = [
        (random.randint(0, latest), random.randint(1, longest), random.randint(-1, latest))
        + (random.randint(1, machines),) * demands
        for _ in range(random.randint(fewest, most))
    ]
    return on_machines(machines, rows)


def sweep(instance):
    columns = instance.columns
    tasks = columns.release, columns.tail, columns.duration, columns.demand
    return jpps_bound(Tasks(*map(list, tasks)), instance.machines)


def test_the_sweep_gives_theorem_2_and_a_critical_subset():
    subsets = 0
    for seed in range(600):
        instance = crowded(seed, 1, 7)
        value, job, head, tail = sweep(instance)
        assert Fraction(value, instance.machines) == subset_bound(instance.jobs, instance.machines)
        if job < 0:
            critical = [other for other in instance.jobs if share(other, head, tail)]
            assert subset_bound(critical, instance.machines) * instance.machines == value
            subsets += 1
    assert subsets > 150


def test_jobs_without_slack_that_overfill_the_machines_are_not_all_ahead():
    rows = [(11, 5, 17), (11, 2, 2), (9, 1, 10), (16, 4, 6), (9, 4, 16)]
    assert sweep(on_machines(1, rows))[0] == 34


def test_the_explicit_schedule_meets_the_sweep_on_many_jobs():
    for seed in range(60):
        instance = crowded(seed, 10, 40)
        assert jpps(instance).makespan * instance.machines == sweep(instance)[0]


@every_problem
def test_every_problem_has_a_sound_bound(problem):
    for seed in range(15):
        instance = draw_instance(
            SeededDice(seed), problem, Shape(max_value=(9, 2**70)[seed % 5 == 0])
        )
        answer, found = solve(instance), bound(instance)
        optimum = INFINITY if answer.objective is None else answer.objective
        assert max(found.bounds.values()) <= found.bound <= optimum
        assert problem.hard or found.bound == optimum


def test_adjustments_reach_at_least_the_fixed_point_of_the_rules():
    seen = Counter()
    for seed in range(120):
        instance = crowded(seed, 3, 7)
        upper = solve(instance).objective + seed % 4 - 1
        found, plain = (
            tighten(instance, upper),
            tightened(instance.jobs, instance.machines, upper, 1),
        )
        assert plain is not None or found.status == "infeasible"
        for window, job, given in zip(found.jobs, plain or (), instance.jobs, strict=False):
            assert window.release >= job.release
            assert window.tail >= job.tail
            seen["moved"] += job != given
        if found.jobs and instance.machines == 1:
            heads = adjusted_heads(instance.jobs, upper)
            assert all(window.release >= heads[window.id] for window in found.jobs)
        seen.update(step[0] for step in found.certificate["steps"])
    assert min(seen[name] for name in ("moved", "energy", "beside", "overload")) >= 2, seen


@pytest.mark.parametrize(
    "instance",
    [
        # Only JPPS on the rest of the capacity reaches this fixed point,
        on_machines(2, [(5, 8, -1), (1, 6, 1), (5, 1, 1), (2, 4, 6), (1, 3, 1), (4, 11, 4)], 20),
        # and only a window that closes at a job's earliest end reaches this one.
        on_machines(
            6, [(15, 7, 2, 6), (10, 6, 6, 2), (8, 10, 14, 2), (2, 12, 12, 3), (13, 11, 3, 6)], 41
        ),
    ],
)
def test_the_rare_cases_of_the_rules_reach_the_fixed_point(instance):
    plain = tightened(instance.jobs, instance.machines, instance.upper_bound, 1)
    for window, job in zip(tighten(instance).jobs, plain, strict=True):
        assert window.release >= job.release
        assert window.tail >= job.tail


def test_the_repaired_proposition_9_adds_to_the_other_rules(monkeypatch):
    instance = crowded(2736, 4, 6)
    upper = solve(instance).objective
    found, true = tighten(instance, upper), true_windows(instance, upper)
    assert "first" in [step[0] for step in found.certificate["steps"]]
    assert all(r <= true[job][0] and q <= true[job][1] for job, r, q in found.jobs)
    monkeypatch.setattr(tightening, "RESOURCES", tightening.RESOURCES - 1)
    assert tighten(instance, upper).jobs != found.jobs


@pytest.mark.parametrize("name", ADJUSTABLE)
def test_tighten_and_check_agree_with_the_true_windows(name):
    feasible = 0
    for seed in range(50):
        shape = Shape(1, 5, (4, 9, 2**70)[seed % 3])
        instance = draw_instance(SeededDice(seed), find_problem(name), shape)
        optimum = solve(instance).objective
        upper = (7 if optimum in (None, -INFINITY) else optimum) + (0, Fraction(1, 7), -1, 40)[
            seed % 4
        ]
        true = true_windows(instance, upper)
        assert bool(check(instance, Tightening("infeasible", [], upper))) == (true is None)
        if true is not None:
            feasible += 1
            found = tighten(instance, upper)
            assert found.status == "tightened"
            assert all(r <= true[job][0] and q <= true[job][1] for job, r, q in found.jobs)
            rows = [[job, *window] for job, window in true.items()]
            assert check(instance, Tightening("tightened", rows, upper))
            column = 1 + seed % 2
            rows[0][column] = (
                0 if rows[0][column] == -INFINITY else rows[0][column] + Fraction(1, 11)
            )
            assert check(instance, Tightening("tightened", rows, upper)).rule == "window"
    assert feasible >= 20


@pytest.mark.parametrize("unit", [1, Fraction(1, TERA)])
def test_a_head_that_would_creep_for_a_trillion_passes_is_settled(unit):
    rows = [(1, 2, 5, 1, 2, 1), (3, 1, 1, 2, 8, 2), (1, 0, 4, 1, 8, 2), (8, 2, 6, 1, 0, 1)]
    rows = [[(TERA * row[k] + row[k + 1]) * unit for k in (0, 2, 4)] for row in rows]
    instance, upper = on_machines(2, rows), (14 * TERA + 4) * unit
    found = tighten(instance, upper, time_limit=60)
    assert found.jobs[0].release == true_windows(instance, upper)["1"][0] == (4 * TERA + 3) * unit
    assert "split" in [step[0] for step in found.certificate["steps"]]


def test_the_search_uses_every_rule_and_agrees_when_compiled():
    seen = Counter()
    for seed in range(30):
        random = Random(seed)
        rows = [
            [random.randint(*span) for span in ((0, 6), (2, 9), (0, 6), (1, 4))] for _ in range(10)
        ]
        with forced_engine("compiled"):
            answer = solve(on_machines(6, rows))
        steps = answer.certificate.get("steps", ())
        seen.update(step[0] for step in steps)
        if 0 < len(steps) < 150:
            with forced_engine("interpreted"):
                assert solve(on_machines(6, rows)) == answer
            seen["interpreted"] += 1
    assert min(seen[name] for name in ("split", "wait", "idle", "known", "interpreted")) >= 2, seen


def test_the_time_limit_leaves_a_schedule_and_a_certified_bound():
    random = Random(1)
    rows = [
        [random.randint(*span) for span in ((0, 99), (1, 50), (0, 99), (1, 7))] for _ in range(80)
    ]
    answer = solve(on_machines(8, rows), time_limit=0)
    assert answer.status == "feasible"
    assert answer.objective > answer.lower_bound >= bound(on_machines(8, rows), time_limit=0).bound


def shortest(shop):
    """Start the activities in every order, each as early as it can, on a grid of unit slots."""
    columns, best = shop.columns, shop.columns.horizon
    arcs = list(zip(columns.before, columns.after, strict=True))
    for order in permutations(range(len(shop))):
        if any(order.index(before) > order.index(after) for before, after in arcs):
            continue
        end, load = {}, Counter()
        for job in order:
            start = max((end[before] for before, after in arcs if after == job), default=0)
            needs = [(r, r.demand[r.jobs.index(job)]) for r in shop.resources if job in r.jobs]
            slots = range(columns.duration[job])
            while any(load[id(r), start + t] + e > r.capacity for r, e in needs for t in slots):
                start += 1
            load.update({(id(r), start + t): e for r, e in needs for t in slots})
            end[job] = start + columns.duration[job]
        best = min(best, max(end.values()))
    return best


def test_bounds_on_small_shops_are_sound_and_use_the_arcs():
    seen = Counter()
    for seed in range(80):
        random, names = Random(seed), "abcdef"
        shop = Shop.project(
            {name: random.randint(0, 5) for name in names},
            {name: [random.randint(0, 4), random.randint(0, 2)] for name in names},
            [4, 2],
            [(a, b) for a in names for b in names if a < b and random.random() < 0.35],
        )
        if seed % 4 == 0:
            routes = [[(random.randrange(2), random.randint(0, 6)) for _ in range(3)] for _ in "ab"]
            shop = Shop.job_shop(routes)
        found = bound(shop)
        assert max(found.bounds.values()) == found.bound <= shortest(shop)
        seen.update(step[0] for step in found.certificates["destructive"]["steps"])
    assert min(seen["arc"], seen["beside"]) >= 5, seen


def test_predecessors_and_another_jobs_deadline_delay_an_activity():
    durations = {"a": 2, "b": 2, "c": 2, "join": 1, "x": 3, "y": 3, "z": 3}
    demands = {name: [1, 0] if name < "d" else [0, 1] for name in "abcxyz"}
    arcs = [*((name, "join") for name in "abc"), *(("join", name) for name in "xyz")]
    found = bound(Shop.project(durations, demands, [1, 1], arcs))
    assert (found.bounds["jpps"], found.bound) == (12, 16)
    assert "ancestors" in [step[0] for step in found.certificates["destructive"]["steps"]]


def following(rule):
    def adjust(instance):
        if jpps(instance).makespan > instance.upper_bound:
            return "infeasible"
        return altered(instance, release=list(heads_by(rule, instance).values()))

    return adjust


@pytest.mark.parametrize("problem", ["parallel-rpq", "cumulative"])
def test_our_own_functions_pass_an_audit(problem):
    for function, expect in (
        (tighten, "windows"),
        (lambda instance: bound(instance).bound, "lower-bound"),
    ):
        assert audit(function, problem, expect=expect, examples=25, max_jobs=6, save=None).examples


def test_the_repaired_rule_passes_an_audit():
    report = audit(
        following(rule_a), "parallel-rpq", expect="windows", examples=40, max_jobs=6, save=None
    )
    assert report.examples >= 40


@pytest.mark.parametrize("rule", [printed_section_4_2, printed_proposition_9])
def test_an_audit_catches_the_printed_rules(rule):
    with pytest.raises(AuditError) as caught:
        audit(following(rule), "parallel-rpq", expect="windows", save=None)
    instance = caught.value.report.counterexample.instance
    true = true_windows(instance, instance.upper_bound)
    assert any(head > true[name][0] for name, head in heads_by(rule, instance).items())


def test_the_aimed_generator_finds_proposition_9_without_the_known_instance():
    caught = 0
    for seed in range(30):
        instance = AIMED["parallel-rpq"][0](SeededDice(seed), Shape(1, 8, 100))
        instance = altered(instance, upper_bound=solve(instance).objective)
        rows = [
            (job, head, "-inf") for job, head in heads_by(printed_proposition_9, instance).items()
        ]
        caught += not check(instance, Tightening("tightened", rows))
    assert caught >= 5


def test_an_audit_catches_a_bound_that_caps_the_rates():
    def capped(instance):
        """The shortest slack first, in unit steps: a schedule, and so no lower bound."""
        left, time, value = {job: job.duration for job in instance.jobs}, 0, 0
        while left := {job: work for job, work in left.items() if work}:
            time = max(time, min(job.release for job in left))
            ready = sorted(
                (job for job in left if job.release <= time), key=lambda j: -left[j] - j.tail
            )
            time += 1
            for job in ready[: instance.machines]:
                left[job], value = left[job] - 1, max(value, time + job.tail)
        return value

    with pytest.raises(AuditError):
        audit(capped, "parallel-rpq", expect="lower-bound", save=None)


def test_a_demand_above_the_capacity_is_infeasible():
    instance = Instance.from_columns("cumulative", machines=2, duration=[1, 2], demand=[1, 3])
    assert dict(solve(instance).certificate) == {"kind": "excess-demand", "job": "2", "resource": 0}
    assert bound(instance).bound == INFINITY
    assert tighten(instance, 99).status == "infeasible"
