"""The parts that every proof trusts: symbolic numbers, the explorer, and the definitions."""

import operator
import random
from bisect import insort
from collections import Counter
from fractions import Fraction
from itertools import product
from math import ceil, floor

import pytest
import z3

from schedproof import Instance, solve
from schedproof.fast.structures import heap
from schedproof.model.clock import Clock
from schedproof.proofs.bounded.answers import require_optimal, run_solver
from schedproof.proofs.bounded.explorer import Explorer, explore
from schedproof.proofs.bounded.formulas import all_of, both
from schedproof.proofs.bounded.inputs import acyclic_graphs, draw
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.rivals import require_unbeaten
from schedproof.proofs.bounded.stand_ins import BUILTINS, FRACTION, Tally, distinct, mapping

PLAIN = {"int": int, "max": max, "min": min, "any": any, "Fraction": Fraction, "set": set}
SYMBOLIC = {**BUILTINS, "Fraction": FRACTION, "set": distinct}
OPERATIONS = [
    *(
        lambda a, b, _, name=name: getattr(operator, name)(a, b)
        for name in ("add", "sub", "mul", "lt", "le", "gt", "ge", "eq", "ne")
    ),
    lambda a, b, _: a // b if b else 0,
    lambda a, b, _: a % b if b else 0,
    lambda a, b, _: abs(a) - floor(b) * ceil(a),
    lambda a, b, _: -(a**2) + (a < b) - 3 * (a == b),
    lambda a, b, use: use["Fraction"](a, b) if b else 0,
    lambda a, b, use: use["Fraction"](a * a - b * b, a + b) if a + b else 0,
    lambda a, b, use: use["max"](a, b, 1) - use["min"]([b, a]),
    lambda a, b, use: use["int"](a) + use["any"]((a, b)) + len(use["set"]([a, b, 1])),
]


def pinned(path, name, value):
    """A symbolic number with one possible value, behind a factor and a constant."""
    kind, factor, shift = name
    variable = (path.integer if kind == "integer" else path.rational)(repr(name))
    path.assume(variable == value)
    return variable * factor + shift


def test_symbolic_arithmetic_is_python_arithmetic():
    dice = random.Random(1)
    for operation, _ in product(OPERATIONS, range(8)):
        operands = []
        for kind in dice.sample(["integer", "integer", "rational", "plain"], 2):
            value = Fraction(dice.randint(-3, 3), 2) if kind == "rational" else dice.randint(-3, 3)
            factor = dice.choice([1, -1, 2, Fraction(-2, 3)])
            operands.append(((kind, factor, dice.choice([0, 1, Fraction(1, 2)])), value))
        operands[1] = operands[0] if operands[0][0] == operands[1][0] else operands[1]
        plain = [value * factor + shift for (_, factor, shift), value in operands]

        def scenario(path, operands=operands, operation=operation, plain=plain):
            a, b = (
                known if name[0] == "plain" else pinned(path, name, value)
                for (name, value), known in zip(operands, plain, strict=True)
            )
            path.require("they agree", operation(a, b, SYMBOLIC) == operation(*plain, PLAIN))

        outcome = explore(scenario, Clock(), "integer")
        assert (outcome.status, outcome.paths) == ("proved", 1), (operands, outcome.reason)


def test_containers_of_terms_act_as_those_of_numbers():
    def results(values, counter, members, pairs):
        counts, keys = counter(), members((v, 0) for v in values)
        place = pairs((value, index) for index, value in enumerate(values))
        for value in values[1:]:
            counts[value] += 5
        found = [*map(counts.__getitem__, values), *map(place.__getitem__, values)]
        return [*found, len(counts), len(place), len(keys), (1, 0) in keys]

    for plain in product(range(3), repeat=3):

        def scenario(path, plain=plain):
            terms = [pinned(path, ("integer", k + 1, 0), 0) + v for k, v in enumerate(plain)]
            terms[2] = plain[2]
            same = results(terms, Tally, distinct, mapping) == results(plain, Counter, set, dict)
            path.require("they agree", same)

        assert explore(scenario, Clock()).status == "proved", plain


def test_a_denominator_forks_on_the_remainder():
    def scenario(path):
        value = path.integer("x") * Fraction(1, 6)
        path.reach(str(value.denominator))
        path.require("it is exact", value.numerator == value * value.denominator)

    outcome = explore(scenario, Clock(), "integer")
    assert (outcome.status, outcome.reached) == ("proved", {"1": 1, "2": 1, "3": 2, "6": 2})


def test_a_sort_has_one_path_for_each_order():
    def scenario(path):
        # By insertion, since from Python 3.13 `sorted` also tells some ties apart.
        values = []
        for name in "abcd":
            insort(values, path.integer(name))
        first, second, third, fourth = values
        path.require("it is sorted", both(first <= second, second <= third, third <= fourth))

    outcome = explore(scenario, Clock())
    assert (outcome.status, outcome.paths) == ("proved", 24)


def test_the_one_input_that_fails_is_found():
    def scenario(path):
        x, y = path.integer("x"), path.integer("y")
        path.exhibit("inputs", lambda: [x, y])
        sign = path.choose("sign", (1, -1))
        if sign * x > 0 and x + 3 * y == -(10**30):
            path.require("y is not 7", y != 7)

    outcome = explore(scenario, Clock())
    assert (outcome.status, outcome.reason) == ("refuted", "it is false that y is not 7")
    assert outcome.counterexample == {"inputs": [-(10**30) - 21, 7]}


