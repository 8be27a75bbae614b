"""Proof trees on one machine: short ones whole, and with delays any length, step by step.

The invariant is that a schedule which beats the bound lies in the current branch or in a waiting
one. `_begins` proves that of the first windows. `_steps` puts the checker's own loop in any
state, lets it take any one step, and proves that it keeps the invariant, and accepts only if no
such schedule was left.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import islice
from typing import NamedTuple, Protocol

from schedproof.checker.one_machine.replay import Windows
from schedproof.model.numbers import Number
from schedproof.proofs.bounded.definition import Span
from schedproof.proofs.bounded.formulas import all_of, any_of, both, implies, negate
from schedproof.proofs.bounded.inputs import Data, acyclic_graphs, draw
from schedproof.proofs.bounded.judging import (
    accepted,
    any_half,
    certificate_of,
    require_sound,
    soundness,
    written,
)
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
_MODULE = "checker.delays.proof_tree"


class Graph(Protocol):
    windows: Windows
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


def _delayed_arcs(graph: Graph) -> list[tuple[int, int, int]] | None:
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


def _changes(windows: Windows) -> list[tuple[int, Number, Number]]:
    return list(zip(windows.changed, windows.opened, windows.closed, strict=True))


def _is_covered(
    data: Data, graph: Graph, waiting: Sequence[_Branch], times: Sequence[Span]
) -> bool:
    """The invariant. It is false of a state that the checker could not go back through."""
    windows, arcs = graph.windows, _delayed_arcs(graph)
    if arcs is None:
        return False
    branches = [*waiting, _Branch(len(windows.changed), len(arcs))]
    depths = [branch.changes for branch in branches], [branch.arcs for branch in branches]
    if any(depth != sorted(depth) for depth in depths):
        return False
    scaled = [Span(start * data.scale, end * data.scale) for start, end in times]

    def holds(branch: _Branch) -> bool:
        opens, closes = list(windows.opens), list(windows.closes)
        for job, opening, closing in reversed(_changes(windows)[branch.changes :]):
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


def _short_proofs(path: Path, program: Program, jobs: int) -> None:
    """The replay is proved for every size. This adds its reader, and gives counterexamples."""
    data = draw(path, program, "rpq-deadlines", jobs)
    bound = path.choose("bound", (any_half(path, "bound"), None))
    step = ["overload", path.integer("start"), path.integer("end")]
    require_sound(path, program, data, kind="proof-tree", bound=written(bound), steps=[step])


def _begins(path: Path, program: Program, jobs: int) -> None:
    """A schedule that beats the bound, once it is shifted left, lies in the first windows."""
    data, seen = draw(path, program, "delays", jobs), list[Graph]()
    bound, make = path.choose("bound", (any_half(path, "bound"), None)), program[_MODULE].Graph

    def remembered(*arguments: object) -> Graph:
        seen.append(make(*arguments))
        return seen[-1]

    with program.replacing(_MODULE, "Graph", remembered):
        read = accepted(path, program, data, kind="proof-tree", bound=written(bound), steps=[])
    path.require("a proof without steps is rejected", read is None)
    times = early_rival(path, data, bound)
    path.require("the first windows hold it", _is_covered(data, seen[0], [], times))


def _shifts(path: Path, program: Program, jobs: int) -> None:
    require_shifting(path, draw(path, program, "delays", jobs))


def _any_state(path: Path, data: Data, graph: Graph, closing: bool) -> list[_Branch]:
    """Give each job any window, under waiting branches between which every window has changed."""

    def times(name: str) -> list[Number]:
        return [path.rational(f"{name}_{job}") for job in data.jobs]

    windows = graph.windows
    windows.opens[:], windows.closes[:], waiting = times("opens"), times("closes"), []
    for depth in range(path.choose("waiting", range(_MOST_WAITING + 1) if closing else [1])):
        job = path.choose(f"waiting job{depth}", data.jobs if closing else [0])
        opens, others = path.rational(f"waiting opens{depth}"), [k for k in data.jobs if k != job]
        other = path.choose(f"ordered{depth}", [None, *others][: None if depth == 0 else 1])
        waiting.append(_Branch(len(windows.changed), len(graph.arcs), job, opens, other))
        if other is not None:
            graph.link(job, other, 0)
        for old in ("older", "old"):
            windows.changed.extend(data.jobs)
            windows.opened.extend(times(f"{old} opens{depth}"))
            windows.closed.extend(times(f"{old} closes{depth}"))
    shown = [list(zip(windows.opens, windows.closes, strict=True)), _changes(windows), waiting[:]]
    path.exhibit("windows, changes and waiting branches", lambda: repr(shown))
    return waiting


def _steps(path: Path, program: Program, jobs: int) -> None:
    shapes = _STEPS | _ARC_STEPS
    rule = path.choose("rule", shapes)
    # Two steps read the arcs. The others meet the graph that allows most, and one with an arc.
    graphs = islice(acyclic_graphs(jobs), None if rule in ("follows", "precedes") else 2)
    arcs = path.choose("arcs", graphs)
    data = draw(path, program, "delays", jobs, fixed={"tail": [0] * jobs}, graph=arcs)
    named, timed = shapes[rule]
    names = [path.choose(f"job{place}", data.instance.ids) for place in range(named)]
    step = [rule, *names, *(path.rational(f"time{place}") for place in range(timed))]
    times = any_spans(path, data)
    take, covered = program[_MODULE].take_step, list[Callable[[], bool]]()

    def from_any_state(graph: Graph, *rest: object) -> None:
        waiting = _any_state(path, data, graph, rule in ("overload", "empty"))
        graph.pending.extend(program[_MODULE]._Branch(*branch) for branch in waiting)

        def is_covered() -> bool:
            return _is_covered(data, graph, [_Branch(*row) for row in graph.pending], times)

        before = both(unbroken(data, times), is_covered())
        take(graph, *rest)
        covered.extend((lambda: before, is_covered))

    certificate = certificate_of(path, program, kind="proof-tree", bound=0, steps=[step])
    try:
        with program.replacing(_MODULE, "take_step", from_any_state):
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
    soundness("proof-tree", "proof tree of one step, in whole times", _short_proofs),
    soundness(
        "delay-tree",
        "proof tree with delays, step by step, also for unit jobs with preemption",
        _shifts,
        _begins,
        _steps,
        _gains_nothing,
        reaches=dict.fromkeys(_STEPS | _ARC_STEPS, 2),
    ),
)
