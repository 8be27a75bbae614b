"""Judging a whole answer: its schedule, its stated value and its certificate."""

from __future__ import annotations

from schedproof.checker.evidence import Proof, Prover, RejectionError
from schedproof.checker.reading import fields, malformed
from schedproof.checker.rules import rules_of
from schedproof.model.answer import Answer, Verdict
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, describe, text
from schedproof.model.problems.registry import find_problem
from schedproof.model.schedule import Schedule


def verify(instance: Instance, answer: Answer) -> Verdict:
    """Accept an answer only if its own schedule and certificate establish all that it claims."""
    try:
        return Verdict(True, _justify(instance, answer))
    except RejectionError as rejection:
        return Verdict(False, str(rejection), rejection.rule)


def schedule_value(instance: Instance, schedule: Schedule) -> Extended:
    """Return the objective of a feasible schedule, or raise `RejectionError`."""
    rules = rules_of(instance.definition)
    timeline = rules.schedule(instance, schedule)
    return rules.objective(instance, timeline) if len(instance) else 0


def certified_bound(instance: Instance, certificate: Certificate) -> Proof:
    """Return what a certificate proves, or raise `RejectionError`."""
    provers: dict[str, Prover] = {"trivial": _trivial}
    if len(instance):
        provers |= rules_of(instance.definition).certificates
    if certificate.kind not in provers:
        found = describe(certificate.get("kind"))
        raise malformed("kind", f"expected one of {', '.join(provers)}, found {found}")
    return provers[certificate.kind](instance, certificate)


def stated_value(instance: Instance, answer: Answer) -> Extended | None:
    """Check all that needs no certificate, and return the value that the answer claims to reach."""
    if answer.problem is not None and find_problem(answer.problem) is not instance.definition:
        detail = f"the answer is for {answer.problem}, but the instance is {instance.problem}"
        raise RejectionError("problem", detail)
    if answer.status in ("infeasible", "unknown"):
        if answer.schedule or answer.objective is not None:
            detail = f"an {answer.status} answer can have no schedule and no objective"
            raise RejectionError("status", detail)
        return None
    if answer.schedule is None:
        if answer.objective is None or answer.objective == INFINITY:
            raise RejectionError("status", f"the answer is {answer.status}, but gives no value")
        return answer.objective
    value = schedule_value(instance, answer.schedule)
    if answer.objective is not None and answer.objective != value:
        detail = f"the answer states {text(answer.objective)}, but its schedule has {text(value)}"
        raise RejectionError("objective", detail)
    return value


def _trivial(instance: Instance, certificate: Certificate) -> Proof:
    fields(certificate)
    if len(instance):
        return Proof(-INFINITY, "nothing is below -inf")
    return Proof(0, "there are no jobs")


def _justify(instance: Instance, answer: Answer) -> str:
    value = stated_value(instance, answer)
    if value is not None and answer.schedule is None:
        raise RejectionError("missing job", f"no schedule shows that {text(value)} is reached")
    claims = {"optimal": value, "infeasible": INFINITY, "lower_bound": answer.lower_bound}
    needed = [claims[name] for name in (answer.status, "lower_bound") if name in claims]
    claimed = max((claim for claim in needed if claim is not None), default=None)
    reached = "no schedule was found" if value is None else f"the schedule reaches {text(value)}"
    if answer.certificate is None:
        if claimed is not None:
            raise RejectionError("certificate", "the answer has none")
        return f"{reached}, and nothing more is claimed"
    bound, reason = certified_bound(instance, answer.certificate)
    if claimed is not None and bound < claimed:
        goal = "infeasibility" if claimed == INFINITY else text(claimed)
        detail = f"the certificate proves a lower bound of {text(bound)}, which is short of {goal}"
        raise RejectionError("gap", detail)
    if value is not None and bound > value:
        detail = f"the certificate proves {text(bound)}, yet {reached}; is a cost decreasing?"
        raise RejectionError("contradiction", detail)
    if bound == INFINITY:
        return f"no schedule exists, because {reason}"
    better = f"no schedule beats {text(bound)}, because {reason}"
    return better if answer.status == "optimal" else f"{reached}, and {better}"
