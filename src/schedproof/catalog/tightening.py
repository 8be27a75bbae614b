"""Raising heads and tails against an upper bound."""

from __future__ import annotations

from dataclasses import replace
from math import ceil

from schedproof.catalog.solving import require_instance, start_clock
from schedproof.checker.bounds import require_each_job, verify_tightening
from schedproof.checker.evidence import RejectionError
from schedproof.fast.resources.lower_bounds import excess_demand
from schedproof.fast.resources.tightening import Tightener
from schedproof.model.answer import Verdict
from schedproof.model.bounds import ADJUSTABLE, Tightening
from schedproof.model.certificate import TRIVIAL, Certificate
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError, SelfCheckError
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Infinity, Number, NumberLike, exact, text
from schedproof.model.shop import Shop, Subject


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
        UndecidedError: The fixed point was not reached within `time_limit` seconds.

    >>> from schedproof import Job
    >>> tighten(Instance("rpq", [Job("a", 3), Job("b", 2, tail=3)]), 5).jobs[0]
    Window(id='a', release=2, tail=0)
    """
    instance, upper = adjustable(instance, upper_bound)
    clock = start_clock(time_limit)
    found = Tightening("infeasible", (), upper, _ruled_out(instance, upper))
    if found.certificate is None:
        tightener = _settled(instance, upper, clock)
        status = "infeasible" if tightener.refuted else "tightened"
        windows = () if tightener.refuted else tightener.windows()
        found = Tightening(status, windows, upper, tightener.certificate())
    if check:
        require_justified(instance, found, upper)
    return replace(found, problem=instance.definition.notation)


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
