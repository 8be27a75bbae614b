"""The edge to Z3: exact constants, exact values, and an optimum that is confirmed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import z3

from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError
from schedproof.model.numbers import Number, exact, text

# Z3 ships no types.
Term: TypeAlias = Any
Model: TypeAlias = Any

# Z3's global parameters belong to the user's process, so each solver is given its own.
NO_TIMEOUT = 2**32 - 1
PLAIN_SETTINGS = {"model": True, "proof": False, "timeout": NO_TIMEOUT}


def constant(value: Number) -> Term:
    return z3.RealVal(text(value))


def value_of(model: Model, term: Term) -> Number:
    """Read a rational from a model."""
    return exact(model.eval(term, model_completion=True).as_string())


def satisfy(constraints: Sequence[Term], clock: Clock) -> Model | None:
    """Return a model, or None for a plain `unsat`. Anything else is undecided."""
    solver = z3.Solver()
    solver.set(**PLAIN_SETTINGS)
    solver.add(*constraints)
    return solver.model() if _decide(solver, clock) else None


def minimise(constraints: Sequence[Term], objective: Term, clock: Clock) -> Model | None:
    """Return a model of least objective, or None if there is no model.

    `Optimize` only proposes a value. A plain solver supplies the model that reaches it, and must
    answer `unsat` to anything better.
    """
    best = satisfy(constraints, clock)
    while best is not None:
        below = objective < constant(value_of(best, objective))
        better = satisfy([*constraints, below], clock)
        if better is None:
            break
        optimiser = z3.Optimize()
        optimiser.add(*constraints, below)
        optimiser.minimize(objective)
        proposed = None
        if _decide(optimiser, clock):
            value = constant(value_of(optimiser.model(), objective))
            proposed = satisfy([*constraints, below, objective <= value], clock)
        best = better if proposed is None else proposed
    return best


def _decide(solver: Term, clock: Clock) -> bool:
    clock.require_time()
    remaining = clock.remaining()
    timeout = NO_TIMEOUT if remaining is None else min(2**31 - 1, int(1000 * remaining) + 1)
    solver.set(timeout=timeout, rlimit=0)
    result = solver.check()
    if result == z3.unknown:
        raise UndecidedError(f"Z3 answered unknown ({solver.reason_unknown()})")
    return bool(result == z3.sat)
