"""A tabu search on the critical blocks of job shops, open shops and flexible shops.

A move takes an operation of a block to one of its ends, or an end into the block: the neighbourhood
N7 of Zhang, Li, Guan and Rao (2007), with the estimates and the tests for cycles of Balas and
Vazacopoulos (1998). In a flexible shop a critical operation may also change its machine.

Each operation is in two chains, its machine's and its job's, and link 2 k + c is operation k's in
chain c. An open shop reorders both. An operation of duration 0 is in no chain that is reordered.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.workspace import Storage, Workspace
from schedproof.fast.shops.floor import Floor, draw, meets_target, score, strict_tail
from schedproof.model.operations import Operations

MACHINE, JOB = 0, 1

_MEMORY = 2**15 - 19  # a prime: pairs of operations are remembered by their hash
_LONGEST_MOVE = 40


@dataclass(slots=True, kw_only=True)
class Tabu(Workspace):
    """A schedule as chains, its heads and tails, and the best move seen from it.

    Attributes:
        chains: How many of the two chains may be reordered.
        opener: Each machine's first operation, or -1.
        tail: The longest path from an operation's start, its own duration included.
        barred: By pair, the step until which the first may not be put ahead of the second.
        moved: With `chain`, `mode` and `ahead`, the move: the operation that it will follow there.
        idle: The steps since the walk last shortened its longest path.
    """

    chains: int
    tenure: int
    patience: int
    previous: Ints
    following: Ints
    opener: Ints
    length: Ints
    head: Ints
    tail: Ints
    waiting: Ints
    order: Ints
    path: Ints
    estimate: Ints
    barred: Ints
    step: int = 0
    idle: int = -1
    shortest: int = 0
    moved: int = -1
    chain: int = 0
    mode: int = 0
    ahead: int = 0
    behind: int = 0
    rank: int = 0
    ties: int = 0


def has_chains(operations: Operations) -> bool:
    """Tell whether the search applies: machines, a largest end, and no arcs between jobs."""
    arcs, job = zip(operations.before, operations.after, strict=True), operations.job
    return (
        operations.objective in ("maximum", "tardiness")
        and not operations.one_order
        and all(modes[0].machine is not None for modes in operations.modes)
        and all(job[a] == job[b] for a, b in arcs)
    )


def new_tabu(storage: Storage, operations: Operations, floor: Floor) -> Tabu:
    count = floor.count
    return Tabu(
        chains=2 if operations.resources else 1,
        tenure=4 + floor.jobs // floor.machines,
        patience=min(count * count // 4, 12_000) + 1,
        previous=[-1] * 2 * count,
        following=[-1] * 2 * count,
        opener=[-1] * floor.machines,
        length=[0] * count,
        head=[0] * count,
        tail=[0] * count,
        waiting=[0] * count,
        order=[0] * count,
        path=[0] * count,
        estimate=[0] * count,
        barred=storage.filled(_MEMORY),
    )


def link_chains(floor: Floor, tabu: Tabu, order: Sequence[int]) -> None:
    """Begin a walk from the operations in an order that keeps the arcs, each in `floor.mode`."""
    last: dict[tuple[int, int], int] = {}
    for machine in range(floor.machines):
        tabu.opener[machine] = -1
    for operation in order:
        mode = floor.mode[operation]
        tabu.length[operation] = floor.duration[mode]
        for chain, owner in enumerate((floor.machine[mode], floor.job[operation])):
            link = 2 * operation + chain
            tabu.previous[link] = tabu.following[link] = -1
            if floor.duration[mode] or chain >= tabu.chains:
                if (before := last.get((chain, owner), -1)) >= 0:
                    tabu.previous[link], tabu.following[2 * before + chain] = before, operation
                elif chain == MACHINE:
                    tabu.opener[owner] = operation
                last[chain, owner] = operation
    tabu.idle, tabu.step = -1, tabu.step + 4 * tabu.tenure


@kernel(inline=True)
def _end_of(tabu: Tabu, operation: int, otherwise: int) -> int:
    return (
        max(otherwise, tabu.head[operation] + tabu.length[operation])
        if operation >= 0
        else otherwise
    )


@kernel(inline=True)
def _tail_of(tabu: Tabu, operation: int, otherwise: int) -> int:
    return max(otherwise, tabu.tail[operation]) if operation >= 0 else otherwise


@kernel(inline=True)
def _ready(floor: Floor, tabu: Tabu, operation: int, chain: int) -> int:
    """Return an operation's head, were it not in this chain."""
    return _end_of(
        tabu, tabu.previous[2 * operation + 1 - chain], floor.release[floor.job[operation]]
    )


@kernel(inline=True)
def _rest(floor: Floor, tabu: Tabu, operation: int, chain: int) -> int:
    """Return the longest path from an operation's end, were it not in this chain."""
    after = tabu.following[2 * operation + 1 - chain]
    return _tail_of(tabu, after, strict_tail(floor, floor.job[operation]))


@kernel(inline=True)
def _slot(floor: Floor, first: int, second: int) -> int:
    return (first * floor.count + second) % _MEMORY


