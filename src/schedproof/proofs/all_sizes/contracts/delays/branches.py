"""No step of a `proof-tree` with delays, and no return to a waiting branch, loses the rival.

The rival has the whole starts `begin`. It lies on the branch `home[0]`: the current one, or a
waiting one, whose windows will hold it as `keeper` shows.
"""

from collections.abc import Sequence

from schedproof.checker.delays.network import Network
from schedproof.checker.delays.replay import (
    EMPTY,
    FOLLOWS,
    ORDER,
    Search,
    advance,
    next_branch,
)
from schedproof.checker.one_machine.replay import NO_JOB, OVERLOAD, SPLIT, Step, Windows
from schedproof.proofs.all_sizes.contracts.checker.branch_windows import (
    are_windows,
    hold,
    will_hold,
)
from schedproof.proofs.all_sizes.contracts.checker.steps import (
    are_branches,
    is_left_rival,
    is_step,
    new_opening,
    step_soundness,
)
from schedproof.proofs.all_sizes.contracts.delays.lag_steps import CURRENT
from schedproof.proofs.all_sizes.contracts.delays.network import (
    Passage,
    are_obeyed,
    is_linked,
    is_network,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    behind,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    modifies,
    old,
    opaque,
    raises,
    requires,
    resizes,
    reveals,
)


@definition
def is_on_arcs(network: Network, duration: Sequence[int], begin: Sequence[int], arcs: int) -> bool:
    return are_obeyed(
        network.backwards.target, network.forwards.target, network.delay, duration, begin, arcs
    )


@definition
def is_search(search: Search, jobs: int) -> bool:
    return (
        are_windows(search.windows)
        and len(search.windows.duration) == jobs
        and is_network(search.network, jobs)
        and are_branches(search.pending)
        and len(search.pending.job) == len(search.arcs) == len(search.leader)
        and all(
            0 <= search.pending.job[b] < jobs
            and NO_JOB <= search.leader[b] < jobs
            and 0 <= search.pending.changes[b] <= len(search.windows.changed)
            and 0 <= search.arcs[b] <= len(search.network.delay)
            for b in range(len(search.arcs))
        )
        and all(
            search.pending.changes[a] <= search.pending.changes[b]
            and search.arcs[a] <= search.arcs[b]
            for b in range(len(search.arcs))
            for a in range(b)
        )
    )


@definition
def waits_on(search: Search, begin: Sequence[int], keeper: Table, branch: int) -> bool:
    return (
        branch < len(search.arcs)
        and will_hold(search.windows, begin, search.pending.changes[branch], keeper)
        and is_on_arcs(search.network, search.windows.duration, begin, search.arcs[branch])
        and begin[search.pending.job[branch]] >= search.pending.opens[branch]
        and (
            search.leader[branch] == NO_JOB
            or begin[search.leader[branch]] + search.windows.duration[search.leader[branch]]
            <= begin[search.pending.job[branch]]
        )
    )


@opaque
def is_covered(search: Search, begin: Sequence[int], keeper: Table, home: int) -> bool:
    return (
        is_search(search, len(begin))
        and (
            home != CURRENT
            or (
                hold(search.windows, begin)
                and is_on_arcs(
                    search.network, search.windows.duration, begin, len(search.network.delay)
                )
            )
        )
        and (home < 0 or waits_on(search, begin, keeper, home))
    )


@definition
def is_any_step(duration: Sequence[int], rule: int, job: int, other: int) -> bool:
    """What the reader lets through."""
    return (
        is_step(duration, rule, job)
        if rule < ORDER
        else rule <= EMPTY
        and 0 <= job < len(duration)
        and (
            rule != ORDER
            or (
                0 <= other < len(duration)
                and other != job
                and duration[job] > 0
                and duration[other] > 0
            )
        )
    )


@lemma()
def passage_of(search: Search, begin: Sequence[int], rule: int) -> Passage:
    """Going backwards, a job starts at minus its end."""
    result = declared(Passage)
    reveals(is_network)
    requires(is_network(search.network, len(begin)))
    ensures(
        len(result.source) == len(search.network.delay),
        all(search.network.delay[a] >= 0 for a in range(len(result.source))),
    )
    ensures(
        is_linked(search.network.backwards, result.source, len(begin))
        if rule == FOLLOWS
        else is_linked(search.network.forwards, result.source, len(begin))
    )
    ensures(
        all(
            0 <= result.source[a] < len(begin)
            and result.source[a]
            == (
                search.network.forwards.target[a]
                if rule == FOLLOWS
                else search.network.backwards.target[a]
            )
            for a in range(len(result.source))
        )
    )
    ensures(
        all(
            result.time[j]
            == (-begin[j] - search.windows.duration[j] if rule == FOLLOWS else begin[j])
            for j in range(len(begin))
        )
    )
    if rule == FOLLOWS:
        return Passage(
            list(search.network.forwards.target),
            [-begin[j] - search.windows.duration[j] for j in range(len(begin))],
        )
    return Passage(list(search.network.backwards.target), list(begin))


