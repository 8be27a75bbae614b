"""Optimal schedules on parallel machines, with their own certificates or ones a little off."""

from collections.abc import Sequence
from typing import cast

from schedproof.checker.evidence import RejectionError
from schedproof.checker.parallel.preemptive import read_earnings, read_grid, read_times
from schedproof.checker.parallel.supply import Grid
from schedproof.checker.reading import positions, read_jobs
from schedproof.checker.timelines import BARRED
from schedproof.model.certificate import TRIVIAL
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, exact
from schedproof.proofs.all_sizes.contracts.basis.cases import (
    Solved,
    integers,
    nudge,
    solved,
    some_jobs,
    with_optimum,
)
from schedproof.testing.dice import Dice, one_in

_UNIFORM = "identical-preemptive", "uniform-preemptive"
_UNRELATED = "unrelated-preemptive"


def machines_of(instance: Instance) -> dict[str, object]:
    """Return the parameters that describe an instance's machines."""
    speeds, rows = instance.speeds or (), instance.columns.durations
    order = sorted(range(instance.machines), key=lambda i: -speeds[i] if speeds else 0)
    return {
        "machines": instance.machines,
        "speeds": speeds,
        "fastest": sorted(speeds, reverse=True),
        "rank": [*map(order.index, range(instance.machines))],
        "durations": [[BARRED if time is None else time for time in row] for row in rows],
    }


def _listed(dice: Dice, found: Solved) -> list[int]:
    """Mostly take the jobs of the answer's certificate."""
    certificate = found.answer.certificate or TRIVIAL
    if "jobs" not in certificate or one_in(dice, 4):
        return some_jobs(dice, len(found.instance))
    return read_jobs(certificate["jobs"], "jobs", positions(found.instance))


def slot_cases(dice: Dice) -> dict[str, object]:
    found = solved(dice, "uniform-unit")
    if one_in(dice, 4):
        identical = Instance("uniform-unit", found.instance.jobs, machines=dice.integer(1, 3))
        found = with_optimum(identical) or found
    end = found.instance.columns.time(max(found.plan.last_end))
    end = exact((found.answer.certificate or TRIVIAL).get("end", end)) + nudge(dice)
    return (
        found.arguments() | machines_of(found.instance) | {"jobs": _listed(dice, found), "end": end}
    )


def lone_cases(dice: Dice) -> dict[str, object]:
    found = solved(dice, *_UNIFORM, _UNRELATED)
    job = dice.integer(0, len(found.instance) - 1)
    return (
        found.arguments()
        | machines_of(found.instance)
        | {"job": job, "times": read_times(found.instance, job)}
    )


def window_cases(dice: Dice) -> dict[str, object]:
    found = solved(dice, "preemptive-deadlines")
    columns = found.instance.columns
    job = dice.integer(0, len(columns.duration) - 1)
    bound = columns.deadline[job] + columns.tail[job] + nudge(dice)
    return {"columns": columns, "job": job, "bounded": not one_in(dice, 4), "bound": bound}


def _with_grid(dice: Dice, *problems: str) -> tuple[Solved, list[int], Grid, dict[str, object]]:
    """Draw until the window of each listed job has an end."""
    while True:
        found = solved(dice, *problems)
        instance, jobs = found.instance, _listed(dice, found)
        bounded, bound = not one_in(dice, 8), found.value + nudge(dice)
        try:
            grid = read_grid(instance, jobs, instance.columns.time(bound) if bounded else INFINITY)
        except RejectionError:
            continue
        claim = {"jobs": jobs, "grid": grid, "bounded": bounded, "bound": bound}
        return found, jobs, grid, found.arguments() | machines_of(instance) | claim


def cut_cases(dice: Dice) -> dict[str, object]:
    return _with_grid(dice, *_UNIFORM)[-1]


def dual_cases(dice: Dice) -> dict[str, object]:
    """Keep the values and the prices of the answer as far as they reach, and draw the rest."""
    found, jobs, grid, arguments = _with_grid(dice, _UNRELATED)
    instance, certificate = found.instance, found.answer.certificate or TRIVIAL
    rows, scale = instance.columns.durations, instance.columns.scale
    given = [
        *cast("Sequence[int]", certificate.get("values", ())),
        *integers(dice, len(jobs), 0, 3),
    ]
    values = [0 if 0 in rows[job] else given[p] * scale for p, job in enumerate(jobs)]
    prices = [*cast("Sequence[Sequence[int]]", certificate.get("prices", ()))]
    prices += [integers(dice, instance.machines, 0, 1) for _ in grid.events]
    return arguments | {
        "values": values,
        "earnings": [read_earnings(instance, *pair) for pair in zip(jobs, values, strict=True)],
        "prices": prices[: len(grid.events) - 1],
    }
