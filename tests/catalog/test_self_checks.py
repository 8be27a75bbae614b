"""Nothing that an algorithm returns reaches the caller without passing the checker."""

from dataclasses import replace
from fractions import Fraction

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
    bound,
    check,
    solve,
    tighten,
)
from schedproof.catalog import solving, tightening
from schedproof.catalog.overtime import _is_calculating
from schedproof.catalog.solving import cross_check
from schedproof.fast.resources.tightening import Tightener
from schedproof.model.clock import Clock

JOBS = [Job("a", 2), Job("b", 1, release=1, tail=1)]  # 4, and 3 with preemption
PAIR = Instance("rpq", JOBS)
OVERLAP = [("a", 0, 0, 2), ("b", 0, 1, 2)]


def too_late(monkeypatch, module, share):
    """Let the work that has this share of the overtime run out of time."""

    def in_time(clock, own, work):
        if own == share:
            raise UndecidedError("the time limit passed")
        return work()

    monkeypatch.setattr(module, "in_time", in_time)


def test_a_wrong_answer_is_caught_unless_the_check_is_off(plant):
    plant("rpq", "fast", lambda *_: Answer("feasible", 3, OVERLAP))
    assert solve(PAIR, check=False).objective == 3
    with pytest.raises(SelfCheckError, match="overlap"):
        solve(PAIR)


@pytest.mark.parametrize("wrong", ["schedule", "bound", None])
def test_what_is_salvaged_from_a_late_answer_is_checked_too(wrong, plant, monkeypatch):
    right = solve(PAIR)
    answers = [
        Answer("optimal", 3, OVERLAP) if wrong == "schedule" else replace(right, lower_bound=4),
        Answer(
            "unknown", None, None, right.certificate, lower_bound=5 if wrong == "bound" else None
        ),
    ]
    plant("rpq", "fast", lambda *_: answers.pop(0))
    too_late(monkeypatch, solving, solving.CHECKING)
    if wrong:
        with pytest.raises(SelfCheckError):
            solve(PAIR)
    else:
        assert solve(PAIR) == Answer("feasible", 4, right.schedule, problem=right.problem)


def test_a_late_answer_without_a_schedule_is_unknown(monkeypatch):
    too_late(monkeypatch, solving, solving.CHECKING)
    jobs = [Job(name, 2, deadline=3) for name in "ab"]
    assert solve(Instance("rpq-deadlines", jobs)).status == "unknown"


def test_the_other_methods_are_checked_with_the_fast_certificate(plant, monkeypatch):
    right = solve(PAIR)
    bare = replace(right, certificate=None)
    monkeypatch.setattr(solving, "_first_willing_oracle", lambda *_: bare)
    plant("rpq", "reference", lambda *_: Answer("unknown"))
    answer, verdict, undecided = cross_check(PAIR, Clock())
    assert (answer, verdict.valid, undecided) == (right, True, ["reference"])
    assert solve(PAIR, method="oracle") == right
    plant("rpq", "reference", lambda *_: replace(bare, status="feasible"))
    assert solve(PAIR, method="reference") == replace(right, status="feasible", lower_bound=4)
    plant("rpq", "reference", lambda *_: Answer("optimal", 4, OVERLAP))
    with pytest.raises(SelfCheckError, match="the reference answer"):
        cross_check(PAIR, Clock())
    plant("rpq", "reference", lambda *_: bare)
    monkeypatch.setattr(solving, "_first_willing_oracle", lambda *_: Answer("optimal", 4, OVERLAP))
    with pytest.raises(SelfCheckError, match="the oracle answer"):
        cross_check(PAIR, Clock())
    too_late(monkeypatch, solving, solving.FINISHING)
    assert cross_check(PAIR, Clock())[2] == ["reference", "oracle"]


def test_a_wrong_bound_is_caught_unless_the_check_is_off(plant):
    right = solve(Instance("preemptive-rpq", JOBS))
    plant("preemptive-rpq", "fast", lambda *_: replace(right, objective=9))
    assert bound(PAIR, check=False).bound == 9
    for ask in (lambda: bound(PAIR), lambda: check(PAIR, Bounds(9))):
        with pytest.raises(SelfCheckError, match="a lower bound failed"):
            ask()


def test_a_wrong_tightening_is_caught_unless_the_check_is_off(monkeypatch):
    monkeypatch.setattr(Tightener, "windows", lambda *_: [("a", 9, 0), ("b", 1, 1)])
    assert tighten(PAIR, 5, check=False).jobs[0].release == 9
    with pytest.raises(SelfCheckError, match="the tightening failed"):
        tighten(PAIR, 5)
    with pytest.raises(SelfCheckError, match="the tightening failed"):
        tightening._replay(tightening.Replay(PAIR, 5), [("nonsense",)])