@lemma()
def watch_from_here(windows: Windows, begin: Sequence[int], keeper: Table) -> None:
    """Windows that hold the rival will do so again when the changes to come are undone."""
    requires(hold(windows, begin))
    modifies(keeper)
    ensures(will_hold(windows, begin, len(windows.changed), keeper))
    for job in range(len(windows.duration)):
        invariant(all(keeper[j] < 0 for j in range(job)))
        keeper[job] = -1


@contract(advance)
def advancing(
    search: Search,
    step: Step,
    other: int,
    index: int,
    *,
    begin: Sequence[int],
    keeper: Table,
    home: Table,
) -> None:
    """After a step some branch still holds the rival, and after a leaf that is a waiting one."""
    windows = declared(Windows)
    rule = job = declared(int)
    reveals(is_covered)
    requires(is_covered(search, begin, keeper, home[0]), is_left_rival(search.windows, begin))
    requires(is_any_step(search.windows.duration, step.rule, step.job, other))
    modifies(search.windows.opens, search.windows.closes, keeper, home)
    resizes(search.windows.changed, search.windows.opened, search.windows.closed)
    resizes(search.network, search.pending, search.arcs, search.leader)
    raises(step.rule != ORDER)
    ensures(
        is_covered(search, begin, keeper, home[0]),
        (home[0] >= CURRENT) == (old(home)[0] >= CURRENT),
    )
    ensures(home[0] < len(search.arcs), not is_leaf(step.rule) or home[0] != CURRENT)
    ensures(len(search.arcs) == len(old(search).arcs) + is_fork(step.rule))
    with ahead_of("apply_step("):
        if home[0] == CURRENT:
            step_soundness(windows, step, begin)
            if rule == SPLIT and begin[job] >= new_opening(windows, step):
                home[0] = len(search.arcs)
                watch_from_here(windows, begin, keeper)
    with behind("apply_step("):
        keeper[job] = (
            len(windows.changed) - 1 if rule != OVERLOAD and keeper[job] < 0 else keeper[job]
        )
    with ahead_of("pending.changes.append"):
        if home[0] == CURRENT and begin[job] + windows.duration[job] > begin[other]:
            home[0] = len(search.arcs)
            watch_from_here(windows, begin, keeper)
    with ahead_of("keep_lag(", 0):
        passage, alive = passage_of(search, begin, rule), home[0]
    with ahead_of("keep_lag(", 1):
        passage, alive = passage_of(search, begin, rule), home[0]  # noqa: F841 (ghosts to pass)
    with behind("keep_lag(", 0):
        keeper[job] = len(windows.changed) - 1 if keeper[job] < 0 else keeper[job]
    with behind("keep_lag(", 1):
        keeper[job] = len(windows.changed) - 1 if keeper[job] < 0 else keeper[job]


@definition
def is_leaf(rule: int) -> bool:
    return (rule == OVERLOAD) != (rule == EMPTY)


@definition
def is_fork(rule: int) -> bool:
    return (rule == SPLIT) != (rule == ORDER)


@contract(next_branch)
def backtracking(search: Search, *, begin: Sequence[int], keeper: Table, home: Table) -> None:
    """The last waiting branch becomes the current one, with the rival if it held that."""
    windows = declared(Windows)
    job = declared(int)
    reveals(is_covered)
    requires(is_covered(search, begin, keeper, home[0]), home[0] != CURRENT, len(search.arcs) > 0)
    modifies(search.windows.opens, search.windows.closes, keeper, home)
    resizes(search.windows.changed, search.windows.opened, search.windows.closed)
    resizes(search.network, search.pending, search.arcs, search.leader)
    ensures(
        is_covered(search, begin, keeper, home[0]),
        (home[0] >= CURRENT) == (old(home)[0] >= CURRENT),
    )
    ensures(len(search.arcs) == len(old(search).arcs) - 1)
    with ahead_of("undo("):
        watched = search.pending.changes[home[0]] if home[0] >= 0 else -1
    with behind("undo("):
        if home[0] == len(search.leader):
            assert watched == len(windows.changed)
            assert all(keeper[j] < 0 for j in range(len(begin)))
            home[0] = CURRENT
    with behind("narrow("):
        keeper[job] = len(windows.changed) - 1 if keeper[job] < 0 else keeper[job]
