"""What is required of a solver's answer."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import repeat
from typing import cast

from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.numbers import Number
from schedproof.model.schedule import Schedule
from schedproof.proofs.bounded import definition
from schedproof.proofs.bounded.definition import Run
from schedproof.proofs.bounded.inputs import Data
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.rivals import require_unbeaten
from schedproof.proofs.bounded.windows import on_machines, window_holds


def finite(program: Program, value: object) -> Number | None:
    """Return a number of the program's as it is, and either infinity as None."""
    infinite = value is None or isinstance(value, program["model.numbers"].Infinity)
    return None if infinite else cast("Number", value)


def runs_of(program: Program, data: Data, schedule: Schedule) -> list[Run]:
    ids, job, machine, start, end, scale = schedule.columns
    ratio, names = program["model.numbers"].ratio, list(data.instance.ids)
    return [
        Run(names.index(ids[index]), place, ratio(opening, scale), ratio(closing, scale))
        for index, place, opening, closing in zip(
            job, machine or repeat(0), start, end, strict=False
        )
    ]


def run_solver(program: Program, data: Data, variant: str | None = None) -> Answer:
    parts = program.parts(data.problem)
    solver = parts.fast() if variant is None else parts.variants()[variant]
    return solver(data.instance, Clock())


def require_schedule(path: Path, program: Program, data: Data, answer: Answer) -> list[Run]:
    """Require a decided answer, and of any schedule that it is feasible and seldom interrupted."""
    path.reach(answer.status)
    expected = "infeasible" if answer.schedule is None else "optimal"
    path.require("the answer is decided", answer.status == expected)
    if answer.schedule is None:
        return []
    runs, jobs = runs_of(program, data, answer.schedule), len(data.jobs)
    feasible = definition.feasible(data, runs, definition.spans(data, runs))
    path.require("the schedule is feasible", feasible)
    if len(runs) > jobs:
        path.reach("preempted")
    if data.problem.preemptions is not None and len(runs) - jobs > data.problem.preemptions(jobs):
        few = definition.preemptions(runs, jobs) <= data.problem.preemptions(jobs)
        path.require("the preemption bound holds", few)
    return runs


def require_optimal(path: Path, program: Program, data: Data, answer: Answer) -> None:
    """Require all that an answer with a minimax objective claims, and the int64 guard.

    A window is held to `window_holds`, which is proved apart to be sound and to be the
    checker's rule. Any other certificate goes through the checker, and the value meets every rival.
    """
    runs = require_schedule(path, program, data, answer)
    value, infinity = finite(program, answer.objective), program["model.numbers"].INFINITY
    if runs:
        reached = definition.has_value(data, definition.spans(data, runs), value)
        stated = value is not None or answer.objective == -infinity
        path.require("the objective is the schedule's", stated and reached)
    program.require_int64(path, data.domain)
    certificate = answer.certificate
    if (value is not None or not runs) and certificate is not None and certificate.kind == "window":
        fields = cast("Mapping[str, Number]", certificate)
        path.require(
            "the certificate states the answer", fields["bound"] == (value if runs else "inf")
        )
        holds = window_holds(data, fields["start"], fields["end"], value)
        return path.require("the certificate holds", holds)
    require_certified(path, program, data, answer)
    if value is not None or not runs:
        require_unbeaten(path, data, value, "no schedule is better")
    return None


def require_certified(path: Path, program: Program, data: Data, answer: Answer) -> None:
    """Require that the checker reads the answer's own value from its certificate."""
    infinity = program["model.numbers"].INFINITY
    try:
        proof = program["checker.answers"].certified_bound(data.instance, answer.certificate)
    except program["checker.evidence"].RejectionError as rejection:
        return path.require(f"the checker accepts the certificate ({rejection})", False)
    claimed = infinity if answer.schedule is None else answer.objective
    return path.require("the certificate meets the answer's value", proof.bound == claimed)


def solves(
    problem: str, path: Path, program: Program, jobs: int, variant: str | None = None
) -> None:
    """The whole of a problem's `solve`, or of a variant, on any instance without costs."""
    data = on_machines(path, program, problem, jobs)
    require_optimal(path, program, data, run_solver(program, data, variant))
