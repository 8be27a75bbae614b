"""Proof trees of any length on one machine, by induction over their steps.

The invariant is that a schedule which beats the bound lies in the current branch or in a waiting
one. `_begins` proves that of the first windows. `_steps` puts the checker's own loop in any
state, lets it take any one step, and proves that it keeps the invariant, and accepts only if no
such schedule was left.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial, reduce
from itertools import islice
from typing import NamedTuple, Protocol, cast

from schedproof.model.numbers import Number
from schedproof.proofs.bounded.definition import Span
from schedproof.proofs.bounded.formulas import all_of, any_of, both, implies, negate
from schedproof.proofs.bounded.inputs import Data, acyclic_graphs, draw
from schedproof.proofs.bounded.judging import accepted, any_half, certificate_of, soundness, written
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.rivals import (
    any_rival,
    any_spans,
    early_rival,
    require_shifting,
    unbroken,
)
from schedproof.proofs.bounded.terms import larger, select

# For each rule, how many jobs and how many times a step names.
_STEPS = {"overload": (0, 2), "split": (1, 2), "after": (1, 3), "before": (1, 3)}
_ARC_STEPS = {"order": (2, 0), "follows": (1, 2), "precedes": (1, 2), "empty": (1, 0)}
_MOST_WAITING = 2


class _Windows(Protocol):
    opens: list[Number]
    closes: list[Number]
    changes: list[tuple[int, Number, Number]]


class _Graph(_Windows, Protocol):
    arcs: list[tuple[int, int]]
    entering: list[list[tuple[int, int]]]
    leaving: list[list[tuple[int, int]]]
    pending: list[tuple[int, int, int, Number, int | None]]

    def link(self, before: int, after: int, delay: int) -> None: ...


class _Branch(NamedTuple):
    """The state with only so many changes and arcs, where `job` may have one more of each."""

    changes: int
    arcs: int = 0
    job: int = 0
    opens: Number | None = None
    predecessor: int | None = None


def _delayed_arcs(graph: _Graph) -> list[tuple[int, int, int]] | None:
    """Return the arcs in order with their delays, or None if the three lists of them disagree."""
    leaving, entering = ([list(own) for own in side] for side in (graph.leaving, graph.entering))
    arcs = []
    for before, after in graph.arcs:
        if not leaving[before] or not entering[after]:
            return None
        (later, delay), (earlier, same) = leaving[before].pop(0), entering[after].pop(0)
        if (earlier, later) != (before, after) or delay is not same:
            return None
        arcs.append((before, after, delay))
    return None if any(leaving) or any(entering) else arcs


def _is_covered(
    data: Data, windows: _Windows, waiting: Sequence[_Branch], times: Sequence[Span]
) -> bool:
    """The invariant. It is false of a state that the checker could not go back through."""
    arcs = _delayed_arcs(cast("_Graph", windows)) if "delay" in data.problem.fields else []
    if arcs is None:
        return False
    branches = [*waiting, _Branch(len(windows.changes), len(arcs))]
    depths = [branch.changes for branch in branches], [branch.arcs for branch in branches]
    if any(depth != sorted(depth) for depth in depths):
        return False
    scaled = [Span(start * data.scale, end * data.scale) for start, end in times]

    def holds(branch: _Branch) -> bool:
        opens, closes = list(windows.opens), list(windows.closes)
        for job, opening, closing in reversed(windows.changes[branch.changes :]):
            opens[job], closes[job] = opening, closing
        rules = [
            both(a <= start, end <= b)
            for a, b, (start, end) in zip(opens, closes, scaled, strict=True)
        ]
        rules += [scaled[a].end + delay <= scaled[b].start for a, b, delay in arcs[: branch.arcs]]
        start = scaled[branch.job].start
        rules.append(branch.opens is None or start >= branch.opens)
        rules.append(branch.predecessor is None or start >= scaled[branch.predecessor].end)
        return all_of(rules)

    return any_of(map(holds, branches))


def _begins(problem: str, path: Path, program: Program, jobs: int) -> None:
    """A schedule that beats the bound, once it is shifted left, lies in the first windows."""
    data, seen = draw(path, program, problem, jobs), list[_Windows]()
    bound = path.choose("bound", (any_half(path, "bound"), None))
    module, name = (
        ("delays.proof_tree", "_Graph")
        if problem == "delays"
        else ("one_machine.proof_tree", "Windows")
    )
    make = getattr(program[f"checker.{module}"], name)

    def remembered(*arguments: object) -> _Windows:
        seen.append(make(*arguments))
        return seen[-1]

    with program.replacing(f"checker.{module}", name, remembered):
        read = accepted(path, program, data, kind="proof-tree", bound=written(bound), steps=[])
    path.require("a proof without steps is rejected", read is None)
    times = early_rival(path, data, bound)
    path.require("the first windows hold it", _is_covered(data, seen[0], [], times))


def _shifts(problem: str, path: Path, program: Program, jobs: int) -> None:
    require_shifting(path, draw(path, program, problem, jobs))


def _any_state(path: Path, data: Data, windows: _Windows, closing: bool) -> list[_Branch]:
    """Give each job any window, under waiting branches between which every window has changed."""

    def times(name: str) -> list[Number]:
        return [path.rational(f"{name}_{job}") for job in data.jobs]

    windows.opens[:], windows.closes[:], waiting = times("opens"), times("closes"), []
    for depth in range(path.choose("waiting", range(_MOST_WAITING + 1) if closing else [1])):
        job = path.choose(f"waiting job{depth}", data.jobs if closing else [0])
        branch = _Branch(len(windows.changes), 0, job, path.rational(f"waiting opens{depth}"))
        if "delay" in data.problem.fields:
            graph, others = cast("_Graph", windows), [k for k in data.jobs if k != job]
            other = path.choose(f"ordered{depth}", [None, *others][: None if depth == 0 else 1])
            branch = branch._replace(arcs=len(graph.arcs), predecessor=other)
            if other is not None:
                graph.link(job, other, 0)
        waiting.append(branch)
        for old in ("older", "old"):
            rows = data.jobs, times(f"{old} opens{depth}"), times(f"{old} closes{depth}")
            windows.changes += zip(*rows, strict=True)
    shown = [
        list(zip(windows.opens, windows.closes, strict=True)),
        list(windows.changes),
        waiting[:],
    ]
    path.exhibit("windows, changes and waiting branches", lambda: repr(shown))
    return waiting


def _steps(problem: str, path: Path, program: Program, jobs: int) -> None:
    delayed = problem == "delays"
    shapes = _STEPS | _ARC_STEPS if delayed else _STEPS
    rule = path.choose("rule", shapes)
    # Two steps read the arcs. The others meet the graph that allows most, and one with an arc.
    graphs = islice(acyclic_graphs(jobs), None if rule in ("follows", "precedes") else 1 + delayed)
    graph = path.choose("arcs", graphs)
    data = draw(path, program, problem, jobs, fixed={"tail": [0] * jobs}, graph=graph)
    named, timed = shapes[rule]
    names = [path.choose(f"job{place}", data.instance.ids) for place in range(named)]
    step = [rule, *names, *(path.rational(f"time{place}") for place in range(timed))]
    times = any_spans(path, data)
    module, name = (
        ("delays.proof_tree", "_take_step") if delayed else ("one_machine.proof_tree", "apply_step")
    )
    take, covered = getattr(program[f"checker.{module}"], name), list[Callable[[], bool]]()

    def from_any_state(windows: _Windows, *rest: object) -> None:
        pending = cast(
            "list[Sequence[int]]", cast("_Graph", windows).pending if delayed else rest[0]
        )
        for branch in _any_state(path, data, windows, rule in ("overload", "empty")):
            make = program["checker.delays.proof_tree"]._Branch
            row = make(*branch) if delayed else (branch.changes, branch.job, branch.opens)
            pending.append(cast("Sequence[int]", row))

        def is_covered() -> bool:
            rows = pending if delayed else [(row[0], 0, *row[1:]) for row in pending]
            return _is_covered(data, windows, [_Branch(*row) for row in rows], times)

        before = both(unbroken(data, times), is_covered())
        take(windows, *rest)
        covered.extend((lambda: before, is_covered))

    certificate = certificate_of(path, program, kind="proof-tree", bound=0, steps=[step])
    try:
        with program.replacing(f"checker.{module}", name, from_any_state):
            proof = program["checker.answers"].certified_bound(data.instance, certificate)
    except program["checker.evidence"].RejectionError:
        if covered:
            path.reach(rule)
            path.require("a step loses no schedule", implies(covered[0](), covered[1]()))
        return
    path.reach("accepted")
    path.require("a finished proof leaves no schedule", bool(covered) and negate(covered[0]()))
    path.require("a proof proves the bound that it states", proof.bound == 0)


def _gains_nothing(path: Path, program: Program, jobs: int) -> None:
    """Finta and Liu's Lemma 3, by which a tree also bounds unit jobs with preemption."""
    data = draw(path, program, "preemptive-unit-job-delays", jobs)
    possible, times = path.once("rival", lambda: any_rival(path, data))
    path.assume(possible)
    slot: dict[int, int] = {}
    for job in sorted(data.jobs, key=lambda job: times[job].end):
        ready = [slot[a] + 1 + delay for a, b, delay in data.arcs if b == job]
        free = reduce(larger, ready, 0)
        for _ in slot:
            free = select(any_of(free == taken for taken in slot.values()), free + 1, free)
        slot[job] = free
    whole = [Span(slot[job], slot[job] + 1) for job in data.jobs]
    no_later = all_of(new.end <= old.end for new, old in zip(whole, times, strict=True))
    path.require("preemption gains nothing", both(unbroken(data, whole), no_later))


SUBJECTS = (
    soundness(
        "proof-tree",
        "proof tree: the first windows, and any step from any windows",
        partial(_shifts, "rpq-deadlines"),
        partial(_begins, "rpq-deadlines"),
        partial(_steps, "rpq"),
        reaches=dict.fromkeys(_STEPS, 2),
    ),
    soundness(
        "delay-tree",
        "proof tree with delays, step by step, also for unit jobs with preemption",
        partial(_shifts, "delays"),
        partial(_begins, "delays"),
        partial(_steps, "delays"),
        _gains_nothing,
        reaches=dict.fromkeys(_STEPS | _ARC_STEPS, 2),
    ),
)
