"""Judging one reply against a certified answer."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, TypeAlias, TypeVar, get_args

from schedproof.catalog.solving import is_decided
from schedproof.checker.answers import verify
from schedproof.checker.evidence import RejectionError
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError, UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, Number, describe, text
from schedproof.model.problems.definition import Problem
from schedproof.model.problems.registry import all_problems
from schedproof.model.schedule import Schedule
from schedproof.testing.auditing import jackson
from schedproof.testing.auditing.faults import FaultError
from schedproof.testing.auditing.orders import schedules_of
from schedproof.testing.auditing.plans.reading import Outline
from schedproof.testing.auditing.replies import (
    Reply,
    read_bounds,
    read_reply,
    read_windows,
    says_unknown,
)
from schedproof.testing.auditing.tolerance import Tolerance
from schedproof.testing.auditing.windows import judge_windows

Expectation: TypeAlias = Literal["optimal", "feasible", "jackson", "lower-bound", "windows"]
Read = TypeVar("Read")


class GaveUpError(UndecidedError):
    """The program answered `unknown`, which is neither right nor wrong."""


def require_expectation(problem: Problem, expect: object) -> None:
    if expect not in get_args(Expectation):
        known = ", ".join(get_args(Expectation))
        raise InputError(f"expect: expected one of {known}, found {describe(expect)}")
    if expect == "jackson" and problem.name != "rpq":
        raise InputError(f"Schrage's heuristic is for rpq, and not for {problem.name}")
    if expect == "windows" and not _has_windows(problem):
        able = ", ".join(other.name for other in all_problems() if _has_windows(other))
        raise InputError(f"{problem.name} has no windows to tighten; these have: {able}")


def _has_windows(problem: Problem) -> bool:
    return not problem.preemptive and {"release", "tail", "upper_bound"} <= problem.fields.keys()


@dataclass
class Hearing:
    """One case before the judge. `ours` is verified, and may be short of optimal.

    Judging fills in their schedule and their answer as stated, and `substantial`: whether there
    was a schedule or a raised window to check.
    """

    instance: Instance
    ours: Answer
    tolerance: Tolerance
    dummies: bool = False
    theirs: Schedule | None = None
    stated: Answer | None = None
    substantial: bool = False

    def judge(self, data: object, expect: Expectation, clock: Clock) -> None:
        """Return if the reply is right, and otherwise raise `FaultError` or `UndecidedError`."""
        if says_unknown(data):
            raise GaveUpError("the program answered unknown")
        if expect == "windows":
            windows = self._read(read_windows, data)
            self.substantial = judge_windows(
                self.instance, windows, self.ours, self.tolerance, clock
            )
        elif expect == "lower-bound":
            self._judge_bounds(self._read(read_bounds, data))
        else:
            self._judge_answer(data, expect)

    @property
    def _upper(self) -> Extended:
        return INFINITY if self.ours.objective is None else self.ours.objective

    @property
    def _lower(self) -> Extended:
        if is_decided(self.ours):
            return self._upper
        return -INFINITY if self.ours.lower_bound is None else self.ours.lower_bound

    def _read(self, reader: Callable[[object, Instance], Read], data: object) -> Read:
        try:
            return reader(data, self.instance)
        except InputError as error:
            raise FaultError("unreadable_output", str(error)) from None

    def _judge_bounds(self, bounds: dict[str, Extended]) -> None:
        for name, bound in reversed(bounds.items()):
            if self.tolerance.above(bound, self._upper):
                claim = "it says infeasible" if bound == INFINITY else f"{name} is {text(bound)}"
                raise FaultError("wrong_answer", f"{claim}, but {self._exists()}")
        if self.tolerance.above(max(bounds.values()), self._lower):
            raise UndecidedError("the optimum to compare with was not found in time")

    def _judge_answer(self, data: object, expect: Expectation) -> None:
        reply = self._read(partial(read_reply, dummies=self.dummies), data)
        answer = self.stated = reply.answer
        if answer.lower_bound is not None:
            self._judge_bounds({"its lower bound": answer.lower_bound})
        if answer.status == "unknown":
            raise GaveUpError("the program answered unknown")
        if answer.status == "infeasible":
            self._judge_bounds({"": INFINITY})
            if answer.schedule:
                raise FaultError("wrong_answer", "it says infeasible, and also gives a schedule")
        else:
            self._judge_value(reply, expect)
        if answer.certificate is not None and not self.tolerance.share:
            shown = self.theirs or self.ours.schedule
            verdict = verify(self.instance, replace(answer, schedule=shown))
            if not verdict and verdict.rule != "objective":
                raise FaultError("wrong_answer", f"its certificate fails: {verdict.reason}")

    def _judge_value(self, reply: Reply, expect: Expectation) -> None:
        answer, order = reply.answer, reply.order
        instance, tolerance, value = self.instance, self.tolerance, answer.objective
        if answer.schedule is not None:
            value = self._schedule_value([answer.schedule], value)
        elif reply.outline is not None:
            value = self._outline_value(reply.outline, value)
        elif order is not None:
            try:
                readings = self._read(lambda *_: schedules_of(instance, order), None)
            except RejectionError as rejection:
                raise FaultError("invalid_schedule", str(rejection)) from None
            value = self._schedule_value(readings, value)
        assert value is not None
        if tolerance.above(self._lower, value):
            raise FaultError("wrong_answer", f"it gives {text(value)}, but {self._proved()}")
        if expect == "optimal" and tolerance.above(value, self._upper):
            raise FaultError("wrong_answer", f"it gives {text(value)}, but {self._exists()}")
        if expect == "jackson":
            if self.theirs is not None:
                if departure := jackson.departure(instance, self.theirs, tolerance):
                    raise FaultError("wrong_answer", f"this is not Jackson's rule: {departure}")
            elif not jackson.reaches(instance, value, tolerance):
                reason = f"it gives {text(value)}, which Jackson's rule gives under no tie-break"
                raise FaultError("wrong_answer", reason)
        elif not is_decided(self.ours) and (
            expect == "optimal" or (self.theirs is None and value < self._upper)
        ):
            raise UndecidedError("the optimum to compare with was not found in time")

    def _outline_value(self, outline: Outline, stated: Extended | None) -> Extended:
        """Of unlabelled numbers one reading must hold. If none does, blame the closest."""
        held, faults = [], []
        for name, schedules in outline.readings(self.instance, self._snapped):
            self.theirs = None
            try:
                held.append((self._schedule_value(schedules(), stated), self.theirs))
            except InputError as error:
                faults.append((3, FaultError("unreadable_output", str(error)), name, None))
            except RejectionError as rejection:
                faults.append((2, FaultError("invalid_schedule", str(rejection)), name, None))
            except FaultError as fault:
                if fault.verdict == "oracle_error":
                    raise
                faults.append((int(fault.verdict != "wrong_answer"), fault, name, self.theirs))
        if held and (outline.ambiguous or not faults):
            value, self.theirs = min(held, key=lambda pair: pair[0])
            return value
        _, closest, name, self.theirs = min(faults, key=lambda row: row[0])
        raise FaultError(closest.verdict, closest.reason + f" (read as {name})" * (len(faults) > 1))

    def _snapped(self, time: Number) -> Number:
        return self.tolerance.snapped(self.instance, time)

    def _schedule_value(self, readings: list[Schedule], stated: Extended | None) -> Extended:
        """Check their schedule. Of several readings, one that has the stated value counts."""
        values = []
        for schedule in readings:
            try:
                values.append((*self.tolerance.value(self.instance, schedule), schedule))
            except RejectionError as rejection:
                if not values:
                    self.theirs = schedule
                    raise FaultError("invalid_schedule", str(rejection)) from None
        value, exact, self.theirs = next((row for row in values if row[0] == stated), values[0])
        self.substantial = True
        if exact and value < self._lower:
            reason = f"its valid schedule reaches {text(value)}, yet we hold that {self._proved()}"
            raise FaultError("oracle_error", reason)
        if stated is not None and self.tolerance.differ(stated, value):
            reason = f"it states {text(stated)}, but its own schedule has {text(value)}"
            raise FaultError("wrong_answer", reason)
        return value

    def _exists(self) -> str:
        return f"a schedule of value {text(self._upper)} exists"

    def _proved(self) -> str:
        lower = self._lower
        return "no schedule exists" if lower == INFINITY else f"no schedule beats {text(lower)}"