def test_assumptions_that_nothing_meets_prove_nothing():
    def scenario(path):
        path.assume(both(path.integer("x") > 0, path.integer("x") < 1))
        path.require("anything", False)

    assert explore(scenario, Clock()).status == "undecided"


@pytest.mark.parametrize("hide", [lambda x: x > 0, lambda x: both(x > 0, x < 1), lambda x: False])
def test_a_later_assumption_does_not_hide_a_failure(hide):
    def scenario(path):
        if path.choose("hidden", (False, True)):
            path.require("x is positive", path.integer("x") > 0)
            path.assume(hide(path.integer("x")))

    outcome = explore(scenario, Clock())
    assert (outcome.status, outcome.reason) == ("refuted", "it is false that x is positive")


def test_unknown_is_undecided(monkeypatch):
    monkeypatch.setattr("schedproof.proofs.bounded.explorer._PATIENCE", 1)
    monkeypatch.setattr("schedproof.proofs.bounded.explorer._TRIES", 2)

    def scenario(path):
        path.require("it is positive", path.integer("x") * path.integer("y") != 91)

    outcome = explore(scenario, Clock(), "integer")
    assert outcome.status == "undecided"
    assert "unknown" in outcome.reason


def test_a_question_that_stalls_goes_to_a_new_solver(monkeypatch):
    def scenario(path):
        first, second = sorted([path.integer("x"), path.integer("y")])
        handed_over.append(path._answering is not path._solver)
        path.require("it is sorted", first <= second)

    handed_over = []
    monkeypatch.setattr("schedproof.proofs.bounded.explorer._PATIENCE", 1)
    outcome = explore(scenario, Clock())
    assert (outcome.status, outcome.paths, handed_over[0]) == ("proved", 2, True)


def test_the_paths_of_a_solver_partition_its_inputs():
    """A fresh solver sees only the recorded conditions, and none of the explorer's shortcuts."""
    explorer, program, leaves, domains = Explorer(Clock()), Program(), [], []

    def scenario(path):
        program.begin(path)
        data = draw(path, program, "preemptive-deadlines", 2, graph=((1, 0),))
        domains.append(data.domain.expression)
        require_optimal(path, program, data, run_solver(program, data))

    while not leaves or explorer.advance():
        assert explorer.follow(scenario) is None
        leaves.append(z3.And(explorer.conditions()))

    def possible(*conditions):
        return z3.SimpleSolver().check(*conditions) != z3.unsat

    assert len(leaves) > 20
    assert all(map(possible, leaves))
    assert not possible(domains[0], z3.Not(z3.Or(leaves)))
    assert possible(domains[0], z3.Not(z3.Or(leaves[1:])))
    assert not possible(z3.AtLeast(*leaves, 2))
    assert not possible(z3.Not(z3.And([hint.expression for hint in explorer.space.hints])))


def test_every_graph_is_listed_once_with_its_arcs_in_order():
    graphs = list(acyclic_graphs(4))
    assert len({frozenset(graph) for graph in graphs}) == len(graphs) == 543
    assert not any(
        later[1] == arc[0] for graph in graphs for k, arc in enumerate(graph) for later in graph[k:]
    )


def test_the_copy_leaves_the_running_package_alone():
    assert Program()["fast.structures.heap"].push is not heap.push
    assert heap.push.__builtins__["min"] is min


@pytest.mark.parametrize(
    ("problem", "machines"),
    [
        ("rpq-deadlines", 1),
        ("preemptive-deadlines", 1),
        ("delays", 1),
        ("parallel-rpq", 2),
        ("cumulative", 3),
        ("identical-preemptive", 2),
        ("uniform-preemptive", 2),
        ("unrelated-preemptive", 2),
    ],
)
def test_the_definitions_have_the_optimum_that_the_oracles_find(problem, machines):
    """Some rival is below the optimum plus a little, so `require_unbeaten` can fail."""
    dice, program, seen = random.Random(problem), Program(), set()
    for _ in range(4):
        fixed = {
            name: [dice.randint(0, 4) for _ in "abc"] for name in ("duration", "release", "tail")
        }
        settings = {"speeds": (1, 3)} if "uniform" in problem else {"machines": machines}
        if "unrelated" in problem:
            fixed["durations"] = [
                (time, dice.choice([None, 2, 5])) for time in fixed.pop("duration")
            ]
        if "deadlines" in problem or (machines > 1 and "preemptive" in problem):
            fixed["deadline"] = [dice.randint(5, 12) for _ in "abc"]
        if problem == "cumulative":
            fixed["demand"] = [dice.randint(1, 3) for _ in "abc"]
        graph = ((2, 0),) if problem in ("preemptive-deadlines", "delays") else ()
        delay = [2 * (problem == "delays")] * len(graph)
        arcs = [("3", "1", length) for length in delay]
        instance = Instance.from_columns(problem, **fixed, precedences=arcs, **settings)
        best = solve(instance, method="oracle", check=False).objective
        above = None if best is None else best + Fraction(1, 100)
        for bound in {best, above}:

            def scenario(
                path, given=fixed | {"delay": delay}, graph=graph, bound=bound, own=settings
            ):
                settings = {"machines": machines, **own}
                data = draw(path, program, problem, 3, fixed=given, graph=graph, settings=settings)
                require_unbeaten(path, data, bound, "nothing is better")

            status = explore(scenario, Clock()).status
            assert status == ("proved" if bound == best else "refuted"), instance
            seen.add(status)
    assert seen == {"proved", "refuted"}


def test_a_connective_refuses_a_number_for_a_condition():
    with pytest.raises(TypeError, match="expected a condition"):
        all_of([1])
