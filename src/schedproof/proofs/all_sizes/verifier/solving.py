"""Asking Z3. Only `unsat` counts, and its budget is a count of its own steps.

Each attempt has a new context and a text of its own, so that no answer depends on the load or on
what was asked before.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

from schedproof.model.clock import Clock
from schedproof.proofs.all_sizes.verifier.states import Goal, Theory, symbols_in
from schedproof.proofs.all_sizes.verifier.terms import PREAMBLE, TRUE, Term, every, negate
from schedproof.proofs.all_sizes.z3_process import Z3


class Attempt(NamedTuple):
    """`quantified` says whether the facts with quantifiers are offered. Fewer facts are sound."""

    quantified: bool
    steps: int
    seed: int = 0
    model_based: bool = False


ATTEMPTS = (
    Attempt(True, 2_000_000),
    Attempt(False, 300_000),
    Attempt(True, 3_000_000, seed=1),
    Attempt(True, 3_000_000, seed=2, model_based=True),
    Attempt(True, 10_000_000, seed=3),
)
_SHARE_OF_OVERTIME = 0.5
_LONGEST_TIMEOUT = 10**5  # seconds; Z3 counts milliseconds in 32 bits


def is_proved(
    theory: Theory, goal: Goal, attempts: Sequence[Attempt] = ATTEMPTS, clock: Clock | None = None
) -> bool:
    """Try the whole claim at once, which mostly works, and else each of its parts by itself.

    Raises:
        UndecidedError: The clock expired.
    """
    facts = [part for fact in goal.facts for part in fact.conjuncts]
    parts = [part for part in goal.claim.conjuncts if part != TRUE and part not in facts]

    def follows(claim: Term, attempt: Attempt) -> bool:
        offered = [fact for fact in facts if attempt.quantified or "(forall " not in fact.text]
        return _is_unsatisfiable(
            script(theory, [*offered, negate(claim)]), attempt, clock or Clock()
        )

    if len(parts) > 1 and follows(every(parts), attempts[0]):
        return True
    return all(any(follows(part, attempt) for attempt in attempts) for part in parts)


def script(theory: Theory, facts: Sequence[Term]) -> str:
    """Write the facts in SMT-LIB, with the symbols and the sums that they mention."""
    lines = [f"(assert {text})" for text in dict.fromkeys(fact.text for fact in facts)]
    symbols = symbols_in("\n".join(lines))
    for symbol in symbols:
        if equation := theory.equations.get(symbol):
            lines.append(f"(assert {equation.text})")
            symbols += [each for each in symbols_in(equation.text) if each not in symbols]
    declared = [theory.declarations[each] for each in symbols if each in theory.declarations]
    return "\n".join([PREAMBLE, *declared, *lines])


def _is_unsatisfiable(text: str, attempt: Attempt, clock: Clock) -> bool:
    clock.require_time()
    settings = {"rlimit": attempt.steps, "random_seed": attempt.seed, "mbqi": attempt.model_based}
    settings |= {"auto_config": False, "array.extensional": False}
    if (seconds := clock.until_overtime(_SHARE_OF_OVERTIME)) < _LONGEST_TIMEOUT:
        settings["timeout"] = max(1, ceil(1000 * seconds))
    if Z3.ask(text, settings) == "unsat":
        return True
    clock.require_time()
    return False
