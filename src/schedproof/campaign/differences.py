"""One round of a problem's differential test, on cases that a seed decides."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import TypeAlias

from schedproof.catalog.solving import solve
from schedproof.model.clock import Clock
from schedproof.model.errors import OutOfScopeError, UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.problems.definition import Problem
from schedproof.testing.aims import draw_aimed, family_generators
from schedproof.testing.dice import SeededDice, pick
from schedproof.testing.differential import compare_methods, reference_reach
from schedproof.testing.drafts import Shape
from schedproof.testing.properties import Trial
from schedproof.testing.shrinking import shrink

Test: TypeAlias = Callable[[Instance], object]

_SECONDS_TO_SHRINK = 20


def hunt_differences(
    problem: Problem, seed: str, drawing: Clock, shrinking: Clock
) -> tuple[Trial[Instance], str | None]:
    """Return the trial, and why a case was undecided, if any.

    The trial stops at its first failure, or after the case in which `drawing` expires.
    """
    trial, undecided = Trial[Instance](), None
    for instance, test in _cases(problem, seed):
        if (trial.examples or undecided) and drawing.expired():
            break
        try:
            error = _error(test, instance)
        except UndecidedError as cause:
            undecided = str(cause)
            continue
        trial.examples += 1
        if error is not None:
            trial.counterexample, error = _smallest(test, instance, error, shrinking)
            trial.failure = f"{type(error).__name__}: {error}"
            break
    return trial, undecided


def _cases(problem: Problem, seed: str) -> Iterator[tuple[Instance, Test]]:
    """Oracles judge the smallest cases, the reference larger ones, and the checker the rest."""
    dice, past_oracles = SeededDice(seed), partial(compare_methods, with_oracles=False)
    for value in (3, 4, 2**72):
        yield draw_aimed(dice, problem, Shape(1, 4, value)), compare_methods
    wider = Shape(3, reference_reach(problem))
    for _ in range(12):
        yield draw_aimed(dice, problem, wider._replace(max_value=pick(dice, (3, 9)))), past_oracles
    for generator in family_generators(problem):
        yield generator(dice, wider), past_oracles
    if not problem.hard:
        yield draw_aimed(dice, problem, Shape(20, 60, 20, 200)), solve


def _error(test: Test, instance: Instance) -> Exception | None:
    try:
        test(instance)
    except UndecidedError:
        raise
    except OutOfScopeError as refusal:
        raise UndecidedError(str(refusal)) from None
    except Exception as error:
        return error
    return None


def _smallest(
    test: Test, instance: Instance, error: Exception, clock: Clock
) -> tuple[Instance, Exception]:
    errors = [error]

    def probe(candidate: Instance) -> Instance | None:
        with suppress(UndecidedError):
            found = _error(test, candidate)
            if found is not None and type(found) is type(error):
                errors.append(found)
                return candidate
        return None

    return shrink(instance, probe, clock.at_most(_SECONDS_TO_SHRINK))[0], errors[-1]
