"""Prints docs/reference/errata.md from the ledger."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterator, Sequence
from itertools import groupby

from schedproof.claims.ledger import all_claims, case_to_json, describe_strength
from schedproof.claims.record import AnyClaim

COMMAND = "python -m schedproof.claims.errata > docs/reference/errata.md"

_INTRODUCTION = f"""# Errata

These statements are false as printed in our copies of the five papers. `schedproof claims --run`
replays each counterexample, which is the smallest that we know, and tests each repair. Our copies
are scanned text, so an entry says where the fault may be the scan's and not the authors'. The
statements are in our words, and that reading is model-labelled. [trust.md](../explanation/trust.md)
defines "proved" and "tested".

This page is generated: `{COMMAND}`.
"""


def errata_page(claims: Sequence[AnyClaim]) -> str:
    """Return the page for claims that come paper by paper."""
    refuted = (claim for claim in claims if claim.repair is not None)
    papers = {paper: list(group) for paper, group in groupby(refuted, lambda claim: claim.paper)}
    lines = [_INTRODUCTION, "| Paper | Errors | Of which may be the scan's |", "|---|---|---|"]
    for paper, errors in papers.items():
        lines.append(f"| {paper} | {len(errors)} | {sum(claim.maybe_scan for claim in errors)} |")
    for paper, errors in papers.items():
        lines += ["", f"## {paper}"]
        lines += [line for claim in errors for line in _entry(claim)]
    return "\n".join(lines) + "\n"


def _entry(claim: AnyClaim) -> Iterator[str]:
    yield from ("", f"### {claim.place} (`{claim.id}`)", "")
    yield f"- **Printed:** {_escaped(claim.statement)}"
    yield f"- **Repair:** {_escaped(claim.repair or '')}"
    yield f"- **The repaired statement:** {describe_strength(claim)}"
    yield f"- **May be only a fault of the scan:** {'yes' if claim.maybe_scan else 'no'}"
    yield from ("", "```json", _compact(case_to_json(claim.counterexample)), "```")


def _escaped(words: str) -> str:
    """Keep i* and x_j from turning into emphasis."""
    return re.sub(r"[*_]", r"\\\g<0>", words)


def _compact(case: object) -> str:
    """Write JSON with one job a line."""
    text = re.sub(r', ("(?:jobs|precedences)": \[)', r",\n \1", json.dumps(case))
    return text.replace('}, {"id"', '},\n          {"id"')


if __name__ == "__main__":
    sys.stdout.write(errata_page(all_claims()))
