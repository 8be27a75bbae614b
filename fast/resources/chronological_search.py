"""Can jobs share one resource within their windows? A search in order of time, with its proof.

Some feasible schedule has no job that could move left. In it a job starts where its window began
or as another ends, so the search's size does not depend on the size of the numbers.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from schedproof.fast.engine.kernels import Engine, Ints, kernel
from schedproof.fast.one_machine.window_search import larger_of
from schedproof.fast.resources.energy import Tasks
from schedproof.fast.resources.explanations import explain
from schedproof.fast.resources.lemmas import (
    Lemma,
    Lemmas,
    Tree,
    find_lemma,
    shared_lemmas,
    store_bounds,
)
from schedproof.fast.resources.list_scheduling import serial_starts
from schedproof.fast.resources.propagation import (
    IDLE,
    QUICK,
    REFUTED,
    SETTLED,
    SPLIT,
    WAIT,
    Network,
    Windows,
    propagate,
    record,
)
from schedproof.fast.resources.trail import SIDES, Bounds, Frame, Step, Trail

_ROUNDS_A_NODE = 40
_SOLVED, _MOVED = -1, -2


@kernel
def _next_start(network: Network, anchor: Ints, now: Windows, job: int) -> tuple[int, int]:
    """Return a rule and the next time at which something could be holding the job back."""
    duration, demand, (head, tail) = network.duration, network.demand, now
    time, until, load = head[job], -tail[job] - duration[job] + 1, demand[job]
    for other in range(len(head)):
        if other != job and -tail[other] >= time:
            if head[other] < time or head[other] == anchor[other]:
                until = min(until, head[other] + duration[other])
            if head[other] < time:
                load += demand[other]
    if until > time:
        return WAIT, until
    return IDLE, time + 1 if load <= network.capacity[0] else time


@kernel
def choose_job(
    network: Network, root: Windows, windows: Windows, side: int, trail: Ints, size: int
) -> tuple[int, int]:
    """Return the free job of least head, the most urgent first, and the trail's size.

    A job that nothing holds back at its head is delayed instead, and _MOVED is returned. Every
    job has a positive duration and a positive demand of resource 0.
    """
    duration, head, tail, moved = network.duration, windows[side], windows[1 - side], 0
    while moved < len(head):
        job = _SOLVED
        for other in range(len(head)):
            if head[other] + duration[other] + tail[other] >= 0:
                continue
            if job < 0 or head[other] < head[job]:
                job = other
            elif head[other] == head[job]:
                job = other if tail[other] + duration[other] > tail[job] + duration[job] else job
        rule, new = WAIT, head[job]
        if job >= 0 and head[job] > root[side][job]:
            rule, new = _next_start(network, root[side], Windows(head, tail), job)
        if new == head[job]:
            return _MOVED if moved else job, size
        size, moved = record(trail, size, rule, side, job, head[job], new, 0, 0, 0), moved + 1
        head[job] = new
        if new + duration[job] + tail[job] > 0:
            break
    return _MOVED, size


SEARCH_KERNELS = (
    propagate,
    explain,
    choose_job,
    serial_starts,
    larger_of,
    find_lemma,
    store_bounds,
)


class Outcome(NamedTuple):
    """Either a start for each job, or the steps of a refutation."""

    starts: list[int] | None
    proof: list[Step]


@dataclass
class _Split:
    """The job is fixed at its head. Once that is `refuted`, it starts at `time` or later."""

    size: int
    job: int
    old: int
    time: int = 0
    refuted: tuple[Tree, Windows] | None = None


def _search(trail: Trail, side: int) -> Generator[None, None, Outcome]:
    """Search depth first, yielding at each node. Exponential in the worst case."""
    engine, network, windows = trail.engine, trail.network, trail.windows
    adjust, choose = engine(propagate), engine(choose_job)
    head, tail, duration = windows[side], windows[1 - side], network.duration
    splits, lemmas = list[_Split](), Lemmas(engine, len(head))
    while True:
        yield
        trail.make_room()
        outcome, trail.size = adjust(
            network, windows, QUICK, _ROUNDS_A_NODE, trail.records, trail.size
        )
        known = None
        if outcome != REFUTED:
            trail.make_room()
            if outcome != SETTLED and min(map(_slack, head, duration, tail)) < 0:
                continue
            job, trail.size = choose(network, trail.root, windows, side, trail.records, trail.size)
            if job == _SOLVED and outcome == SETTLED:
                return Outcome(engine.values(head), [])
            if job < 0:
                continue
            if (known := lemmas.find(windows)) is None:
                splits.append(_Split(trail.size, job, tail[job]))
                tail[job] = -head[job] - duration[job]
                continue
        if (tree := _back_up(trail, side, splits, lemmas, known)) is not None:
            return Outcome(None, list(_proof(trail, side, tree)))


def _slack(head: int, duration: int, tail: int) -> int:
    return -head - duration - tail


def _back_up(
    trail: Trail, side: int, splits: list[_Split], lemmas: Lemmas, known: Lemma | None
) -> Tree | None:
    """Undo a refuted node up to the next branch to search, or return the whole proof.

    Invariant: `tree` refutes any windows within `needs`. If those do not rest on a split, the
    same proof refutes its other branch, which is then never searched.
    """
    tree: Tree = known or ()
    given, windows = known.needs if known else trail.root, trail.windows
    needs = Windows(given.head.copy(), given.tail.copy())
    while splits:
        split = splits.pop()
        tree, job = (trail.undo(split.size, needs), tree), split.job
        changed = 1 - side if split.refuted is None else side
        windows[changed][job], needed = split.old, needs[changed][job]
        if needed <= split.old:
            continue
        needs[changed][job] = trail.root[changed][job]
        if split.refuted is None:
            split.refuted, split.old = (tree, needs), windows[side][job]
            split.time = windows[side][job] = 1 - needed - trail.network.duration[job]
            splits.append(split)
            return None
        first, earlier = split.refuted
        larger = trail.engine(larger_of)
        needs = Windows(larger(needs.head, earlier.head), larger(needs.tail, earlier.tail))
        branching = trail.engine.array([SPLIT, side, job, 0, split.time, 0, 0, 0])
        tree = lemmas.add(needs, (branching, first, tree))
    return trail.undo(0, needs), tree


def _proof(trail: Trail, side: int, tree: Tree) -> Iterator[Step]:
    """Write the shift, then each lemma that is used more than once, and then the tree."""
    ids, values = [trail.frame.subject.ids[job] for job in trail.jobs], trail.engine.values
    yield "shift", SIDES[side], tuple(ids)
    numbers: dict[Lemma, int] = {}
    for lemma in shared_lemmas(tree):
        bounds = [
            (SIDES[end], name, trail.frame.time(needed, end))
            for end, root in enumerate(trail.root)
            for name, needed, given in zip(ids, values(lemma.needs[end]), values(root), strict=True)
            if needed > given
        ]
        yield "suppose", bounds
        yield from _flatten(trail, lemma.tree, numbers)
        numbers[lemma] = len(numbers)
    yield from _flatten(trail, tree, numbers)


def _flatten(trail: Trail, tree: Tree, numbers: dict[Lemma, int]) -> Iterator[Step]:
    stack = [tree]
    while stack:
        item = stack.pop()
        if isinstance(item, tuple):
            stack += reversed(item)
        elif not isinstance(item, Lemma):
            yield from trail.steps(trail.engine.values(item))
        elif item in numbers:
            yield "known", numbers[item]
        else:
            stack.append(item.tree)


def fit(
    frame: Frame, engine: Engine, bounds: Bounds, jobs: Sequence[int], side: int
) -> Generator[None, None, Outcome]:
    """Fit these jobs in their windows, working from one side, and yield at each node.

    Only a core of the jobs is searched. The others go where they fit beside its schedule, and a
    few of those that are then late join it. A refutation is therefore of the core alone.
    """
    capacity, _, demands = frame.views[0].resource
    head, tail, duration, demand = (
        [column[job] for job in jobs]
        for column in (bounds[side], bounds[1 - side], frame.duration, demands)
    )
    urgent = sorted(range(len(jobs)), key=lambda index: -tail[index])
    placed, array = dict[int, int](), engine.array
    while True:
        release = [placed.get(index, time) for index, time in enumerate(head)]
        tasks = Tasks(array(release), array(tail), array(duration), array(demand))
        order = [*placed, *(index for index in urgent if index not in placed)]
        start = engine.values(engine(serial_starts)(tasks, capacity, array(order)))
        late = [index for index in order if start[index] + duration[index] + tail[index] > 0]
        if not late:
            mirrored = [-time - length for time, length in zip(start, duration, strict=True)]
            return Outcome(mirrored if side else start, [])
        core = sorted([*placed, *late[: 1 + len(placed) // 8]])
        trail = Trail(frame, engine, bounds, [jobs[index] for index in core])
        outcome = yield from _search(trail, side)
        if outcome.starts is None:
            return outcome
        placed = dict(zip(core, outcome.starts, strict=True))
