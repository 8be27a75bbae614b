"""Write the map of the papers from the catalog and the ledger."""

from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from schedproof import loading
from schedproof.catalog.parts import parts_of
from schedproof.claims.ledger import all_claims, evidence_for, status_of, strength_of
from schedproof.model.problems.registry import family_of, find_problem

ROOT = Path(__file__).parents[1]
PAGE = ROOT / "docs" / "reference" / "papers.md"
INTRODUCTION = """\
# From the papers to the code

`make docs` writes this page from the catalog and the ledger of claims.

The last column gives each statement's [status](../explanation/trust.md), with the file that states
and tests it, and in brackets the proofs that bear on it. `schedproof claims PAPER/NAME` shows it in
full, and `--run` tests it.

"Repaired" means false as printed: the code follows the repair in the [errata](errata.md).
"Compared" links to the tests that hold the reference, the fast code and the oracles against
each other.
"""


class Row(NamedTuple):
    """A part that is not given is the one that the catalog has for the problem."""

    title: str
    claims: str
    problem: str
    reference: str = ""
    fast: str = ""
    oracles: str = ""
    tests: str = ""


ROWS = [
    Row(
        "Jackson's preemptive schedule, JPS",
        "carlier-pinson/section-2.2",
        "preemptive-rpq",
        "one_machine/jackson",
        "one_machine/jackson",
    ),
    Row(
        "Jackson's pseudo-preemptive schedule, JPPS",
        "carlier-pinson/proposition-1 carlier-pinson/proposition-2 carlier-pinson/theorem-3",
        "parallel-rpq",
        "resources/jpps",
        "resources/jpps",
        "resources/subset_bound",
    ),
    Row(
        "The bound C(JPPS)",
        "carlier-pinson/theorem-2 carlier-pinson/proposition-5",
        "parallel-rpq",
        "resources/jpps",
        "resources/jpps_bound",
        "resources/subset_bound",
    ),
    Row(
        "Adjustments on one machine",
        "carlier-pinson/section-4.1",
        "rpq",
        "one_machine/jackson",
        "one_machine/edge_finding",
        tests="one_machine/test_kernel_search",
    ),
    Row(
        "Adjustments on several machines",
        "carlier-pinson/section-4.2 carlier-pinson/proposition-8 carlier-pinson/proposition-9",
        "parallel-rpq",
        "resources/adjustments",
        "resources/adjustments",
    ),
    Row(
        "Cumulative resources",
        "carlier-pinson/section-5 carlier-pinson/section-5-adjustments",
        "cumulative",
        "resources/jpps resources/adjustments",
        "resources/jpps_bound resources/adjustments",
    ),
    Row(
        "Schrage's heuristic and its conditions of optimality",
        "chinos-vakhania/theorem-2 chinos-vakhania/theorem-12",
        "rpq",
        "one_machine/jackson",
        "one_machine/jackson",
        tests="one_machine/test_two_releases",
    ),
    Row(
        "Two releases and equal first lengths",
        "chinos-vakhania/theorem-17",
        "rpq",
        "one_machine/two_releases",
        "one_machine/two_releases",
        tests="one_machine/test_two_releases",
    ),
    Row(
        "The reductions from 3SAT, in `schedproof.reductions`",
        "finta-liu/lemma-1 finta-liu/lemma-2 finta-liu/theorem-1",
        "delays",
        tests="delays/test_reductions",
    ),
    Row(
        "LOS and MLOS",
        "finta-liu/algorithm-los finta-liu/algorithm-mlos finta-liu/theorem-2 finta-liu/theorem-3",
        "unit-delays",
        "delays/lexicographic",
        "delays/lexicographic",
    ),
    Row(
        "PLOS",
        "finta-liu/algorithm-plos finta-liu/theorem-4",
        "preemptive-unit-delays",
        "delays/lexicographic",
        "delays/lexicographic",
    ),
    Row("Unit jobs gain nothing by preemption", "finta-liu/lemma-3", "preemptive-unit-job-delays"),
    Row("The transportation problem", "sourd/transportation", "slotted-position"),
    Row(
        "Algorithm 1, the largest slope first",
        "sourd/algorithm-1 sourd/algorithm-1-release",
        "linear-position",
    ),
    Row("Algorithm 2, a common due date", "sourd/algorithm-2 sourd/theorem-4", "common-due-date"),
    Row("Algorithm 3, symmetric slopes", "sourd/algorithm-3", "common-due-date"),
    Row(
        "The dynamic program and Algorithm 4",
        "sourd/recursion sourd/algorithm-4 sourd/theorem-7",
        "two-machine-position",
        "position/two_machines position/compact_costs",
    ),
    Row(
        "Lemma 8, on pauses and interruptions",
        "sourd/lemma-8 sourd/lemma-8-interruptions",
        "two-machine-position",
    ),
    Row("Lawler's rule", "sourd-nuijten/lawler", "max-cost"),
    Row("Lawler's rule for tails and deadlines", "sourd-nuijten/theorem-2", "deadlines"),
    Row("The block identity", "sourd-nuijten/lemma-3", "preemptive-max-cost", "one_machine/blocks"),
    Row("BLLRK", "sourd-nuijten/bllrk", "preemptive-max-cost"),
    Row(
        "SN, and its trees",
        "sourd-nuijten/theorem-4 sourd-nuijten/lemma-9 sourd-nuijten/lemma-10",
        "preemptive-deadlines",
        fast="one_machine/sourd_nuijten structures/block_trees",
    ),
    Row("The critical path", "sourd-nuijten/proposition-5", "critical-path"),
    Row(
        "The linear program for unrelated machines",
        "sourd-nuijten/proposition-6",
        "unrelated-preemptive",
    ),
    Row(
        "Flows for identical and uniform machines",
        "sourd-nuijten/section-3.2-flow",
        "uniform-preemptive",
    ),
    Row(
        "Unit jobs on uniform machines",
        "sourd-nuijten/section-3.3-slots sourd-nuijten/section-3.3-lawler",
        "uniform-unit",
    ),
    Row(
        "Unit jobs with release dates",
        "sourd-nuijten/lemma-7 sourd-nuijten/proposition-8",
        "unit-max-cost",
    ),
    Row(
        "Unit jobs with tails and deadlines",
        "sourd-nuijten/section-3.3-deadlines",
        "unit-deadlines",
    ),
]


