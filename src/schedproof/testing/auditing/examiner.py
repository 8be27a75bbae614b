"""Putting one case to the program, and reducing a case that it fails."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field

from schedproof.catalog.solving import solve_checked
from schedproof.fast.engine.choice import forced_engine
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError, SelfCheckError, UndecidedError
from schedproof.model.instance import Instance, altered
from schedproof.model.numbers import Infinity, Number, ratio
from schedproof.testing.auditing.cases import small_case, task_count
from schedproof.testing.auditing.faults import FaultError
from schedproof.testing.auditing.judging import Expectation, Hearing
from schedproof.testing.auditing.plans.reading import takes_rows
from schedproof.testing.auditing.report import Counterexample
from schedproof.testing.auditing.scope import Scope
from schedproof.testing.auditing.subjects import Subject
from schedproof.testing.auditing.tolerance import Tolerance
from schedproof.testing.dice import Dice
from schedproof.testing.shrinking import shrink, size

DEFAULT_TIMEOUT = 10.0
SECONDS_TO_CERTIFY = 2.0
_CASES_RECALLED = 6
_JOBS_NOT_COMPILED = 1000
_TASKS_NOT_WATCHED = 12


@dataclass
class Examiner:
    """A program, and what is asked of it.

    Attributes:
        substantial: How many replies had a schedule or a raised window to check.
        slowest: The seconds that the slowest reply took.
        recent: The last cases that the program has seen since it was started.
    """

    subject: Subject
    scope: Scope
    expect: Expectation
    tolerance: Tolerance
    timeout: float = DEFAULT_TIMEOUT
    substantial: int = 0
    slowest: float = 0
    recent: deque[Instance] = field(default_factory=lambda: deque(maxlen=_CASES_RECALLED))

    @property
    def long_timeout(self) -> float:
        """The limit that tells a hang from a pause."""
        return max(4 * self.timeout, 2)

    @property
    def short_timeout(self) -> float:
        """The limit once the program is known to hang, which spares most of each further wait."""
        return min(self.timeout, max(5 * self.slowest, 1)) if self.slowest else self.timeout

    def restart(self) -> None:
        self.subject.close()
        self.recent.clear()

    def admits(self, instance: Instance, ours: Answer) -> bool:
        """Tell whether a case is feasible, where the scope asks for that."""
        if not self.scope.feasible_only:
            return True
        limit = instance.upper_bound if self.expect == "windows" else None
        return ours.objective is not None and (limit is None or ours.objective <= limit)

    def certified(self, instance: Instance, seconds: float = SECONDS_TO_CERTIFY) -> Answer:
        """Solve and check. A polynomial algorithm on a few jobs is not worth a compilation.

        A search of a few tasks stops itself, and takes less time than a thread to watch it would.
        """
        plain = len(instance) <= _JOBS_NOT_COMPILED and not instance.definition.hard
        tasks = task_count(instance)
        clock = Clock(
            seconds, interrupts=tasks > _TASKS_NOT_WATCHED or not instance.definition.hard
        )
        try:
            with forced_engine("interpreted") if plain else nullcontext():
                return solve_checked(instance, "fast", clock)[0]
        except InputError as error:
            raise UndecidedError(f"the case is beyond our own solver: {error}") from None

    def posed(self, instance: Instance, ours: Answer, slack: int = 0) -> Instance:
        """Give a case an upper bound if windows are expected, and none if they are not."""
        if self.expect != "windows":
            return instance if instance.upper_bound is None else altered(instance, upper_bound=None)
        if instance.upper_bound is not None:
            return instance
        best = ours.objective
        reached: Number = 0 if best is None or isinstance(best, Infinity) else best
        return altered(instance, upper_bound=reached + ratio(slack, instance.columns.scale))

    def examine(
        self,
        instance: Instance,
        ours: Answer,
        seconds: float = SECONDS_TO_CERTIFY,
        timeout: float | None = None,
    ) -> Counterexample | None:
        """Return what is wrong with the program's reply, if anything, or raise `UndecidedError`."""
        hearing, data = Hearing(instance, ours, self.tolerance, self.scope.dummies), None
        self.recent.append(instance)
        try:
            started = time.monotonic()
            data = self.subject.ask(instance, timeout or self.timeout)
            self.slowest = max(self.slowest, time.monotonic() - started)
            hearing.judge(data, self.expect, Clock(seconds))
        except SelfCheckError as error:
            return Counterexample(instance, ours, data, str(error), "oracle_error")
        except FaultError as fault:
            got = (fault.output or None) if data is None else data
            shown = hearing.theirs, fault.witness, fault.errors, hearing.stated
            return Counterexample(
                instance, ours, _tidied(instance, got), fault.reason, fault.verdict, *shown
            )
        self.substantial += hearing.substantial
        return None

    def reduce(
        self,
        smallest: list[Counterexample],
        alike: Callable[[Counterexample], bool],
        seconds: float,
        timeout: float,
    ) -> bool:
        """Append ever smaller failures that are `alike`. Return whether that ran to its end."""

        tried = set[Instance]()

        def probe(candidate: Instance) -> Instance | None:
            fitted = self.scope.fitted(candidate)
            if fitted is None or fitted in tried:
                return None
            if fitted != candidate and size(fitted) >= size(smallest[-1].instance):
                return None
            tried.add(candidate := fitted)
            with suppress(UndecidedError, SelfCheckError):
                ours = self.certified(candidate)
                for instance in self._variants(candidate, ours):
                    if not self.admits(instance, ours):
                        continue
                    failure = self.examine(instance, ours, timeout=timeout)
                    if failure is not None and alike(failure):
                        smallest.append(failure)
                        return instance
            return None

        def fresh(dice: Dice, jobs: int) -> Instance | None:
            return self.scope.fitted(small_case(dice, self.scope, jobs, jobs))

        return shrink(smallest[0].instance, probe, Clock(seconds), fresh)[1]

    def _variants(self, instance: Instance, ours: Answer) -> Iterator[Instance]:
        """A smaller case has another optimum, which its upper bound has to follow."""
        if self.expect != "windows":
            yield instance
        elif ours.objective is not None:
            bare = altered(instance, upper_bound=None)
            near = [self.posed(bare, ours, slack) for slack in (0, 1)]
            kept = instance.upper_bound is not None and instance.upper_bound >= ours.objective
            yield from dict.fromkeys([*near, instance] if kept else near)


def own_failure(instance: Instance, error: SelfCheckError) -> Counterexample:
    return Counterexample(instance, None, None, str(error), "oracle_error")


def _tidied(instance: Instance, got: object) -> object:
    """Show a printed whole number as a number, and a value with an order as an object."""
    if isinstance(got, list) and len(got) == 2 and isinstance(got[1], list):
        if takes_rows(instance.definition):
            return [_tidied(instance, got[0]), got[1]]
        named = all(isinstance(item, str | int) for item in got[1])
        return {"objective": _tidied(instance, got[0]), "order" if named else "schedule": got[1]}
    if isinstance(got, str) and len(got) < 100 and got.removeprefix("-").isdecimal():
        return int(got)
    return got
