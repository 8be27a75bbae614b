"""Raising heads and tails against an upper bound."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from math import ceil

from schedproof.catalog.overtime import JUDGING, SEARCHING, in_time
from schedproof.catalog.solving import require_instance, start_clock
from schedproof.checker.bounds import require_each_job, verify_tightening
from schedproof.checker.evidence import RejectionError
from schedproof.checker.reading import read_list
from schedproof.checker.resources.resource_proof import Replay
from schedproof.fast.resources.lower_bounds import excess_demand
from schedproof.fast.resources.tightening import Tightener
from schedproof.fast.resources.trail import Step
from schedproof.model.answer import Verdict
from schedproof.model.bounds import ADJUSTABLE, Tightening
from schedproof.model.certificate import TRIVIAL, Certificate
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError, SelfCheckError, UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Infinity, Number, NumberLike, exact, text
from schedproof.model.shop import Shop, Subject

_SAFETY = 1.1
_SECONDS_A_WINDOW = 2e-5  # to write it and to check it


def tighten(
    instance: Instance,
    upper_bound: NumberLike | None = None,
    *,
    check: bool = True,
    time_limit: float | None = None,
) -> Tightening:
    """Raise heads and tails, losing no schedule of makespan at most `upper_bound`.

    Args:
        instance: Of `rpq`, `rpq-deadlines`, `parallel-rpq` or `cumulative`.
        upper_bound: By default the instance's own.
        check: Have the independent checker verify every adjustment first.

    Raises:
        UndecidedError: The fixed point was not reached within `time_limit` seconds. Its
            attribute `partial` is a tightening with the windows that were certified by then,
            or None if there was no time to check any.

    >>> from schedproof import Job
    >>> tighten(Instance("rpq", [Job("a", 3), Job("b", 2, tail=3)]), 5).jobs[0]
    Window(id='a', release=2, tail=0)
    """
    instance, upper = adjustable(instance, upper_bound)
    found, _, is_settled = tighten_within(instance, upper, start_clock(time_limit), check)
    if not is_settled:
        raise UnfinishedError(found)
    return found


class UnfinishedError(UndecidedError):
    """The time limit stopped `tighten`. `partial` holds what it had certified, if anything."""

    def __init__(self, partial: Tightening | None) -> None:
        super().__init__(partial)
        self.partial = partial

    def __str__(self) -> str:
        return "the time limit passed before the fixed point was reached"


def tighten_within(
    instance: Instance, upper: Number, clock: Clock, check: bool
) -> tuple[Tightening, Verdict | None, bool]:
    """Return a tightening, the verdict on it if it was checked, and whether it is complete."""
    found, is_settled = Tightening("infeasible", (), upper, _ruled_out(instance, upper)), True
    if found.certificate is None:
        progress = _Progress(instance, upper, clock)
        try:
            in_time(clock, SEARCHING, partial(progress.run, check and clock.is_limited))
        except UndecidedError:
            is_settled = False
        found = progress.result(is_settled)
    found, verdict = replace(found, problem=instance.definition.notation), None
    if check:
        try:
            verdict = in_time(clock, JUDGING, partial(require_justified, instance, found, upper))
        except UndecidedError:
            raise UnfinishedError(None) from None
    return found, verdict, is_settled


class _Progress:
    """Keeps the longest run of steps that could be checked in the time that is left.

    A check can take far longer than finding the steps, so each is timed by replaying it.

    Invariant: the first `count` steps of `_reached` lead to its bounds.
    """

    def __init__(self, instance: Instance, upper: Number, clock: Clock) -> None:
        self._instance, self._upper, self._clock = instance, upper, clock
        self._tightener = Tightener(instance, upper, clock)
        self._reached = 0, (self._tightener.bounds[0][:], self._tightener.bounds[1][:])

    def run(self, is_timed: bool) -> None:
        steps, clock = self._tightener.steps, self._clock
        seconds = _SECONDS_A_WINDOW * len(self._instance)
        clock.reserve(seconds)
        replay = Replay(self._instance, self._upper) if is_timed else None
        for _ in self._tightener.stages():
            while (count := self._reached[0]) < len(steps):
                head, tail = self._tightener.bounds
                stop = len(steps)
                if replay is not None:
                    stop = len(steps) if steps[count][0] == "split" else count + 1
                    before = clock.until_overtime(0)
                    if before < seconds:
                        raise UndecidedError("no more steps could be checked in time")
                    _replay(replay, steps[count:stop])
                    seconds += _SAFETY * (before - clock.until_overtime(0))
                    clock.reserve(seconds)
                    head, tail = replay.bounds
                if stop == len(steps) and self._tightener.refuted:
                    return
                self._reached = stop, (head[:], tail[:])

    def result(self, is_settled: bool) -> Tightening:
        tightener, (count, bounds) = self._tightener, self._reached
        if not is_settled:
            proof = Certificate(kind="adjustments", steps=tightener.steps[:count])
            return Tightening("tightened", tightener.windows(bounds), self._upper, proof)
        if tightener.refuted:
            return Tightening("infeasible", (), self._upper, tightener.certificate())
        return Tightening("tightened", tightener.windows(), self._upper, tightener.certificate())


def _replay(replay: Replay, steps: list[Step]) -> None:
    try:
        for step in read_list(Certificate(steps=steps)["steps"], "steps"):
            replay.take(step)
    except RejectionError as rejection:
        raise SelfCheckError(f"the tightening failed its check: {rejection}") from None


def adjustable(subject: Subject, upper_bound: NumberLike | None) -> tuple[Instance, Number]:
    """Require a problem that has adjustments, and settle the upper bound."""
    if not isinstance(subject, Shop):
        require_instance(subject)
    if isinstance(subject, Shop) or subject.problem not in ADJUSTABLE:
        raise InputError(f"tighten is for {', '.join(ADJUSTABLE)}, and this is {subject.problem}")
    if upper_bound is None and subject.upper_bound is None:
        raise InputError("upper_bound: missing; give it in the instance, or with --upper-bound")
    try:
        return subject, exact(subject.upper_bound if upper_bound is None else upper_bound)
    except InputError as error:
        raise error.at("upper_bound") from None


def require_justified(instance: Instance, tightening: Tightening, upper: Number) -> Verdict:
    try:
        return Verdict(True, verify_tightening(instance, tightening, upper))
    except RejectionError as rejection:
        raise SelfCheckError(f"the tightening failed its check: {rejection}") from None


def _ruled_out(instance: Instance, upper: Number) -> Certificate | None:
    if not len(instance):
        return TRIVIAL if upper < 0 else None
    impossible = excess_demand(instance)
    return impossible.certificate if impossible else None


def _settled(instance: Instance, upper: Number, clock: Clock) -> Tightener:
    tightener = Tightener(instance, upper, clock)
    tightener.settle()
    return tightener


def justified(instance: Instance, claimed: Tightening, upper: Number, clock: Clock) -> Tightening:
    """Find a certificate for another's tightening, or else a schedule that it would lose."""
    require_each_job(instance, claimed)
    if certificate := _ruled_out(instance, upper):
        return replace(claimed, certificate=certificate)
    ours, within = _settled(instance, upper, clock), f"a schedule within {text(upper)}"
    position = {name: job for job, name in enumerate(instance.ids)}
    if claimed.status == "infeasible" and not ours.refuted and ours.has_schedule():
        raise RejectionError("feasibility", f"infeasible is claimed, but {within} exists")
    for name, release, tail in claimed.jobs:
        job = position[name]
        for side, value in enumerate((release, tail - upper)):
            if ours.refuted or value == -INFINITY:
                continue
            if isinstance(value, Infinity) or (side and not ours.is_limited(job)):
                if ours.has_schedule():
                    raise RejectionError(
                        "window", f"job {name!r} cannot have the tail {text(tail)}"
                    )
                continue
            time = ceil(value * ours.frame.scale)
            if time <= ours.bounds[side][job]:
                continue
            if (found := ours.start_before(side, job, time, ours.busy)) is not None:
                moment = f"{('starts', 'ends')[side]} at {text(ours.frame.time(found, side))}"
                stated = f"{('release', 'tail')[side]} {text((release, tail)[side])}"
                detail = f"job {name!r} is given the {stated}, but {moment} in {within}"
                raise RejectionError("window", detail)
    return replace(claimed, certificate=ours.certificate())
