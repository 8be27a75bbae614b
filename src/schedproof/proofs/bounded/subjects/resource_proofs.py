"""Resource proofs of any length, by induction over their steps, as in `proof_trees`.

A branch holds a schedule in whole times that keeps to its windows and escapes its lemmas. After a
shift that is a schedule of the jobs kept, in which none could start one unit sooner. One exists
because such a move keeps a schedule in its windows, and can be made only so many times.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple, Protocol, TypeAlias, cast

from schedproof.model.numbers import Number
from schedproof.proofs.bounded.answers import finite
from schedproof.proofs.bounded.definition import total
from schedproof.proofs.bounded.formulas import all_of, any_of, both, either, implies, negate
from schedproof.proofs.bounded.inputs import Data, acyclic_graphs, any_time, draw
from schedproof.proofs.bounded.judging import (
    any_half,
    certificate_of,
    soundness,
    unless_rejected,
    written,
)
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.rivals import early_rival, require_shifting, subsets
from schedproof.proofs.bounded.subjects.resources import DEMANDS, on_resource

_Shift: TypeAlias = tuple[int, dict[int, int]] | None
_Bounds: TypeAlias = Mapping[tuple[int, int], int]

_MODULE = "checker.resources.resource_proof"
_SIDES = ("from", "by")
_WITH_WINDOW = ("energy", "first", "beside", "ancestors")
_CLOSING = ("overload", "empty", "known")
_RULES = ("split", "suppose", "shift", "arc", "wait", "idle", *_CLOSING, *_WITH_WINDOW)


class _Pending(NamedTuple):
    changes: int
    lemmas: int
    shift: _Shift
    bounds: _Bounds
    supposed: bool


class _Replay(Protocol):
    scale: int
    bounds: tuple[list[int], list[int]]
    limited: list[bool]
    shift: _Shift
    _changes: list[tuple[int, int, int]]
    _pending: list[_Pending]
    _lemmas: list[_Pending]

    def run(self, steps: object) -> bool: ...


class _Rival:
    """Any whole starts, in scaled time. On side 1 time is reversed, and ends are starts."""

    def __init__(self, data: Data, starts: Sequence[int]) -> None:
        self.data, self.duration = data, [length * data.scale for length in data["duration"]]
        self.starts = starts, [-a - length for a, length in zip(starts, self.duration, strict=True)]

    def load(self, side: int, jobs: Sequence[int], time: int) -> Number:
        rows = ((self.starts[side][job], self.duration[job], job) for job in jobs)
        return total([(both(a <= time, time < a + p), self.data["demand"][j]) for a, p, j in rows])

    def is_feasible(self, jobs: Sequence[int]) -> bool:
        start, end = self.starts[0], [-time for time in self.starts[1]]
        rules = [self.load(0, jobs, start[job]) <= self.data.machines for job in jobs]
        return all_of([*rules, *(end[a] <= start[b] for a, b, _ in self.data.arcs)])

    def can_move(self, side: int, anchor: Mapping[int, int], job: int) -> bool:
        start, others = self.starts[side][job], [other for other in anchor if other != job]
        room = self.load(side, others, start - 1) + self.data["demand"][job] <= self.data.machines
        return both(start > anchor[job], either(room, self.duration[job] == 0))

    def is_settled(self, shift: _Shift) -> bool:
        return not shift or negate(any_of(self.can_move(*shift, job) for job in shift[1]))

    def keeps(self, bounds: _Bounds) -> bool:
        return all_of(self.starts[side][job] >= time for (side, job), time in bounds.items())

    def is_within(self, bounds: Sequence[Sequence[int]], shift: _Shift) -> bool:
        jobs = list(shift[1] if shift else self.data.jobs)
        windows = {(side, job): bounds[side][job] for side in (0, 1) for job in jobs}
        return both(self.is_feasible(jobs), self.keeps(windows))

    def is_in_branch(self, replay: _Replay, branch: _Pending) -> bool:
        bounds = list(map(list, replay.bounds))
        for side, job, old in reversed(replay._changes[branch.changes :]):
            bounds[side][job] = old
        lemmas = [old for old in replay._lemmas[: branch.lemmas] if old.shift is branch.shift]
        assumed = self.keeps(branch.bounds)
        return both(
            self.is_within(bounds, branch.shift),
            self.is_settled(branch.shift),
            negate(any_of(self.keeps(lemma.bounds) for lemma in lemmas)),
            negate(assumed) if branch.supposed else assumed,
        )

    def is_covered(self, replay: _Replay) -> bool:
        """The invariant. It is false of a state unlike those that `_any_state` makes."""
        branches = [*replay._pending, _present(replay)]
        depths = [branch.changes for branch in branches], [branch.lemmas for branch in branches]
        if any(depth != sorted(depth) for depth in depths) or (replay.shift and self.data.arcs):
            return False
        return any_of(self.is_in_branch(replay, branch) for branch in branches)


def _present(replay: _Replay) -> _Pending:
    return _Pending(len(replay._changes), len(replay._lemmas), replay.shift, {}, False)


def _any_instance(path: Path, program: Program, jobs: int) -> Data:
    """One resource with arcs, as in a project, or one machine with deadlines."""
    if path.choose("deadlines", (False, True)):
        return draw(path, program, "rpq-deadlines", jobs)
    return on_resource(
        path, program, jobs, DEMANDS[:1], graph=path.choose("arcs", acyclic_graphs(jobs))
    )


def _shifts(path: Path, program: Program, jobs: int) -> None:
    require_shifting(path, _any_instance(path, program, jobs))


def _begins(path: Path, program: Program, jobs: int) -> None:
    """A schedule that beats the bound, once it is shifted left, lies in the first windows."""
    data = _any_instance(path, program, jobs)
    bound, seen = path.choose("bound", (any_half(path, "bound"), None)), list[_Replay]()
    certificate = certificate_of(
        path, program, kind="resource-proof", bound=written(bound), steps=[]
    )
    make, closes = program[_MODULE].Replay, path.choose("the steps close", (True, False))

    def remembered(*arguments: object) -> _Replay:
        seen.append(replay := make(*arguments))
        path.require("a proof without steps is open", not replay.run(()))
        replay.run = lambda steps: closes
        return seen[-1]

    with program.replacing(_MODULE, "Replay", remembered):
        read = partial(program[_MODULE].resource_proof, data.instance, certificate)
        proof = unless_rejected(path, program, lambda: read().bound)
    if proof is not None:
        stated = finite(program, proof)
        path.require("a closed proof proves the bound that it states", closes and stated is bound)
        return
    times = early_rival(path, data, bound)
    finer = replace(data, scale=seen[0].scale)
    rival = _Rival(finer, [cast("int", span.start * finer.scale) for span in times])
    held = finer.scale % data.scale == 0 and rival.is_covered(seen[0])
    path.require("the first windows hold it", held)


def _any_state(path: Path, program: Program, data: Data, replay: _Replay, rule: str) -> None:
    """Give each job any window, under a shift or not. A branch waits, and a lemma is known.

    All closing steps go back to a waiting branch by the same code, so `empty` alone meets them all.
    """
    names, varied = iter(range(100)), rule == "empty"

    def time() -> int:
        return path.integer(f"state{next(names)}")

    def remember(name: str, shift: _Shift, supposed: bool, free: bool) -> _Pending:
        jobs = list(shift[1] if shift else data.jobs)
        keys = [[(side, jobs[0])] for side in (0, 1)] + [[(0, jobs[-1]), (1, jobs[-1])]]
        bounds = {key: time() for key in path.choose(name, keys if free else keys[-1:])}
        made = program[_MODULE]._Pending(*_present(replay)[:2], shift, bounds, supposed)
        return cast("_Pending", made)

    for side in replay.bounds:
        side[:] = [time() for _ in data.jobs]
    kept = [] if data.arcs else subsets(data.jobs)
    shifts = [(side, jobs) for side in (0, 1) for jobs in kept]
    if rule not in ("wait", "idle"):
        shifts = [(0, jobs) for jobs in kept][-2:]
    if chosen := path.choose("shift", [None, *shifts]):
        replay.shift = chosen[0], {job: time() for job in chosen[1]}
    shift = None if varied or rule == "known" else replay.shift
    for depth in range(path.choose("waiting", (0, 1, 2) if varied else (1,))):
        # Shifts are compared by identity, so only the choice is kept from path to path.
        if shift is not replay.shift and path.choose(f"shifted{depth}", (True, False)):
            shift = replay.shift
        replay._lemmas.append(remember(f"lemma{depth}", shift, True, rule == "known"))
        supposed = path.choose(f"supposed{depth}", (False, True) if varied else (False,))
        replay._pending.append(remember(f"branch{depth}", shift, supposed, False))
        replay._changes += [(side, job, time()) for side in (0, 1, 0, 1) for job in data.jobs]
    shown = repr((replay.bounds, replay.shift, replay._changes, replay._pending, replay._lemmas))
    path.exhibit("windows, shift, changes, waiting branches and lemmas", lambda: shown)


def _any_step(path: Path, data: Data, rule: str) -> list[object]:
    def job(name: str = "job") -> str:
        return path.choose(name, data.instance.ids)

    def side(name: str = "side") -> str:
        return path.choose(name, _SIDES)

    def window() -> list[object]:
        return [0, path.choose("machines", (0, 1)), any_time(path, "a"), any_time(path, "b")]

    if rule in _CLOSING:
        return window() if rule == "overload" else [job() if rule == "empty" else 0]
    if rule == "shift":
        return [side(), [data.instance.ids[k] for k in path.choose("kept", subsets(data.jobs))]]
    bound: list[object] = [side(), job(), any_time(path, "time")]
    if rule == "suppose":
        return [[bound, [side("other side"), job("other"), any_time(path, "other time")]]]
    if rule in _WITH_WINDOW:
        return bound + window()
    return bound + (
        [job("other")] if rule == "arc" else [any_time(path, "since")] * (rule == "wait")
    )


def _steps(path: Path, program: Program, jobs: int) -> None:
    rule = path.choose("rule", _RULES)
    # Only these rules read the arcs, and `shift` asks whether there are any.
    graphs = islice(acyclic_graphs(jobs), {"arc": None, "ancestors": None, "shift": 2}.get(rule, 1))
    graph = path.choose("arcs", graphs)
    data = on_resource(path, program, jobs, DEMANDS[:1], graph=graph, finite=True)
    replay: _Replay = program[_MODULE].Replay(data.instance, None)
    _any_state(path, program, data, replay, rule)
    starts = [path.integer(f"rival_start{job}") for job in data.jobs]
    rival = _Rival(replace(data, scale=replay.scale), starts)
    before, present = rival.is_covered(replay), rival.is_in_branch(replay, _present(replay))
    waited = any_of(rival.is_in_branch(replay, branch) for branch in replay._pending)
    steps = certificate_of(path, program, steps=[[rule, *_any_step(path, data, rule)]])
    try:
        closed = replay.run(cast("Mapping[str, object]", steps)["steps"])
    except program["checker.evidence"].RejectionError as rejection:
        if rejection.rule != "open branch":
            return None
        closed = False
    else:
        stands = closed or not (replay._pending or replay.shift)
        path.require("windows are reported only from the one branch left, unshifted", stands)
    path.reach(rule)
    if closed:
        path.reach("accepted")
        return path.require("a finished proof leaves no schedule", negate(before))
    if rule == "shift" and replay.shift:
        within = rival.is_within(replay.bounds, replay.shift)
        path.require("a shift starts from a schedule", implies(present, within))
        _require_moves(path, rival, replay, within)
        before = either(waited, both(within, rival.is_settled(replay.shift)))
    return path.require("a step loses no schedule", implies(before, rival.is_covered(replay)))


def _require_moves(path: Path, rival: _Rival, replay: _Replay, within: bool) -> None:
    side, anchor = cast("tuple[int, dict[int, int]]", replay.shift)
    for job in anchor:
        moved = [time + (k == job) * (1 if side else -1) for k, time in enumerate(rival.starts[0])]
        after = _Rival(rival.data, moved).is_within(replay.bounds, replay.shift)
        movable = both(within, rival.can_move(side, anchor, job))
        path.require("a move keeps a schedule in its windows", implies(movable, after))


SUBJECTS = (
    soundness(
        "resource-proof",
        "resource proof on a capacity of 2: the first windows, and any step from any windows",
        _shifts,
        _begins,
        _steps,
        reaches=dict.fromkeys(_RULES, 2),
    ),
)
