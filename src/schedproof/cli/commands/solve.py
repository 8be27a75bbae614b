"""`schedproof solve`."""

import json
import sys
from contextlib import nullcontext
from enum import StrEnum
from typing import Annotated

import typer

from schedproof.catalog import solving
from schedproof.cli.common import (
    AsJson,
    Exit,
    InstanceFile,
    TimeLimit,
    print_json,
)
from schedproof.cli.display import print_answer, print_line, printable
from schedproof.cli.reading import reads_instances
from schedproof.formats.answer_json import answer_to_json
from schedproof.formats.options import ReadOptions
from schedproof.formats.reading import labelled_instances
from schedproof.formats.source import open_source
from schedproof.formats.writing import replacing, require_distinct
from schedproof.model.errors import InputError


class Method(StrEnum):
    FAST = "fast"
    REFERENCE = "reference"
    ORACLE = "oracle"


@reads_instances
def command(
    file: InstanceFile,
    options: ReadOptions,
    method: Annotated[Method, typer.Option(help="Who finds the schedule.")] = Method.FAST,
    cross_check: Annotated[
        bool, typer.Option("--cross-check", help="Run all three methods, and compare them.")
    ] = False,
    time_limit: TimeLimit = None,
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save the answers, one JSON line each.")
    ] = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Describe the schedule's structure in words.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Solve each instance of a file, check the certificate, and say why nothing is better.

    Example: schedproof solve examples/workshop.rpq --problem "1|pmtn,rj,qj|Cmax"
    """
    if cross_check and method != Method.FAST:
        raise InputError("--cross-check runs every method, so leave out --method")
    if out is not None:
        require_distinct(out, file)
    instances = labelled_instances(open_source(file), options)
    all_decided = True
    with nullcontext() if out is None else replacing(out) as saved:
        for number, (label, instance) in enumerate(instances):
            clock, undecided = solving.start_clock(time_limit), list[str]()
            if cross_check:
                answer, verdict, undecided = solving.cross_check(instance, clock)
            else:
                answer, verdict = solving.solve_checked(instance, method.value, clock)
            all_decided &= solving.is_decided(answer) and not undecided
            if saved is not None:
                print(json.dumps(answer_to_json(answer)), file=saved)
            if as_json:
                print_json(answer_to_json(answer))
            else:
                if number:
                    print()
                print_answer(instance, answer, verdict, label)
            if cross_check and not as_json:
                unfinished = f"{' and '.join(undecided)} did not finish in time"
                print_line(
                    f"Cross-check: {unfinished if undecided else 'all three methods agree'}."
                )
            if explain:
                from schedproof.cli import explanation

                for line in explanation.explain(instance, answer):
                    print(printable(line), file=sys.stderr if as_json else sys.stdout)
    raise typer.Exit(Exit.DONE if all_decided else Exit.UNDECIDED)
