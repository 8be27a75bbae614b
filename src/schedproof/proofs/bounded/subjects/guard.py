"""The choice of engine, on which every subject's proof of the int64 bound rests."""

from typing import get_args

from schedproof.fast.engine.choice import Mode
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.proving import Subject


def _guard(path: Path, program: Program, jobs: int) -> None:
    program.provide("fast.engine.compiled", COMPILED="compiled")
    program.provide("fast.engine.readiness", ready_engine=lambda *_: "compiled")
    choice, magnitude = program["fast.engine.choice"], path.integer("magnitude")
    path.exhibit("magnitude", lambda: magnitude)
    with (
        choice.forced_engine(path.choose("mode", get_args(Mode))),
        program.replacing("fast.engine.choice", "_work_seen", path.integer("work seen")),
    ):
        engine = choice.shipped_choice(path.integer("work"), magnitude)
    if engine == "compiled":
        path.reach("compiled")
        path.require("only what fits in int64 is compiled", magnitude < 2**63)


SUBJECTS = (
    Subject(
        "guard",
        [],
        "`choose_engine` compiles nothing whose bound passes int64, in any mode",
        [_guard],
        {"compiled": 1},
    ),
)
