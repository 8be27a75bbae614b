"""The checker's position costs: the value of a schedule, and the bound that prices give.

A schedule costs the sum of price * duration, less the integral of what its running jobs gain. So
prices prove a bound if no moment gains more than a function whose integral the checker subtracts.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain, combinations, product
from typing import NamedTuple, cast

from schedproof.model.numbers import Number, number_to_json
from schedproof.proofs.bounded.definition import Run
from schedproof.proofs.bounded.formulas import all_of, both, implies
from schedproof.proofs.bounded.inputs import Data, any_reals, draw
from schedproof.proofs.bounded.judging import accepted, soundness, unless_rejected
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.proving import CHECKER, Subject

_LINEAR, _TWO, _DUE = "linear-position", "two-machine-position", "common-due-date"
_WEIGHTS: tuple[Number, ...] = (0, Fraction(1, 2), 2, 3)
_SLOPES = ((0, 1), (2, 0), (Fraction(1, 2), 3), (2, 1))


class _Line(NamedTuple):
    at_zero: Number
    slope: Number

    def __call__(self, time: Number) -> Number:
        return self.at_zero + self.slope * time


class _Stretch(NamedTuple):
    """The end None is +inf."""

    start: Number
    end: Number | None
    line: _Line

    def holds(self, time: Number) -> bool:
        return both(self.start <= time, self.end is None or time < self.end)

    def area(self) -> Number:
        end = self.start if self.end is None else self.end
        return (end - self.start) * (self.line(self.start) + self.line(end)) * Fraction(1, 2)


def _costs(data: Data, job: int) -> list[_Stretch]:
    """Return a job's cost, from its release on."""
    if data.problem.name != _DUE:
        return [_Stretch(data["release"][job], None, _Line(0, data["weight"][job]))]
    due, early, late = cast("Number", data.settings["due"]), data["early"][job], data["late"][job]
    return [
        _Stretch(0, due, _Line(early * due, -early)),
        _Stretch(due, None, _Line(-late * due, late)),
    ]


def _draw(problem: str, path: Path, program: Program, jobs: int, plain: bool) -> Data:
    fixed = any_reals(path, jobs, "duration", *["release"] * (problem == _LINEAR)) if plain else {}
    settings: dict[str, object] = {"machines": 1 + (problem == _TWO)}
    if problem == _DUE:
        path.assume((due := path.rational("due")) >= 0)
        settings["due"] = due
    if plain and problem == _DUE:
        pairs = [path.choose(f"slopes{job}", _SLOPES) for job in range(jobs)]
        fixed["early"], fixed["late"] = zip(*pairs, strict=True)
    elif plain:
        fixed["weight"] = [path.choose(f"weight{job}", _WEIGHTS) for job in range(jobs)]
    return draw(path, program, problem, jobs, fixed=fixed, settings=settings)


def _highest(gains: Sequence[_Stretch]) -> Iterator[_Stretch]:
    """Sweep the highest of some stretches. Nothing is trusted of this: it only finds a witness."""
    now: Number | None = 0
    while now is not None:
        present = [gain for gain in gains if gain.holds(now)]
        steepest_first = sorted((gain.line for gain in present), key=lambda line: -line.slope)
        best = max(steepest_first, key=partial(_Line.__call__, time=now))
        changes = [gain.start for gain in gains if gain.start > now]
        changes += [gain.end for gain in present if gain.end is not None]
        changes += [
            (best.at_zero - line.at_zero) * Fraction(1, line.slope - best.slope)
            for line in steepest_first
            if line.slope > best.slope
        ]
        start, now = now, min(changes, key=lambda time: time, default=None)
        yield _Stretch(start, now, best)


def _prices(problem: str, path: Path, program: Program, jobs: int) -> None:
    data = _draw(problem, path, program, jobs, plain=True)
    prices = [path.rational(f"price{job}") for job in data.jobs]
    bound = accepted(path, program, data, kind="prices", prices=prices)
    if bound is None:
        return
    own = {
        job: [
            cost._replace(line=_Line(prices[job] - cost.line.at_zero, -cost.line.slope))
            for cost in _costs(data, job)
        ]
        for job in data.jobs
        if data["duration"][job] > 0
    }
    gains = [_Stretch(0, None, _Line(0, 0)), *chain(*own.values())]
    if problem == _TWO:
        lines = (
            _Line(*map(sum, zip(a.line, b.line, strict=True)))
            for a, b in combinations(gains[1:], 2)
        )
        gains += [_Stretch(0, None, line) for line in lines]
    ceiling, time = list(_highest(gains)), path.rational("time")
    above = (
        implies(both(gain.holds(time), top.holds(time)), gain.line(time) <= top.line(time))
        for gain, top in product(gains, ceiling)
    )
    joined = all_of(top.end is None or top.start <= top.end for top in ceiling)
    path.require("no moment gains more than the ceiling", both(joined, all_of(above)))
    path.require("the ceiling ends at 0", all_of(part == 0 for part in ceiling[-1].line))
    worth = sum(price * length for price, length in zip(prices, data["duration"], strict=True))
    path.require(
        "the bound is the prices' worth less the area",
        bound == worth - sum(map(_Stretch.area, ceiling)),
    )


def objective_of(path: Path, program: Program, data: Data, runs: Sequence[Run]) -> object | None:
    """Return the checker's objective of pieces that it has found feasible."""
    path.exhibit(
        "pieces", lambda: [[str(job + 1), *map(number_to_json, rest)] for job, *rest in runs]
    )
    scaled = ((job, place, start * data.scale, end * data.scale) for job, place, start, end in runs)
    timeline = program["checker.schedules"].Timeline(*zip(*scaled, strict=True), [], [])
    objective = program.parts(data.problem).checker().objective
    return unless_rejected(path, program, lambda: objective(data.instance, timeline))


def _objective(problem: str, path: Path, program: Program, jobs: int) -> None:
    data = _draw(problem, path, program, jobs, plain=False)
    runs = [
        Run(job, 0, path.rational(f"start{piece}"), path.rational(f"end{piece}"))
        for piece, job in enumerate([*data.jobs, path.choose("preempted", data.jobs)])
    ]
    path.assume(
        all_of(both(data["release"][job] <= start, start <= end) for job, _, start, end in runs)
    )
    area: Number = 0
    for job, _, start, end in runs:
        for opening, closing, line in _costs(data, job):
            first = start if opening <= start else opening
            last = end if closing is None or end < closing else closing
            area += _Stretch(first, last, line).area() if first <= last else 0
    path.require("the value is right", objective_of(path, program, data, runs) == area)


SUBJECTS = (
    Subject(
        "checker-position-costs",
        [CHECKER],
        "the value of n + 1 pieces is the integral of their costs, for any slopes",
        [partial(_objective, problem) for problem in (_LINEAR, _TWO, _DUE)],
        {"accepted": 1},
        "integer",
    ),
    soundness(
        "linear-prices",
        "list of prices, for weights of 0, 1/2, 2 or 3",
        partial(_prices, _LINEAR),
        arithmetic="real",
    ),
    soundness(
        "two-machine-prices",
        "list of prices, for those weights on two machines",
        partial(_prices, _TWO),
        arithmetic="real",
    ),
    soundness(
        "due-date-prices",
        "list of prices, for four pairs of slopes",
        partial(_prices, _DUE),
        arithmetic="real",
    ),
)
