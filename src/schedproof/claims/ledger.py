"""All the claims, and what is known of each."""

from __future__ import annotations

from functools import cache

from schedproof.claims.record import AnyClaim, ClaimStatus
from schedproof.formats.instance_json import instance_to_json
from schedproof.model.discovery import modules
from schedproof.model.instance import Instance


@cache
def all_claims() -> tuple[AnyClaim, ...]:
    papers = modules("schedproof.claims.papers")
    return tuple(claim for paper in papers for claim in getattr(paper, "CLAIMS", ()))


def status_of(claim: AnyClaim) -> ClaimStatus:
    return "tested" if claim.repair is None else "refuted"


def case_to_json(case: object) -> object:
    return instance_to_json(case) if isinstance(case, Instance) else case


def claim_to_json(claim: AnyClaim) -> dict[str, object]:
    return {
        "id": claim.id,
        "paper": claim.paper,
        "place": claim.place,
        "statement": claim.statement,
        "status": status_of(claim),
        "counterexample": case_to_json(claim.counterexample),
        "repair": claim.repair,
    }
