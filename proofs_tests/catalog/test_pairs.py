"""Every environment with every objective: all methods agree, and `bound` stays below them."""

from collections import Counter
from fractions import Fraction
from math import ceil

import pytest

from schedproof import INFINITY, Instance, Shop, bound, check, read_shop, solve
from schedproof.catalog.parts import parts_of
from schedproof.catalog.solving import borrow_certificate, require_valid, run_solver
from schedproof.fast.engine.choice import forced_engine
from schedproof.model.clock import Clock
from schedproof.model.errors import OutOfScopeError
from schedproof.model.problems.shops import PAIRS
from schedproof.model.shop import as_instance
from schedproof.testing.dice import SeededDice
from schedproof.testing.differential import compare_methods, reference_reach
from schedproof.testing.drafts import Shape
from schedproof.testing.families import shops
from schedproof.testing.generators import draw_instance

every_pair = pytest.mark.parametrize("problem", PAIRS, ids=lambda entry: entry.name)


def drawn(problem, count):
    for seed in range(count):
        shape = Shape(2, 3, 3) if seed % 2 else Shape(1, reference_reach(problem), 9)
        yield draw_instance(
            SeededDice(seed), problem, shape._replace(max_value=2**72) if seed % 6 == 4 else shape
        )


def require_bounded(instance, answer):
    found = bound(instance)
    assert found.bound <= (INFINITY if answer.objective is None else answer.objective)
    assert check(instance, found)


@every_pair
def test_a_few_small_instances(problem):
    parts, opinions = parts_of(problem), Counter()
    solvers = {"reference": parts.reference(), **parts.variants(), **parts.oracles()}
    for seed in range(3):
        instance = draw_instance(SeededDice(f"{problem.name}/{seed}"), problem, Shape(2, 3, 3))
        with forced_engine("interpreted"):
            ours = solve(instance)
            require_bounded(instance, ours)
            for name, solver in solvers.items():
                try:
                    answer = run_solver(solver, instance, Clock())
                except OutOfScopeError:
                    continue
                require_valid(instance, borrow_certificate(answer, ours, name), name)
                opinions[name] += answer.status in ("optimal", "infeasible")
    assert all(opinions[name] for name in solvers), opinions


@pytest.mark.slow
@every_pair
def test_many_instances_on_both_engines(problem):
    opinions = Counter()
    for instance in drawn(problem, 36):
        answers = compare_methods(instance)
        opinions.update(list(answers))
        require_bounded(instance, answers["fast"])
    assert min(opinions[name] for name in parts_of(problem).oracles()) >= 15, opinions


def test_the_hard_instances_have_their_optima():
    optima = {name: [solve(case).objective for case in cases] for name, cases in shops.HARD.items()}
    assert optima == {
        "job-shop": [7, 4, 6, 4],
        "open-shop": [4, 6],
        "flexible-job-shop": [3, 4],
        "permutation-flow-shop": [14],
        "project": [None, 1, 3, 5],
    }


@pytest.mark.parametrize("unit", [1, Fraction(1, 3)])
@pytest.mark.parametrize(("objective", "dates"), [("Cmax", {}), ("Tmax", {"due": [0] * 3})])
def test_a_bound_between_two_whole_times_rounds_up_and_settles(unit, objective, dates):
    instance = Instance.from_columns(f"P2|prec|{objective}", duration=[unit] * 3, **dates)
    answer = solve(instance)
    assert (answer.status, answer.objective) == ("optimal", 2 * unit)
    assert (answer.certificate.kind, bound(instance).bound) == ("energy", 2 * unit)


def test_the_bounds_for_sums_and_flows_have_their_textbook_values():
    build = Instance.from_columns
    # Eastman, Even and Isaacs: Smith's 28 on one machine over 2, plus a quarter of sum wj pj = 14.
    parallel = build("P2||sum wjCj", duration=[2, 2, 2, 2], weight=[3, 2, 1, 1])
    assert bound(parallel).bounds["busy_times"] == ceil(Fraction(28, 2) + Fraction(14, 4))
    # The short job interrupts the long one, whose mean busy time is 11/4.
    released = build("1|rj|sum wjCj", duration=[4, 1], release=[0, 1], weight=[4, 4])
    assert bound(released).bounds["busy_times"] == 4 * (Fraction(11, 4) + 2) + 4 * 2
    # The job that is never late must be left out, or its earliness would count.
    dated = build("1|rj|sum wjTj", duration=[2, 2, 1], due=[2, 2, 99])
    assert bound(dated).bounds == {"earliest_ends": 0, "busy_times": 2}
    (flow,) = shops.HARD["permutation-flow-shop"]
    assert (bound(flow).bounds["johnson"], bound(flow).bounds["one_machine"]) == (14, 11)


def test_a_shop_and_its_instance_have_the_same_bounds(root):
    plan = Shop.project({"a": 2, "b": 3, "c": 1}, {"a": [2], "b": [2]}, [3], [("a", "c")])
    for shop in (read_shop(root / "examples" / "press-shop.txt"), plan):
        instance = as_instance(shop)
        assert bound(shop).bounds == bound(instance).bounds
        assert check(instance, bound(shop))
        assert check(shop, bound(instance))
