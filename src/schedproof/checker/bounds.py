"""Judging lower bounds and tightened windows by their certificates."""

from __future__ import annotations

from collections.abc import Callable

from schedproof.checker.answers import certified_bound
from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.reading import fields, malformed
from schedproof.checker.resources.energy import (
    energy,
    excess_demand,
    on_grid,
    read_resource,
    single_job,
)
from schedproof.checker.resources.resource_proof import Replay, resource_proof
from schedproof.model.bounds import ADJUSTABLE, Bounds, Tightening
from schedproof.model.certificate import Certificate
from schedproof.model.instance import altered
from schedproof.model.numbers import INFINITY, Extended, Number, describe, ratio, text
from schedproof.model.shop import Shop, Subject, has_one_speed, one_machine


def is_unbroken(subject: Subject) -> bool:
    """Tell whether jobs run without preemption on resources, so that times can be made whole."""
    return isinstance(subject, Shop) or subject.problem in ADJUSTABLE


def _inner(certificate: object) -> Certificate:
    if not isinstance(certificate, Certificate):
        raise malformed("certificate", f"expected an object, found {describe(certificate)}")
    return certificate


def _one_machine(shop: Subject, certificate: Certificate) -> Proof:
    """Prove a bound on one machine's jobs, with the rest of the shop as their heads and tails."""
    number, inner = fields(certificate, "resource", "certificate")
    resource = read_resource(shop, number, 0, "resource")
    if not isinstance(shop, Shop) or resource.capacity != 1 or not resource.jobs:
        raise malformed("resource", "is not a single machine of a shop")
    bound, reason = certified_bound(one_machine(shop, resource), _inner(inner))
    return Proof(bound, f"on machine {number} alone, {reason}")


def _with_preemption(instance: Subject, certificate: Certificate) -> Proof:
    (inner,) = fields(certificate, "certificate")
    if isinstance(instance, Shop) or instance.problem != "parallel-rpq":
        raise malformed("kind", "with-preemption is for parallel-rpq")
    relaxed = altered(instance, "identical-preemptive", upper_bound=None)
    bound, reason = certified_bound(relaxed, _inner(inner))
    return Proof(bound, f"even with preemption, {reason}")


def lower_bound(subject: Subject, certificate: Certificate) -> Proof:
    """Return what a bound's certificate proves, unrounded, or raise `RejectionError`."""
    provers: dict[str, Callable[[Subject, Certificate], Proof]] = {}
    if len(subject) and has_one_speed(subject):
        provers = {"single-job": single_job, "energy": energy, "excess-demand": excess_demand}
        provers |= {"one-machine": _one_machine, "with-preemption": _with_preemption}
    if len(subject) and is_unbroken(subject):
        provers["resource-proof"] = resource_proof
    if certificate.kind in provers:
        return provers[certificate.kind](subject, certificate)
    if isinstance(subject, Shop):
        found = describe(certificate.get("kind"))
        raise malformed("kind", f"expected one of {', '.join(provers)}, found {found}")
    return certified_bound(subject, certificate)


def verify_bounds(subject: Subject, bounds: Bounds) -> str:
    """Require that each bound follows from its own certificate. Return why the best holds."""
    for name in sorted(bounds.bounds.keys() ^ bounds.certificates.keys()):
        raise malformed(describe(name), "needs both a value and a certificate")
    best = Proof(-INFINITY, "nothing is below -inf")
    for name, value in bounds.bounds.items():
        try:
            proof = lower_bound(subject, bounds.certificates[name])
        except RejectionError as error:
            raise RejectionError(error.rule, f"{name}: {error.detail}") from None
        _require_reach(name, proof.bound, value)
        best = max(best, proof, key=lambda found: found.bound)
    rounded = on_grid(subject, best.bound) if is_unbroken(subject) else best.bound
    _require_reach("bound", rounded, bounds.bound)
    if rounded == INFINITY:
        return f"no schedule exists, because {best.reason}"
    rounding = "" if rounded == best.bound else f", and {text(best.bound)} rounds up"
    return f"no schedule beats {text(rounded)}, because {best.reason}{rounding}"


def _require_reach(name: str, proved: Extended, claimed: Extended) -> None:
    if proved < claimed:
        detail = f"{name}: {text(proved)} is proved, which is short of {text(claimed)}"
        raise RejectionError("gap", detail)


def require_each_job(subject: Subject, tightening: Tightening) -> None:
    """Require one window for each job, or none at all when infeasible."""
    if tightening.status == "infeasible":
        if tightening.jobs:
            raise RejectionError("status", "an infeasible tightening can have no jobs")
        return
    left = dict.fromkeys(subject.ids)
    for window in tightening.jobs:
        if window.id not in left:
            raise RejectionError("unknown job", f"job {window.id!r} is unknown, or listed twice")
        del left[window.id]
    for name in left:
        raise RejectionError("missing job", f"job {name!r} has no window")


def verify_tightening(subject: Subject, tightening: Tightening, upper: Number) -> str:
    """Require that the certificate gives windows at least as narrow as those claimed."""
    require_each_job(subject, tightening)
    certificate, none = tightening.certificate, f"no schedule has a makespan within {text(upper)}"
    if certificate is None or not is_unbroken(subject):
        raise RejectionError("certificate", "the tightening has none that fits the problem")
    if certificate.kind != "adjustments":
        bound, reason = lower_bound(subject, certificate)
        if bound <= upper:
            raise RejectionError("gap", f"{text(bound)} is proved, which is within {text(upper)}")
        return f"{none}, because {reason}"
    (steps,), replay = fields(certificate, "steps"), Replay(subject, upper)
    if replay.run(steps):
        return f"{none}, because the adjustments end with more work than room"
    if tightening.status == "infeasible":
        raise RejectionError("open branch", "the steps end without a contradiction")
    for name, release, tail in tightening.jobs:
        job = replay.known[name]
        head, closing = (ratio(side[job], replay.scale) for side in replay.bounds)
        _require_reach(f"job {name!r}, release", head, release)
        _require_reach(
            f"job {name!r}, tail", upper + closing if replay.limited[job] else -INFINITY, tail
        )
    return f"every schedule with a makespan within {text(upper)} keeps to these heads and tails"
