"""Bounds that hold for the `relaxation` of an instance, and so for the instance."""

from __future__ import annotations

from collections.abc import Callable

from schedproof.checker.evidence import Proof, Prover
from schedproof.checker.one_machine.rules import RPQ
from schedproof.checker.reading import fields, malformed
from schedproof.checker.resources.energy import read_resource
from schedproof.checker.shops.objectives import value_at
from schedproof.checker.shops.orders import ends_without_waiting
from schedproof.checker.shops.reasons import relaxed_names
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, describe, text
from schedproof.model.operations import Operations, operations_of, relaxation
from schedproof.model.problems.notation import SUMS
from schedproof.model.shop import Shop, one_machine


def on_relaxation(prover: Callable[[Shop, Certificate], Proof]) -> Prover:
    """Admit a kind that bounds the makespan of a shop."""

    def prove(instance: Instance, certificate: Certificate) -> Proof:
        operations = operations_of(instance)
        proof = prover(relaxation(operations), certificate)
        if isinstance(number := certificate.get("resource"), int):
            where = relaxed_names(instance, operations)[number]
            proof = Proof(proof.bound, f"on {where} alone, {proof.reason}")
        return proof if proof.bound == INFINITY else as_maximum(instance, proof)

    return prove


def as_maximum(instance: Instance, proof: Proof) -> Proof:
    """Turn a bound on the largest end + tail into one on the instance's objective."""
    objective = instance.definition.parsed.objective
    if objective in SUMS:
        raise malformed("kind", "bounds a maximum, but the objective is a sum")
    return (
        Proof(0, "no tardiness is negative") if objective == "tmax" and proof.bound < 0 else proof
    )


def machine_alone(shop: Shop, certificate: Certificate) -> Proof:
    """Prove a bound on one machine's operations, with the rest as their heads and tails."""
    number, inner = fields(certificate, "resource", "certificate")
    resource = read_resource(shop, number, 0, "resource")
    if resource.capacity != 1 or set(resource.demand) != {1}:
        raise malformed("resource", "is not a single machine of a shop")
    if not isinstance(inner, Certificate) or inner.kind not in RPQ.certificates:
        raise malformed("certificate", f"expected one for rpq, found {describe(inner)}")
    return RPQ.certificates[inner.kind](one_machine(shop, resource), inner)


def soonest_ends(operations: Operations, shop: Shop) -> list[int]:
    """Return each job's end if it never waits. `shop` is the relaxation."""
    return ends_without_waiting(operations, shop.columns.duration)


def earliest_ends(instance: Instance, certificate: Certificate) -> Proof:
    """Prove the objective's value if no job ever waited for a machine. O(operations + arcs)."""
    fields(certificate)
    operations, columns = operations_of(instance), instance.columns
    ends = soonest_ends(operations, relaxation(operations))
    for job, end in enumerate(ends):
        if operations.has_deadline[job] and end > operations.deadline[job]:
            soonest, limit = (text(columns.time(t)) for t in (end, operations.deadline[job]))
            reason = f"cannot end before {soonest}, and has the deadline {limit}"
            return Proof(INFINITY, f"job {instance.ids[job]!r} {reason}")
    return Proof(
        value_at(instance, ends, 1), "that is the value even if no job waits for a machine"
    )
