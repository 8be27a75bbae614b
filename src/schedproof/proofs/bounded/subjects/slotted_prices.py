"""The checker of `slotted-position`, against every way to fill the slots."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations, pairwise, product
from math import ceil, floor
from typing import cast

from schedproof.model.numbers import Number
from schedproof.proofs.bounded.costs import Curve
from schedproof.proofs.bounded.definition import Run
from schedproof.proofs.bounded.formulas import all_of
from schedproof.proofs.bounded.inputs import Data, draw
from schedproof.proofs.bounded.judging import accepted, soundness
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.subjects.prices import objective_of

_SLOTTED_JOBS = ((0, 2, 3), (1, 1, None), (0, 0, 1), (0, 1, 1))  # release, duration and deadline
_CORNERS: tuple[Number, ...] = (0, Fraction(3, 2), 2)


def _slotted(path: Path, program: Program, kinds: Sequence[tuple[int, int, int | None]]) -> Data:
    """Each cost has any values at `_CORNERS`. Factors and an offset keep its denominators plain."""
    jobs, (releases, durations, deadlines) = len(kinds), zip(*kinds, strict=True)
    costs = [
        Curve(
            [
                (time, 24 * path.integer(f"cost{job}_{place}") + Fraction(job, 3))
                for place, time in enumerate(_CORNERS)
            ]
        )
        for job in range(jobs)
    ]
    fixed = {"release": releases, "duration": durations, "deadline": deadlines, "cost": costs}
    settings = {"machines": path.choose("machines", (1, 2))}
    return draw(path, program, "slotted-position", jobs, fixed=fixed, settings=settings)


def _integral(data: Data, job: int, start: Number, end: Number) -> Number:
    times, cost = [start, *(time for time in _CORNERS if start < time < end), end], data.cost[job]
    return sum((b - a) * Fraction(1, 2) * (cost(a) + cost(b)) for a, b in pairwise(times))


@dataclass
class _NoLimit:
    """Lifts the limit on a price's digits, which only rejects, and on which Z3 stalls."""

    infinity: object

    def __rmul__(self, other: object) -> object:
        return self.infinity


def _slotted_prices(path: Path, program: Program, jobs: int) -> None:
    """Past the last corner no cost without a deadline falls, so a rival gains nothing by idling."""
    kinds = [path.choose(f"job{job}", _SLOTTED_JOBS) for job in range(jobs)]
    data = _slotted(path, program, kinds)
    prices = [path.integer(f"price{job}") + Fraction(job, 2) for job in data.jobs]
    module = "checker.position.levels"
    leeway = (
        _NoLimit(program["model.numbers"].INFINITY) if program.is_cut() else program[module]._LEEWAY
    )
    with program.replacing(module, "_LEEWAY", leeway):
        bound = accepted(path, program, data, kind="prices", prices=prices)
    if bound is not None:
        path.require(
            "no schedule beats the certificate",
            all_of(
                cast("Number", bound) <= cost
                for cost in path.once("costs", lambda: _slot_costs(data, kinds))
            ),
        )


def _slot_costs(data: Data, kinds: Sequence[tuple[int, int, int | None]]) -> list[Number]:
    horizon = ceil(_CORNERS[-1]) + sum(data["duration"])
    windows = [combinations(range(start, end or horizon), work) for start, work, end in kinds]
    return [
        sum(
            _integral(data, job, slot, slot + 1)
            for job, slots in enumerate(rival)
            for slot in slots
        )
        for rival in product(*windows)
        if all(load <= data.machines for load in Counter(chain(*rival)).values())
    ]


def _slotted_objective(path: Path, program: Program, jobs: int) -> None:
    """Two pieces in halves from 0 to 3 have a value exactly if they fill whole slots."""
    data = _slotted(path, program, [(0, 1, 3)] * min(jobs, 2))
    halves = [Fraction(k, 2) for k in range(7)]
    job, place = path.choose("second piece", product(data.jobs, range(data.machines)))
    first = Run(0, 0, *path.choose("first", combinations(halves, 2)))
    later = [time for time in halves if time >= first.end or (job and place)]
    runs = [
        first,
        Run(job, place, *path.choose("second", [(halves[0], halves[0]), *combinations(later, 2)])),
    ]
    filled = Counter[tuple[int, int, int]]()
    for run in runs:
        filled.update(
            (run.job, run.machine, floor(time)) for time in halves if run.start <= time < run.end
        )
    value = objective_of(path, program, data, runs)
    path.require(
        "whole slots alone have a value", (value is not None) == (set(filled.values()) == {2})
    )
    area = sum(_integral(data, job, start, end) for job, _, start, end in runs)
    path.require("the value is right", value is None or value == area)


SUBJECTS = (
    soundness(
        "slotted-prices",
        "list of prices, for any costs with three corners and four kinds of job",
        _slotted_prices,
        _slotted_objective,
    ),
)
