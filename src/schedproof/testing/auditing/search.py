"""The hunt for a failing case: its stages, and the share of the budget that each gets."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import inf

from schedproof.catalog.solving import is_decided
from schedproof.model.answer import Answer
from schedproof.model.errors import InputError, SelfCheckError, UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.numbers import describe
from schedproof.testing.auditing import cases
from schedproof.testing.auditing.corpus import Entry
from schedproof.testing.auditing.coverage import Coverage
from schedproof.testing.auditing.examiner import SECONDS_TO_CERTIFY, own_failure
from schedproof.testing.auditing.findings import Findings
from schedproof.testing.auditing.judging import GaveUpError
from schedproof.testing.auditing.outcomes.reach import outcomes_that_matter
from schedproof.testing.auditing.outcomes.recognising import Outcome, outcomes_of
from schedproof.testing.dice import SeededDice, pick
from schedproof.testing.grids import grids

DEFAULT_EXAMPLES = 1000
DEFAULT_SECONDS = 60.0
DEFAULT_SHRINK_SECONDS = 30.0

_GRID_SHARE, _SMALL_SHARE = 0.25, 0.95
# Grids never have three machines or resources, so some small cases go first.
_SMALL_BEFORE_GRIDS = 100
# The shares of a round's time at which the known cases, the first small ones, the grids and the
# other small ones end. Large cases are slow, so they get more of the time than of the examples.
_FIRST_ROUND, _LAST_ROUND = (0.15, 0.3, 0.4, 0.6), (1.0, 0.15, 0.3, 0.85)
_FIRST_ROUND_SECONDS = 30
_LARGEST_GRID = 5000
_QUICK_SECONDS = 0.2
_MOST_REMEMBERED = 50_000
_MOST_REFUSALS = 300
_SECONDS_FOR_A_GIVEN_CASE = 60.0


@dataclass(frozen=True)
class Budget:
    """The search ends at whichever limit comes first. With neither, both have their defaults.

    `keep_going` lets it go on after a finding, and `allow_unknown` lets it pass in spite of cases
    that the program gave up.
    """

    examples: int | None = None
    seconds: float | None = None
    shrink_seconds: float = DEFAULT_SHRINK_SECONDS
    seed: int = 0
    keep_going: bool = False
    allow_unknown: bool = False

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
    """Hands each failure to `findings`, and runs until those are enough or the budget is spent.

    Attributes:
        complete: Whether every case that had to be settled was.
        left_out: The given cases that were too small or infeasible for the scope.
    """

    def __init__(self, findings: Findings, budget: Budget) -> None:
        self._findings, self._examiner, self._budget = findings, findings.examiner, budget
        self._scope = findings.examiner.scope
        self._examples: float = inf if budget.examples is None else budget.examples
        self._seconds = inf if budget.seconds is None else budget.seconds
        self._started, self._dice = time.monotonic(), SeededDice(f"{budget.seed}/slack")
        self._seen: set[Instance] = set()
        self._stages, self._grids = Counter[str](), list[str]()
        self._outcomes = Counter[Outcome]()
        self._most_jobs = self._most_operations = self._unsettled = self._unanswered = 0
        self._ceiling = self._scope.max_jobs
        self.examples, self.left_out, self.complete = 0, 0, True

    def coverage(self) -> Coverage:
        counts = self._examiner.substantial, self._unsettled, self._unanswered
        listed = outcomes_that_matter(self._scope)
        outcomes = [(outcome, self._outcomes[outcome], needs) for outcome, needs in listed.items()]
        return Coverage(
            self._stages, self._grids, self._most_jobs, *counts, self._most_operations, outcomes
        )

    def replay(self, corpus: Iterable[Entry]) -> None:
        """Run the given cases as they are, whatever the upper limits on generated ones."""
        for instance, answer in corpus:
            if self._findings.enough or self.examples >= self._examples:
                return
            if (left := self._left()) <= 0:
                self.complete = False
                return
            too_small = self._scope.min_jobs > max(1, len(instance))
            seconds = min(left, _SECONDS_FOR_A_GIVEN_CASE)
            self.left_out += too_small or not self._try("corpus", instance, answer, seconds)
            self.complete &= not self._unsettled

    def hunt(self, saved: Iterable[Instance]) -> None:
        """Give every stage a turn within the first half minute, however slow the program is.

        A second round shares out the rest of the time. Where no time limit cuts in, the first
        round uses up the examples, so the cases do not depend on the clock.
        """
        scope, seed = self._scope, self._budget.seed
        if self._examples == self._seconds == inf:
            self._examples, self._seconds = DEFAULT_EXAMPLES, DEFAULT_SECONDS
        self._stage("saved", iter(saved), self._seconds)
        known, grid = iter(cases.known_cases(scope)), self._grid_cases()
        small = cases.small_cases(scope, seed)
        large = cases.large_cases(scope, seed, lambda: self._ceiling, lambda: self._unsettled)

        def run_round(seconds: float, ends: tuple[float, ...], large_cases: float) -> None:
            self._stage("known", known, ends[0] * seconds)
            early = min(_SMALL_BEFORE_GRIDS, self._examples / 8)
            self._stage(
                "small", small, ends[1] * seconds, self._tried() + early - self._stages["small"]
            )
            self._stage("grid", grid, ends[2] * seconds)
            if cases.has_large_cases(scope):
                self._stage("small", small, ends[3] * seconds, _SMALL_SHARE * self._examples)
                self._stage("large", large, seconds, self._tried() + large_cases)
            else:
                self._stage("small", small, seconds)

        if self._seconds < inf and cases.has_large_cases(scope):
            first = min(self._seconds, _FIRST_ROUND_SECONDS)
            run_round(first, _FIRST_ROUND, (1 - _SMALL_SHARE) * self._examples)
        run_round(self._seconds, _LAST_ROUND, inf)
        if cases.has_large_cases(scope):  # they may have run out
            self._stage("small", small, self._seconds)

    def _grid_cases(self) -> Iterator[Instance]:
        """Yield the grids that fit, and note each once its last case has been tried."""
        scope = self._scope
        for grid in grids(scope.problem, scope.max_jobs, scope.zero_durations):
            room = min(_LARGEST_GRID, _GRID_SHARE * self._examples - self._stages["grid"])
            if grid.size <= room and grid.jobs >= scope.min_jobs:
                yield from grid.instances()
                self._grids.append(str(grid))

    def _elapsed(self) -> float:
        return time.monotonic() - self._started

    def _left(self) -> float:
        return self._seconds - self._elapsed()

    def _within_limit(self, seconds: float) -> float:
        """Shorten our own work on a case, so that it ends soon after the search's limit."""
        return min(seconds, max(_QUICK_SECONDS, self._left()))

    def _tried(self) -> int:
        return self.examples + self._unanswered + self._unsettled

    def _stage(self, name: str, drawn: Iterator[Instance], until: float, most: float = inf) -> None:
        """Try cases until that second of the search, or until it has tried `most` in all."""
        most, refusals = min(self._examples, most), 0
        while not self._findings.enough and self._tried() < most and self._elapsed() < until:
            instance = next(drawn, None)
            if instance is None:
                return
            fitted = self._scope.fitted(instance)
            seconds = self._within_limit(SECONDS_TO_CERTIFY)
            if fitted and self._is_new(fitted) and self._try(name, fitted, None, seconds):
                refusals = 0
            elif (refusals := refusals + (name in ("small", "large"))) > _MOST_REFUSALS:
                return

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

    def _try(self, stage: str, instance: Instance, ours: Answer | None, seconds: float) -> bool:
        """Return whether the case was one that the scope admits."""
        examiner, started, failure = self._examiner, time.monotonic(), None
        try:
            ours = ours or self._certified(stage, instance, seconds)
            instance = examiner.posed(instance, ours, pick(self._dice, (0, 0, 1, 2)))
            if not examiner.admits(instance, ours):
                self._unsettled += not is_decided(ours)
                return False
            failure = self._findings.examine(instance, ours, self._within_limit(seconds))
        except SelfCheckError as error:
            failure = own_failure(instance, error)
        except GaveUpError:
            self._unanswered += 1
            self.complete &= self._budget.allow_unknown
            return True
        except UndecidedError:
            self._unsettled += 1
            if stage == "large":
                self._ceiling = min(self._ceiling, max(8, len(instance) * 2 // 3))
            return True
        self._count(stage, instance, ours)
        if failure is not None:
            known = self._findings.steady
            self._findings.take(failure, self.examples)
            if self._findings.steady > known:
                # Waiting for a hang, confirming and shrinking take nothing from the search.
                self._started += time.monotonic() - started
        return True

    def _count(self, stage: str, instance: Instance, ours: Answer | None) -> None:
        self.examples += 1
        self._stages[stage] += 1
        self._most_jobs = max(self._most_jobs, len(instance))
        self._most_operations = max(self._most_operations, cases.task_count(instance))
        if ours is not None:
            self._outcomes.update(outcomes_of(instance, ours))
        self._findings.show(f"{self.examples} cases, now {stage} ones")