def test_a_tightening_that_is_not_checked_in_time_is_not_given(monkeypatch):
    assert tighten(PAIR, 5).problem == "1|rj,qj|Cmax"
    too_late(monkeypatch, tightening, tightening.JUDGING)
    with pytest.raises(UndecidedError, match="before the fixed point") as stopped:
        tighten(PAIR, 5)
    assert stopped.value.partial is None


THREE = [Job(name, 1) for name in "abc"]
ROUTE = [Job("a", operations=[(0, 2), (1, 3)])]


@pytest.mark.parametrize(
    ("instance", "best", "named"),
    [
        (PAIR, 4, {"jpps": 3, "preemptive": 3, "destructive": 4}),
        (Instance("preemptive-rpq", JOBS), 3, {"preemptive": 3, "optimum": 3}),
        (Instance("rpq-deadlines", [Job(1, 2, deadline=1)]), INFINITY, {"preemptive": INFINITY}),
        (Instance("parallel-rpq", THREE, machines=2, upper_bound=9), 2, {"preemptive": 1.5}),
        (Instance("identical-preemptive", THREE, machines=2), 1.5, {"optimum": 1.5}),
        (Instance("cumulative", [Job(1, 1, demand=2)]), INFINITY, {"demand": INFINITY}),
        (Instance("cumulative", THREE, machines=2), 2, {"k_machine": 1.5}),
        (Instance("linear-position", THREE[:1]), 0.5, {"optimum": 0.5}),
        (Instance("delays", JOBS, [("a", "b", 5)]), 9, {"root": 9}),
        (Instance("preemptive-unit-job-delays", THREE), 3, {"root": 3}),
        (Instance("job-shop", []), 0, {"earliest_ends": 0}),
        (Instance("job-shop", ROUTE), 5, {}),
        (Instance("P2|prec|Cmax", THREE), 2, {}),
        (Instance("1||sum wjCj", [Job(1, 1, weight="1/2"), THREE[0]]), 2, {}),
        (Instance("1||sum wjCj", [Job(1, 1, weight="1/2")]), 0.5, {}),
        (Instance("project", [Job(1, 1, demands=[2])], capacities=[1]), INFINITY, {}),
    ],
)
def test_the_bounds_that_each_kind_of_problem_gets(instance, best, named):
    found = bound(instance)
    assert found.bound == best
    assert named.items() <= found.bounds.items()
    assert found.problem in (instance.problem, instance.definition.notation)
    assert check(instance, found)


@pytest.mark.parametrize("name", ["preemptive-rpq", "delays"])
def test_a_solver_that_gives_up_gives_no_bound(name, plant):
    plant(name, "fast", lambda *_: Answer("unknown"))
    found = bound(Instance(name, JOBS)).bounds
    assert dict(found) == {"jpps": 3} | ({"root": -INFINITY} if name == "delays" else {})


def test_what_cannot_be_solved_or_tightened():
    shop = Shop.job_shop([[(0, 3)]])
    assert solve(shop).objective == 3
    for ask in (
        lambda: solve("rpq"),
        lambda: solve(PAIR, time_limit=-1),
        lambda: solve(PAIR, time_limit="1"),
        lambda: tighten("rpq", 1),
        lambda: tighten(shop, 1),
    ):
        with pytest.raises(InputError):
            ask()


@pytest.mark.parametrize(
    ("upper", "windows", "valid"),
    [
        (2, [("a", 0, "-inf"), ("b", 1, 0), ("c", 0, 0)], False),
        (2, [("a", 0, "-inf"), ("b", "1/4", 0), ("c", 0, 0)], False),
        (2, [("a", 0, "-inf"), ("b", 0, "5/8"), ("c", 0, 0)], False),
        (2, [("a", 5, "-inf"), ("b", 0, 0), ("c", "3/2", 0)], True),
        (2, [("a", 5, "-inf"), ("b", 0, 0), ("c", "7/4", 0)], False),
        (1, [("a", 9, 9), ("b", 9, INFINITY), ("c", 9, 9)], True),
    ],
)
def test_bare_windows_off_the_grid(upper, windows, valid):
    jobs = [Job("a", 1, release=5, tail="-inf"), Job("b", 1), Job("c", 0.5, release=Fraction(3, 2))]
    assert check(Instance("rpq", jobs), Tightening("tightened", windows, upper)).valid is valid


def test_any_window_holds_where_only_a_search_shows_that_there_is_no_schedule(monkeypatch):
    monkeypatch.setattr(tightening, "_settled", Tightener)
    windows = [(name, 9, INFINITY) for name in "abc"]
    assert check(
        Instance("rpq", THREE), Tightening("tightened", [("a", 0, INFINITY), *windows[1:]], 2)
    )


def test_a_thread_that_runs_no_frame_is_not_interrupted():
    assert _is_calculating(None, None) is False
