"""The checker of position costs: its bound is exactly the dual function, and what it rejects."""

from fractions import Fraction
from itertools import combinations, pairwise
from random import Random

import pytest

from schedproof import INFINITY, Answer, Certificate, Instance, Job, check, solve
from schedproof.checker.answers import certified_bound
from schedproof.checker.evidence import RejectionError
from schedproof.model.problems.registry import find_problem
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.families.position import due_date_case, two_machine_case
from schedproof.testing.generators import draw_instance

LINEAR = Instance.from_columns("linear-position", duration=[2, 1], release=[0, 1], weight=[1, 3])
DUE_DATE = due_date_case([1, 1], [1, 3], [2, 3], "1/2")
TWO_MACHINES = two_machine_case([1, 1, 1], [3, 2, 1])
RISING, VALLEY = [(0, 0), (1, 1)], [(0, 1), (1, 0), (2, 1)]


def slotted(*jobs, machines=1):
    return Instance("slotted-position", jobs, machines=machines)


def bound(instance, prices):
    return certified_bound(instance, Certificate(kind="prices", prices=prices)).bound


def rejection(instance, **fields):
    with pytest.raises(RejectionError) as caught:
        certified_bound(instance, Certificate(fields))
    return str(caught.value)


def continuous_dual(instance, prices):
    """Integrate between all the crossings of all the lines. None stands for minus infinity."""
    due, pairs = instance.due, zip(instance.jobs, prices, strict=True)
    priced = [(job, price) for job, price in pairs if job.duration]

    def saving(time):
        gains = [
            price - job.weight * time
            if due is None
            else price - max(job.early * (due - time), job.late * (time - due))
            for job, price in priced
            if job.release <= time
        ]
        return sum(sorted(max(0, gain) for gain in gains)[-instance.machines :])

    lines, times = {(0, 0)}, {0, due or 0, *(job.release for job in instance.jobs)}
    for job, price in priced:
        for slope in [job.weight] if due is None else [job.late, -job.early]:
            lines.add((price + slope * (due or 0), slope))
    times |= {Fraction(a - b, v - w) for (a, v), (b, w) in combinations(lines, 2) if v != w}
    times = sorted(time for time in times if time >= 0)
    if saving(times[-1] + 1):
        return None
    area = sum((end - at) * saving(Fraction(at + end, 2)) for at, end in pairwise(times))
    return sum(price * job.duration for job, price in priced) - area


def slotted_dual(instance, prices):
    """Sum over far more slots than the checker visits. All breakpoints are on sixths."""
    total = sum(price * job.duration for job, price in zip(instance.jobs, prices, strict=True))
    for slot in range(30):
        gains = [
            price - Fraction(sum(job.cost(slot + Fraction(k, 12)) for k in range(1, 12, 2)), 6)
            for job, price in zip(instance.jobs, prices, strict=True)
            if job.duration and job.release <= slot < (99 if job.deadline is None else job.deadline)
        ]
        total -= sum(sorted(max(0, gain) for gain in gains)[-instance.machines :])
    return total


@pytest.mark.parametrize("problem", ["linear-position", "common-due-date", "two-machine-position"])
def test_any_prices_give_exactly_the_dual_function(problem):
    random, finite, infinite = Random(0), 0, 0
    for seed in range(120):
        instance = draw_instance(SeededDice(seed), find_problem(problem), Shape(1, 7))
        prices = [Fraction(price) for price in solve(instance).certificate["prices"]]
        spread = random.choice([1, 4, 60])
        prices = [
            price + Fraction(random.randint(-spread, spread), 2) * (random.random() < 0.7)
            for price in prices
        ]
        expected = continuous_dual(instance, prices)
        if expected is None:
            assert "for ever" in rejection(instance, kind="prices", prices=prices)
            infinite += 1
        else:
            assert bound(instance, prices) == expected, (instance, prices)
            finite += 1
    assert finite >= 60
    assert infinite >= 5


def test_slotted_prices_give_exactly_the_dual_function():
    random, compared = Random(0), 0
    for seed in range(50):
        instance = draw_instance(SeededDice(seed), find_problem("slotted-position"), Shape(1, 4, 3))
        answer = solve(instance)
        if answer.status == "optimal":
            moved = [Fraction(random.randint(-4, 2), 3) for _ in instance.ids]
            prices = [
                Fraction(a) + b for a, b in zip(answer.certificate["prices"], moved, strict=True)
            ]
            try:
                found = bound(instance, prices)
            except RejectionError:
                continue
            assert found == slotted_dual(instance, prices), (instance, prices)
            compared += 1
    assert compared >= 25


