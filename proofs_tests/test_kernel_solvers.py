"""The one-machine solvers on seeded instances, each answer certified and in its promised form."""

from functools import cache
from itertools import pairwise
from random import Random

import pytest
from schedproof.fast.choice import forced_engine
from schedproof.reference.jackson import jackson_pieces

from schedproof import Instance, schrage
from schedproof.catalog import parts
from schedproof.checker.answers import verify
from schedproof.model.clock import Clock
from schedproof.model.registry import find_problem
from schedproof.model.schedule import tidy
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

PROBLEMS = [
    "preemptive-rpq",
    "preemptive-deadlines",
    "deadlines",
    "max-cost",
    "preemptive-max-cost",
    "rpq",
    "rpq-deadlines",
]
SHAPES = {
    "tiny": Shape(1, 3, 2),
    "small": Shape(3, 6, 4),
    "spread": Shape(4, 9, 5, 25),
    "large": Shape(10, 14, 400, 2000, fractions=False),
}
every_shape = pytest.mark.parametrize("shape", SHAPES)


@cache
def drawn(name, shape):
    count = {"tiny": 60, "small": 40, "spread": 20, "large": 6}[shape]
    problem = find_problem(name)
    return [draw_instance(SeededDice(seed), problem, SHAPES[shape]) for seed in range(count)]


def certified(instance, solver=None):
    """Solve, and require the checker's consent and pieces that are sorted, merged and not empty."""
    with forced_engine("interpreted"):
        answer = (solver or parts.fast_solver(instance.definition))(instance, Clock())
    assert answer.status in ("optimal", "infeasible")
    assert verify(instance, answer), instance
    if answer.schedule is not None:
        assert all(a <= b for a, b in pairwise(answer.schedule.columns.start))
        assert len(answer.schedule) == len(instance) + answer.schedule.preemptions
        assert answer.schedule.preemptions < len(instance)
    return answer


@every_shape
@pytest.mark.parametrize("name", PROBLEMS)
def test_every_answer_is_certified(name, shape):
    for instance in drawn(name, shape):
        certified(instance)


@every_shape
def test_lawlers_plain_rule_is_certified(shape):
    for instance in drawn("max-cost", shape):
        certified(instance, parts.fast_variants(instance.definition)["scanning"])


@cache
def jackson_cases(name, shape):
    preemptive = name == "preemptive-rpq"
    counted = [instance for instance in drawn(name, shape) if all(instance.columns.counted)]
    return [(each, sorted(tidy(jackson_pieces(each.jobs, preemptive)))) for each in counted]


@every_shape
def test_jacksons_preemptive_rule_gives_the_textbook_pieces(shape):
    for instance, pieces in jackson_cases("preemptive-rpq", shape):
        assert sorted(certified(instance).schedule) == pieces


@every_shape
def test_schrages_rule_gives_the_textbook_pieces(shape):
    for instance, pieces in jackson_cases("rpq", shape):
        with forced_engine("interpreted"):
            assert sorted(schrage(instance).schedule) == pieces


@cache
def interrupting(name, seed):
    """Short urgent jobs inside long ones, at times large enough to be distinct objects."""
    random, instances = Random(seed), []
    for _ in range(16):
        count, unit = random.randint(2, 9), random.choice([1, 1, 300])
        duration = [unit * random.choice([1, 1, 2, 7]) for _ in range(count)]
        release = [unit * random.randint(0, 2 * count) for _ in range(count)]
        tail = [unit * (random.randint(0, 6) + 2 * count * unit // length) for length in duration]
        instances.append(Instance.from_columns(name, duration=duration, release=release, tail=tail))
    return instances


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", ["preemptive-rpq", "preemptive-deadlines", "rpq"])
def test_instances_that_call_for_preemption(name, seed):
    answers = [certified(instance) for instance in interrupting(name, seed)]
    hard = [one.schedule.preemptions or one.certificate.kind == "proof-tree" for one in answers]
    assert sum(map(bool, hard)) >= 2


@cache
def partitions(seed):
    """Even lengths around a fixed short job, with an odd gap ahead of it, need real branching."""
    random, instances = Random(seed), []
    for _ in range(4):
        lengths = [2 * random.randint(1, 6) for _ in range(random.randint(3, 5))]
        gap = sum(lengths) // 2 | 1
        columns = {
            "duration": [*lengths, 1],
            "release": [*random.choices([0, 0, 2], k=len(lengths)), gap],
            "tail": [*random.choices([0, 0, 2], k=len(lengths)), sum(lengths) - gap],
        }
        instances.append(Instance.from_columns("rpq", **columns))
    return instances


@pytest.mark.parametrize("seed", range(4))
def test_instances_that_call_for_branching(seed):
    steps = [certified(instance).certificate.get("steps", ()) for instance in partitions(seed)]
    assert any(step[0] == "split" for proof in steps for step in proof)
