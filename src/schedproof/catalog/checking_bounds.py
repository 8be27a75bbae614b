"""Judging anyone's lower bounds or tightening, with or without certificates."""

from __future__ import annotations

from schedproof.catalog.bounding import bound_within, require_subject
from schedproof.catalog.checking_clock import Settling
from schedproof.catalog.checking_questions import require_same_problem
from schedproof.catalog.solving import is_decided, solve_checked
from schedproof.catalog.tightening import adjustable, justified, require_justified
from schedproof.checker.bounds import verify_bounds, verify_tightening
from schedproof.checker.evidence import RejectionError
from schedproof.model.answer import Verdict
from schedproof.model.bounds import Bounds, Tightening
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError, UndecidedError
from schedproof.model.limits import require_at_most
from schedproof.model.numbers import INFINITY, Extended, text
from schedproof.model.shop import Subject, as_instance

# `bound` writes fewer than ten, and each costs a pass over the instance however short it is.
MAX_CERTIFICATES = 16


def check_result(subject: Subject, result: Bounds | Tightening, clock: Clock) -> Verdict:
    require_subject(subject)
    try:
        if result.problem != subject.problem:
            require_same_problem(as_instance(subject), result.problem)
        if isinstance(result, Tightening):
            return _check_tightening(subject, result, clock)
        if not result.certificates:
            return _compare(subject, max([result.bound, *result.bounds.values()]), clock)
        require_at_most(len(result.certificates), MAX_CERTIFICATES, "certificates of bounds")
        return Verdict(True, verify_bounds(subject, result))
    except RejectionError as rejection:
        return Verdict(False, str(rejection), rejection.rule)


def _check_tightening(subject: Subject, result: Tightening, clock: Clock) -> Verdict:
    instance, upper = adjustable(subject, result.upper_bound)
    if result.certificate is not None:
        return Verdict(True, verify_tightening(instance, result, upper))
    if instance.upper_bound is not None and instance.upper_bound != upper:
        raise InputError(
            f"upper_bound: the instance has {text(instance.upper_bound)}, and a tightening without "
            f"a certificate cannot change it to {text(upper)}; give the instance that bound"
        )
    return require_justified(instance, justified(instance, result, upper, clock), upper)


def _compare(subject: Subject, claimed: Extended, clock: Clock) -> Verdict:
    """Hold a bare claim against our own bounds, and then against the best schedule."""
    ours, verdict = bound_within(subject, clock, check=True)
    if verdict is not None and claimed <= ours.bound:
        return verdict
    settling = Settling(clock, lambda lower, best: not lower < claimed <= best)
    answer, verdict = solve_checked(as_instance(subject), "fast", settling)
    best = INFINITY if answer.objective is None else answer.objective
    proved = best if is_decided(answer) else answer.lower_bound
    if proved is not None and claimed <= proved:
        return verdict
    if claimed > best:
        detail = f"{text(claimed)} is claimed, but a schedule of value {text(best)} exists"
        raise RejectionError("lower bound", detail)
    raise UndecidedError(
        f"{text(claimed)} is claimed without a certificate; time ran out before the optimum to "
        "compare with was found"
    )
