"""The theorems on delays: their cases are worth running, and their callers keep their part."""

import ast
from collections import Counter
from contextlib import suppress
from random import Random

import pytest
from contract_mutants import Mutant, unproved_goal

from schedproof import Instance
from schedproof.checker.answers import certified_bound
from schedproof.checker.delays import layers, proof_tree
from schedproof.checker.delays.replay import replay_delays
from schedproof.checker.evidence import BreachError, RejectionError
from schedproof.fast.delays.lexicographic import lexicographic_schedule
from schedproof.fast.structures.bit_sets import BITS, include, unite
from schedproof.fast.structures.transitive_reduction import transitive_reduction
from schedproof.model.certificate import Certificate
from schedproof.proofs.all_sizes.contracts.basis.cases import small_instance, solved, with_optimum
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.optimality import is_unit_instance
from schedproof.proofs.all_sizes.language import THEOREMS
from schedproof.proofs.all_sizes.proving import all_theorems
from schedproof.proofs.all_sizes.reading import specification_of
from schedproof.proofs.all_sizes.trials import CASES, Trials
from schedproof.proofs.all_sizes.verifier.solving import ATTEMPTS
from schedproof.testing.dice import SeededDice
from schedproof.testing.families.delays import HARD

UNIT_DELAYS = "unit-delays", "preemptive-unit-delays"
ANY_DELAYS = "delays", "preemptive-unit-job-delays"


def cases_of(name):
    dice = SeededDice(name)
    return [all_theorems()[name].cases(dice) for _ in range(CASES)]


def meets_preconditions(name, case):
    specification = specification_of(all_theorems()[name])
    clauses = map(ast.unparse, specification.clauses["requires"])
    return all(eval(clause, {**specification.side.scope, **case}) for clause in clauses)


def test_the_cases_of_los_have_every_feature():
    seen = Counter()
    for columns, machinery in (
        (case["columns"], case["machinery"]) for case in cases_of("los-is-optimal")
    ):
        count, ends = len(columns.duration), (list(columns.before), list(columns.after))
        data = columns.duration, columns.release, columns.tail, *ends, columns.delay
        pieces, job, start, _, layer = lexicographic_schedule(
            *map(list, data), machinery.preemptive
        )
        seen.update(
            preempted=pieces > count,
            filled=0 in layer,
            layered=max(layer) > 2,
            chained=0 in columns.delay,
            implied=len(transitive_reduction(count, *ends, 1)[0]) < len({*zip(*ends, strict=True)}),
            late=start[0] > 0,
            delivered=columns.tail[job[pieces - 1]] > 0,
        )
    assert min(seen.values()) >= 2, seen


def test_the_cases_of_the_tree_take_every_step_and_some_close():
    rules, closed = Counter(), 0
    for case in cases_of("delay-tree-kind"):
        assert meets_preconditions("delay-tree-kind", case)
        rules.update(case["steps"].rule)
        with suppress(BreachError):
            arguments = (case[name] for name in ("columns", "target", "steps", "others"))
            closed += replay_delays(*arguments)[1] == 0
    assert (len(rules), closed > 10) == (8, True)


@pytest.mark.parametrize("problem", UNIT_DELAYS)
def test_the_model_admits_only_what_the_theorem_of_los_covers(problem):
    dice = SeededDice(problem)
    repeated = Instance.from_columns(
        problem, duration=[1, 2, 1], precedences=[(1, 2, 0), (1, 2, 1), (1, 3, 1)]
    )
    for instance in (repeated, *HARD[problem], *(small_instance(dice, problem) for _ in range(50))):
        assert is_unit_instance(instance.columns)
    assert not is_unit_instance(HARD["delays"][-1].columns)


def recorded(monkeypatch, module, function, names):
    """Return the list to which each call of a core adds its arguments."""
    calls, core = [], getattr(module, function)

    def record(*arguments):
        calls.append(dict(zip(names.split(), arguments, strict=True)))
        return core(*arguments)

    monkeypatch.setattr(module, function, record)
    return calls


