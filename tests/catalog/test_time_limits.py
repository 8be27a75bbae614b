"""Every limit, on the counted clock: with little time, each function ends and claims no more."""

import pytest

from schedproof import Instance, bound, check, solve
from schedproof.fast.parallel import lawler_labetoulle
from schedproof.model.problems.registry import all_problems
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.name)
def test_solve_and_bound_end_within_the_overtime(counted_time, problem):
    instance = draw_instance(SeededDice(problem.name), problem, Shape(6, 6, 30))
    for function in (solve, bound):
        start = counted_time.now
        found = function(instance, time_limit=0.005)
        assert counted_time.now - start <= 1.005
        assert getattr(found, "status", None) == "unknown" or check(instance, found)


def test_a_linear_program_too_large_for_the_limit_is_not_written_down(monkeypatch, counted_time):
    monkeypatch.setattr(lawler_labetoulle, "_MANY_COLUMNS", 0)
    durations = [[k % 7 + 1, k % 3 + 2] for k in range(8)]
    instance = Instance.from_columns("unrelated-preemptive", durations=durations)
    assert solve(instance, time_limit=0.05).status == "unknown"
    assert counted_time.now < 0.05
    assert solve(instance, time_limit=5).status == "optimal"
