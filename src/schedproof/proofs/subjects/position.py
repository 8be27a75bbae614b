"""Position costs. An answer is optimal if at its prices the most gainful jobs always run.

That is the duality of linear programs (Sourd, Theorem 1), which these proofs take as known.
With plain slopes the paths are linear. With symbolic ones they need nonlinear arithmetic.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate, chain, combinations, product
from typing import cast

from schedproof.model.numbers import Number
from schedproof.proofs import definition
from schedproof.proofs.answers import require_certified, require_schedule, run_solver
from schedproof.proofs.costs import Curve
from schedproof.proofs.definition import Run, total
from schedproof.proofs.formulas import all_of, any_of, both, implies, negate
from schedproof.proofs.inputs import Data, draw
from schedproof.proofs.paths import ExcludedError, Path
from schedproof.proofs.program import Program
from schedproof.proofs.proving import Subject
from schedproof.proofs.terms import select

_WEIGHTS = (0, 1, 2, 5)
_SLOTS = 3
_SLOTTED_JOBS = ((0, 2, 3), (0, 1, 1), (1, 1, 3))  # release, duration and deadline
_SLOPES = ((0, 1), (1, 0), (1, 1), (2, 2), (2, 5), (3, 1))


def _require_priced(
    path: Path,
    data: Data,
    runs: Sequence[Run],
    prices: Sequence[Number],
    cost: Callable[[int, Number], Number],
) -> None:
    """At any time, what runs gains at least 0, and no less than what waits or an idle machine."""
    time = path.rational("time")
    gain = [prices[job] - cost(job, time) for job in data.jobs]
    running = [
        any_of(both(run.start <= time, time < run.end) for run in runs if run.job == job)
        for job in data.jobs
    ]
    idle = total([(runs_now, 1) for runs_now in running]) < data.machines
    rules = []
    for job in data.jobs:
        waits = both(negate(running[job]), data["release"][job] <= time, data["duration"][job] > 0)
        rules += [implies(running[job], gain[job] >= 0), implies(both(waits, idle), gain[job] <= 0)]
        rules += [implies(both(waits, running[k]), gain[job] <= gain[k]) for k in data.jobs]
    path.require("the prices show that the schedule is optimal", all_of(rules))


def _weighted(problem: str, plain: bool, path: Path, program: Program, jobs: int) -> None:
    fixed = (
        {"weight": [path.choose(f"weight{job}", _WEIGHTS) for job in range(jobs)]} if plain else {}
    )
    settings = {"machines": 2} if problem == "two-machine-position" else {}
    data = draw(path, program, problem, jobs, fixed=fixed, settings=settings)
    answer, weight = run_solver(program, data), data["weight"]
    runs = require_schedule(path, program, data, answer)
    twice = sum(weight[job] * (end * end - start * start) for job, _, start, end in runs)
    path.require("the objective is the schedule's", answer.objective == twice * Fraction(1, 2))
    written = cast("dict[str, list[object]]", answer.certificate)["prices"]
    prices = list(map(program["model.numbers"].exact, written))
    _require_priced(path, data, runs, prices, lambda job, time: weight[job] * time)
    program.require_int64(path, data.domain)


def _common_due_date(plain: bool, path: Path, program: Program, jobs: int) -> None:
    """Both ways to split the jobs, their layout and their prices, in real numbers.

    Only the steps that put fractions over a common denominator are replaced.
    """
    fixed: dict[str, Sequence[object]] = {}
    if plain:
        slopes = [path.choose(f"slopes{job}", _SLOPES) for job in range(jobs)]
        fixed = dict(zip(("early", "late"), zip(*slopes, strict=True), strict=True))
    due = path.rational("due")
    path.assume(due >= 0)
    data = draw(path, program, "common-due-date", jobs, fixed=fixed, settings={"due": due})
    module, early, late = program["fast.common_due_date"], data["early"], data["late"]

    def subtract(values: list[int], _: int, rates: list[int], step: Number) -> object:
        return [value - rate * step for value, rate in zip(values, rates, strict=True)], 1

    def cost(job: int, time: Number) -> Number:
        return select(time < due, early[job] * (due - time), late[job] * (time - due))

    general = partial(module.general_amounts, subtract=subtract)
    with (
        program.replacing("fast.common_due_date", "general_amounts", general),
        program.replacing("fast.common_due_date", "_answer", lambda _, amounts: amounts),
    ):
        before = path.choose("solver", (module.solve, module.solve_by_transfers))(
            data.instance, None
        )
    after = [duration - amount for duration, amount in zip(data["duration"], before, strict=True)]
    *columns, twice = module.lay_out(before, after, early, late, due)
    runs = [Run(job, 0, start, end) for job, start, end in zip(*columns, strict=True)]
    path.require(
        "the schedule is feasible", definition.feasible(data, runs, definition.spans(data, runs))
    )
    path.require("the preemption bound holds", len(runs) < 2 * jobs)
    if len(runs) > jobs:
        path.reach("preempted")
    areas = [
        sign * (-early[job] if time < due else late[job]) * (time - due) ** 2
        for job, _, start, end in runs
        for sign, time in ((1, end), (-1, start))
    ]
    path.require("the objective is the schedule's", twice == sum(areas))
    _require_priced(path, data, runs, module.due_date_prices(before, after, early, late), cost)


def _slotted(path: Path, program: Program, jobs: int) -> None:
    """Windows within three slots, where each job's cost has any whole value in each slot."""
    shapes = [path.choose(f"job{job}", _SLOTTED_JOBS[:: (-1) ** job]) for job in range(jobs)]
    fixed = dict(zip(("release", "duration", "deadline"), zip(*shapes, strict=True), strict=True))
    price = [[path.integer(f"cost{job}_{slot}") for slot in range(_SLOTS)] for job in range(jobs)]
    curves = []
    for costs in price:
        values = accumulate(costs, lambda value, cost: 2 * cost - value, initial=0)
        curves.append(Curve(list(enumerate(values))))
    settings = {"machines": path.choose("machines", (1, 2))}
    data = draw(
        path, program, "slotted-position", jobs, fixed={**fixed, "cost": curves}, settings=settings
    )
    try:
        answer = run_solver(program, data)
    except program["model.errors"].OutOfScopeError:
        raise ExcludedError from None
    runs = require_schedule(path, program, data, answer)
    windows = [combinations(range(start, end), length) for start, length, end in shapes]
    totals = [
        sum(price[job][slot] for job, slots in enumerate(rival) for slot in slots)
        for rival in product(*windows)
        if all(load <= data.machines for load in Counter(chain(*rival)).values())
    ]
    path.require("the status is right", bool(totals) == bool(runs))
    if runs:
        own = sum(
            price[job][slot] for job, _, start, end in runs for slot in range(int(start), int(end))
        )
        path.require("the objective is the schedule's", answer.objective == own)
        path.require("no schedule is better", all_of(own <= other for other in totals))
    else:
        require_certified(path, program, data, answer)
    program.require_int64(path, data.domain)


def _subjects(problem: str, plain: str, scenario: Callable[..., None]) -> tuple[Subject, Subject]:
    return (
        Subject(
            problem, [problem], f"all times and {plain}", [partial(scenario, True)], nonlinear=True
        ),
        Subject(
            f"{problem}-slopes",
            [],
            "all times and all slopes",
            [partial(scenario, False)],
            nonlinear=True,
        ),
    )


SUBJECTS = (
    *_subjects("linear-position", "weights of 0, 1, 2 or 5", partial(_weighted, "linear-position")),
    *_subjects(
        "two-machine-position",
        "weights of 0, 1, 2 or 5",
        partial(_weighted, "two-machine-position"),
    ),
    *_subjects("common-due-date", "six pairs of slopes", _common_due_date),
    Subject(
        "slotted-position",
        ["slotted-position"],
        "`solve` on any costs, three kinds of job within three slots, and one or two machines",
        [_slotted],
        {"optimal": 1, "infeasible": 2, "guarded": 1},
    ),
)
