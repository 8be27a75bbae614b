"""The Typer application."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Annotated

import typer

from schedproof.loading import module_names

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


def application(
    arguments: Sequence[str], guard: Callable[[Callable[..., None]], Callable[..., None]]
) -> typer.Typer:
    """Load only the command that is named, as each costs start-up time.

    `guard` wraps each command, and so sees a closed pipe before Typer turns it into exit code 1.
    """
    commands = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["--help", "-h"]},
    )
    commands.callback()(_overview)
    names = module_names(_COMMANDS)
    for name in arguments[:1] if arguments and arguments[0] in names else names:
        module = import_module(f"{_COMMANDS}.{name}")
        register = commands.command(name, context_settings=getattr(module, "CONTEXT", None))
        register(guard(module.command))
    return commands
