"""Solving by any method, with the result checked before anyone sees it."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Literal, TypeAlias, get_args

from schedproof.catalog.overtime import CHECKING, FINISHING, SEARCHING, in_time
from schedproof.catalog.parts import parts_of
from schedproof.checker.answers import verify
from schedproof.fast.engine.choice import timed_by
from schedproof.model.answer import Answer, Solver, Verdict
from schedproof.model.certificate import TRIVIAL
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError, OutOfScopeError, SelfCheckError, UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.numbers import describe, text
from schedproof.model.shop import Shop, as_instance

Method: TypeAlias = Literal["fast", "reference", "oracle"]

_NO_JOBS = Answer("optimal", 0, [], TRIVIAL)
_SECONDS_TO_CHECK_A_JOB = 3e-6


def solve(
    instance: Instance | Shop,
    *,
    method: Method = "fast",
    check: bool = True,
    time_limit: float | None = None,
) -> Answer:
    """Solve an instance exactly.

    Args:
        method: `fast`, the textbook `reference`, or a small `oracle`. The last two find no
            certificate, so with `check` they borrow the fast algorithm's.
        check: Have the independent checker verify the answer first.
        time_limit: Seconds after which a search returns `feasible` or `unknown`. Any method
            and its check end within a second more, or a tenth, with `unknown` if need be.

    Raises:
        InputError: The arguments are wrong, or the instance is too large for the oracle.
        SelfCheckError: The answer failed its check, which is a bug in schedproof.

    >>> from schedproof import Job
    >>> jobs = [Job("a", duration=2), Job("b", duration=1, release=1, tail=1)]
    >>> solve(Instance("rpq", jobs)).objective, solve(Instance("preemptive-rpq", jobs)).objective
    (4, 3)
    """
    instance = as_instance(instance)
    require_instance(instance)
    clock = start_clock(time_limit)
    if check:
        return solve_checked(instance, method, clock)[0]
    return run_solver(_solver(instance, method), instance, clock)


def require_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, found {describe(instance)}")


def start_clock(time_limit: float | None) -> Clock:
    if time_limit is not None and not (isinstance(time_limit, int | float) and time_limit >= 0):
        raise InputError(f"time limit: expected 0 or more seconds, found {describe(time_limit)}")
    return Clock(time_limit)


def run_solver(solver: Solver, instance: Instance, clock: Clock) -> Answer:
    """Run one solver, unchecked. No solver sees an empty instance, and giving up is `unknown`."""
    share, answer = SEARCHING if instance.definition.hard else FINISHING, _NO_JOBS
    try:
        if len(instance):
            with timed_by(clock):
                answer = in_time(clock, share, lambda: solver(instance, clock))
    except UndecidedError:
        answer = Answer("unknown")
    return _about(instance, answer)


def _about(instance: Instance, answer: Answer) -> Answer:
    return replace(answer, problem=instance.definition.notation, instance=instance)


def solve_checked(instance: Instance, method: str, clock: Clock) -> tuple[Answer, Verdict]:
    """Return a verified answer, and the checker's account of it."""
    if instance.definition.hard:
        clock.reserve(_SECONDS_TO_CHECK_A_JOB * len(instance))
    answer = run_solver(_solver(instance, method), instance, clock)
    if method != "fast" and answer.status != "unknown":
        certified, _ = solve_checked(instance, "fast", clock)
        answer = borrow_certificate(answer, certified, method)
    try:
        share = CHECKING if instance.definition.hard else FINISHING
        return answer, in_time(clock, share, lambda: require_valid(instance, answer, method))
    except UndecidedError:
        return _salvaged(instance, answer, method, clock)


def _salvaged(
    instance: Instance, found: Answer, method: str, clock: Clock
) -> tuple[Answer, Verdict]:
    """Keep what can still be checked of an answer: its schedule, and then the first bound."""
    plain = Answer("unknown") if found.schedule is None else replace(found, status="feasible")
    plain = _about(instance, replace(plain, certificate=None, lower_bound=None))
    nothing = _about(instance, Answer("unknown"))
    kept = nothing, require_valid(instance, nothing, method)

    def salvage() -> None:
        nonlocal kept
        kept = plain, require_valid(instance, plain, method)
        with timed_by(clock):
            first = _solver(instance, "fast")(instance, clock.stopped())
        if first.lower_bound is not None:
            bounded = replace(plain, certificate=first.certificate, lower_bound=first.lower_bound)
            kept = bounded, require_valid(instance, bounded, method)

    if instance.definition.hard:
        with suppress(UndecidedError):
            in_time(clock, FINISHING, salvage)
    return kept


def cross_check(instance: Instance, clock: Clock) -> tuple[Answer, Verdict, list[str]]:
    """Solve by all three methods. Return the fast answer, and the methods that did not finish."""
    oracle = run_solver(_solver(instance, "oracle"), instance, clock)
    answer, verdict = solve_checked(instance, "fast", clock)
    reference = run_solver(_solver(instance, "reference"), instance, clock)
    answers = {"fast": answer, "reference": reference, "oracle": oracle}
    undecided = [name for name, found in answers.items() if not is_decided(found)]
    for name in ("reference", "oracle"):
        if name not in undecided:
            borrowed = borrow_certificate(answers[name], answer, name)
            try:
                in_time(clock, FINISHING, partial(require_valid, instance, borrowed, name))
            except UndecidedError:
                undecided.append(name)
    return answer, verdict, undecided


def is_decided(answer: Answer) -> bool:
    return answer.status in ("optimal", "infeasible")


def outcome(answer: Answer) -> str:
    """Return the status, with the objective if there is one."""
    return answer.status + ("" if answer.objective is None else f" {text(answer.objective)}")


def borrow_certificate(answer: Answer, certified: Answer, method: str) -> Answer:
    """Put the fast algorithm's certificate on another method's answer, claiming no more than it."""
    if is_decided(certified) and is_decided(answer):
        if outcome(answer) != outcome(certified):
            raise SelfCheckError(
                f"the methods disagree: fast gives {outcome(certified)}, "
                f"and {method} gives {outcome(answer)}"
            )
        return replace(answer, certificate=certified.certificate)
    if answer.schedule is None:
        if certified.schedule is not None and answer.status == "infeasible":
            raise SelfCheckError(f"{method} gives infeasible, but fast found a schedule")
        return certified
    bound = certified.objective if certified.status == "optimal" else certified.lower_bound
    return replace(answer, status="feasible", certificate=certified.certificate, lower_bound=bound)


def require_valid(instance: Instance, answer: Answer, method: str) -> Verdict:
    verdict = verify(instance, answer)
    if not verdict:
        raise SelfCheckError(f"the {method} answer failed its check: {verdict.reason}")
    return verdict


def _solver(instance: Instance, method: str) -> Solver:
    if method not in get_args(Method):
        raise InputError(f"method: expected fast, reference or oracle, found {describe(method)}")
    if method == "oracle":
        return _first_willing_oracle
    parts = parts_of(instance.definition)
    return parts.fast() if method == "fast" else parts.reference()


def _first_willing_oracle(instance: Instance, clock: Clock) -> Answer:
    refusals = []
    for oracle in parts_of(instance.definition).oracles().values():
        try:
            return oracle(instance, clock)
        except OutOfScopeError as refusal:
            refusals.append(str(refusal))
    raise OutOfScopeError(f"no oracle can take this instance: {'; '.join(refusals)}")