@pytest.mark.parametrize(
    ("instance", "prices", "optimum"),
    [
        (LINEAR, [3, 7], "15/2"),
        (DUE_DATE, [3, "11/3"], "65/24"),
        (TWO_MACHINES, ["7/2", "5/2", "7/4"], "31/8"),
    ],
)
def test_known_prices_close_the_gap_and_others_leave_one(instance, prices, optimum):
    schedule = solve(instance).schedule
    assert check(
        instance, Answer("optimal", optimum, schedule, {"kind": "prices", "prices": prices})
    )
    lowered = {"kind": "prices", "prices": [1, *prices[1:]]}
    assert check(instance, Answer("optimal", optimum, schedule, lowered)).rule == "gap"


def test_a_worse_schedule_does_not_pass_on_the_right_prices():
    unbroken = Answer("optimal", None, [(1, 0, 0, 2), (2, 0, 2, 3)], solve(LINEAR).certificate)
    assert "lower bound of 15/2, which is short of 19/2" in check(LINEAR, unbroken).reason


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "prices: missing"),
        ({"prices": [3]}, "expected 2 entries, found 1"),
        ({"prices": "3"}, "expected a list"),
        ({"prices": [3, "inf"]}, "prices[1]: expected a finite number"),
        ({"prices": [True, 7]}, "prices[0]: expected a number"),
        ({"prices": [3, 7], "toll": 0}, "no field of 'prices'"),
    ],
)
def test_malformed_prices(fields, message):
    assert message in rejection(LINEAR, kind="prices", **fields)


def test_a_slotted_price_may_not_hide_savings_past_the_window():
    instance = slotted(Job("a", 1, cost=RISING))
    assert bound(instance, [2]) == 0
    assert "above its cost after time 2" in rejection(instance, kind="prices", prices=["5/2"])
    due_soon = slotted(Job("a", 1, deadline=2, cost=RISING))
    assert bound(due_soon, [9]) == -7


def test_the_checker_does_not_trust_the_windows(monkeypatch):
    """A window that misses a later valley must not yield a bound above the optimum."""
    instance = slotted(Job("a", 1, cost=[(0, 5), (8, 5), (9, 0), (10, 5)]))
    monkeypatch.setattr("schedproof.checker.position.slotted.useful_windows", lambda _: [range(2)])
    assert "above its cost" in rejection(instance, kind="prices", prices=[5])


@pytest.mark.parametrize("price", [Fraction(1, 3**500), -(10**200), 10**200])
def test_a_slotted_price_may_not_blow_up(price):
    instance = slotted(Job("a", 1, deadline=1, cost=RISING))
    assert "far more digits" in rejection(instance, kind="prices", prices=[price])


@pytest.mark.parametrize(
    ("pieces", "valid"),
    [
        ([("a", 0, "1/2", "3/2")], False),
        ([("a", 0, 0, "1/2"), ("a", 0, "3/2", 2)], False),
        ([("a", 0, 0, "1/2"), ("a", 1, "1/2", 1)], False),
        ([("a", 0, "1/2", "3/2"), ("a", 0, "1/2", "1/2"), ("a", 0, "3/2", "3/2")], False),
        ([("a", 0, 0, "1/2"), ("a", 0, "1/2", 1)], True),
    ],
)
def test_slotted_pieces_keep_to_integer_times(pieces, valid):
    verdict = check(slotted(Job("a", 1, cost=VALLEY), machines=2), Answer("feasible", None, pieces))
    assert verdict.rule == (None if valid else "slot")


def test_overload():
    def crowd(last, machines):
        jobs = [Job(name, 2, deadline=2, cost=RISING) for name in "ab"]
        return slotted(*jobs, Job("c", 2, deadline=last, cost=RISING), machines=machines)

    everyone = {"kind": "overload", "jobs": ["a", "b", "c"]}
    proof = certified_bound(crowd(3, 2), Certificate(everyone))
    assert proof.bound == INFINITY
    assert "is 6, and between releases and deadlines the machines can do 5" in proof.reason
    assert "can do 6 of it, which is enough" in rejection(crowd(4, 2), **everyone)
    assert "which is enough" in rejection(crowd(2, 3), **everyone)
    assert "which is enough" in rejection(crowd(3, 2), kind="overload", jobs=["a", "b"])
    assert "'c' has no deadline" in rejection(crowd(None, 1), **everyone)


def test_an_empty_job_is_infeasible_only_in_a_reversed_window():
    def empty(deadline):
        return slotted(Job("a", 0, release=2, deadline=deadline, cost=RISING))

    assert solve(empty(1)).status == "infeasible"
    assert "which is enough" in rejection(empty(2), kind="overload", jobs=["a"])
