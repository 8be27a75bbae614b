"""A claim without a certificate, against a search that has proved only so much."""

import pytest

from schedproof import (
    INFINITY,
    Answer,
    Bounds,
    InputError,
    Instance,
    Job,
    SelfCheckError,
    Shop,
    Tightening,
    UndecidedError,
    check,
    solve,
)
from schedproof.catalog.checking import compare_with_certified
from schedproof.catalog.checking_values import reaching
from schedproof.catalog.solving import borrow_certificate
from schedproof.model.answer import Verdict
from schedproof.model.clock import Clock

PAIR = Instance("rpq", [Job("a", 2), Job("b", 1, release=1, tail=1)])  # 4, and a bound of 3


def outcome(instance, result):
    try:
        return bool(check(instance, result))
    except UndecidedError:
        return None


@pytest.fixture
def stopped(monkeypatch):
    """Let the search end with a schedule of value 6 and a lower bound of 4."""
    ours = Answer("feasible", 6, [("a", 0, 2, 4), ("b", 0, 4, 5)], lower_bound=4)
    for module in ("checking", "checking_bounds"):
        found = ours, Verdict(True, "")
        monkeypatch.setattr(f"schedproof.catalog.{module}.solve_checked", lambda *_, f=found: f)
    monkeypatch.setattr(
        "schedproof.catalog.checking_bounds.bound_within", lambda *_, **__: (0, None)
    )


@pytest.mark.usefixtures("stopped")
@pytest.mark.parametrize(
    ("claim", "verdicts"),
    [
        (lambda value: Answer("optimal", value), [False, None, None, None, False]),
        (lambda value: Answer("feasible", value), [False, None, None, True, True]),
        (lambda value: Answer("unknown", lower_bound=value), [True, True, None, None, False]),
        (lambda value: Answer("feasible", 6, lower_bound=value), [True, True, None, None, False]),
        (Bounds, [True, True, None, None, False]),
        (lambda value: Bounds(value, {"other": 0}), [True, True, None, None, False]),
        (lambda value: Bounds(0, {"other": value}), [True, True, None, None, False]),
    ],
)
def test_a_claim_between_our_two_bounds_is_undecided(claim, verdicts):
    assert [outcome(PAIR, claim(value)) for value in range(3, 8)] == verdicts


def test_with_no_lower_bound_nothing_is_optimal():
    with pytest.raises(UndecidedError):
        compare_with_certified(Answer("optimal", 6), 6, Answer("feasible", 6))


def test_a_schedule_that_beats_our_proof_is_our_fault():
    with pytest.raises(SelfCheckError):
        compare_with_certified(solve(PAIR), 4, Answer("optimal", 5))


def test_a_bare_bound_above_our_bounds_is_held_to_the_optimum(monkeypatch):
    weak = Bounds(0), Verdict(True, "")
    monkeypatch.setattr("schedproof.catalog.checking_bounds.bound_within", lambda *_, **__: weak)
    assert [outcome(PAIR, Bounds(value)) for value in (4, 5)] == [True, False]


def test_a_schedule_that_claims_nothing_more_needs_no_search(monkeypatch):
    monkeypatch.setattr("schedproof.catalog.checking.solve_checked", None)
    assert check(PAIR, Answer("feasible", 6, [("a", 0, 2, 4), ("b", 0, 4, 5)]))


def test_a_value_past_the_deadlines():
    empty, linear = (
        Instance("rpq", []),
        Instance("1|dj|sum wjCj", [Job(1, 1, deadline=2, weight=9)]),
    )
    assert [outcome(empty, Answer("feasible", value)) for value in (0, "1/2")] == [True, False]
    assert [outcome(linear, Answer("feasible", value)) for value in (18, 19)] == [True, None]
    late = Instance("1||sum wjUj", [Job(1, 1, due=5, weight=3)])
    assert [outcome(late, Answer("feasible", value)) for value in (0, 1, 3)] == [True, None, True]


def test_the_instance_sets_the_question():
    assert check(Shop.job_shop([[(0, 3)]]), Answer("optimal", 3))
    three = Instance("parallel-rpq", [Job(1, 4)], machines=3)
    assert check(three, Answer("optimal", 4, problem="P2|rj|Cmax")).rule == "problem"
    limited = Instance("rpq", PAIR.jobs, upper_bound=2)
    for instance, result in [
        ("rpq", Answer("unknown")),
        ("rpq", Bounds(0)),
        (PAIR, "optimal"),
        (limited, Tightening("infeasible", (), 3)),
    ]:
        with pytest.raises(InputError):
            check(instance, result)


@pytest.mark.parametrize(
    ("windows", "valid"),
    [
        ([("a", 0, 0), ("b", 1, 1)], True),
        ([("a", 0, "-inf"), ("b", 2, 1)], False),
        ([("a", 0, 0), ("b", 1, 2)], False),
        ([("a", 0, INFINITY), ("b", 1, 1)], False),
        ([("a", 0, 0)], False),
        ([("a", 0, 0), ("c", 1, 1)], False),
    ],
)
def test_bare_windows(windows, valid):
    assert outcome(PAIR, Tightening("tightened", windows, 4)) is valid


