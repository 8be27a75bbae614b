"""The ledger for a reader: counts, a line for each claim in its paper's order, and details."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches
from textwrap import shorten
from typing import get_args

from schedproof.claims.ledger import describe_strength, status_of
from schedproof.claims.record import AnyClaim, ClaimStatus
from schedproof.model.errors import InputError

# Each paper's places in the order of its text, as a claim's `place` first names them.
_CONTENTS = {
    "carlier-pinson": """Section 1; Section 2.2; Table 1; Section 2.3.3; Proposition 1;
        Proposition 2; Proposition 3; Theorem 1; Theorem 2; Theorem 3; Proposition 4; Proposition 5;
        Definition 1; Proposition 6; Lemma 1; Lemma 2; Lemma 3; Lemma 4; Proposition 7; Theorem 4;
        Section 4.1; Section 4.2; Proposition 8; Proposition 9; Section 5""",
    "chinos-vakhania": """Section I; Section II; Observation 1; Theorem 2; Lemma 3; Observation 4;
        Observation 5; Observation 6; Proposition 7; Observation 8; Lemma 9; Lemma 10; Lemma 11;
        Theorem 12; Section IV; Lemma 13; Lemma 14; Lemma 15; Lemma 16; Theorem 17""",
    "finta-liu": """Section 1; Lemma 1; Figure 2; Lemma 2; Claim 1; Claim 2; Claim 3; Claim 4;
        Theorem 1; Corollary 1; Corollary 2; Section 3; Theorem 2; Theorem 3; Section 4; Lemma 3;
        Corollary 3; Corollary 4; Theorem 4; Section 5""",
    "sourd": """Section 1; Section 2; Section 3.1; Algorithm 1; Section 3.2; Theorem 1; Corollary 2;
        Algorithm 2; Lemma 3; Theorem 4; Algorithm 3; Lemma 5; Lemma 6; Section 4.2; Section 4.3;
        Section 4.4; Algorithm 4; Theorem 7; Lemma 8""",
    "sourd-nuijten": """Section 1.1; Proposition 1; Section 1.2.2; Section 1.3; Section 2.1;
        Section 2.2; Theorem 2; Section 2.3; Lemma 3; Theorem 4; Section 2.4; Proposition 5;
        Section 3.2; Proposition 6; Section 3.3; Lemma 7; Proposition 8; Appendix A.3; Lemma 9;
        Appendix A.3.1; Appendix A.3.2; Lemma 10; Appendix A.4""",
}
_PLACE = re.compile(r"([A-Za-z]+?)s? ([0-9IVA](?:[0-9IV.]*[0-9IV])?)\b")


def in_reading_order(claims: Sequence[AnyClaim]) -> list[AnyClaim]:
    return sorted(claims, key=lambda claim: (claim.paper, position(claim) or 0))


def position(claim: AnyClaim) -> int | None:
    """Count a claim's place in its paper from 1, if the contents list it."""
    places = [place.strip() for place in _CONTENTS.get(claim.id.split("/")[0], "").split(";")]
    named = [f"{kind.capitalize()} {number}" for kind, number in _PLACE.findall(claim.place)]
    return next((places.index(place) + 1 for place in named if place in places), None)


def chosen(claims: Sequence[AnyClaim], names: Sequence[str]) -> list[AnyClaim]:
    """Return the claims that have one of these names, or whose paper has."""
    known = {name for claim in claims for name in (claim.id, claim.id.split("/")[0])}
    for name in names:
        if name not in known:
            near = sorted(other for other in known if other.endswith(f"/{name}"))
            near = near or get_close_matches(name, sorted(known))
            hint = (
                f"did you mean {' or '.join(near)}?" if near else "`schedproof claims` lists them"
            )
            raise InputError(f"no claim or paper is named {name!r}; {hint}")
    return [claim for claim in claims if {claim.id, claim.id.split("/")[0]} & set(names)]


def counts(claims: Sequence[AnyClaim]) -> tuple[list[str], list[list[str]]]:
    """Return the header and the rows of a table by paper and status."""
    statuses = get_args(ClaimStatus)
    tally = {paper: Counter[str]() for paper in [*(claim.paper for claim in claims), "All"]}
    for claim in claims:
        tally[claim.paper][status_of(claim)] += 1
        tally["All"][status_of(claim)] += 1
    rows = [
        [paper, *(str(found[status]) for status in statuses), str(found.total())]
        for paper, found in tally.items()
    ]
    return ["paper", *statuses, "claims"], rows


def summary(claim: AnyClaim) -> str:
    statement = shorten(claim.statement, 64, placeholder=" ...")
    return f"{status_of(claim):<15}{claim.id:<43} {statement}"


def details(claim: AnyClaim) -> list[str]:
    lines = [claim.statement]
    if claim.repair is not None:
        lines += [f"False on: {claim.counterexample!r}", f"Repaired: {claim.repair}"]
    lines.append(describe_strength(claim))
    return [f"{claim.id} ({claim.place}): {status_of(claim)}", *(f"  {line}" for line in lines)]
