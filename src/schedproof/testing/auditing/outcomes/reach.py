"""The outcomes that matter for a problem, and the options that an audit needs to reach them."""

from __future__ import annotations

from schedproof.testing.auditing.outcomes.recognising import IRREGULAR, PREEMPTIVE_TWINS, Outcome
from schedproof.testing.auditing.scope import Scope

_WIDE_VALUE, _WIDE_VALUE_WRITTEN = 2**31 - 1, "2^31-1"
_ZEROS, _NEGATIVES = "--zero-durations", "--negative-tails"


def outcomes_that_matter(scope: Scope) -> dict[Outcome, str]:
    """Return each with what it would take to reach it, or with "" if the scope can."""
    notation, problem = scope.notation, scope.problem
    features, objective = notation.features, notation.objective
    listed = _values(scope)
    if "dj" in features or problem.fields.keys() & {"demand", "demands"}:
        listed[Outcome.INFEASIBLE] = "no --feasible-only" * scope.feasible_only
    if "dj" in features:
        listed[Outcome.JUST_FEASIBLE] = ""
    staggered = bool(features & {"rj", "lij", "lij=1"})
    if staggered or objective in IRREGULAR:
        listed[Outcome.IDLE] = ""
    contested = notation.environment != "pinf" and "pj=1" not in features
    several = notation.environment != "1"
    ranked = objective != "cmax" or bool(features & {"qj", "dj", "lij", "lij=1"})
    can_gain = contested and (several or (staggered and ranked))
    if objective in IRREGULAR:
        listed[Outcome.INTERRUPTED] = ""
    elif can_gain and (problem.preemptive or problem.name in PREEMPTIVE_TWINS):
        listed[Outcome.PREEMPTION_PAYS] = ""
    unlike = notation.environment not in ("1", "p", "pinf")
    blocked = bool(features & {"rj", "lij"}) or (several and "prec" in features)
    if notation.environment in ("j", "f") and (notation.machines or 4) > 3:
        listed[Outcome.OVERTAKING_PAYS] = ""
    if notation.environment == "f":  # jobs that keep their order never wait but for a release
        unlike = "prmu" not in features and Outcome.OVERTAKING_PAYS in listed
    elif notation.environment == "o":  # on two machines, a schedule without delay is optimal
        unlike = notation.machines != 2
    if not problem.preemptive and (unlike or (can_gain and blocked)):
        listed[Outcome.WAITING_PAYS] = ""
    listed[Outcome.GREEDY_OPTIMAL] = ""
    if notation.environment != "pinf" and (can_gain or _outwits_greed(scope)):
        listed[Outcome.GREEDY_NOT_OPTIMAL] = ""
    return {outcome: listed[outcome] for outcome in Outcome if outcome in listed}


def _outwits_greed(scope: Scope) -> bool:
    """Tell whether ranking by deadline and then by tail can fail, even with no job in the way."""
    features = scope.notation.features
    tails = "qj" in features or scope.lateness
    return (
        scope.notation.objective not in ("cmax", "lmax", "sumint(wt)")
        or bool(features & {"lij", "lij=1"})
        or (tails and bool(features & {"dj", "prec"}))
    )


def _values(scope: Scope) -> dict[Outcome, str]:
    values = {Outcome.POSITIVE: ""}
    if scope.lateness:
        return values | {Outcome.NEGATIVE: "", Outcome.ZERO: ""}
    if "due" in scope.problem.fields:
        return values | {Outcome.ZERO: ""}
    if _has_signs(scope):
        may_fall = scope.notation.objective == "sumint(f)"
        values[Outcome.NEGATIVE] = "" if scope.negative_tails or may_fall else _NEGATIVES
    if "cost" in scope.problem.fields or values.get(Outcome.NEGATIVE) == "":
        values[Outcome.ZERO] = ""
    elif _has_zeros(scope):
        values[Outcome.ZERO] = "" if scope.zero_durations else _ZEROS
    elif _has_signs(scope):
        values[Outcome.ZERO] = _NEGATIVES
    return values


def wider_options(scope: Scope) -> list[str]:
    """Return the options that are off, and would bring this problem cases of another kind."""
    fields = scope.problem.fields
    whole = all(domain.integer for domain in fields.values())
    wider = {
        _ZEROS: _has_zeros(scope) and not scope.zero_durations,
        "--fractions": not whole and not scope.fractions,
        _NEGATIVES: _has_signs(scope) and not scope.negative_tails,
        f"--max-value {_WIDE_VALUE_WRITTEN}": scope.max_value < _WIDE_VALUE,
    }
    return [option for option, helps in wider.items() if helps]


def _has_signs(scope: Scope) -> bool:
    fields = scope.problem.fields
    tails = "tail" in fields and ("qj" in scope.notation.features or scope.lateness)
    return tails or "cost" in fields or "due" in fields


def _has_zeros(scope: Scope) -> bool:
    fields = scope.problem.fields
    domain = fields.get("duration") or fields.get("durations") or fields["operations"]
    features = scope.notation.features
    weights = "weight" in fields and "wj=1" not in features
    return weights or ("pj=1" not in features and not domain.fault(0))