def test_bare_tightenings_at_the_edges():
    free = Instance("rpq", [Job("a", 1, tail="-inf"), Job("b", 1)])
    assert not check(free, Tightening("tightened", [("a", 0, -9), ("b", 0, 0)], 5))
    empty = Instance("rpq", [])
    assert [outcome(empty, Tightening("infeasible", (), upper)) for upper in (-1, 0)] == [
        True,
        False,
    ]
    assert check(Instance("cumulative", [Job(1, 1, demand=2)]), Tightening("infeasible", (), 9))


def test_another_method_claims_no_more_than_the_certificate():
    ours = solve(PAIR)
    early = Answer("feasible", 6, [("a", 0, 2, 4), ("b", 0, 4, 5)], ours.certificate, lower_bound=3)
    for theirs, certified, lower in ((early, ours, 4), (ours, early, 3)):
        borrowed = borrow_certificate(theirs, certified, "oracle")
        assert (borrowed.status, borrowed.lower_bound) == ("feasible", lower)
    assert borrow_certificate(Answer("unknown"), ours, "oracle") == ours
    assert borrow_certificate(Answer("optimal", 4), ours, "oracle").certificate == ours.certificate
    for theirs, certified in [
        (Answer("optimal", 3), ours),
        (Answer("optimal", 5), ours),
        (Answer("infeasible"), early),
    ]:
        with pytest.raises(SelfCheckError):
            borrow_certificate(theirs, certified, "oracle")


def test_a_claim_about_an_infeasible_instance():
    none = Instance("rpq-deadlines", [Job(name, 2, deadline=3) for name in "ab"])
    claims = Answer("infeasible"), Answer("unknown", lower_bound=9), Answer("optimal", 3), Bounds(9)
    assert [outcome(none, claim) for claim in claims] == [True, True, False, True]


def test_what_an_unfinished_search_leaves_open():
    schedule = [("a", 0, 2, 4), ("b", 0, 4, 5)]
    for claim, value, ours in (
        (Answer("infeasible"), None, Answer("unknown", lower_bound=4)),
        (Answer("feasible", 5), 5, Answer("feasible", 6, lower_bound=4)),
    ):
        with pytest.raises(UndecidedError):
            compare_with_certified(claim, value, ours)
    compare_with_certified(Answer("feasible", 6, schedule), 6, Answer("unknown", lower_bound=4))


@pytest.mark.parametrize(
    ("claim", "settled"),
    [
        (Answer("optimal", 5), [(4, 4), (3, 4), (5, 5)]),
        (Answer("feasible", 5), [(4, 4), (3, 4), (5, 5), (4, 5)]),
        (Answer("unknown", lower_bound=5), [(4, 4), (3, 4), (5, 5), (5, 6)]),
        (Bounds(5), [(4, 4), (3, 4), (5, 5), (5, 6)]),
    ],
)
def test_a_search_is_cut_short_only_once_its_bounds_settle_the_claim(
    claim, settled, monkeypatch, counted_time
):
    def ends_early(reported):
        def search(instance, method, clock):
            for _ in range(2):
                clock.report(*reported)
                counted_time.now += 30
            raise StopIteration(clock.expired())

        for module in ("checking", "checking_bounds"):
            monkeypatch.setattr(f"schedproof.catalog.{module}.solve_checked", search)
        with pytest.raises(StopIteration) as stopped:
            check(PAIR, claim)
        return stopped.value.value

    reports = [(4, 4), (3, 4), (5, 5), (4, 5), (5, 6), (4, 6)]
    assert list(filter(ends_early, reports)) == settled


def test_a_value_that_delays_do_not_reach_at_once(monkeypatch):
    flat = Instance("max-cost", [Job(1, 1, cost=[[0, 0], [1, 0], [2, 9], [3, 9]])])
    assert [outcome(flat, Answer("feasible", value)) for value in (0, 9, 10)] == [True, True, None]
    endless = Instance("max-cost", [Job(1, 1, cost=lambda end: end if end < 2 else "inf")])
    assert outcome(endless, Answer("feasible", 3)) is None
    jobs = [Job(1, 2, tail=-1, deadline=10), Job(2, 4)]
    assert outcome(Instance("uniform-preemptive", jobs, speeds=[2]), Answer("feasible", 3))
    uncounted = Instance("rpq", [Job(1, 1, tail="-inf")])
    with pytest.raises(UndecidedError):
        reaching(uncounted, solve(uncounted).schedule, 3, Clock())
    boxed = Instance("deadlines", [Job("a", 1, deadline=1), Job("b", 1), Job("c", 1)])
    assert outcome(boxed, Answer("feasible", 7))
    monkeypatch.setattr("schedproof.catalog.checking_values._MOST_PIECES_TRIED", 2)
    assert outcome(boxed, Answer("feasible", 7)) is None
    assert outcome(PAIR, Answer("feasible", 7))
