"""One machine with delays on its precedences."""

from __future__ import annotations

from functools import partial

from schedproof.proofs.bounded.answers import require_optimal, run_solver, solves
from schedproof.proofs.bounded.inputs import acyclic_graphs, draw
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.proving import Subject


def _plain(problem: str, path: Path, program: Program, jobs: int) -> None:
    graph = path.choose("arcs", acyclic_graphs(jobs))
    fixed = {"release": [0] * jobs, "tail": [0] * jobs, "delay": [1] * len(graph)}
    data = draw(path, program, problem, jobs, fixed=fixed, graph=graph)
    require_optimal(path, program, data, run_solver(program, data))


def _subjects(problem: str, name: str, reaches: dict[str, int]) -> tuple[Subject, Subject]:
    covers = f"`solve` by {name} on all durations and all precedence graphs"
    return (
        Subject(problem, [problem], covers, [partial(_plain, problem)], {"guarded": 1, **reaches}),
        Subject(
            f"{problem}-extended",
            [problem],
            "the same with releases, tails and delays of 0 or 1, where the problem allows them",
            [partial(solves, problem)],
            {"guarded": 1},
        ),
    )


SUBJECTS = (
    *_subjects("unit-delays", "LOS", {}),
    *_subjects("preemptive-unit-delays", "PLOS", {"preempted": 3}),
    Subject(
        "delays",
        ["delays"],
        "the whole branch and bound, on all numbers and all precedence graphs",
        [partial(solves, "delays", variant="search")],
        {"optimal": 1, "guarded": 1},
    ),
    Subject(
        "preemptive-unit-job-delays",
        ["preemptive-unit-job-delays"],
        "the branch and bound on all delays and precedence graphs, against rivals with preemption",
        [partial(solves, "preemptive-unit-job-delays", variant="search")],
        {"optimal": 1, "guarded": 1},
    ),
)
