"""The kernels that are found for a problem are all that it calls, and a switch changes nothing."""

from contextlib import suppress
from random import Random

import pytest

from schedproof import Instance, Job, bound, solve, tighten
from schedproof.catalog.compiling import all_kernels, solving_kernels
from schedproof.catalog.parts import parts_of
from schedproof.fast.engine import choice, readiness
from schedproof.fast.engine.kernels import Engine
from schedproof.model.bounds import ADJUSTABLE
from schedproof.model.clock import Clock
from schedproof.model.errors import OutOfScopeError
from schedproof.model.problems.registry import all_problems
from schedproof.testing.aims import draw_aimed
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape


def instances(problem, count, shape):
    dice = SeededDice(problem.name)
    return [draw_aimed(dice, problem, shape) for _ in range(count)]


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.name)
def test_no_kernel_is_called_that_was_not_found_and_named(monkeypatch, problem):
    """One that a search did not name would be compiled in the middle of its time limit."""
    called = set()

    class Noting(Engine):
        def __init__(self, work, clock, named):
            self.named = named

        def __call__(self, function):
            assert not self.named or function in self.named
            called.add(function)
            return function

    monkeypatch.setattr(readiness, "ready_engine", Noting)
    monkeypatch.setattr(choice, "_NEGLIGIBLE_WORK", 0)
    monkeypatch.setattr(choice, "_WORK_THAT_REPAYS_LOADING", 0)
    cases = instances(problem, 6, Shape(3, 6, 9))
    with choice.forced_engine("auto"), suppress(OutOfScopeError):
        answers = [solve(instance, check=False) for instance in cases]
        assert called <= set(solving_kernels(problem.name))
        assert called or not solving_kernels(problem.name)
        for instance, answer in zip(cases, answers, strict=True):
            bound(instance, check=False)
            if problem.name in ADJUSTABLE and isinstance(answer.objective, int):
                tighten(instance, answer.objective, check=False)
    assert called <= set(all_kernels(problem.name))


class Interpreting(Engine):
    """Passes for the compiled engine, so that a search switches with nothing compiled."""

    compiled = True


def hard_instance(name, random):
    """Releases and tails over about the time that the work takes leave a search the most to do."""
    machines = 3 if name in ("parallel-rpq", "cumulative") else 1
    count = 11 if machines > 1 else 25
    span = 14 * count // machines**2
    jobs = [
        Job(
            k,
            random.randint(1, 50),
            release=random.randint(0, span),
            tail=random.randint(0, span),
            demand=random.randint(1, 2) if name == "cumulative" else 1,
        )
        for k in range(count)
    ]
    arcs = [(k, k + 5, random.randint(0, 99)) for k in range(count - 5) if name == "delays"]
    return Instance(name, jobs, machines=machines, precedences=arcs)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "count"), [("rpq", 100), ("delays", 30), ("parallel-rpq", 12)])
def test_the_moment_of_the_switch_changes_no_answer(monkeypatch, name, count):
    monkeypatch.setattr("schedproof.fast.engine.compiled.COMPILED", Interpreting())
    random, searched = Random(1), 0
    for instance in (hard_instance(name, random) for _ in range(count)):
        with choice.switching_after(1000):
            expected = history(instance)
            choices = 1000 - sum(choice._interpreted_choices.get())
        searched += choices > 3
        for moment in range(3, choices, 1 + choices // 6):
            with choice.switching_after(moment):
                assert history(instance) == expected
    assert searched >= 2


def history(instance):
    """The answer, and the bounds on the way to it."""
    reports = []
    clock = Clock(on_progress=lambda *bounds: reports.append(bounds))
    return parts_of(instance.definition).fast()(instance, clock), reports
