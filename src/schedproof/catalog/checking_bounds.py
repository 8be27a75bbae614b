"""Judging anyone's lower bounds or tightening, with or without certificates."""

from __future__ import annotations

from schedproof.catalog.bounding import bound, notation_of, require_proved, require_subject
from schedproof.catalog.solving import is_decided, solve_checked
from schedproof.catalog.tightening import adjustable, justified, require_justified
from schedproof.checker.bounds import verify_bounds, verify_tightening
from schedproof.checker.evidence import RejectionError
from schedproof.model.answer import Verdict
from schedproof.model.bounds import Bounds, Tightening
from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError
from schedproof.model.numbers import INFINITY, Extended, text
from schedproof.model.problems.registry import find_problem
from schedproof.model.shop import SHOPS, Shop, Subject


def check_result(subject: Subject, result: Bounds | Tightening, clock: Clock) -> Verdict:
    require_subject(subject)
    try:
        if (named := result.problem) is not None:
            named = named if named in SHOPS else find_problem(named).notation
            if named != notation_of(subject):
                detail = (
                    f"the result is for {result.problem}, but the instance is {subject.problem}"
                )
                raise RejectionError("problem", detail)
        if isinstance(result, Bounds):
            if result.certificates:
                return Verdict(True, verify_bounds(subject, result))
            return _compare(subject, max([result.bound, *result.bounds.values()]), clock)
        instance, upper = adjustable(subject, result.upper_bound)
        if result.certificate is not None:
            return Verdict(True, verify_tightening(instance, result, upper))
        return require_justified(instance, justified(instance, result, upper, clock), upper)
    except RejectionError as rejection:
        return Verdict(False, str(rejection), rejection.rule)


def _compare(subject: Subject, claimed: Extended, clock: Clock) -> Verdict:
    """Hold a bare claim against our own bounds, and then against the best schedule."""
    ours = bound(subject, check=False, time_limit=clock.remaining())
    if claimed <= ours.bound:
        return require_proved(subject, ours)
    if isinstance(subject, Shop):
        best: Extended = subject.columns.time(subject.columns.horizon)  # one job after another
        undecided = f"we can prove {text(ours.bound)}, and do not solve a {subject.problem}"
    else:
        answer, verdict = solve_checked(subject, "fast", clock)
        best = INFINITY if answer.objective is None else answer.objective
        proved = best if is_decided(answer) else answer.lower_bound
        if proved is not None and claimed <= proved:
            return verdict
        undecided = "time ran out before the optimum to compare with was found"
    if claimed > best:
        detail = f"{text(claimed)} is claimed, but a schedule of value {text(best)} exists"
        raise RejectionError("lower bound", detail)
    raise UndecidedError(f"{text(claimed)} is claimed without a certificate; {undecided}")