@kernel
def _find_paths(floor: Floor, tabu: Tabu) -> int:
    """Compute heads and tails in O(n), and return an operation that ends a longest path."""
    order, waiting, size, last = tabu.order, tabu.waiting, 0, 0
    for operation in range(floor.count):
        waiting[operation] = (tabu.previous[2 * operation] >= 0) + (
            tabu.previous[2 * operation + 1] >= 0
        )
        if waiting[operation] == 0:
            order[size], size = operation, size + 1
    for place in range(floor.count):
        operation = order[place]
        ready = _ready(floor, tabu, operation, MACHINE)
        tabu.head[operation] = _end_of(tabu, tabu.previous[2 * operation], ready)
        for link in (2 * operation, 2 * operation + 1):
            after = tabu.following[link]
            if after >= 0:
                waiting[after] -= 1
                if waiting[after] == 0:
                    order[size], size = after, size + 1
    longest = ties = 0
    for place in range(floor.count - 1, -1, -1):
        operation = order[place]
        rest = _tail_of(tabu, tabu.following[2 * operation], _rest(floor, tabu, operation, MACHINE))
        tabu.tail[operation] = rest + tabu.length[operation]
        if rest == strict_tail(floor, floor.job[operation]):
            through = tabu.head[operation] + tabu.tail[operation]
            if ties == 0 or through > longest:
                longest, last, ties = through, operation, 1
            elif through == longest:
                ties += 1
                last = operation if draw(floor, ties) == 0 else last
    floor.ticks += 10 * floor.count
    return last


@kernel
def _critical_path(floor: Floor, tabu: Tabu, operation: int) -> int:
    """List a random longest path into `path`, from its last operation back, and return its size."""
    size = 0
    while operation >= 0:
        tabu.path[size], size, head, cause = operation, size + 1, tabu.head[operation], -1
        for link in (2 * operation, 2 * operation + 1):
            before = tabu.previous[link]
            is_tight = before >= 0 and tabu.head[before] + tabu.length[before] == head
            if is_tight and (cause < 0 or draw(floor, 2) == 0):
                cause = before
        operation = cause
    return size


@kernel
def _offer(floor: Floor, tabu: Tabu, estimate: int, is_barred: bool) -> bool:
    """Tell whether a move is the best so far. Barred ones all rank last, unless they aspire."""
    rank = (
        estimate if not is_barred or estimate < tabu.shortest else tabu.shortest + 4 * floor.horizon
    )
    if tabu.moved < 0 or rank < tabu.rank:
        tabu.rank, tabu.ties = rank, 1
        return True
    tabu.ties += rank == tabu.rank
    return rank == tabu.rank and draw(floor, tabu.ties) == 0


@kernel
def _try_in_block(floor: Floor, tabu: Tabu, chain: int, source: int, goal: int) -> None:
    """Offer the move of path[source] as far as path[goal], unless it could close a cycle."""
    path, moved, far = tabu.path, tabu.path[source], tabu.path[goal]
    is_forwards, low, high = goal < source, min(source, goal), max(source, goal)
    other = 2 * moved + 1 - chain
    if (
        _may_lead(tabu, tabu.following[other], far)
        if is_forwards
        else _may_lead(tabu, far, tabu.previous[other])
    ):
        return
    before, after = tabu.previous[2 * path[high] + chain], tabu.following[2 * path[low] + chain]
    time, is_barred = _end_of(tabu, before, 0), False
    for place in range(high, low - 1, -1):
        operation = _after_move(tabu, place, source, goal)
        time = tabu.estimate[place] = max(time, _ready(floor, tabu, operation, chain))
        time += tabu.length[operation]
        slot = _slot(floor, operation, moved) if is_forwards else _slot(floor, moved, operation)
        is_barred = is_barred or (operation != moved and tabu.barred[slot] > tabu.step)
    rest = _tail_of(tabu, after, floor.least - floor.horizon)
    estimate = rest
    for place in range(low, high + 1):
        operation = _after_move(tabu, place, source, goal)
        rest = max(rest, _rest(floor, tabu, operation, chain)) + tabu.length[operation]
        estimate = max(estimate, tabu.estimate[place] + rest)
    floor.ticks += 6 * (high - low + 1)
    if _offer(floor, tabu, estimate, is_barred):
        tabu.moved, tabu.chain, tabu.mode = moved, chain, floor.mode[moved]
        tabu.ahead, tabu.behind = (far, after) if is_forwards else (before, far)


@kernel(inline=True)
def _after_move(tabu: Tabu, place: int, source: int, goal: int) -> int:
    """Return the operation that a move puts at a place of the path."""
    if place == goal:
        return tabu.path[source]
    return tabu.path[place - 1 if goal < source else place + 1]


