"""The first branch of a `proof-tree` with delays holds each schedule in the first windows."""

from collections.abc import Sequence
from fractions import Fraction

from schedproof.checker.delays.network import Network
from schedproof.checker.delays.replay import Search, first_search
from schedproof.checker.one_machine.replay import Target, Windows
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.schedules import is_instance
from schedproof.proofs.all_sizes.contracts.checker.branch_windows import fits, hold
from schedproof.proofs.all_sizes.contracts.checker.replay import first_closing
from schedproof.proofs.all_sizes.contracts.delays.branches import is_covered, is_on_arcs
from schedproof.proofs.all_sizes.contracts.delays.lag_steps import CURRENT
from schedproof.proofs.all_sizes.contracts.delays.network import are_obeyed, has_no_arcs, is_network
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    requires,
    reveals,
)


@definition
def first_limits(columns: Columns, target: Target, begin: Sequence[int]) -> bool:
    return all(
        fits(columns.duration, begin, j, columns.release[j], first_closing(columns, target, j))
        for j in range(len(begin))
    )


@definition
def leave_room(columns: Columns, closes: Sequence[Number], first_arc: int) -> bool:
    return all(
        closes[columns.before[a]] + columns.delay[a] + columns.duration[columns.after[a]]
        <= closes[columns.after[a]]
        for a in range(first_arc, len(columns.before))
    )


@lemma()
def empty_network(network: Network, jobs: int) -> None:
    """Two directions without arcs make a network."""
    reveals(is_network)
    requires(
        not network.delay, has_no_arcs(network.forwards, jobs), has_no_arcs(network.backwards, jobs)
    )
    ensures(is_network(network, jobs))


@contract(first_search)
def opening_search(
    columns: Columns, target: Target, *, begin: Sequence[int], keeper: Table, alive: int
) -> None:
    """The first branch is closed under the arcs, and holds each schedule in the first windows."""
    result = declared(Search)
    windows = declared(Windows)
    network = declared(Network)
    opens = declared(list[Fraction])
    arc = count = declared(int)
    reveals(is_covered)
    requires(is_instance(columns), len(begin) == len(columns.duration), alive < 0)
    requires(
        are_obeyed(
            columns.before,
            columns.after,
            columns.delay,
            columns.duration,
            begin,
            len(columns.before),
        )
    )
    requires(alive != CURRENT or first_limits(columns, target, begin))
    ensures(
        is_covered(result, begin, keeper, alive),
        not result.arcs,
        len(result.windows.duration) == len(begin),
    )
    ensures(all(result.windows.duration[j] == columns.duration[j] for j in range(len(begin))))
    ensures(
        are_obeyed(
            columns.before,
            columns.after,
            columns.delay,
            columns.duration,
            result.windows.opens,
            len(columns.before),
        )
    )
    ensures(leave_room(columns, result.windows.closes, 0))
    with ahead_of("for before"):
        empty_network(network, count)
    with loop("for before") as done:
        invariant(
            is_network(network, count),
            len(network.delay) == done,
            is_on_arcs(network, windows.duration, begin, done),
        )
        invariant(alive != CURRENT or hold(windows, begin))
        invariant(
            are_obeyed(columns.before, columns.after, columns.delay, columns.duration, opens, done)
        )
    with loop("for arc"):
        invariant(
            alive != CURRENT or hold(windows, begin), leave_room(columns, windows.closes, arc + 1)
        )
