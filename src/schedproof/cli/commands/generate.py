"""`schedproof generate`."""

import json
import sys
from contextlib import nullcontext
from typing import Annotated

import typer

from schedproof.catalog.solving import solve
from schedproof.cli.common import Seed
from schedproof.formats.writing import replacing, to_json
from schedproof.model.registry import find_problem
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance


def command(
    problem: Annotated[str, typer.Argument(metavar="PROBLEM", help="A name or a notation.")],
    jobs: Annotated[int, typer.Option(min=0, max=10**7, metavar="N", help="Jobs in each.")],
    count: Annotated[int, typer.Option(min=1, metavar="K", help="How many instances.")] = 1,
    seed: Seed = 0,
    answers: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save their certified answers here.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="The output is JSON anyway.")] = False,
) -> None:
    """Write random instances to standard output, one JSON line each.

    Durations run from 1 to 50, and releases and tails up to 18 times the number of jobs.

    Example: schedproof generate rpq --jobs 20 --count 100 --answers answers.jsonl > cases.jsonl
    """
    definition = find_problem(problem)
    shape = Shape(jobs, jobs, 50, 18 * max(1, jobs), False, False, False)
    with nullcontext() if answers is None else replacing(answers) as saved:
        for number in range(count):
            instance = draw_instance(SeededDice(f"{seed}/{number}"), definition, shape)
            sys.stdout.write(json.dumps(to_json(instance)) + "\n")
            if saved is not None:
                print(json.dumps(to_json(solve(instance))), file=saved)
