"""Position costs as a user meets them: exact values, the curve, and bad input."""

from fractions import Fraction
from itertools import pairwise

import pytest

from schedproof import InputError, Instance, Job, solve
from schedproof.fast.position import common_due_date
from schedproof.model.instance import altered
from schedproof.model.problems.slots import MAX_HORIZON
from schedproof.position import due_date_curve
from schedproof.testing.families.position import due_date_case, two_machine_case

RISING, FALLING, VALLEY = [(0, 0), (1, 1)], [(0, 0), (1, -1)], [(0, 1), (1, 0), (2, 1)]


def slotted(*jobs, machines=1):
    return Instance("slotted-position", jobs, machines=machines)


@pytest.mark.parametrize("method", ["fast", "reference", "oracle"])
@pytest.mark.parametrize(
    ("instance", "optimum"),
    [
        (Instance.from_columns("1|pmtn|sum_int(wt)", duration=[1, 1], weight=[1, 2]), "5/2"),
        (due_date_case([1, 1], [1, 3], [2, 3], "1/2"), "65/24"),
        (due_date_case([1], [2], [1], 1), "1/3"),
        (due_date_case([1], [1], [1], 1), "1/4"),
        (due_date_case([1], [1], [1], 0), "1/2"),
        (due_date_case([1, 1], [0, 1], [2, 1], 2), "1/4"),
        (due_date_case([1, 1], [2, 0], [2, 1], 2), "1/2"),
        (due_date_case([2, 1], [1, 1], [1, 1], "1/2"), "13/4"),
        (due_date_case([1, 2], [2, 1], [2, 1], 1), "11/4"),
        (due_date_case([1, 5], [1, 9], [1, 0], 9), "1/4"),
        (two_machine_case([1, 1, 1], [3, 2, 1]), "31/8"),
        (two_machine_case([1, 1, 4], [4, 3, 2]), "45/2"),
        (two_machine_case([2, 1, 3, 7, 3], [2, 2, 1, 1, 1]), "133/2"),
        (two_machine_case([2], [1]), 2),
        (two_machine_case([0, 3], [1, 0]), 0),
        (slotted(Job("a", 2, cost=RISING), machines=2), 2),
        (slotted(Job("a", 2, cost=RISING), machines=10**30), 2),
        (slotted(Job("a", 1, cost=VALLEY)), "1/2"),
        (slotted(Job("a", 1, cost=[(0, 1), ("1/2", 0), (1, 1)])), "1/2"),
        (slotted(Job("a", 2, deadline=9, cost=FALLING)), -16),
        (slotted(Job("a", 2, deadline=10**30, cost=RISING)), 2),
        (slotted(Job("a", 1, cost=[(0, 5), (8, 5), (9, 0), (10, 5)])), "5/2"),
    ],
)
def test_known_optima(instance, optimum, method):
    assert solve(instance, method=method).objective == Fraction(optimum)


def test_the_example_file(cli, root):
    result = cli("solve", root / "examples" / "common-due-date.json", "--cross-check")
    assert (result.code, "Optimal: cost 65/24" in result.out) == (0, True)


@pytest.mark.parametrize(
    ("instance", "preemptions"),
    [
        (due_date_case([2, 4], [1, 0], [1, 1], "3/2"), 0),
        (due_date_case([2, 2, 2], [1, 1, 1], [1, 1, 1], 9), 0),
        (due_date_case([2, 2, 2], [1, 2, 3], [1, 2, 3], 9), 2),
        (two_machine_case([1, 2], [4, 1]), 0),
        (two_machine_case([1, 1, 1], [3, 2, 1]), 1),
        (slotted(Job("a", 3, cost=RISING), Job("b", 1, deadline=1, cost=VALLEY), machines=2), 0),
    ],
)
def test_no_needless_preemption(instance, preemptions):
    assert solve(instance).schedule.preemptions == preemptions


def test_special_slopes_skip_the_quadratic_algorithm(monkeypatch):
    monkeypatch.setattr(common_due_date, "general_amounts", lambda *_: 1 / 0)
    for early, late in (([1, 2, 3], [1, 2, 3]), ([2, 1, 2], [1, 4, 3])):
        assert solve(due_date_case([3, 1, 2], early, late, 2)).status == "optimal"
    with pytest.raises(ZeroDivisionError):
        solve(due_date_case([3, 1, 2], [1, 2, 3], [1, 2, 4], 2))


