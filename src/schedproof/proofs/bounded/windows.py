"""The window certificate as a condition, and why it is sound."""

from __future__ import annotations

from collections.abc import Sequence

from schedproof.model.numbers import Number
from schedproof.proofs.bounded.definition import total
from schedproof.proofs.bounded.formulas import any_of, both, either
from schedproof.proofs.bounded.inputs import Data, draw
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.rivals import any_rival, require_unbeaten


def _chains(arcs: Sequence[tuple[int, int]], job: int) -> list[list[int]]:
    """Return every chain of arcs from a job, as the jobs on it."""
    chains = [[job]]
    for chain in chains:
        chains += [[*chain, after] for before, after in arcs if before == chain[-1]]
    return chains


def window_holds(data: Data, start: Number, end: Number, bound: Number | None) -> bool:
    """Jobs that cannot start before `start`, nor end at `end` harmlessly, fill the window.

    Harm is a missed deadline, or a cost of `bound` or more. None stands for +inf. On several
    machines the jobs are of length 1, and fill it on the machine that gets the most.
    """
    forward = [(before, after) for before, after, _ in data.arcs]
    backward, duration = [(after, before) for before, after in forward], data["duration"]
    members = []
    for job in data.jobs:
        late, harmful = [], []
        for chain in _chains(backward, job):
            ahead = sum(duration[other] for other in chain[1:])
            late.append(data["release"][chain[-1]] + ahead >= start)
        for chain in _chains(forward, job):
            last, finish = chain[-1], end + sum(duration[other] for other in chain[1:])
            missed = both(data.due[last], finish > data["deadline"][last])
            costly = bound is not None and finish + data["tail"][last] >= bound
            harmful.append(either(missed, both(data.counted[last], costly)))
        members.append(both(any_of(late), any_of(harmful)))
    work = total(list(zip(members, duration, strict=True)))
    if data.machines > 1:
        work = total([(work > data.machines * rounds, 1) for rounds in data.jobs])
    return both(any_of(members), start + work >= end)


def any_window(path: Path) -> tuple[Number, Number, Number | None]:
    bound = path.rational("bound") if path.choose("finite bound", (True, False)) else None
    return path.rational("start"), path.rational("end"), bound


def on_machines(path: Path, program: Program, problem: str, jobs: int) -> Data:
    """Any instance, on 1 to n + 1 machines if they are unit jobs."""
    machines = path.choose("machines", range(1, jobs + 2)) if problem == "unit-deadlines" else 1
    return draw(path, program, problem, jobs, settings={"machines": machines})


def window_is_sound(problem: str, path: Path, program: Program, jobs: int) -> None:
    """No feasible schedule beats a window that holds."""
    data = on_machines(path, program, problem, jobs)
    start, end, bound = any_window(path)
    path.assume(window_holds(data, start, end, bound))
    # Z3 is far quicker once it is told the order of the rival's ends.
    _, times = path.once("rival", lambda: any_rival(path, data))
    path.notes["ends"] = sorted(span.end for span in times)
    require_unbeaten(path, data, bound, "no schedule beats a window that holds")
