"""Position costs. An answer is optimal if at its prices the most gainful jobs always run.

That is the duality of linear programs (Sourd, Theorem 1), which these proofs take as known.
With plain slopes the paths are linear. With symbolic ones they need nonlinear arithmetic.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate, chain, combinations, product
from typing import TypeAlias, cast

from schedproof.model.numbers import Number
from schedproof.proofs.bounded import definition
from schedproof.proofs.bounded.answers import require_certified, require_schedule, run_solver
from schedproof.proofs.bounded.costs import Curve
from schedproof.proofs.bounded.definition import Run, total
from schedproof.proofs.bounded.formulas import all_of, any_of, both, implies, negate
from schedproof.proofs.bounded.inputs import Data, any_reals, draw
from schedproof.proofs.bounded.paths import ExcludedError, Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.proving import Subject
from schedproof.proofs.bounded.terms import select

Fixed: TypeAlias = Mapping[str, Sequence[Number]]
Numbers: TypeAlias = Callable[[Path, int], Fixed]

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


def _some_weights(path: Path, jobs: int) -> Fixed:
    return {"weight": [path.choose(f"weight{job}", _WEIGHTS) for job in range(jobs)]}


def _some_slopes(path: Path, jobs: int) -> Fixed:
    early, late = zip(*(path.choose(f"slopes{job}", _SLOPES) for job in range(jobs)), strict=True)
    return {"early": early, "late": late}


def _weighted(problem: str, numbers: Numbers, path: Path, program: Program, jobs: int) -> None:
    fixed = numbers(path, jobs)
    settings = {"machines": 2} if problem == "two-machine-position" else {}
    data = draw(path, program, problem, jobs, fixed=fixed, settings=settings)
    answer, weight = run_solver(program, data), data["weight"]
    runs = require_schedule(path, program, data, answer)
    twice = sum(weight[job] * (end * end - start * start) for job, _, start, end in runs)
    path.require("the objective is the schedule's", answer.objective == twice * Fraction(1, 2))
    written = cast("dict[str, list[object]]", answer.certificate)["prices"]
    prices = list(map(program["model.numbers"].exact, written))
    _require_priced(path, data, runs, prices, lambda job, time: weight[job] * time)
    if "duration" not in fixed:
        program.require_int64(path, data.domain)


def _common_due_date(numbers: Numbers, path: Path, program: Program, jobs: int) -> None:
    """Both ways to split the jobs, their layout and their prices, in real numbers.

    Only the steps that put fractions over a common denominator are replaced.
    """
    due = path.rational("due")
    path.assume(due >= 0)
    data = draw(
        path, program, "common-due-date", jobs, fixed=numbers(path, jobs), settings={"due": due}
    )
    module, early, late = program["fast.position.common_due_date"], data["early"], data["late"]

    def subtract(values: list[int], _: int, rates: list[int], step: Number) -> object:
        return [value - rate * step for value, rate in zip(values, rates, strict=True)], 1

    def cost(job: int, time: Number) -> Number:
        return select(time < due, early[job] * (due - time), late[job] * (time - due))

    general = partial(module.general_amounts, subtract=subtract)
    with (
        program.replacing("fast.position.common_due_date", "general_amounts", general),
        program.replacing("fast.position.common_due_date", "_answer", lambda _, amounts: amounts),
    ):
        solver = path.choose("solver", (module.solve, module.solve_by_transfers))
        before = solver(data.instance, None)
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


_LINEAR, _TWO, _DUE = "linear-position", "two-machine-position", "common-due-date"

SUBJECTS = (
    Subject(
        _LINEAR,
        [_LINEAR],
        "`solve` by largest slope first, on all times and weights of 0, 1, 2 or 5",
        [partial(_weighted, _LINEAR, _some_weights)],
        {"guarded": 1, "preempted": 2},
        "integer",
    ),
    Subject(
        f"{_LINEAR}-slopes",
        [],
        "`solve` by largest slope first, on all times and all weights",
        [partial(_weighted, _LINEAR, lambda path, jobs: {})],
        {"guarded": 1, "preempted": 2},
        "integer",
    ),
    Subject(
        _TWO,
        [_TWO],
        "`solve` by the gaps, on all durations and weights of 0, 1, 2 or 5",
        [partial(_weighted, _TWO, _some_weights)],
        {"guarded": 1, "preempted": 3},
        "integer",
    ),
    Subject(
        f"{_TWO}-slopes",
        [],
        "`solve` by the gaps, on all real durations and weights",
        [partial(_weighted, _TWO, lambda path, jobs: any_reals(path, jobs, "duration", "weight"))],
        {"preempted": 3},
        "real",
    ),
    Subject(
        _DUE,
        [_DUE],
        "splitting, layout and prices, on all durations and due dates and six pairs of slopes",
        [partial(_common_due_date, _some_slopes)],
        {"preempted": 2},
        "integer",
    ),
    Subject(
        f"{_DUE}-slopes",
        [],
        "splitting, layout and prices, on all real durations, due dates and slopes",
        [
            partial(
                _common_due_date,
                lambda path, jobs: any_reals(path, jobs, "duration", "early", "late"),
            )
        ],
        {"preempted": 2},
        "real",
    ),
    Subject(
        "slotted-position",
        ["slotted-position"],
        "the schedule and value on any costs, three kinds of job, three slots and 1 or 2 machines",
        [_slotted],
        {"optimal": 1, "infeasible": 2, "guarded": 1},
    ),
)