def test_the_curve_of_one_job():
    curve = due_date_curve(due_date_case(["1/2"], ["1/3"], [1], 2))
    assert [piece.start for piece in curve.pieces] == [Fraction(1, 2), 2, Fraction(5, 2)]
    values = {"1/2": "7/24", 2: "1/24", "9/4": "1/24", "5/2": "1/8", 4: "7/8"}
    assert {end: str(curve(end)) for end in values} == values
    assert (curve.best_end, curve(curve.best_end)) == (Fraction(17, 8), Fraction(1, 32))
    with pytest.raises(InputError, match="cannot end before 1/2, found 1/3"):
        curve("1/3")


@pytest.mark.parametrize("due", [0, "7/3", 6, 20])
def test_the_curve_is_continuous_and_reaches_the_optimum(due):
    instance = due_date_case([3, 0, 1, 2, 2], [0, 4, 5, 2, 0], [2, 1, "1/2", 7, 0], due)
    curve = due_date_curve(instance)
    assert curve(curve.best_end) == solve(instance).objective
    for (start, end, value, slope, curvature), following in pairwise(curve.pieces):
        assert start < end == following.start
        assert (
            value + slope * (end - start) + Fraction(curvature * (end - start) ** 2, 2)
            == following.value
        )


def test_the_curve_needs_a_due_date_but_no_jobs():
    assert due_date_curve(due_date_case([], [], [], 3))(1) == 0
    with pytest.raises(InputError, match="belongs to common-due-date"):
        due_date_curve(two_machine_case([1], [1]))


@pytest.mark.parametrize(
    ("problem", "job", "message"),
    [
        ("linear-position", {"weight": -1}, "job 'a', weight: must not be negative"),
        ("two-machine-position", {"weight": "-1/2"}, "job 'a', weight: must not be negative"),
        ("two-machine-position", {"release": 1}, "job 'a', release: two-machine-position"),
        ("common-due-date", {"early": -1}, "job 'a', early: must not be negative"),
        ("common-due-date", {"late": -1}, "job 'a', late: must not be negative"),
        ("slotted-position", {}, "job 'a', cost: missing"),
        ("slotted-position", {"cost": FALLING}, "job 'a', cost: falls for ever after time 0"),
        ("slotted-position", {"cost": RISING, "duration": 1.5}, "duration: must be an integer"),
        ("slotted-position", {"cost": RISING, "release": "1/3"}, "release: must be an integer"),
        ("slotted-position", {"cost": RISING, "deadline": 2.5}, "deadline: must be an integer"),
        ("slotted-position", {"cost": RISING, "duration": 10**40}, "past the limit of 100000"),
        ("slotted-position", {"cost": FALLING, "deadline": 10**6}, "horizon of 1000000 slots"),
    ],
)
def test_bad_input(cli, save, problem, job, message):
    due = {"due": 1} if problem == "common-due-date" else {}
    file = save(
        "bad.json", {"problem": problem, **due, "jobs": [{"id": "a", "duration": 1, **job}]}
    )
    result = cli("solve", file)
    assert (result.code, result.out) == (2, "")
    assert message in result.err


def test_more_bad_input():
    with pytest.raises(InputError, match="must be breakpoints"):
        slotted(Job("a", 1, cost=lambda time: time))
    with pytest.raises(InputError, match="due: must not be negative"):
        due_date_case([1], [1], [1], -1)
    with pytest.raises(InputError, match="machines"):
        altered(two_machine_case([1], [1]), machines=3)
    with pytest.raises(InputError, match="1000 jobs times a total work of 20000 slots"):
        slotted(*(Job(name, 20, cost=RISING) for name in range(1000)), machines=50)


def test_the_horizon_limit_is_exact():
    last = slotted(Job("a", 1, deadline=MAX_HORIZON, release=MAX_HORIZON - 2, cost=FALLING))
    assert solve(last).objective == Fraction(1, 2) - MAX_HORIZON
    with pytest.raises(InputError, match="horizon of 100001 slots"):
        altered(last, deadline=[MAX_HORIZON + 1])


def test_huge_work_in_a_short_window_is_just_infeasible():
    assert solve(slotted(Job("a", 10**40, deadline=5, cost=RISING))).status == "infeasible"


def test_costs_too_long_to_hold_are_refused():
    steep = [(0, 0), (1, 10**2000)]
    with pytest.raises(InputError, match="too many to hold"):
        solve(slotted(*(Job(name, 100, cost=steep) for name in range(100))))
