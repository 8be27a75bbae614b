"""Time limits on the counted clock: work that never looks at it ends, with what was certified."""

import threading
import time
from random import Random

import pytest

from schedproof import Instance, Job, UndecidedError, bound, check, solve, tighten, to_json
from schedproof.catalog import bounding, overtime, solving
from schedproof.catalog.overtime import _strike, in_time
from schedproof.checker.resources import replay, resource_proof
from schedproof.fast.engine.compiled import COMPILED
from schedproof.fast.one_machine import carlier
from schedproof.fast.one_machine.jackson import preemptive_jackson
from schedproof.model.clock import Clock

JOBS = [Job("a", 4, tail=1), Job("b", 2, release=1, tail=6), Job("c", 3, release=2, tail=4)]
SMALL = Instance("rpq", JOBS)


@pytest.fixture
def stall(monkeypatch, counted_time):
    """Return a function that lets the counted time run to a moment, and then never returns."""
    monkeypatch.setattr(overtime, "_strike", _strike)
    monkeypatch.setattr(overtime, "_CALCULATIONS", (*overtime._CALCULATIONS, __name__))

    def run(moment):
        counted_time.now = max(counted_time.now, moment)
        while True:
            pass

    return run


@pytest.mark.parametrize(("limit", "overtime"), [(0, 1), (2, 1), (600, 60)])
def test_the_overtime_is_a_second_or_a_tenth(limit, overtime):
    clock = Clock(limit)
    for same in (clock, clock.stopped()):
        assert same.until_overtime(1) == pytest.approx(limit + overtime, abs=0.01)
    assert clock.stopped().expired()
    assert not Clock().stopped().is_limited


def test_a_reserve_ends_a_search_early():
    clock = Clock(10)
    clock.reserve(4)
    clock.reserve(1)
    assert (clock.remaining(), clock.until_overtime(0)) == pytest.approx((6, 10), abs=0.01)


def test_work_is_ended_after_its_share_and_leaves_no_thread(stall):
    threads = threading.active_count()
    assert in_time(Clock(0), 0.5, lambda: 7) == 7
    assert in_time(Clock(9, interrupts=False), 0.5, threading.active_count) == threads
    assert in_time(Clock(9), 0.5, threading.active_count) == threads + 1
    with pytest.raises(UndecidedError, match="time limit"):
        in_time(Clock(0), 0.01, lambda: stall(1))
    assert threading.active_count() == threads


def test_a_library_is_never_interrupted(stall, counted_time):
    scope = {"__name__": "library", "sleep": time.sleep, "counted": counted_time, "done": []}
    exec("def work():\n counted.now = 5; sleep(0.05); sleep(0); done.append(1)", scope)
    with pytest.raises(UndecidedError):
        in_time(Clock(0), 0.01, lambda: (scope["work"](), stall(5)))
    assert scope["done"]


@pytest.mark.slow
def test_compiled_code_is_never_interrupted(stall, counted_time):
    """Numba would crash the process as it packs the tuple that it returns."""
    run, column = COMPILED(preemptive_jackson), COMPILED.array(range(10**6, 0, -1))
    run(column, column, column)
    with pytest.raises(UndecidedError):
        in_time(Clock(0), -1, lambda: (run(column, column, column), stall(5)))


def test_a_polynomial_algorithm_that_is_late_gives_unknown(stall, plant):
    plant("preemptive-rpq", "fast", lambda instance, clock: stall(1))
    assert solve(Instance("preemptive-rpq", JOBS), time_limit=0).status == "unknown"


def test_a_search_that_is_stuck_in_a_kernel_keeps_its_schedule(stall, monkeypatch):
    monkeypatch.setattr(carlier, "mirrored_closings", lambda *arguments: stall(0.36))
    answer = solve(SMALL, time_limit=0.1)
    assert (answer.status, answer.lower_bound < answer.objective) == ("feasible", True)
    assert check(SMALL, answer)


def test_a_proof_that_cannot_be_checked_in_time_is_dropped(stall, monkeypatch):
    optimum, first, verify = solve(SMALL), solve(SMALL, time_limit=0), solving.verify

    def slow_on_the_proof(instance, answer):
        return stall(0.65) if answer.status == "optimal" else verify(instance, answer)

    monkeypatch.setattr(solving, "verify", slow_on_the_proof)
    answer = solve(SMALL, time_limit=0.1)
    assert (answer.status, answer.schedule) == ("feasible", optimum.schedule)
    assert answer.lower_bound == first.lower_bound < answer.objective
    assert verify(SMALL, answer)


def test_bound_keeps_the_bounds_that_came_in_time(stall, monkeypatch):
    whole = bound(SMALL)
    monkeypatch.setattr(bounding, "destructive", lambda *arguments: stall(1))
    found = bound(SMALL, time_limit=0)
    assert dict(found.bounds) == {"jpps": whole.bounds["jpps"]} != dict(whole.bounds)
    assert check(SMALL, found)


def test_tighten_keeps_the_steps_that_can_be_checked_in_time(cli, save, monkeypatch, counted_time):
    random, follows = Random(0), replay.follows
    draw = lambda most: random.randint(1, most)  # noqa: E731
    instance = Instance(
        "rpq", [Job(k, draw(50), release=draw(700), tail=draw(700)) for k in range(40)]
    )
    upper = solve(instance).objective
    whole = tighten(instance, upper)
    assert tighten(instance, upper, time_limit=600) == whole

    def slow(*arguments):
        counted_time.now += 1
        return follows(*arguments)

    monkeypatch.setattr(replay, "follows", slow)
    monkeypatch.setattr(resource_proof, "follows", slow)
    start = counted_time.now
    with pytest.raises(UndecidedError) as stopped:
        tighten(instance, upper, time_limit=10)
    assert counted_time.now - start <= 11
    partial = stopped.value.partial
    assert 3 <= len(partial.certificate["steps"]) <= 5 < len(whole.certificate["steps"])
    assert whole.jobs != partial.jobs != tuple((j.id, j.release, j.tail) for j in instance.jobs)
    assert check(instance, partial)
    file = save("a.json", to_json(instance))
    result = cli("tighten", file, "--upper-bound", upper, "--time-limit", 10, "--json")
    assert (result.code, result.records) == (3, [to_json(partial)])
    assert "short of the fixed point" in result.err
