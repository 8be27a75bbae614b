"""`schedproof claims`."""

from typing import TYPE_CHECKING, Annotated

import typer

from schedproof.cli.common import AsJson, Exit, Seed, print_json
from schedproof.cli.display import print_line, print_table
from schedproof.display.wording import counted

if TYPE_CHECKING:
    from schedproof.claims.record import AnyClaim


def command(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME]...", help="Claims to show in full, or a paper's prefix."),
    ] = None,
    run: Annotated[
        bool,
        typer.Option(
            "--run",
            help="Replay each counterexample, test each statement, and prove its steps with Z3.",
        ),
    ] = False,
    examples: Annotated[int, typer.Option(min=1, metavar="K", help="Cases for each claim.")] = 40,
    seed: Seed = 0,
    as_json: AsJson = False,
) -> None:
    """List the papers' statements, and what is known of each.

    A statement is proved (for every size), proved_bounded (of the shipped code, for a few jobs),
    tested, or refuted as printed. `schedproof prove` runs the bounded proofs, and with
    --all-sizes the theorems.

    Example: schedproof claims --run --examples 200
    """
    from schedproof.claims.ledger import all_claims, claim_to_json
    from schedproof.claims.overview import chosen, counts, details, in_reading_order, summary

    claims = chosen(all_claims(), names) if names else all_claims()
    if not as_json:
        claims = in_reading_order(claims)
    if not (as_json or names):
        print_table(*counts(claims))
        print()
        print_line("For a statement in full, name it: schedproof claims sourd-nuijten/lemma-3")
    records, codes, paper = [], set(), None
    for claim in claims:
        record, lines = claim_to_json(claim), details(claim) if names else [summary(claim)]
        if run:
            record["run"], result, code = _run(claim, examples, seed)
            lines += [f"  {result}"] if names or code != Exit.DONE else []
            codes.add(code)
        records.append(record)
        if not as_json:
            if claim.paper != paper:
                print()
                print_line(paper := claim.paper, "bold")
            for line in lines:
                print_line(line)
    if as_json:
        print_json(records)
    elif codes == {Exit.DONE}:
        print()
        print_line(f"Ran {counted(len(claims), 'claim')}, and none failed.", "green")
    raise typer.Exit(Exit.WRONG if Exit.WRONG in codes else max(codes, default=Exit.DONE))


def _run(claim: "AnyClaim", examples: int, seed: int) -> tuple[dict[str, object], str, Exit]:
    """Return the JSON record of a run, a sentence on it, and its exit code."""
    from schedproof.claims.ledger import case_to_json, evidence_for
    from schedproof.proofs.obligations.record import all_obligations, discharge

    trial = claim.run(examples, seed)
    steps = {name: discharge(all_obligations()[name]) for name in evidence_for(claim).obligations}
    case = case_to_json(trial.counterexample)
    record: dict[str, object] = {
        "examples": trial.examples,
        "met": trial.met,
        "failure": trial.failure and {"reason": trial.failure, "case": case},
        "obligations": {name: outcome.status for name, outcome in steps.items()},
    }
    if trial.failure:
        return record, f"FAILED: {trial.failure}, on {trial.counterexample!r}", Exit.WRONG
    unproved = {name: outcome for name, outcome in steps.items() if outcome.status != "proved"}
    if unproved:
        listed = "; ".join(f"{name} is {status}: {why}" for name, (status, why) in unproved.items())
        undecided = all(outcome.status == "undecided" for outcome in unproved.values())
        return record, f"NOT PROVED: {listed}", Exit.UNDECIDED if undecided else Exit.WRONG
    held = f"Held on the {trial.met} of {trial.examples} cases that meet its hypothesis."
    return record, held, Exit.DONE if trial.met else Exit.UNDECIDED
