"""The options of every command that reads instances."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from schedproof.cli.common import Machines, ProblemOption
from schedproof.cli.display import print_note
from schedproof.formats.options import ReadOptions
from schedproof.formats.reading import read_options


def _options(
    problem: ProblemOption = None,
    machines: Machines = None,
    delay: Annotated[
        str | None, typer.Option(metavar="L", help="The delay of arcs that the file gives none.")
    ] = None,
    due_factor: Annotated[
        str | None,
        typer.Option(metavar="H", help="The common due date as a share of all work, rounded down."),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The file's code page, such as cp1250.")
    ] = None,
) -> ReadOptions:
    options = read_options(
        problem, machines=machines, delay=delay, due_factor=due_factor, encoding=encoding
    )
    return options._replace(notify=print_note)


def reads_instances(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's parameter `options: ReadOptions` by the flags that make one."""
    flags = inspect.signature(_options).parameters

    @wraps(command)
    def with_flags(**arguments: Any) -> None:  # Typer passes whatever the annotations name
        options = _options(**{name: arguments.pop(name) for name in flags})
        command(options=options, **arguments)

    parameters = [
        parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for own in inspect.signature(command, eval_str=True).parameters.values()
        for parameter in (flags.values() if own.name == "options" else [own])
    ]
    vars(with_flags)["__signature__"] = inspect.Signature(parameters)
    with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_flags
