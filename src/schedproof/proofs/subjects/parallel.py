"""Unit jobs with deadlines and tails on identical machines."""

from schedproof.proofs.answers import require_optimal, run_solver
from schedproof.proofs.inputs import draw
from schedproof.proofs.paths import Path
from schedproof.proofs.program import Program
from schedproof.proofs.proving import Subject


def _unit_deadlines(path: Path, program: Program, jobs: int) -> None:
    machines = path.choose("machines", range(1, jobs + 2))
    data = draw(path, program, "unit-deadlines", jobs, settings={"machines": machines})
    require_optimal(path, program, data, run_solver(program, data))


SUBJECTS = (
    Subject(
        "unit-deadlines",
        ["unit-deadlines"],
        "`solve` by SN over the slots, on all whole numbers and 1 to n + 1 machines",
        [_unit_deadlines],
        {"optimal": 1, "infeasible": 1, "guarded": 1},
    ),
)
