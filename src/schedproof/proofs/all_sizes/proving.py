"""Proving theorems by name, and the report of each."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from functools import cache
from typing import Literal, TypedDict

from schedproof.model.clock import Clock
from schedproof.model.errors import InputError, UndecidedError
from schedproof.proofs.all_sizes import contracts
from schedproof.proofs.all_sizes.language import THEOREMS, Theorem
from schedproof.proofs.all_sizes.reading import (
    RefusedError,
    Specification,
    foundations,
    specification_of,
)
from schedproof.proofs.all_sizes.trials import Trials, ViolationError
from schedproof.proofs.all_sizes.verifier.solving import ATTEMPTS, Attempt, is_proved
from schedproof.proofs.all_sizes.verifier.statements import goals_of


class Report(TypedDict):
    """What `prove --all-sizes --json` prints of one theorem.

    `failed` means that a goal of it or of a theorem below it was not proved, or that a case broke
    a clause; `reason` says which. `cases` counts its runs on generated arguments.
    """

    name: str
    module: str | None
    function: str | None
    theorem: str
    kinds: list[str]
    assumes: list[str]
    status: Literal["proved", "failed", "undecided"]
    reason: str | None
    goals: int
    cases: int


@cache
def all_theorems() -> dict[str, Theorem]:
    """Load the side files, and return their theorems by name."""
    prefix = f"{contracts.__name__}."
    for module in pkgutil.walk_packages(contracts.__path__, prefix):
        importlib.import_module(module.name)
    shipped = [each for each in THEOREMS.values() if each.side.__module__.startswith(prefix)]
    shipped.sort(key=lambda each: (each.side.__module__, each.side.__code__.co_firstlineno))
    named = {each.name: each for each in shipped if not each.assumed}
    assert len(named) == sum(not each.assumed for each in shipped), "two theorems share a name"
    return named


def theorems_named(names: Sequence[str]) -> list[Theorem]:
    """Find theorems by name, kind of certificate or shipped function. No name means all."""
    known, found = all_theorems(), list[Theorem]()
    for name in names:
        matches = (
            [known[name]]
            if name in known
            else [
                each
                for each in known.values()
                if name in each.kinds or (each.code and name == each.code.__name__)
            ]
        )
        if not matches:
            close = get_close_matches(name, known, n=3)
            hint = (
                f"did you mean {' or '.join(close)}?" if close else "give no name to see them all"
            )
            raise InputError(f"no theorem for every size is called {name!r}; {hint}")
        found += matches
    return [*dict.fromkeys(found)] if names else [*known.values()]


def first_failure(
    specification: Specification,
    attempts: Sequence[Attempt] = ATTEMPTS,
    clock: Clock | None = None,
) -> tuple[int, str | None]:
    """Return the number of a theorem's own goals, and the first that is not proved."""
    try:
        theory = goals_of(specification)
    except RefusedError as refusal:
        return 0, f"the verifier refuses {refusal}"
    for goal in theory.goals:
        if not is_proved(theory, goal, attempts, clock):
            return len(theory.goals), f"Z3 does not prove the goal at {goal.label}"
    return len(theory.goals), None


class Prover:
    """Proves each theorem once, however many others rest on it."""

    def __init__(self) -> None:
        self._outcomes: dict[Theorem, tuple[int, str | None]] = {}
        self._trials, self._violations = Trials(), dict[Theorem, str | None]()

    def report(
        self,
        theorem: Theorem,
        clock: Clock | None = None,
        announce: Callable[[str], None] = lambda _: None,
    ) -> Report:
        """Prove a theorem and all that it rests on, and run them on generated cases."""
        code = theorem.code
        report = Report(
            name=theorem.name,
            module=code.__module__ if code else None,
            function=code.__name__ if code else None,
            theorem=" ".join((theorem.side.__doc__ or "").partition("\n\n")[0].split()),
            kinds=[*theorem.kinds],
            assumes=[],
            status="failed",
            reason=None,
            goals=0,
            cases=0,
        )
        try:
            below = foundations(theorem)
            report["assumes"] = [
                f"{each.code.__module__}.{each.code.__name__}"
                for each in below
                if each.assumed and each.code
            ]
            report["reason"] = self._unproved(below, clock, announce) or self._untried(below, clock)
        except RefusedError as refusal:
            report["reason"] = f"the verifier refuses {refusal}"
        except UndecidedError:
            report["status"], report["reason"] = "undecided", "the time limit passed"
        if report["reason"] is None:
            report["status"] = "proved"
        report["goals"] = self._outcomes.get(theorem, (0,))[0]
        report["cases"] = self._trials.returns[theorem]
        return report

    def _unproved(
        self, theorems: Sequence[Theorem], clock: Clock | None, announce: Callable[[str], None]
    ) -> str | None:
        for theorem in (each for each in theorems if not each.assumed):
            if theorem not in self._outcomes:
                announce(theorem.name)
                specification = specification_of(theorem)
                self._outcomes[theorem] = first_failure(specification, clock=clock)
            if failure := self._outcomes[theorem][1]:
                return f"in {_title(theorem)}, {failure}"
        return None

    def _untried(self, theorems: Sequence[Theorem], clock: Clock | None) -> str | None:
        """Run each theorem on its own cases, or else on those of theorems that reach it."""
        for theorem in reversed(theorems):
            for user in [theorem, *all_theorems().values()]:
                if self._trials.returns[theorem] and user is not theorem:
                    break
                if (
                    user.cases
                    and _rests_on(user, theorem)
                    and (violation := self._try(user, clock))
                ):
                    return violation
            if not self._trials.returns[theorem]:
                return f"no generated case meets the preconditions of {theorem.name} and returns"
        return None

    def _try(self, theorem: Theorem, clock: Clock | None) -> str | None:
        if theorem not in self._violations:
            try:
                self._trials.run_cases(theorem, clock=clock)
                self._violations[theorem] = None
            except (ViolationError, RefusedError) as violation:
                self._violations[theorem] = f"in a trial of {theorem.name}, {violation}"
        return self._violations[theorem]


def _rests_on(user: Theorem, theorem: Theorem) -> bool:
    try:
        return theorem in foundations(user)
    except RefusedError:
        return False


def _title(theorem: Theorem) -> str:
    code = theorem.code
    return f"{theorem.name} ({code.__module__}.{code.__name__})" if code else theorem.name
