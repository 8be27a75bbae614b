"""The hunt for a failing case: its stages, and the share of the budget that each gets."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import inf

from schedproof.catalog.solving import is_decided
from schedproof.model.answer import Answer
from schedproof.model.errors import InputError, SelfCheckError, UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.numbers import describe
from schedproof.testing.auditing import cases
from schedproof.testing.auditing.corpus import Entry
from schedproof.testing.auditing.examiner import SECONDS_TO_CERTIFY, Examiner, own_failure
from schedproof.testing.auditing.judging import GaveUpError
from schedproof.testing.auditing.report import Counterexample, Coverage
from schedproof.testing.dice import SeededDice, pick
from schedproof.testing.grids import grids

DEFAULT_EXAMPLES = 1000
DEFAULT_SECONDS = 60.0
DEFAULT_SHRINK_SECONDS = 30.0
DEFAULT_TIMEOUT = 10.0

_GRIDS_END, _SMALL_END = 0.25, 0.95
_LARGEST_GRID = 5000
_QUICK_SECONDS = 0.2
_MOST_REMEMBERED = 50_000
_MOST_REFUSALS = 300
_SECONDS_FOR_A_GIVEN_CASE = 60.0


@dataclass(frozen=True)
class Budget:
    """The search ends at whichever limit comes first. With neither, both have their defaults."""

    examples: int | None = None
    seconds: float | None = None
    shrink_seconds: float = DEFAULT_SHRINK_SECONDS
    seed: int = 0

    def __post_init__(self) -> None:
        if self.examples is not None and (type(self.examples) is not int or self.examples < 1):
            raise InputError(f"examples: expected 1 or more, found {describe(self.examples)}")
        if type(self.seed) is not int:
            raise InputError(f"seed: expected an integer, found {describe(self.seed)}")
        require_seconds("time", self.seconds or 0)
        require_seconds("shrink_time", self.shrink_seconds)


def require_seconds(name: str, value: object, positive: bool = False) -> None:
    if not (isinstance(value, int | float) and 0 <= value < 10**8) or (positive and not value):
        least = "more than 0" if positive else "0 or more"
        raise InputError(f"{name}: expected {least} seconds, found {describe(value)}")


class Search:
    """Runs until the first failure, which it leaves in `failure`."""

    def __init__(self, examiner: Examiner, budget: Budget, show: Callable[[str], None]) -> None:
        self._examiner, self._scope, self._budget, self._show = (
            examiner,
            examiner.scope,
            budget,
            show,
        )
        self._examples: float = inf if budget.examples is None else budget.examples
        self._seconds = inf if budget.seconds is None else budget.seconds
        self._started, self._dice = time.monotonic(), SeededDice(f"{budget.seed}/slack")
        self._seen: set[Instance] = set()
        self._stages, self._grids = Counter[str](), list[str]()
        self._most_jobs = self._unsettled = self._unanswered = 0
        self._ceiling = self._scope.max_jobs
        self.failure: Counterexample | None = None
        self.examples, self.complete = 0, True

    def coverage(self) -> Coverage:
        counts = self._examiner.substantial, self._unsettled, self._unanswered
        return Coverage(self._stages, self._grids, self._most_jobs, *counts)

    def replay(self, corpus: Iterable[Entry]) -> None:
        """Run the given cases as they are, whatever the limits on generated ones."""
        for instance, answer in corpus:
            if self.failure is not None or self.examples >= self._examples:
                return
            left = self._seconds - (time.monotonic() - self._started)
            if left <= 0:
                self.complete = False
                return
            self._try("corpus", instance, answer, min(left, _SECONDS_FOR_A_GIVEN_CASE))
            self.complete &= not self._unsettled

    def hunt(self, saved: Iterable[Instance]) -> None:
        scope, seed = self._scope, self._budget.seed
        if self._examples == self._seconds == inf:
            self._examples, self._seconds = DEFAULT_EXAMPLES, DEFAULT_SECONDS
        self._stage("saved", saved, 1)
        self._stage("known", cases.known_cases(scope), 1)
        for grid in grids(scope.problem, scope.max_jobs, scope.zero_durations):
            room = min(_LARGEST_GRID, _GRIDS_END * self._examples - self._stages["grid"])
            if grid.size <= room and self._stage("grid", grid.instances(), _GRIDS_END, inf):
                self._grids.append(str(grid))
        large = scope.max_jobs > 10
        self._stage("small", cases.small_cases(scope, seed), _SMALL_END if large else 1)
        if large:
            self._stage("large", cases.large_cases(scope, seed, lambda: self._ceiling), 1)

    def _stage(
        self, name: str, drawn: Iterable[Instance], until: float, most: float | None = None
    ) -> bool:
        """Try cases until that share of the budget is spent. Return whether they ran out first."""
        most = min(self._examples, until * self._examples if most is None else most)
        # Large cases are slow, so they get more of the time than of the examples.
        end = self._started + self._seconds * (until if until == 1 else 0.85 * until)
        source, refusals = iter(drawn), 0
        while self.failure is None and time.monotonic() < end:
            if self.examples + self._unanswered + self._unsettled >= most:
                return False
            instance = next(source, None)
            if instance is None:
                return True
            fitted = self._scope.fitted(instance)
            if fitted is None or not self._is_new(fitted):
                refusals += name in ("small", "large")
                if refusals > _MOST_REFUSALS:
                    return False
            else:
                refusals = 0
                self._try(name, fitted, None, SECONDS_TO_CERTIFY)
        return False

    def _is_new(self, instance: Instance) -> bool:
        if len(self._seen) >= _MOST_REMEMBERED:
            self._seen.clear()
        before = len(self._seen)
        self._seen.add(instance)
        return len(self._seen) > before

    def _certified(self, stage: str, instance: Instance, seconds: float) -> Answer:
        """A generated case that is slow for us is no fair test, and sizes stop growing there."""
        expect, started = self._examiner.expect, time.process_time()
        if stage == "corpus":
            return self._examiner.certified(instance, seconds)
        needs_optimum = expect not in ("feasible", "jackson")
        ours = self._examiner.certified(instance, seconds if needs_optimum else _QUICK_SECONDS / 2)
        spent = time.process_time() - started
        if stage == "large" and spent > _QUICK_SECONDS and not instance.definition.hard:
            self._ceiling = len(instance)
        if (needs_optimum and not is_decided(ours)) or (stage == "large" and spent > 2 * seconds):
            raise UndecidedError("the optimum was not found in time")
        return ours

    def _try(self, stage: str, instance: Instance, ours: Answer | None, seconds: float) -> None:
        examiner = self._examiner
        try:
            ours = ours or self._certified(stage, instance, seconds)
            instance = examiner.posed(instance, ours, pick(self._dice, (0, 0, 1, 2)))
            self.failure = examiner.examine(instance, ours, seconds)
        except SelfCheckError as error:
            self.failure = own_failure(instance, error)
        except GaveUpError:
            self._unanswered += 1
            self.complete = False
            return
        except UndecidedError:
            self._unsettled += 1
            if stage == "large":
                self._ceiling = min(self._ceiling, max(8, len(instance) * 2 // 3))
            return
        self.examples += 1
        self._stages[stage] += 1
        self._most_jobs = max(self._most_jobs, len(instance))
        self._show(f"{self.examples} cases, now {stage} ones")