@kernel
def _try_machines(floor: Floor, tabu: Tabu, moved: int) -> None:
    """Offer each place on each other machine at which the operation closes no cycle."""
    before, after = tabu.previous[2 * moved + JOB], tabu.following[2 * moved + JOB]
    ready, rest = _ready(floor, tabu, moved, MACHINE), _rest(floor, tabu, moved, MACHINE)
    for mode in range(floor.first_mode[moved], floor.first_mode[moved + 1]):
        if mode == floor.mode[moved]:
            continue
        is_barred = tabu.barred[_slot(floor, moved, moved + floor.count * (mode + 1))] > tabu.step
        ahead, behind = -1, tabu.opener[floor.machine[mode]]
        while not _may_lead(tabu, after, ahead):
            if not _may_lead(tabu, behind, before):
                end = _end_of(tabu, ahead, ready) + floor.duration[mode]
                if _offer(floor, tabu, end + _tail_of(tabu, behind, rest), is_barred):
                    tabu.moved, tabu.chain, tabu.mode = moved, MACHINE, mode
                    tabu.ahead, tabu.behind = ahead, behind
            floor.ticks += 6
            if behind < 0:
                break
            ahead, behind = behind, tabu.following[2 * behind]


@kernel(inline=True)
def _may_lead(tabu: Tabu, first: int, second: int) -> bool:
    """Tell whether heads and tails allow a path from one operation to another."""
    if first < 0 or second < 0 or first == second:
        return first == second >= 0
    length = tabu.length[first]
    return (
        tabu.head[first] + length <= tabu.head[second]
        and tabu.tail[first] - length >= tabu.tail[second]
    )


@kernel
def _choose_move(floor: Floor, tabu: Tabu, size: int) -> None:
    path, tabu.moved = tabu.path, -1
    for chain in range(tabu.chains):
        low = 0
        for high in range(size):
            if high + 1 < size and tabu.previous[2 * path[high] + chain] == path[high + 1]:
                continue
            for inner in range(low, high + 1):
                for outer in (low, high):
                    gap = abs(inner - outer)
                    if 0 < gap <= _LONGEST_MOVE and not (gap == 1 and inner == low):
                        _try_in_block(floor, tabu, chain, inner, outer)
                    if 1 < gap <= _LONGEST_MOVE and low < inner < high:
                        _try_in_block(floor, tabu, chain, outer, inner)
            low = high + 1
    for place in range(size):
        if tabu.length[path[place]] > 0:
            _try_machines(floor, tabu, path[place])


@kernel
def _make_move(floor: Floor, tabu: Tabu) -> None:
    """Relink the operation, and for a while bar every order or machine that it gives up."""
    moved, chain, ahead, behind = tabu.moved, tabu.chain, tabu.ahead, tabu.behind
    link, until = 2 * moved + chain, tabu.step + tabu.tenure + draw(floor, tabu.tenure + 1)
    before, after, mode = tabu.previous[link], tabu.following[link], floor.mode[moved]
    if tabu.mode != mode:
        tabu.barred[_slot(floor, moved, moved + floor.count * (mode + 1))] = until + tabu.tenure
    elif ahead >= 0 and tabu.head[ahead] > tabu.head[moved]:
        passed = after
        while passed != behind:
            tabu.barred[_slot(floor, moved, passed)] = until
            passed = tabu.following[2 * passed + chain]
    else:
        passed = before
        while passed != ahead:
            tabu.barred[_slot(floor, passed, moved)] = until
            passed = tabu.previous[2 * passed + chain]
    _join(floor, tabu, chain, floor.machine[mode], before, after)
    floor.mode[moved], tabu.length[moved] = tabu.mode, floor.duration[tabu.mode]
    if tabu.length[moved] == 0:
        tabu.previous[link] = tabu.following[link] = -1
        return
    _join(floor, tabu, chain, floor.machine[tabu.mode], ahead, moved)
    _join(floor, tabu, chain, floor.machine[tabu.mode], moved, behind)


@kernel
def _join(floor: Floor, tabu: Tabu, chain: int, machine: int, first: int, second: int) -> None:
    if first >= 0:
        tabu.following[2 * first + chain] = second
    elif chain == MACHINE:
        tabu.opener[machine] = second
    if second >= 0:
        tabu.previous[2 * second + chain] = first


@kernel
def walk_tabu(floor: Floor, tabu: Tabu, until: int) -> bool:
    """Move until `ticks` reaches a count or the target is met. Return True if it has stalled.

    A step takes O(n) and the estimates. Invariant: the chains have no cycle.
    """
    while floor.ticks < until and tabu.idle < tabu.patience and not meets_target(floor):
        last = _find_paths(floor, tabu)
        longest = tabu.head[last] + tabu.tail[last]
        if tabu.idle < 0 or longest < tabu.shortest or longest <= floor.target:
            for operation in range(floor.count):
                floor.start[operation] = tabu.head[operation]
            score(floor)
            tabu.shortest, tabu.idle = longest, -1
        _choose_move(floor, tabu, _critical_path(floor, tabu, last))
        if tabu.moved < 0:
            tabu.idle = tabu.patience
        else:
            _make_move(floor, tabu)
            tabu.step, tabu.idle = tabu.step + 1, tabu.idle + 1
    return tabu.idle >= tabu.patience
