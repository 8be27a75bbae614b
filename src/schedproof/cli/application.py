"""Dispatching to a command, and turning errors into exit codes."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from schedproof.cli.common import Exit
from schedproof.model.discovery import module_names
from schedproof.model.errors import SchedproofError, SelfCheckError, UndecidedError

_COMMANDS = "schedproof.cli.commands"


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"schedproof {version('schedproof')}")
        raise typer.Exit


def _overview(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Exact machine scheduling, with every answer verified by an independent checker.

    Exit codes: 0 done; 1 the thing judged is wrong; 2 bad input or usage; 3 undecided in the
    time given; 4 our own answer failed its check.

    Example: schedproof solve examples/workshop.rpq
    """


def _application(arguments: Sequence[str]) -> typer.Typer:
    """Load only the command that is named, as each costs start-up time."""
    application = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["--help", "-h"]},
    )
    application.callback()(_overview)
    names = module_names(_COMMANDS)
    for name in arguments[:1] if arguments and arguments[0] in names else names:
        module = import_module(f"{_COMMANDS}.{name}")
        application.command(name, context_settings=getattr(module, "CONTEXT", None))(module.command)
    return application


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command line, and leave through `SystemExit`."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    try:
        _application(arguments)(arguments, prog_name="schedproof")
    except SelfCheckError as error:
        print(f"schedproof: this is a bug in schedproof: {error}", file=sys.stderr)
        sys.exit(Exit.OUR_FAULT)
    except SchedproofError as error:
        print(f"schedproof: {error}", file=sys.stderr)
        sys.exit(Exit.UNDECIDED if isinstance(error, UndecidedError) else Exit.BAD_INPUT)
