"""Hypothesis strategies for every problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.problems.registry import find_problem
from schedproof.testing.dice import strategy_of
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


def instances(
    problem: str,
    *,
    min_jobs: int = 0,
    max_jobs: int = 6,
    max_value: int = 9,
    zero_durations: bool = True,
    fractions: bool = True,
    negative_tails: bool = True,
) -> SearchStrategy[Instance]:
    """Return a strategy for valid instances of a problem, rich in ties and tight deadlines.

    `max_value` bounds durations, releases and tails. Above 1000 it aims at values near powers of
    two. The three switches admit those values wherever the problem does; `negative_tails`
    includes -inf.
    """
    definition = find_problem(problem)
    if not 0 <= min_jobs <= max_jobs or max_value < 1:
        raise InputError("instances: needs 0 <= min_jobs <= max_jobs and max_value >= 1")
    shape = Shape(min_jobs, max_jobs, max_value, None, zero_durations, fractions, negative_tails)
    return strategy_of(lambda dice: draw_instance(dice, definition, shape))
