"""Judging anyone's answer, with or without a certificate."""

from __future__ import annotations

from schedproof.catalog.solving import is_decided, require_instance, solve_checked, start_clock
from schedproof.checker.answers import stated_value, verify
from schedproof.checker.evidence import RejectionError
from schedproof.model.answer import Answer, Verdict
from schedproof.model.bounds import Bounds, Tightening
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
        UndecidedError: That optimum was needed, and not found within `time_limit` seconds.

    >>> from schedproof import Job
    >>> instance = Instance("rpq", [Job("a", duration=2, release=1)])
    >>> check(instance, Answer("optimal", 2, [("a", 0, 0, 2)])).reason
    "release: job 'a' starts at 0, before 1"
    """
    clock = start_clock(time_limit)
    if isinstance(answer, Bounds | Tightening):
        from schedproof.catalog.checking_bounds import check_result

        return check_result(instance, answer, clock)
    instance = as_instance(instance)
    require_instance(instance)
    if not isinstance(answer, Answer):
        raise InputError(f"expected an Answer, Bounds or a Tightening, found {describe(answer)}")
    if answer.certificate is not None:
        return verify(instance, answer)
    try:
        value = stated_value(instance, answer)
        shown = value is None or answer.schedule is not None
        if not is_decided(answer) and answer.lower_bound is None and shown:
            return verify(instance, answer)
        ours, verdict = solve_checked(instance, "fast", clock)
        compare_with_certified(answer, value, ours)
    except RejectionError as rejection:
        return Verdict(False, str(rejection), rejection.rule)
    unseen = "" if shown else "the answer gives a value and no schedule; "
    return Verdict(True, unseen + verdict.reason)


def compare_with_certified(answer: Answer, value: Extended | None, ours: Answer) -> None:
    """Raise `RejectionError` unless our verified answer bears out every claim of theirs.

    `value` is what `stated_value` returned for theirs.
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
    if not is_decided(ours):
        raise UndecidedError("time ran out before the optimum to compare with was found")
