"""The catalog as a parameter of the tests that solve many instances of each problem."""

import pytest

from schedproof.model.problems.registry import all_problems, family_of


def _marks(problem):
    """The family `shops` has one solver, so two problems stand for it in `make test`."""
    is_quick = family_of(problem) != "shops" or problem.name in ("job-shop", "project")
    return () if is_quick else pytest.mark.slow


every_problem = pytest.mark.parametrize(
    "problem", [pytest.param(entry, id=entry.name, marks=_marks(entry)) for entry in all_problems()]
)
