"""`schedproof solve`."""

from enum import StrEnum
from typing import Annotated

import typer

from schedproof.cli import solving
from schedproof.cli.common import AsJson, InstanceFile, Steps, TimeLimit
from schedproof.cli.reading import reads_instances
from schedproof.cli.shortcut import SolveRequest
from schedproof.formats.options import ReadOptions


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
        str | None,
        typer.Option(metavar="FILE", help="Save the answers as JSON, or the schedule as .csv."),
    ] = None,
    gantt: Annotated[
        str | None, typer.Option(metavar="OUT", help="Draw the answer as .svg, .png or .pdf.")
    ] = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Describe the schedule, and walk through its proof.")
    ] = False,
    steps: Steps = None,
    as_json: AsJson = False,
) -> None:
    """Solve each instance of a file, check the certificate, and say why nothing is better.

    The file may be JSON, a CSV, TSV or xlsx table, or a benchmark file. Ctrl-C ends a search with
    the best answer so far.

    Example: schedproof solve examples/workshop.rpq --preemptive --gantt workshop.svg
    """
    explain |= steps is not None
    request = SolveRequest(
        file, options, method.value, cross_check, time_limit, out, gantt, explain, as_json, steps
    )
    raise typer.Exit(solving.solve_file(request))
