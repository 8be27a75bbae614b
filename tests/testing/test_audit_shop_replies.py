"""Replies for shops and projects: start times, and orders, labelled or not."""

from fractions import Fraction
from itertools import islice

import numpy as np
import pytest

from schedproof import Instance, Job, solve
from schedproof.fast.engine.choice import forced_engine
from schedproof.model.clock import Clock
from schedproof.model.problems.shops import PAIRS
from schedproof.testing.auditing.cases import small_case
from schedproof.testing.auditing.faults import FaultError
from schedproof.testing.auditing.functions import call
from schedproof.testing.auditing.judging import Hearing
from schedproof.testing.auditing.plans.tasks import tasks_of
from schedproof.testing.auditing.replies import compile_pattern, data_of
from schedproof.testing.auditing.scope import Scope
from schedproof.testing.auditing.tolerance import Tolerance
from schedproof.testing.dice import SeededDice

# Job 1 returns to machine 0. The optimum is 5, and job 2 first on machine 0 gives 8.
SHOP = Instance(
    "job-shop",
    [Job(1, operations=[(0, 1), (1, 2), (0, 1)]), Job(2, operations=[(1, 1), (0, 3)])],
)
FLEXIBLE = Instance(
    "flexible-job-shop",
    [Job(1, operations=[{"durations": [2, 3]}]), Job(2, operations=[{"durations": [2, None]}])],
)
OPEN = Instance("open-shop", [Job(k, operations=[(0, 2), (1, 2)]) for k in (1, 2)])
FLOW = Instance(
    "permutation-flow-shop",
    [Job(1, operations=[(0, 3), (1, 1)]), Job(2, operations=[(0, 1), (1, 3)])],
)
# Job 3 fits into the delay between the others.
PROJECT = Instance(
    "project", [Job(k, 1 + k // 3, demands=[1]) for k in (1, 2, 3)], [(1, 2, 2)], capacities=[1]
)
PARALLEL = Instance("P||Cmax", [Job(1, 2), Job(2, 1), Job(3, 1)], machines=2)
UNRELATED = Instance("R||Cmax", [Job(1, durations=[9, 1, 9]), Job(2, durations=[9, 9, 1])])


@pytest.fixture(autouse=True)
def _nothing_compiled():
    with forced_engine("interpreted"):
        yield


def heard(instance, data, ours=None, share=0, dummies=False):
    """Return the verdict and its reason. A pass must have had a schedule to check."""
    hearing = Hearing(instance, ours or solve(instance), Tolerance(share), dummies)
    try:
        data = data_of(data, rows=True) if isinstance(data, str) else call(lambda _: data, instance)
        hearing.judge(data, "optimal", Clock())
    except FaultError as fault:
        return f"{fault.verdict}: {fault.reason}"
    return "passed" if hearing.substantial else "unchecked"


@pytest.mark.parametrize(
    ("instance", "data"),
    [
        (SHOP, {"starts": [[0, 1, 4], [0, 1]], "stats": 1, "machines": 2}),
        (SHOP, {"objective": 5, "start_times": [0, 1, 4, 0, 1]}),
        (SHOP, {"starts": {"1": [0, 1, 4], "2": [0, 1]}}),
        (SHOP, {"starts": {"1.1": 0, "1.2": 1, "1.3": 4, "2.1": 0, "2.2": 1}}),
        (SHOP, {"order": [[1, 2, 1], [2, 1]]}),
        (SHOP, {"order": {0: [0, 1, 0], 1: [1, 0]}}),
        (SHOP, {"order": [["1.1", "2.2", "1.3"], ["2.1", "1.2"]]}),
        (SHOP, (5, np.array([1, 2, 2, 1, 1]))),
        (SHOP, [[0, 1, 4], [0, 1]]),
        (SHOP, "5\n0 1 4\n0 1\n"),
        (SHOP, "5\r\n1 2 1\r\n2 1\r\n"),
        (SHOP, "optimal 5 [[1, 2, 1], [2, 1]]"),
        (SHOP, "5; 1.1 2.2 1.3; 2.1 1.2;"),
        (SHOP, "5\n1.1 0 0 1\n1.2 1 1 3\n1.3 0 4 5\n2.1 1 0 1\n2.2 0 1 4"),
        (FLEXIBLE, {"starts": [[0], [0]], "machines": [[1], [0]]}),
        (FLEXIBLE, "3\n2.1\n1.1"),
        (OPEN, {"starts": [[0, 2], [2, 0]]}),
        (OPEN, (4, ["1.1", "2.2", "1.2", "2.1"])),
        (FLOW, "5 2 1"),
        (FLOW, "5 1 0"),
        (PROJECT, "4 1 2 3"),
        (PROJECT, "4\n0\n3\n1"),
        (PARALLEL, "2\n1\n2 3"),
        (PARALLEL, "2 0 0 1"),
        (UNRELATED, "1\n\n1\n2"),
    ],
)
def test_right_replies(instance, data):
    assert heard(instance, data) == "passed"


@pytest.mark.parametrize(
    ("instance", "data", "expected"),
    [
        (SHOP, {"order": [[2, 1, 1], [2, 1]]}, "wrong_answer: it gives 8"),
        (
            SHOP,
            "5\n2 1 1\n2 1",
            "wrong_answer: it states 5, but its own schedule has 8 (read as an",
        ),
        (SHOP, "5\n0 1 3\n0 1", "invalid_schedule: overlap"),
        (SHOP, {"order": [[2, 1, 1], [1, 2]]}, "invalid_schedule: order: '1.1' can never start"),
        (SHOP, {"order": [[1, 2], [2, 1]]}, "invalid_schedule: missing job: '1.3'"),
        (SHOP, {"order": [[1, 2, 1, 1], [2, 1]]}, "invalid_schedule: order: job '1' is listed too"),
        (SHOP, {"order": [[1, 7, 1], [2, 1]]}, "invalid_schedule: unknown job"),
        (SHOP, {"order": [["1.1", "2.2", "1.2"], ["2.1", "1.3"]]}, "invalid_schedule: machine"),
        (SHOP, {"order": [[1, 2, 1], [2, 1]], "starts": [0] * 5}, "invalid_schedule: overlap"),
        (SHOP, {"starts": [0, 1, 4, 0]}, "unreadable_output: starts: expected 5 numbers, found 4"),
        (SHOP, {"starts": [0, 1, 4, 0, None]}, "unreadable_output: starts:"),
        (
            SHOP,
            {"starts": {"1": [0, 1, 4]}},
            "invalid_schedule: missing job: starts: '2' is missing",
        ),
        (SHOP, {"starts": [-1, 1, 4, 0, 1]}, "invalid_schedule: release"),
        (SHOP, {"order": 3}, "unreadable_output: order: expected a list"),
        (FLEXIBLE, {"starts": [0, 0]}, "unreadable_output: '1.1' has a choice of machines"),
        (FLEXIBLE, {"starts": [0, 0], "machines": [0, 1]}, "invalid_schedule: machine: '2.1'"),
        (FLEXIBLE, {"order": [[2], [1]]}, "unreadable_output: job '2' has a choice of machines"),
        (
            OPEN,
            {"order": [[1, 2], [2, 1]]},
            "unreadable_output: an order for each machine does not",
        ),
        (FLOW, {"order": [[2, 1], [1, 2]]}, "invalid_schedule: permutation"),
        (PROJECT, {"starts": [0, 3, 0]}, "invalid_schedule: capacity"),
        (PROJECT, {"order": [3, 1, 2]}, "wrong_answer: it gives 6"),
        (PARALLEL, {"starts": [0, 0, 0]}, "invalid_schedule: machine"),
        (PARALLEL, {"order": [[1], [2], [3]]}, "invalid_schedule: machine"),
        (PARALLEL, {"order": [1, 2, 3]}, "unreadable_output: one order does not fix"),
        (PARALLEL, {"objective": 2, "starts": "its own business"}, "unchecked"),
    ],
)
def test_wrong_replies(instance, data, expected):
    assert heard(instance, data).startswith(expected)


def test_a_pattern_picks_start_times_or_orders():
    for group, listed in (("starts", "0 1 4\n0 1"), ("order", "1 2 1\n2 1")):
        pattern = compile_pattern(rf"plan\n(?P<{group}>[\d\s]+)makespan (\d+)")
        for value, verdict in ((5, "passed"), (4, "wrong_answer")):
            data = data_of(f"plan\n{listed}\nmakespan {value}", pattern, rows=True)
            assert heard(SHOP, data).startswith(verdict)


@pytest.mark.parametrize(
    "data",
    [
        "4 0 0 3 1 4",
        "4 1 2 3 4 5",
        {"order": [0, 1, 2, 3, 4]},
        {"order": [2, 3, 4]},
        [
            {"job": k, "start": s, "end": e}
            for k, s, e in ((1, 0, 0), (2, 0, 1), (3, 3, 4), (4, 1, 3))
        ],
    ],
)
def test_a_project_file_has_a_source_and_a_sink(data):
    assert heard(PROJECT, data, dummies=True) == "passed" != heard(PROJECT, data)


def solved_cases(problem, count):
    scope, dice = Scope(problem.name, 3, zero_durations=True, fractions=True), SeededDice(0)
    drawn = (scope.fitted(small_case(dice, scope)) for _ in range(200))
    solved = ((case, solve(case)) for case in drawn if case)
    return list(islice((pair for pair in solved if pair[1].schedule), count))


@pytest.mark.parametrize("problem", PAIRS, ids=lambda entry: entry.name)
def test_the_starts_and_the_orders_of_an_optimal_schedule_pass(problem):
    environment = problem.parsed.environment
    for instance, ours in solved_cases(problem, 4):
        pieces = {piece.job: piece for piece in ours.schedule}
        own = [pieces[task.name] for task in tasks_of(instance).tasks]
        timed = {"starts": [piece.start for piece in own]}
        if environment in ("fj", "r"):
            timed["machines"] = [piece.machine for piece in own]
        own.sort(key=lambda piece: (piece.start, piece.end))
        order = [piece.job for piece in own]
        if environment not in ("o", "ps"):
            order = [[p.job for p in own if p.machine == k] for k in range(instance.machines)]
        assert heard(instance, timed, ours) == heard(instance, {"order": order}, ours) == "passed"


def test_tolerance_mends_a_schedule_that_is_off_the_grid():
    """A machine with time to spare starts at a third, and then only rounding makes an overlap."""
    routes = [[(0, 9)], [(1, 1)], [(1, 1)]]
    instance = Instance("job-shop", [Job(k, operations=own) for k, own in enumerate(routes, 1)])
    for last, verdict in ((1.3333333, "passed"), (1.333, "invalid_schedule: overlap")):
        reply = {"objective": 9.0000001, "starts": [-1e-9, 0.33333334, last]}
        assert heard(instance, reply, share=Fraction(1, 10**6)).startswith(verdict)
