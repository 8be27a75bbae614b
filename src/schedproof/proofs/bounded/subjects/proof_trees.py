"""Proof trees on one machine: short ones whole, and with delays any length, step by step.

Both replays are proved for every size. These subjects add the readers, and give counterexamples.

The invariant is that a schedule which beats the bound lies in the current branch or in a waiting
one. `_begins` proves that of the first windows. `_steps` puts the checker's own loop in any
state, lets it take any one step, and proves that it keeps the invariant, and accepts only if no
such schedule was left.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import islice, starmap
from typing import NamedTuple

from schedproof.checker.delays.replay import Search
from schedproof.checker.one_machine.replay import NO_JOB, Windows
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
    any_spans,
    early_rival,
    unbroken,
)

# For each rule, how many jobs and how many times a step names.
_STEPS = {"overload": (0, 2), "split": (1, 2), "after": (1, 3), "before": (1, 3)}
_ARC_STEPS = {"order": (2, 0), "follows": (1, 2), "precedes": (1, 2), "empty": (1, 0)}
_MOST_WAITING = 2
_MODULE = "checker.delays.replay"


class _Branch(NamedTuple):
    """The state with only so many changes and arcs, where `job` may have one more of each."""

    changes: int
    job: int
    opens: Number | None
    arcs: int
    leader: int


def _waiting(search: Search) -> list[_Branch]:
    return [*starmap(_Branch, zip(*search.pending, search.arcs, search.leader, strict=True))]


def _changes(windows: Windows) -> list[tuple[int, Number, Number]]:
    return list(zip(windows.changed, windows.opened, windows.closed, strict=True))


def _is_covered(data: Data, search: Search, times: Sequence[Span]) -> bool:
    """The invariant. It is false of a state that the checker could not go back through."""
    windows, (forwards, backwards, delays) = search.windows, search.network
    arcs = list(zip(backwards.target, forwards.target, delays, strict=True))
    branches = [*_waiting(search), _Branch(len(windows.changed), 0, None, len(arcs), NO_JOB)]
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
        rules.append(branch.leader == NO_JOB or start >= scaled[branch.leader].end)
        return all_of(rules)

    return any_of(map(holds, branches))


def _short_proofs(path: Path, program: Program, jobs: int) -> None:
    data = draw(path, program, "rpq-deadlines", jobs)
    bound = path.choose("bound", (any_half(path, "bound"), None))
    step = ["overload", path.integer("start"), path.integer("end")]
    require_sound(path, program, data, kind="proof-tree", bound=written(bound), steps=[step])


def _begins(path: Path, program: Program, jobs: int) -> None:
    """A schedule that beats the bound, once it is shifted left, lies in the first windows."""
    data, seen = draw(path, program, "delays", jobs), list[Search]()
    bound, make = (
        path.choose("bound", (any_half(path, "bound"), None)),
        program[_MODULE].first_search,
    )

    def remembered(*arguments: object) -> Search:
        seen.append(make(*arguments))
        return seen[-1]

    with program.replacing(_MODULE, "first_search", remembered):
        read = accepted(path, program, data, kind="proof-tree", bound=written(bound), steps=[])
    path.require("a proof without steps is rejected", read is None)
    times = early_rival(path, data, bound)
    path.require("the first windows hold it", _is_covered(data, seen[0], times))


def _any_state(path: Path, program: Program, data: Data, search: Search, closing: bool) -> None:
    """Give each job any window, under waiting branches between which every window has changed."""

    def times(name: str) -> list[Number]:
        return [path.rational(f"{name}_{job}") for job in data.jobs]

    windows, network, pending, arcs, leaders = search
    windows.opens[:], windows.closes[:] = times("opens"), times("closes")
    for depth in range(path.choose("waiting", range(_MOST_WAITING + 1) if closing else [1])):
        job = path.choose(f"waiting job{depth}", data.jobs if closing else [0])
        opens, others = path.rational(f"waiting opens{depth}"), [k for k in data.jobs if k != job]
        leader = path.choose(f"ordered{depth}", [NO_JOB, *others][: None if depth == 0 else 1])
        pending.changes.append(len(windows.changed))
        pending.job.append(job)
        pending.opens.append(opens)
        arcs.append(len(network.delay))
        leaders.append(leader)
        if leader != NO_JOB:
            program[_MODULE].link(network, job, leader, 0)
        for old in ("older", "old"):
            windows.changed.extend(data.jobs)
            windows.opened.extend(times(f"{old} opens{depth}"))
            windows.closed.extend(times(f"{old} closes{depth}"))
    shown = [
        list(zip(windows.opens, windows.closes, strict=True)),
        _changes(windows),
        _waiting(search),
    ]
    path.exhibit("windows, changes and waiting branches", lambda: repr(shown))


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
    take, covered = program[_MODULE].advance, list[Callable[[], bool]]()

    def from_any_state(search: Search, *rest: object) -> None:
        _any_state(path, program, data, search, rule in ("overload", "empty"))
        before = both(unbroken(data, times), _is_covered(data, search, times))
        take(search, *rest)
        covered.extend((lambda: before, lambda: _is_covered(data, search, times)))

    certificate = certificate_of(path, program, kind="proof-tree", bound=0, steps=[step])
    try:
        with program.replacing(_MODULE, "advance", from_any_state):
            proof = program["checker.answers"].certified_bound(data.instance, certificate)
    except program["checker.evidence"].RejectionError:
        if covered:
            path.reach(rule)
            path.require("a step loses no schedule", implies(covered[0](), covered[1]()))
        return
    path.reach("accepted")
    path.require("a finished proof leaves no schedule", bool(covered) and negate(covered[0]()))
    path.require("a proof proves the bound that it states", proof.bound == 0)


SUBJECTS = (
    soundness("proof-tree", "proof tree of one step, in whole times", _short_proofs),
    soundness(
        "delay-tree",
        "proof tree with delays, step by step",
        _begins,
        _steps,
        reaches=dict.fromkeys(_STEPS | _ARC_STEPS, 2),
    ),
)
