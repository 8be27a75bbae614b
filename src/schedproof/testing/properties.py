"""Running Hypothesis outside pytest, from a seed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

from schedproof.model.clock import Overdue
from schedproof.testing.dice import Dice, strategy_of

Case = TypeVar("Case")
# Says whether to stop, given whether a failure is being shrunk.
IsLate: TypeAlias = Callable[[bool], bool]


def never_late(is_shrinking: bool) -> bool:
    return False


@dataclass
class Trial(Generic[Case]):
    """How many cases ran, how many met the property's hypothesis, and the smallest failure."""

    examples: int = 0
    met: int = 0
    counterexample: Case | None = None
    failure: str | None = None


class _FalsifiedError(Exception):
    pass


def try_property(
    cases: Callable[[Dice], Case],
    holds: Callable[[Case], bool | None],
    examples: int,
    seed: int,
    is_late: IsLate = never_late,
) -> Trial[Case]:
    """Test `holds`, which returns None where its hypothesis is not met. An error is a failure.

    Once it is late no further case begins, and a failure stays as far as it has shrunk.
    """
    import hypothesis

    trial = Trial[Case]()

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategy_of(cases))
    def run(case: Case) -> None:
        if trial.examples and is_late(trial.failure is not None):
            raise Overdue
        cause = "the statement is false"
        try:
            result = holds(case)
        except Exception as error:
            result, cause = False, f"{type(error).__name__}: {error}"
        if trial.failure is None:
            trial.examples += 1
            trial.met += result is not None
        if result is not None and not result:
            trial.counterexample, trial.failure = case, cause
            raise _FalsifiedError

    with suppress(_FalsifiedError, Overdue), _seed_alone():
        run()
    return trial


def sample(cases: Callable[[Dice], Case], examples: int, seed: int) -> list[Case]:
    """Return the cases that Hypothesis draws for a seed."""
    drawn: list[Case] = []

    def keep(case: Case) -> bool:
        drawn.append(case)
        return True

    try_property(cases, keep, examples, seed)
    return drawn


@contextmanager
def _seed_alone() -> Iterator[None]:
    """Make the draws depend on the seed and on nothing else.

    Hypothesis mixes in the literals of whichever local modules happen to be imported, so that a
    seed would replay differently in another process. It has no public switch for that.
    """
    from hypothesis.internal.conjecture import providers

    inside = vars(providers)
    if not {"_get_local_constants", "Constants", "CONSTANTS_CACHE"} <= inside.keys():
        yield
        return
    usual = {name: inside[name] for name in ("_get_local_constants", "CONSTANTS_CACHE")}
    none = inside["Constants"]()
    inside.update(_get_local_constants=lambda: none, CONSTANTS_CACHE={})
    try:
        yield
    finally:
        inside.update(usual)
