"""Putting one case to the program, and reducing a case that it fails."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import nullcontext, suppress
from dataclasses import dataclass

from schedproof.catalog.solving import solve_checked
from schedproof.fast.engine.choice import forced_engine
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError, SelfCheckError, UndecidedError
from schedproof.model.instance import Instance, altered
from schedproof.model.numbers import Infinity, Number, ratio
from schedproof.testing.auditing.cases import small_case
from schedproof.testing.auditing.faults import FaultError
from schedproof.testing.auditing.judging import Expectation, Hearing
from schedproof.testing.auditing.report import Counterexample
from schedproof.testing.auditing.scope import Scope
from schedproof.testing.auditing.subjects import Subject
from schedproof.testing.auditing.tolerance import Tolerance
from schedproof.testing.dice import Dice
from schedproof.testing.shrinking import shrink

SECONDS_TO_CERTIFY = 2.0
_JOBS_NOT_COMPILED = 1000


@dataclass
class Examiner:
    """`substantial` counts the replies that had a schedule or a raised window to check."""

    subject: Subject
    scope: Scope
    expect: Expectation
    tolerance: Tolerance
    substantial: int = 0

    def certified(self, instance: Instance, seconds: float = SECONDS_TO_CERTIFY) -> Answer:
        """Solve and check. A polynomial algorithm on a few jobs is not worth a compilation."""
        plain = len(instance) <= _JOBS_NOT_COMPILED and not instance.definition.hard
        try:
            with forced_engine("interpreted") if plain else nullcontext():
                return solve_checked(instance, "fast", Clock(seconds))[0]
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
        self, instance: Instance, ours: Answer, seconds: float = SECONDS_TO_CERTIFY
    ) -> Counterexample | None:
        """Return what is wrong with the program's reply, if anything, or raise `UndecidedError`."""
        hearing, data = Hearing(instance, ours, self.tolerance), None
        try:
            data = self.subject.ask(instance)
            hearing.judge(data, self.expect, Clock(seconds))
        except SelfCheckError as error:
            return Counterexample(instance, ours, data, str(error), "oracle_error")
        except FaultError as fault:
            got = (fault.output or None) if data is None else data
            shown = hearing.theirs, fault.witness, fault.errors, hearing.stated
            return Counterexample(instance, ours, _tidied(got), fault.reason, fault.verdict, *shown)
        self.substantial += hearing.substantial
        return None

    def repeats(self, failure: Counterexample) -> bool:
        """Tell whether a failure comes again, in a fresh process where there is one."""
        self.subject.close()
        with suppress(UndecidedError):
            assert failure.expected is not None
            again = self.examine(failure.instance, failure.expected, 60)
            return again is not None and again.verdict == failure.verdict
        return False

    def reduce(self, smallest: list[Counterexample], seconds: float) -> bool:
        """Append ever smaller failures of the same verdict. Return whether that ran to its end."""

        def probe(candidate: Instance) -> Instance | None:
            if self.scope.fitted(candidate) != candidate:
                return None
            with suppress(UndecidedError, SelfCheckError):
                ours = self.certified(candidate)
                for instance in self._variants(candidate, ours):
                    failure = self.examine(instance, ours)
                    if failure is not None and failure.verdict == smallest[0].verdict:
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


def _tidied(got: object) -> object:
    """Show a printed whole number as a number, and a value with an order as an object."""
    if isinstance(got, list) and len(got) == 2 and isinstance(got[1], list):
        named = all(isinstance(item, str | int) for item in got[1])
        return {"objective": _tidied(got[0]), "order" if named else "schedule": got[1]}
    if isinstance(got, str) and len(got) < 100 and got.removeprefix("-").isdecimal():
        return int(got)
    return got
