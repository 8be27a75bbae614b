"""All the claims, and what is known of each."""

from __future__ import annotations

from functools import cache

from schedproof.claims.evidence import EVIDENCE, Evidence
from schedproof.claims.record import AnyClaim, ClaimStatus
from schedproof.formats.json.instances import instance_to_json
from schedproof.loading import modules
from schedproof.model.instance import Instance


@cache
def all_claims() -> tuple[AnyClaim, ...]:
    """Return the claims, paper by paper."""
    papers = modules("schedproof.claims.papers")
    claims = [claim for paper in papers for claim in getattr(paper, "CLAIMS", ())]
    return tuple(sorted(claims, key=lambda claim: (claim.paper, claim.id.endswith("-time"))))


def evidence_for(claim: AnyClaim) -> Evidence:
    return EVIDENCE.get(claim.id, Evidence())


def status_of(claim: AnyClaim) -> ClaimStatus:
    """Return the status of the statement as printed."""
    return strength_of(claim) if claim.repair is None else "refuted"


def strength_of(claim: AnyClaim) -> ClaimStatus:
    """Return the status of the true statement, which is the repaired one if there is a repair."""
    evidence = evidence_for(claim)
    if evidence.complete:
        return "proved"
    return "tested" if evidence.jobs is None else "proved_bounded"


def describe_strength(claim: AnyClaim) -> str:
    """Say in a sentence what is known of the true statement."""
    evidence = evidence_for(claim)
    steps = ", ".join((*evidence.theorems, *evidence.obligations))
    known = "Tested."
    if evidence.jobs is not None:
        known = f"Proved of the shipped code for {evidence.jobs} jobs ({evidence.subject})."
    if evidence.complete:
        if evidence.theorems:
            return f"Proved for every size: {steps}."
        return f"Proved for every size, by induction on these steps: {steps}."
    return f"{known} Steps proved for every size: {steps}." if steps else known


def case_to_json(case: object) -> object:
    return instance_to_json(case) if isinstance(case, Instance) else case


def claim_to_json(claim: AnyClaim) -> dict[str, object]:
    evidence = evidence_for(claim)
    bounded = {"subject": evidence.subject, "jobs": evidence.jobs}
    return {
        "id": claim.id,
        "paper": claim.paper,
        "place": claim.place,
        "statement": claim.statement,
        "status": status_of(claim),
        "counterexample": case_to_json(claim.counterexample),
        "repair": claim.repair,
        "repair_status": None if claim.repair is None else strength_of(claim),
        "maybe_scan": claim.maybe_scan,
        "obligations": list(evidence.obligations),
        "theorems": list(evidence.theorems),
        "bounded_proof": None if evidence.jobs is None else bounded,
    }
