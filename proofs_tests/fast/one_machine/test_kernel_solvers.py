"""The one-machine solvers on seeded instances, each answer certified and in its promised form."""

from functools import cache
from itertools import pairwise, product
from random import Random

import pytest

from schedproof import Instance, Job, schrage
from schedproof.catalog.parts import parts_of
from schedproof.checker.answers import verify
from schedproof.fast.engine.choice import forced_engine
from schedproof.fast.one_machine.deadlines import smallest_tail_last
from schedproof.fast.one_machine.preemptive_deadlines import schedule_with_arcs
from schedproof.fast.one_machine.preemptive_max_cost import rank_by_blocks
from schedproof.fast.one_machine.sourd_nuijten import block_schedule
from schedproof.model.clock import Clock
from schedproof.model.instance import altered
from schedproof.model.problems.registry import find_problem
from schedproof.model.schedule import tidy
from schedproof.reference.one_machine.jackson import jackson_pieces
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
        answer = (solver or parts_of(instance.definition).fast())(instance, Clock())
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
        certified(instance, parts_of(instance.definition).variants()["scanning"])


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
            "release": [0, 2, *random.choices([0, 0, 2], k=len(lengths) - 2), gap],
            "tail": [*random.choices([0, 0, 2], k=len(lengths)), sum(lengths) - gap],
        }
        instances.append(Instance.from_columns("rpq", **columns))
    return instances


@pytest.mark.parametrize("seed", range(4))
def test_instances_that_call_for_branching(seed):
    steps = [certified(instance).certificate.get("steps", ()) for instance in partitions(seed)]
    assert any(step[0] == "split" for proof in steps for step in proof)


@cache
def edge_cases(name):
    """Each pair of jobs of duration 0 or 1, with values around 0, and an arc where there may be."""
    fields = find_problem(name).fields
    ranges = {"duration": [0, 1], "release": [0, 1], "tail": [-3, -1, 1], "deadline": [None, 0]}
    ranges = {field: values for field, values in ranges.items() if field in fields}
    if "cost" in fields:
        ranges["cost"] = [[(0, -1)], [(0, -2), (1, 0)]]
    rows = [dict(zip(ranges, row, strict=True)) for row in product(*ranges.values())]
    arcs = [[], [("b", "a")]] if "delay" in fields else [[]]
    pairs = list(product(rows, rows, arcs))
    return [Instance(name, [Job("a", **row)]) for row in rows] + [
        Instance(name, [Job("a", **first), Job("b", **second)], arc)
        for first, second, arc in Random(0).sample(pairs, min(len(pairs), 150))
    ]


@pytest.mark.parametrize("name", PROBLEMS)
def test_empty_jobs_and_negative_values(name):
    for instance in edge_cases(name):
        certified(instance)


@cache
def many_jobs(name):
    """More jobs than Python keeps small integers for, and than an array of 2^n would allow."""
    instance = draw_instance(SeededDice(1), find_problem(name), Shape(260, 260, 9, 900, False))
    return (
        altered(instance, deadline=None) if "deadline" in instance.definition.fields else instance
    )


@pytest.mark.parametrize("name", [name for name in PROBLEMS if name != "preemptive-max-cost"])
def test_many_jobs(name):
    assert certified(many_jobs(name)).status == "optimal"


def test_an_interrupted_job_still_limits_the_jobs_ahead_of_it():
    jobs = [Job("a", 3, deadline=5), Job("b", 3, release=2, tail=1), Job("c", 1, release=5, tail=3)]
    assert certified(Instance("preemptive-deadlines", jobs)).objective == 9


def test_touching_blocks_stay_apart():
    assert block_schedule([0, 2, 2], [2, 1, 1]) == (2, [0, 1, 0], [2, 4, 0])


def test_what_the_kernels_return_with_and_without_a_schedule():
    assert smallest_tail_last([2], [1], [2], [], []) == (1, [0], [0], [2], 3, 2)
    assert smallest_tail_last([2], [1], [1], [], []) == (0, [0], [0], [0], 0, 2)
    assert schedule_with_arcs([1], [0], [0], [0], [], []) == (-1, [], [], [], 0, 1, 1)
    late = schedule_with_arcs([1], [2], [0], [2], [], [])
    assert (late[0], *late[4:]) == (-1, 0, 1, 3)


def test_an_empty_job_stays_in_the_block_of_its_successor():
    assert rank_by_blocks(lambda job, time: (0, 1), [0, 0], [0, 0], [1], [0])[0] == [1, 0]


def test_a_scheduled_job_never_returns_to_the_tournament():
    jobs = [Job("a", 2, cost=[(0, 0)]), Job("b", 1, cost=[(0, 1), (2, 1), (3, 5)])]
    assert certified(Instance("max-cost", jobs)).objective == 1