def link(words, path):
    if not (ROOT / path).is_file():
        raise SystemExit(f"{path} is gone; mend ROWS in scripts/papers.py")
    return f"[{words}](../../{path})"


def modules(part, given, solvers):
    """Link to the modules given, or else to those that define the solvers."""
    defined = {getattr(solver, "func", solver).__module__.split(".", 2)[2] for solver in solvers}
    names = given.split() or sorted(name.replace(".", "/") for name in defined)
    return ", ".join(link(name.split("/")[-1], f"{part}/{name}.py") for name in names)


def proofs(claim):
    """Name what `schedproof prove` runs for a claim, or else its steps."""
    known = evidence_for(claim)
    pages = {
        "theorems": known.theorems,
        "obligations": known.obligations if known.complete else (),
        "proofs": [known.subject] if known.jobs else [],
    }
    named = [
        f"[{', '.join(names)}](../explanation/{page}.md)" for page, names in pages.items() if names
    ]
    return f" ({named[0]})" if named else ""


def evidence(claim):
    papers = loading.modules("schedproof.claims.papers")
    module = next(
        module for module in papers if any(c is claim for c in getattr(module, "CLAIMS", ()))
    )
    path = f"src/{module.__name__.replace('.', '/')}.py"
    repaired = "repaired, " * (status_of(claim) == "refuted")
    return f"{link(claim.id.split('/')[1], path)}: {repaired}`{strength_of(claim)}`{proofs(claim)}"


def line(row, claims):
    problem = find_problem(row.problem)
    parts, family = parts_of(problem), family_of(problem)
    tests = row.tests or f"{family}/test_{'bounds' if family == 'resources' else 'methods'}"
    cells = [
        f"{row.title} (`{row.problem}`)",
        modules("reference", row.reference, [parts.reference()]),
        modules("fast", row.fast, [parts.fast()]),
        modules("oracles", row.oracles, parts.oracles().values()),
        link("tests", f"proofs_tests/fast/{tests}.py"),
        "<br>".join(evidence(claims[name]) for name in row.claims.split()),
    ]
    return f"| {' | '.join(cells)} |"


def page():
    claims, lines = {claim.id: claim for claim in all_claims()}, [INTRODUCTION]
    for paper, rows in groupby(ROWS, lambda row: claims[row.claims.split()[0]].paper):
        lines += [
            f"## {paper}",
            "",
            "| What | Reference | Fast | Oracles | Compared | Statements |",
        ]
        lines += ["|---|---|---|---|---|---|", *(line(row, claims) for row in rows), ""]
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page())
