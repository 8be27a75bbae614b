"""The options of every command that reads instances."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer
from typer.models import OptionInfo

from schedproof.cli.common import Machines, ProblemOption
from schedproof.cli.display import print_note
from schedproof.formats.arguments import read_options
from schedproof.formats.options import ReadOptions
from schedproof.model.errors import InputError
from schedproof.model.numbers import describe


def _text(metavar: str, help: str) -> OptionInfo:
    option: OptionInfo = typer.Option(metavar=metavar, help=help)
    return option


def _options(
    problem: ProblemOption = None,
    machines: Machines = None,
    preemptive: Annotated[
        bool, typer.Option("--preemptive", help="Allow jobs to be interrupted.")
    ] = False,
    speeds: Annotated[str | None, _text("S,S,...", "The speeds of uniform machines.")] = None,
    due: Annotated[str | None, _text("D", "The common due date.")] = None,
    due_factor: Annotated[
        str | None, _text("H", "The common due date as a share of all work, rounded down.")
    ] = None,
    delay: Annotated[str | None, _text("L", "The delay of arcs that the file gives none.")] = None,
    column: Annotated[
        list[str] | None, _text("NAME=FIELD", "What a table's column is, or NAME=skip. Repeatable.")
    ] = None,
    decimal: Annotated[str | None, _text("point|comma", "A table's decimal mark.")] = None,
    origin: Annotated[str | None, _text("DATE", "The calendar date that is time 0.")] = None,
    unit: Annotated[
        str | None,
        _text("NAME", "What a table's numbers count: second, minute, hour, day or week."),
    ] = None,
    capacities: Annotated[
        str | None, _text("C,C,...", "A project table's capacities, as 4,3 or Crew=4,Crane=1.")
    ] = None,
    sheet: Annotated[str | None, _text("NAME", "The sheet of a workbook.")] = None,
    encoding: Annotated[str | None, _text("NAME", "The file's code page, such as cp1250.")] = None,
) -> ReadOptions:
    options = read_options(
        problem,
        machines=machines,
        preemptive=preemptive,
        speeds=None if speeds is None else speeds.replace(",", " ").split(),
        due=due,
        due_factor=due_factor,
        delay=delay,
        columns=dict(map(_column, column)) if column else None,
        decimal=decimal,
        origin=origin,
        unit=unit,
        capacities=None if capacities is None else _capacities(capacities),
        sheet=sheet,
        encoding=encoding,
    )
    return options._replace(notify=print_note)


def _capacities(setting: str) -> list[str] | dict[str, str]:
    if "=" not in setting:
        return setting.replace(",", " ").split()
    pairs = [part.rpartition("=")[::2] for part in setting.split(",")]
    named = {name.strip(): value.strip() for name, value in pairs if name.strip()}
    if len(named) < len(pairs):
        raise InputError(
            "--capacities: expected each name once, as in Crew=4,Crane=1, "
            f"found {describe(setting)}"
        )
    return named


def _column(setting: str) -> tuple[str, str]:
    name, _, field = setting.rpartition("=")
    if not name.strip():
        raise InputError(
            f"--column: expected NAME=FIELD, as in d=deadline, found {describe(setting)}"
        )
    return name, field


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
