"""The layouts in which a program can be given its case, and what each can hold."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple, TypeAlias

from schedproof.model.instance import Instance
from schedproof.model.numbers import Extended, Infinity, Number, text
from schedproof.testing.sketches import magnitude

# `even`: as many operations a job as there are machines. `once`: one on each machine.
Routes: TypeAlias = Literal["any", "even", "once", "in turn"]
Row: TypeAlias = Iterable[Extended]


class Layout(NamedTuple):
    """One way to write a case as text.

    Attributes:
        problems: The notations that it serves, each with all the features that it has a place for.
        dummies: Whether it adds a first and a last activity that take no time.
    """

    write: Callable[[Instance], Iterable[str | Row]]
    problems: tuple[str, ...]
    suffix: str = "txt"
    routes: Routes = "any"
    dummies: bool = False

    def written(self, instance: Instance) -> str:
        rows = self.write(instance)
        return "".join(f"{row if isinstance(row, str) else _joined(row)}\n" for row in rows)


def as_decimal(value: Extended) -> str:
    """Write a number as `scanf` reads it, wherever a few decimals are exact."""
    if isinstance(value, Infinity) or value.denominator == 1 or 10**6 % value.denominator:
        return text(value)
    whole, part = divmod(int(magnitude(value) * 10**6), 10**6)
    return f"{'-' * (value < 0)}{text(whole)}.{part:06}".rstrip("0")


def _joined(row: Row, separator: str = " ") -> str:
    return separator.join(map(as_decimal, row))


def _rpq(instance: Instance, *header: int) -> Iterator[Row]:
    yield len(instance), *header
    yield from ((job.release, job.duration, job.tail) for job in instance.jobs)


def _weighted_tardiness(instance: Instance) -> Iterator[Row]:
    yield len(instance), 3
    yield from ((job.duration, job.weight, job.due or 0) for job in instance.jobs)


def _times(instance: Instance) -> list[list[Number]]:
    return [[step.duration or 0 for step in job.operations or ()] for job in instance.jobs]


def _machines(instance: Instance, first: int = 0) -> list[list[int]]:
    return [[(step.machine or 0) + first for step in job.operations or ()] for job in instance.jobs]


def _pairs(instance: Instance) -> Iterator[Row]:
    yield len(instance), instance.machines
    for machines, times in zip(_machines(instance), _times(instance), strict=True):
        yield [number for pair in zip(machines, times, strict=True) for number in pair]


def _taillard(instance: Instance) -> Iterator[str | Row]:
    """The seeds and the bounds of the header are 0, so as to give nothing away."""
    yield "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound"
    yield len(instance), instance.machines, 0, 0, 0, 0
    yield "Times"
    yield from _times(instance)
    yield "Machines"
    yield from _machines(instance, 1)


def _row_a_job(instance: Instance) -> Iterator[Row]:
    yield from ((len(instance), instance.machines), *_times(instance))


def _row_a_machine(instance: Instance) -> Iterator[Row]:
    yield from ((len(instance), instance.machines), *zip(*_times(instance), strict=True))


def _schedule_opt(instance: Instance) -> Iterator[str]:
    rows = [
        f'{{"job": {job}, "operation": {step}, "machine": {operation.machine}, '
        f'"duration": {as_decimal(operation.duration or 0)}}}'
        for job, route in enumerate(job.operations for job in instance.jobs)
        for step, operation in enumerate(route or ())
    ]
    sizes = f'"machines": {instance.machines}, "jobs": {len(instance)}'
    yield f'{{"instance": "case", {sizes}, "data": [{", ".join(rows)}]}}'


def _flexible(instance: Instance) -> Iterator[str | Row]:
    routes = [
        [
            [
                (machine, time)
                for machine, time in enumerate(step.durations or (), 1)
                if time is not None
            ]
            for step in job.operations or ()
        ]
        for job in instance.jobs
    ]
    choices = [len(modes) for route in routes for modes in route]
    yield f"{len(instance)} {instance.machines} {round(sum(choices) / len(choices), 2):g}"
    for route in routes:
        steps = ([len(modes), *(number for mode in modes for number in mode)] for modes in route)
        yield len(route), *(number for step in steps for number in step)


def _successors(instance: Instance, first: int) -> list[list[int]]:
    successors: list[list[int]] = [[] for _ in instance.ids]
    for before, after in sorted(zip(instance.columns.before, instance.columns.after, strict=True)):
        successors[before].append(after + first)
    return successors


def _activities(instance: Instance) -> list[tuple[Number, tuple[Number, ...], list[int]]]:
    """Return durations, demands and successors, with a source numbered 1 and a sink last."""
    nothing, sink = (0,) * len(instance.capacities or ()), len(instance) + 2
    sources = sorted(set(range(len(instance))) - set(instance.columns.after))
    rows = zip(instance.jobs, _successors(instance, 2), strict=True)
    inner = [(job.duration, job.demands or (), following or [sink]) for job, following in rows]
    return [(0, nothing, [job + 2 for job in sources]), *inner, (0, nothing, [])]


def _patterson(instance: Instance) -> Iterator[Row]:
    capacities = instance.capacities or ()
    yield from ((len(instance) + 2, len(capacities)), capacities)
    for duration, demands, following in _activities(instance):
        yield duration, *demands, len(following), *following


def _psplib(instance: Instance) -> Iterator[str]:
    """Programs skip to fixed lines and columns of this layout, so it keeps all of them."""
    rule, activities, capacities = "*" * 72, _activities(instance), instance.capacities or ()
    names = "".join(f"  R {number}" for number in range(1, len(capacities) + 1))
    earliest: list[Number] = [0] * len(activities)
    for number, (duration, _, following) in enumerate(activities):
        for after in following:
            earliest[after - 1] = max(earliest[after - 1], earliest[number] + duration)

    def columns(row: Row, width: int) -> str:
        return "".join(f" {as_decimal(number):>{width - 1}}" for number in row)

    yield from (rule, f"{'file with basedata':30}: case.bas", "initial value random generator: 0")
    yield from (rule, f"{'projects':30}:  1", f"jobs (incl. supersource/sink ):  {len(activities)}")
    yield f"{'horizon':30}:  {as_decimal(sum(job.duration for job in instance.jobs))}"
    yield from ("RESOURCES", f"{'  - renewable':30}:  {len(capacities)}   R")
    yield from (f"{'  - nonrenewable':30}:  0   N", f"{'  - doubly constrained':30}:  0   D")
    yield from (rule, "PROJECT INFORMATION:", "pronr.  #jobs rel.date duedate tardcost  MPM-Time")
    yield f"    1{columns((len(instance), 0), 7)}{columns((earliest[-1], 0, earliest[-1]), 9)}"
    yield from (rule, "PRECEDENCE RELATIONS:", "jobnr.    #modes  #successors   successors")
    for number, (_, _, following) in enumerate(activities, 1):
        yield f"{number:4}{1:9}{len(following):11}{'':8}{columns(following, 4)}"
    yield from (rule, "REQUESTS/DURATIONS:", f"jobnr. mode duration{names}", "-" * 72)
    for number, (duration, demands, _) in enumerate(activities, 1):
        yield f"{number:3}{1:7}{columns([duration], 6)}   {columns(demands, 5)}"
    yield from (rule, "RESOURCEAVAILABILITIES:", names, columns(capacities, 5), rule)


def _minizinc(instance: Instance) -> Iterator[str]:
    if instance.capacities is None:
        yield from (f"n_jobs = {len(instance)};", f"n_machines = {instance.machines};")
        for name, rows in (("machine", _machines(instance)), ("duration", _times(instance))):
            numbers = ",\n".join(f"  {_joined(row, ', ')}" for row in rows)
            yield f"job_task_{name} = array2d(jobs, tasks, [\n{numbers}\n]);"
        return
    demands = zip(*(job.demands or () for job in instance.jobs), strict=True)
    successors = (f"{{ {_joined(following, ', ')} }}" for following in _successors(instance, 1))
    yield f"n_res = {len(instance.capacities)};"
    yield f"rc = [ {_joined(instance.capacities, ', ')} ];"
    yield f"n_tasks = {len(instance)};"
    yield f"d = [ {_joined((job.duration for job in instance.jobs), ', ')} ];"
    yield f"rr = [| {' | '.join(_joined(row, ', ') for row in demands)} |];"
    yield f"suc = [ {', '.join(successors)} ];"


def _plain(*environments: str) -> tuple[str, ...]:
    """A layout of durations alone serves the makespan, and the sum of ends without weights."""
    return tuple(f"{fields}|{goal}" for fields in environments for goal in ("Cmax", "sum Cj"))


_RPQ = ("1|rj,qj|Cmax", "1|pmtn,rj,qj|Cmax")
_SHOPS, _PROJECTS = _plain("J|", "F|prmu"), _plain("PS|prec")

LAYOUTS = {
    "rpq": Layout(_rpq, _RPQ, "rpq"),
    "rpq3": Layout(lambda instance: _rpq(instance, 3), _RPQ, "rpq"),
    "job-shop": Layout(_pairs, _SHOPS, routes="even"),
    "job-shop-classic": Layout(_pairs, _SHOPS + _plain("O|"), routes="once"),
    "job-shop-ragged": Layout(_pairs, _SHOPS + _plain("O|")),
    "taillard": Layout(_taillard, _SHOPS + _plain("O|"), routes="once"),
    "scheduleopt": Layout(_schedule_opt, _SHOPS, "json"),
    "open-shop": Layout(_row_a_job, _plain("O|", "F|prmu", "J|"), routes="in turn"),
    "flow-shop": Layout(_row_a_machine, _SHOPS, routes="in turn"),
    "fjsplib": Layout(_flexible, _plain("FJ|"), "fjs"),
    "psplib": Layout(_psplib, _PROJECTS, "sm", dummies=True),
    "patterson": Layout(_patterson, _PROJECTS, "rcp", dummies=True),
    "minizinc": Layout(_minizinc, _SHOPS + _PROJECTS, "dzn", routes="even"),
    "weighted-tardiness": Layout(_weighted_tardiness, ("1||sum wjTj", "1||sum wjUj")),
}
