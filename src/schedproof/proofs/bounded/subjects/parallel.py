"""Parallel machines with deadlines and tails: unit jobs, and jobs with preemption."""

from collections.abc import Sequence
from functools import partial

from schedproof.proofs.bounded.answers import require_optimal, run_solver, solves
from schedproof.proofs.bounded.inputs import draw
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.proving import Subject
from schedproof.proofs.bounded.windows import window_is_sound


def _by_flows(problem: str, where: str, choices: Sequence[dict[str, object]]) -> Subject:
    def part(path: Path, program: Program, jobs: int) -> None:
        data = draw(path, program, problem, jobs, settings=path.choose("machines", choices))
        require_optimal(path, program, data, run_solver(program, data))

    covers = f"`solve` by maximum flows, on all numbers and {where}"
    return Subject(problem, [problem], covers, [part], {"infeasible": 1, "preempted": 2})


SUBJECTS = (
    Subject(
        "unit-deadlines",
        ["unit-deadlines"],
        "`solve` by SN over the slots, on all whole numbers and 1 to n + 1 machines",
        [partial(solves, "unit-deadlines"), partial(window_is_sound, "unit-deadlines")],
        {"optimal": 1, "infeasible": 1, "guarded": 1},
    ),
    _by_flows("identical-preemptive", "1 or 2 machines", [{"machines": 1}, {"machines": 2}]),
    _by_flows("uniform-preemptive", "speeds of 1 and 2", [{"machines": 2, "speeds": (1, 2)}]),
)
