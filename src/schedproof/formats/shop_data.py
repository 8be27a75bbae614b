"""What every reader of shops and projects finds, and the instance that it then is."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from schedproof.formats.options import ReadOptions
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, assemble
from schedproof.model.limits import MAX_TABLE_CELLS, require_at_most
from schedproof.model.numbers import describe
from schedproof.model.problems.registry import find_problem

# An operation, as the duration on each machine that it can use. Machines count from 0.
Choices: TypeAlias = Mapping[int, object]
Routes: TypeAlias = Sequence[Sequence[Choices]]

_READ_AS = {
    "job-shop": ("j", "o", "f", "fj"),
    "flexible-job-shop": ("fj",),
    "unrelated": ("r",),
    "project": ("ps",),
}


class ShopData(NamedTuple):
    """`problem` serves unless another is asked for. `lines` has each job's line, if known."""

    problem: str
    fields: Mapping[str, Sequence[object]]
    settings: Mapping[str, object]
    arcs: Sequence[tuple[int, int]] = ()
    lines: Sequence[int] = ()
    notes: Sequence[str] = ()


def shop_data(
    routes: Routes, machines: int, lines: Sequence[int] = (), flexible: bool = False
) -> ShopData:
    """Return a job shop, which is flexible if asked or if some operation has a choice."""
    flexible = flexible or has_choices(routes)
    fields = {"operations": operations(routes, machines, flexible)}
    problem = "flexible-job-shop" if flexible else "job-shop"
    return ShopData(problem, fields, {"machines": machines}, lines=lines)


def has_choices(routes: Routes) -> bool:
    return any(len(choices) > 1 for route in routes for choices in route)


def operations(routes: Routes, machines: int, flexible: bool) -> list[object]:
    """Return the job field `operations`."""
    if not flexible:
        return [[pair for choices in route for pair in choices.items()] for route in routes]
    require_at_most(machines * sum(map(len, routes)), MAX_TABLE_CELLS, "operations times machines")
    every = range(machines)
    return [[{"durations": list(map(step.get, every))} for step in route] for route in routes]


def shop_instance(data: ShopData, options: ReadOptions, notes: list[str]) -> Instance:
    """Build the instance of the problem asked for, and add to `notes` what was assumed."""
    problem, fields = data.problem, data.fields
    if options.environment in _READ_AS[problem]:
        problem = options.asked or problem
    elif options.problem is not None:
        raise InputError(
            f"the layout is that of {problem}, so --problem {describe(options.problem)} has no use"
        )
    if options.machines not in (None, data.settings.get("machines")):
        raise InputError("the file states its own machines or resources, so --machines has no use")
    notes += data.notes
    try:
        if options.environment == "fj" and data.problem == "job-shop":
            fields = {"operations": _as_choices(assemble("job-shop", fields, (), data.settings))}
        instance = assemble(problem, fields, data.arcs, data.settings)
    except InputError as error:
        known = error.job is not None and data.lines
        raise (error.at(f"line {data.lines[error.job or 0]}") if known else error) from None
    notes += flow_shop_note(instance, options)
    return instance


def _as_choices(shop: Instance) -> list[object]:
    routes = [
        [{step.machine or 0: step.duration} for step in job.operations or ()] for job in shop.jobs
    ]
    return operations(routes, shop.machines, flexible=True)


def flow_shop_note(instance: Instance, options: ReadOptions) -> list[str]:
    """Say so if a job shop that nobody asked for has the shape of a flow shop."""
    routes = instance.columns.routes
    if options.problem or find_problem(instance.problem).parsed.environment != "j":
        return []
    if len(routes) < 2 or instance.machines < 2 or len(routes[0]) != instance.machines:
        return []
    in_turn = list(range(instance.machines))
    if any([modes[0].machine for modes in route] != in_turn for route in routes):
        return []
    return [
        "every job visits the machines in turn; it is read as a job shop, where jobs may overtake, "
        "and --problem permutation-flow-shop asks another question"
    ]


def first_machine(used: set[int], machines: int) -> int:
    """Tell whether a file counts its machines from 0 or from 1."""
    if used and (max(used) > machines or {0, machines} <= used):
        cause = f"the {machines} machines must be numbered from 0 or from 1"
        raise InputError(f"{cause}, but {describe(min(used))} and {describe(max(used))} appear")
    return int(machines in used)
