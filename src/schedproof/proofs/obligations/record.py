"""An implication for Z3 to prove, with the two checks that keep such a proof honest."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, reduce
from types import FunctionType
from typing import Literal, NamedTuple

import z3

from schedproof.loading import modules
from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError
from schedproof.oracles.modelling.z3_tools import Term, satisfy

_SECONDS = 60


class Step(NamedTuple):
    """The hypotheses imply all the conclusions."""

    hypotheses: Sequence[Term]
    conclusions: Sequence[Term]


class Obligation(NamedTuple):
    """`build(False)` is the step, and `build(True)` a near miss that must be refuted.

    The docstring of `build` says what each of the two states.
    """

    id: str
    build: Callable[[bool], Step]


class Outcome(NamedTuple):
    """`vacuous` has hypotheses that nothing meets, and `insensitive` a wrong variant that holds."""

    status: Literal["proved", "refuted", "vacuous", "insensitive", "undecided"]
    detail: str = ""


@cache
def all_obligations() -> dict[str, Obligation]:
    found = modules("schedproof.proofs.obligations")
    return {each.id: each for module in found for each in getattr(module, "OBLIGATIONS", ())}


def discharge(obligation: Obligation, seconds: float = _SECONDS) -> Outcome:
    """Prove a step, meet its hypotheses, and refute its wrong variant."""
    clock, step = Clock(seconds), obligation.build(False)
    try:
        if (model := _counterexample(step, clock)) is not None:
            return Outcome("refuted", str(model))
        if satisfy(step.hypotheses, clock) is None:
            return Outcome("vacuous", "nothing meets the hypotheses")
        if _counterexample(obligation.build(True), clock) is None:
            return Outcome("insensitive", "the wrong variant holds too")
    except UndecidedError as error:
        return Outcome("undecided", str(error))
    return Outcome("proved")


def _counterexample(step: Step, clock: Clock) -> Term:
    return satisfy([*step.hypotheses, z3.Not(z3.And(*step.conclusions))], clock)


def least(*terms: Term) -> Term:
    return reduce(lambda left, right: z3.If(left <= right, left, right), terms)


def most(*terms: Term) -> Term:
    return reduce(lambda left, right: z3.If(left >= right, left, right), terms)


def on_terms(kernel: Callable[..., object]) -> Callable[..., Term]:
    """Return a shipped kernel that has no branch, with `min` and `max` taking Z3 terms."""
    return FunctionType(kernel.__code__, {"min": least, "max": most})