def test_the_reader_of_layers_meets_the_preconditions(monkeypatch):
    calls = recorded(monkeypatch, layers, "layered_bound", "columns preemptive members layer")
    dice, random, reached = SeededDice(0), Random(0), 0
    for found in (solved(dice, *UNIT_DELAYS, *ANY_DELAYS) for _ in range(40)):
        for _ in range(5):
            names = [
                random.choices(found.instance.ids, k=random.choice([0, 1, 1, 1, 2]))
                for _ in range(random.randint(0, 3))
            ]
            with suppress(RejectionError):
                certified_bound(found.instance, Certificate(kind="layers", layers=names))
            if calls:
                reached += 1
                assert meets_preconditions("layers-kind", found.arguments() | calls.pop())
    assert 20 < reached < 150


def test_the_reader_of_the_tree_meets_the_preconditions(monkeypatch):
    calls = recorded(monkeypatch, proof_tree, "replay_delays", "columns target steps others")
    dice, random, read = SeededDice(0), Random(0), Counter()
    shapes = {"overload": 0, "split": 2, "after": 3, "before": 3, "follows": 2, "precedes": 2}
    for found in (solved(dice, *ANY_DELAYS) for _ in range(30)):
        job, other = random.choices(found.instance.ids, k=2)
        steps = [[rule, job if times else 0, *range(times or 1)] for rule, times in shapes.items()]
        for step in (*steps, ["order", job, other], ["empty", job]):
            with suppress(RejectionError):
                certified_bound(
                    found.instance, Certificate(kind="proof-tree", bound=1, steps=[step])
                )
            read.update(calls[-1]["steps"].rule)
            assert meets_preconditions("delay-tree-kind", found.arguments() | calls[-1])
    assert len(read) == 8
    assert min(read.values()) < 30


def test_the_assumed_contracts_hold_of_rows_of_many_words():
    random, trials = Random(0), Trials()
    for words in (1, 2, 3) * 5:
        row, rows = (
            [random.choice([0, 1, 1]) * random.getrandbits(BITS) for _ in range(size * words)]
            for size in (1, 3)
        )
        for member in (0, BITS - 1, BITS * (words - 1), random.randrange(BITS * words)):
            trials.run(specification_of(THEOREMS[include]), {"row": row, "member": member})
        trials.run(
            specification_of(THEOREMS[unite]),
            {"row": row, "rows": rows, "index": random.randrange(3)},
        )
        assert max(row) < 2**63
    assert (trials.returns[THEOREMS[include]], trials.returns[THEOREMS[unite]]) == (60, 15)


@pytest.mark.slow
@pytest.mark.parametrize("problem", UNIT_DELAYS)
def test_the_theorem_of_los_holds_when_run_on_the_hard_instances(problem):
    """Their implied arcs defeat the paper's rule, which takes more jobs than the cases have."""
    theorem, trials = all_theorems()["los-is-optimal"], Trials()
    for instance in HARD[problem]:
        trials.run(specification_of(theorem), with_optimum(instance).arguments())
    assert trials.returns[theorem] == len(HARD[problem])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("reducing", "unite(row, rows, later)", "pass"),  # keeps implied arcs, as the paper does
        ("lexicographic-labelling", "rank[earlier] = ranked", "rank[earlier] = labelled"),
        ("cutting", "if tail[job[piece]] > 0 else 0", "if tail[job[piece]] > 1 else 0"),
        ("layer-borders", "delay >= unit", "delay > 0"),
        (
            "backtracking",
            "link(network, predecessor, job, 0)",
            "link(network, job, predecessor, 0)",
        ),
    ],
)
def test_a_fault_of_reasoning_fails_a_goal(name, old, new):
    theorem = all_theorems()[name]
    source = ast.unparse(specification_of(theorem).code.tree)
    assert source.count(old) == 1
    tree = ast.parse(source.replace(old, new)).body[0]
    assert "goal at line" in unproved_goal(Mutant(theorem, None, new, tree), ATTEMPTS[:1])
