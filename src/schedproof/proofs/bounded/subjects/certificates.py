"""No feasible schedule beats a certificate that the checker accepts.

Each subject gives `certified_bound` every certificate of one kind, with any real numbers in it.
"""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from itertools import combinations, permutations, product

from schedproof.proofs.bounded.costs import any_functions
from schedproof.proofs.bounded.formulas import negate
from schedproof.proofs.bounded.inputs import draw
from schedproof.proofs.bounded.judging import accepted, any_half, require_sound, soundness, written
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.subjects.maximum_cost import with_costs
from schedproof.proofs.bounded.windows import any_window, on_machines, window_holds, window_is_sound

_DURATIONS = (0, 1, 2, 4)


def _window(problem: str, path: Path, program: Program, jobs: int) -> None:
    """The checker's rule is `window_holds`, to which the solvers' windows are held."""
    data = on_machines(path, program, problem, jobs)
    start, end, bound = any_window(path)
    read = accepted(path, program, data, kind="window", start=start, end=end, bound=written(bound))
    holds = path.once("holds", lambda: window_holds(data, start, end, bound))
    if read is None:
        return path.require("a window that holds is accepted", negate(holds))
    path.require("an accepted window holds", holds)
    stated = program["model.numbers"].INFINITY if bound is None else bound
    return path.require("a window proves the bound that it states", read == stated)


def _listed(problem: str, kind: str, path: Path, program: Program, jobs: int) -> None:
    data = with_costs(path, program, problem, any_functions(path, jobs))
    arrange = permutations if kind == "path" else combinations
    lists = (names for size in data.jobs for names in arrange(data.instance.ids, size + 1))
    fields: dict[str, object] = {"jobs": path.choose("listed", lists)}
    if kind == "slots":
        fields["end"] = path.rational("end")
    require_sound(path, program, data, kind=kind, **fields)


def _layers(problem: str, path: Path, program: Program, jobs: int) -> None:
    data = draw(path, program, problem, jobs)
    numberings = (
        numbers
        for numbers in product(range(jobs + 1), repeat=jobs)
        if {0, *numbers} == set(range(max(numbers) + 1))
    )
    layer = path.choose("layers", numberings)
    layers = [
        [name for name, own in zip(data.instance.ids, layer, strict=True) if own == number]
        for number in range(1, max(layer) + 1)
    ]
    require_sound(path, program, data, kind="layers", layers=layers)


def _two_thresholds(path: Path, program: Program, jobs: int) -> None:
    data = draw(path, program, "rpq", jobs)
    tails = [path.rational("low"), path.rational("high")]
    require_sound(path, program, data, kind="two-thresholds", tails=tails)


def _front_loads(path: Path, program: Program, jobs: int) -> None:
    """The checker keeps loads as bits, so the durations are plain. The bound is whole or a half."""
    durations = [
        path.choose(f"duration{job}", _DURATIONS) * Fraction(1, path.scale) for job in range(jobs)
    ]
    data = draw(path, program, "rpq", jobs, fixed={"duration": durations})
    require_sound(path, program, data, kind="front-loads", bound=any_half(path, "bound"))


SUBJECTS = (
    soundness(
        "window",
        "window on one machine",
        partial(_window, "preemptive-deadlines"),
        partial(window_is_sound, "preemptive-deadlines"),
    ),
    soundness(
        "job-set",
        "job set, on one machine or of unit jobs",
        partial(_listed, "preemptive-max-cost", "job-set"),
        partial(_listed, "unit-max-cost", "job-set"),
    ),
    soundness("path", "path", partial(_listed, "critical-path", "path")),
    soundness("slots", "count of slots", partial(_listed, "uniform-unit", "slots")),
    soundness(
        "unit-window",
        "window of unit jobs, on 1 to n + 1 machines",
        partial(_window, "unit-deadlines"),
        partial(window_is_sound, "unit-deadlines"),
    ),
    soundness(
        "layers",
        "chain of layers",
        partial(_layers, "unit-delays"),
        partial(_layers, "preemptive-unit-delays"),
    ),
    soundness(
        "two-thresholds",
        "pair of thresholds",
        _two_thresholds,
        reaches={"accepted": 2},
        arithmetic="integer",
    ),
    soundness(
        "front-loads",
        "table of front loads, for durations of 0, 1, 2 or 4",
        _front_loads,
        reaches={"accepted": 2},
    ),
)
