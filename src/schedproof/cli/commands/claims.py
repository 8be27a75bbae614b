"""`schedproof claims`."""

from typing import Annotated

import typer

from schedproof.cli.common import AsJson, Exit, Seed, print_json
from schedproof.cli.display import print_line


def command(
    run: Annotated[
        bool, typer.Option("--run", help="Replay each counterexample, and test each statement.")
    ] = False,
    examples: Annotated[int, typer.Option(min=1, metavar="K", help="Cases for each claim.")] = 40,
    seed: Seed = 0,
    as_json: AsJson = False,
) -> None:
    """List the papers' statements, and what is known of each.

    Example: schedproof claims --run --examples 200
    """
    from schedproof.claims.ledger import all_claims, case_to_json, claim_to_json

    records, failed, vacuous = [], False, False
    for claim in all_claims():
        record, result = claim_to_json(claim), ""
        if run:
            trial = claim.run(examples, seed)
            case = case_to_json(trial.counterexample)
            record["run"] = {
                "examples": trial.examples,
                "met": trial.met,
                "failure": trial.failure and {"reason": trial.failure, "case": case},
            }
            failed, vacuous = failed or bool(trial.failure), vacuous or not trial.met
            result = f"Held on the {trial.met} of {trial.examples} cases that meet its hypothesis."
            if trial.failure:
                result = f"FAILED: {trial.failure}, on {trial.counterexample!r}"
        records.append(record)
        if not as_json:
            print_line(f"{record['status']:<15}{claim.id} ({claim.paper}, {claim.place})", "bold")
            refuted = [f"False on: {claim.counterexample!r}", f"Repaired: {claim.repair}"]
            for line in filter(None, [claim.statement, *(refuted if claim.repair else []), result]):
                print_line(f"{'':<15}{line}")
    if as_json:
        print_json(records)
    raise typer.Exit(Exit.WRONG if failed else Exit.UNDECIDED if vacuous else Exit.DONE)
