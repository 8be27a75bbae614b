"""Judging anyone's answer, with or without a certificate."""

from __future__ import annotations

from schedproof.catalog.checking_clock import Settling
from schedproof.catalog.checking_questions import require_same_problem
from schedproof.catalog.checking_values import reaching, require_possible
from schedproof.catalog.overtime import JUDGING, in_time
from schedproof.catalog.solving import is_decided, require_instance, solve_checked, start_clock
from schedproof.checker.answers import stated_value, verify
from schedproof.checker.evidence import RejectionError
from schedproof.model.answer import Answer, Verdict
from schedproof.model.bounds import Bounds, Tightening
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError, SelfCheckError, UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, describe, text
from schedproof.model.shop import Shop, as_instance


def check(
    instance: Instance | Shop,
    answer: Answer | Bounds | Tightening,
    *,
    time_limit: float | None = None,
) -> Verdict:
    """Judge an answer, bounds or a tightening. The verdict is true when all it claims is right.

    An answer with a certificate is verified as it stands, and nothing is solved. One without is
    compared with a certified optimum, and may leave out its schedule.

    Raises:
        UndecidedError: `time_limit` seconds settled nothing, or a `feasible` value comes without a
            schedule and we can neither find one nor rule it out.
        InputError: A tightening without a certificate names another upper bound than the instance.

    >>> from schedproof import Job
    >>> instance = Instance("rpq", [Job("a", duration=2, release=1)])
    >>> check(instance, Answer("optimal", 2, [("a", 0, 0, 2)])).reason
    "release: job 'a' starts at 0, before 1"
    """
    clock = start_clock(time_limit)
    return in_time(clock, JUDGING, lambda: _judge(instance, answer, clock))


def _judge(
    instance: Instance | Shop, answer: Answer | Bounds | Tightening, clock: Clock
) -> Verdict:
    if isinstance(answer, Bounds | Tightening):
        from schedproof.catalog.checking_bounds import check_result

        return check_result(instance, answer, clock)
    instance = as_instance(instance)
    require_instance(instance)
    if not isinstance(answer, Answer):
        raise InputError(f"expected an Answer, Bounds or a Tightening, found {describe(answer)}")
    try:
        require_same_problem(instance, answer.problem)
        if answer.certificate is not None:
            return verify(instance, answer)
        return _judge_uncertified(instance, answer, clock)
    except RejectionError as rejection:
        return Verdict(False, str(rejection), rejection.rule)


def _judge_uncertified(instance: Instance, answer: Answer, clock: Clock) -> Verdict:
    value = stated_value(instance, answer)
    unshown = None if answer.schedule is not None else value
    if not is_decided(answer) and answer.lower_bound is None and unshown is None:
        return verify(instance, answer)
    if unshown is not None and answer.status == "feasible":
        require_possible(instance, unshown)
    floor = _claimed_floor(answer, value)
    reached = INFINITY if unshown is None else unshown
    ours, verdict = solve_checked(
        instance,
        "fast",
        Settling(clock, lambda lower, best: best < floor or (lower >= floor and best <= reached)),
    )
    compare_with_certified(answer, value, ours)
    if unshown is None:
        return verdict
    unseen = "the answer gives a value and no schedule"
    if ours.schedule is not None and unshown != ours.objective:
        reaching(instance, ours.schedule, unshown, clock)
        unseen += f", but we found one of value {text(unshown)}"
    return Verdict(True, f"{unseen}; {verdict.reason}")


def _claimed_floor(answer: Answer, value: Extended | None) -> Extended:
    """Return the largest value that, by the answer, no schedule beats."""
    claims = [answer.lower_bound, {"optimal": value, "infeasible": INFINITY}.get(answer.status)]
    return max([-INFINITY, *(claim for claim in claims if claim is not None)])


def compare_with_certified(answer: Answer, value: Extended | None, ours: Answer) -> None:
    """Raise `RejectionError` unless our verified answer bears out every claim of theirs.

    `value` is what `stated_value` returned for theirs. That some schedule has a value above ours
    is not looked into. `UndecidedError` is for a claim that lies between our two bounds.
    """
    upper = INFINITY if ours.objective is None else ours.objective
    lower = upper if is_decided(ours) else ours.lower_bound
    exists = f"a schedule of value {text(upper)} exists"
    if value is not None and lower is not None and value < lower:
        proved = "no schedule exists" if lower == INFINITY else f"nothing beats {text(lower)}"
        if answer.schedule is not None:
            raise SelfCheckError(f"a valid schedule reaches {text(value)}, yet we proved {proved}")
        raise RejectionError("objective", f"the answer states {text(value)}, but {proved}")
    if answer.status == "optimal" and value is not None and value > upper:
        raise RejectionError("optimality", f"the answer has {text(value)}, but {exists}")
    if answer.status == "infeasible" and upper != INFINITY:
        raise RejectionError("feasibility", f"the answer is infeasible, but {exists}")
    if answer.lower_bound is not None and answer.lower_bound > upper:
        raise RejectionError("lower bound", f"{text(answer.lower_bound)} is claimed, but {exists}")
    unreached = value is not None and answer.schedule is None and value < upper
    if unreached or _claimed_floor(answer, value) > (-INFINITY if lower is None else lower):
        raise UndecidedError("time ran out before the optimum to compare with was found")
