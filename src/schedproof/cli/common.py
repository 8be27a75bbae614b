"""The exit codes and the options that commands share."""

from __future__ import annotations

import json
from typing import Annotated

import typer

from schedproof.cli.exits import Exit as Exit
from schedproof.model.errors import InputError
from schedproof.model.numbers import Number, exact

InstanceFile = Annotated[
    str, typer.Argument(metavar="FILE", help="The instances; - is standard input.")
]
Steps = Annotated[
    int | None,
    typer.Option(min=1, metavar="K", help="Explain up to K steps of the proof, and not 40."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Write JSON for programs to read.")]
ProblemOption = Annotated[
    str | None,
    typer.Option("--problem", metavar="P", help="A name or notation, in place of the file's."),
]
Machines = Annotated[
    int | None,
    typer.Option("--machines", min=1, metavar="M", help="The machine count, or the capacity."),
]
TimeLimit = Annotated[
    float | None,
    typer.Option("--time-limit", min=0, metavar="S", help="Seconds of search for each instance."),
]
Seed = Annotated[int, typer.Option("--seed", metavar="N", help="The same seed repeats a run.")]


def number_option(flag: str, value: str | None) -> Number | None:
    """Read an option's value exactly."""
    try:
        return None if value is None else exact(value)
    except InputError as error:
        raise error.at(flag) from None


def print_json(record: object) -> None:
    print(json.dumps(record), flush=True)
