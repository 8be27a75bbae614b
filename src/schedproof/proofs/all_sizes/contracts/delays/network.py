"""The arcs on a branch of a `proof-tree`, and the lags that every schedule on it keeps."""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.checker.delays.network import (
    Direction,
    Network,
    add_arc,
    lags,
    link,
    no_arcs,
    unlink,
)
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    loop,
    marked,
    modifies,
    old,
    opaque,
    requires,
    resizes,
    reveals,
    trigger,
)


@definition
def is_linked(direction: Direction, source: Sequence[int], jobs: int) -> bool:
    """Each job's list has only arcs out of it, and runs from newer arcs to older ones."""
    return (
        len(direction.newest) == len(direction.entering) == jobs
        and len(direction.target) == len(direction.older) == len(source)
        and are_below(direction.target, 0, jobs)
        and all(
            is_arc_out_of(source, direction.newest[j], j, len(source))
            for j in range(jobs)
            if trigger(direction.newest[j])
        )
        and all(
            is_arc_out_of(source, direction.older[a], source[a], a)
            for a in range(len(source))
            if trigger(direction.older[a])
        )
    )


@definition
def is_arc_out_of(source: Sequence[int], arc: int, job: int, past: int) -> bool:
    return arc < 0 or (arc < past and source[arc] == job)


@opaque
def is_network(network: Network, jobs: int) -> bool:
    return (
        is_linked(network.forwards, network.backwards.target, jobs)
        and is_linked(network.backwards, network.forwards.target, jobs)
        and len(network.delay) == len(network.forwards.target)
        and all(network.delay[a] >= 0 for a in range(len(network.delay)))
    )


@definition
def has_no_arcs(direction: Direction, jobs: int) -> bool:
    return (
        len(direction.target) == len(direction.older) == 0
        and len(direction.newest) == len(direction.entering) == jobs
        and all(direction.newest[j] < 0 and direction.entering[j] == 0 for j in range(jobs))
    )


@contract(no_arcs)
def arcless(jobs: int) -> None:
    """No job has an arc."""
    result = declared(Direction)
    requires(jobs >= 0)
    ensures(has_no_arcs(result, jobs))


@contract(add_arc)
def arc_adding(direction: Direction, source: int, target: int) -> None:
    """The arc goes to the head of its source's list, and is counted at its target."""
    requires(0 <= source < len(direction.newest), 0 <= target < len(direction.entering))
    requires(len(direction.older) == len(direction.target))
    modifies(direction.newest, direction.entering)
    resizes(direction.target, direction.older)
    ensures(is_appended(old(direction).target, direction.target, target))
    ensures(is_appended(old(direction).older, direction.older, old(direction).newest[source]))
    ensures(
        all(
            direction.newest[j]
            == (len(old(direction).target) if j == source else old(direction).newest[j])
            for j in range(len(direction.newest))
        )
    )
    ensures(
        all(
            direction.entering[j] == old(direction).entering[j] + (j == target)
            for j in range(len(direction.entering))
        )
    )


@definition
def is_appended(former: Sequence[int], values: Sequence[int], value: int) -> bool:
    return (
        len(values) == len(former) + 1
        and values[len(former)] == value
        and all(values[i] == former[i] for i in range(len(former)))
    )


@definition
def share_arcs(former: Network, network: Network, arcs: int) -> bool:
    return all(
        network.backwards.target[a] == former.backwards.target[a]
        and network.forwards.target[a] == former.forwards.target[a]
        and network.delay[a] == former.delay[a]
        for a in range(arcs)
    )


@contract(link)
def linking(network: Network, before: int, after: int, delay: int, *, begin: Sequence[int]) -> None:
    """The network gains this arc, behind the others."""
    reveals(is_network)
    requires(
        is_network(network, len(begin)),
        0 <= before < len(begin),
        0 <= after < len(begin),
        delay >= 0,
    )
    resizes(network)
    ensures(is_network(network, len(begin)), is_appended(old(network).delay, network.delay, delay))
    ensures(is_appended(old(network).backwards.target, network.backwards.target, before))
    ensures(is_appended(old(network).forwards.target, network.forwards.target, after))
    ensures(
        len(old(network).forwards.target)
        == len(old(network).backwards.target)
        == len(old(network).delay)
    )


@contract(unlink)
def unlinking(network: Network, arcs: int, *, begin: Sequence[int]) -> None:
    """The first so many arcs stay, and no others."""
    reveals(is_network)
    requires(is_network(network, len(begin)), 0 <= arcs <= len(network.delay))
    resizes(network)
    ensures(
        is_network(network, len(begin)),
        len(network.delay) == arcs,
        share_arcs(old(network), network, arcs),
    )
    with loop("while"):
        invariant(is_network(network, len(begin)), arcs <= len(network.delay))
        invariant(share_arcs(old(network), network, arcs))
        decreases(len(network.delay))


@definition
def are_obeyed(
    source: Sequence[int],
    target: Sequence[int],
    delay: Sequence[int],
    duration: Sequence[int],
    begin: Sequence[Number],
    arcs: int,
) -> bool:
    return all(
        begin[source[a]] + duration[source[a]] + delay[a] <= begin[target[a]] for a in range(arcs)
    )


class Passage(NamedTuple):
    """The ghost of `lags`: each arc's source, and a schedule's starts in that direction."""

    source: Sequence[int]
    time: Sequence[int]


@definition
def keeps_lags(duration: Sequence[int], time: Sequence[int], job: int, lag: Sequence[int]) -> bool:
    return all(
        time[job] + duration[job] + lag[j] <= time[j] for j in range(len(lag)) if lag[j] >= 0
    )


@contract(lags)
def lag_finding(
    direction: Direction,
    delay: Sequence[int],
    duration: Sequence[int],
    job: int,
    *,
    passage: Passage,
) -> None:
    """A schedule that keeps the arcs keeps the lags. None is shorter than its path's last arc."""
    result = lag = ready = declared(list[int])
    node = arc = declared(int)
    requires(is_linked(direction, passage.source, len(duration)), len(delay) == len(passage.source))
    requires(
        all(delay[a] >= 0 for a in range(len(delay))),
        all(duration[j] >= 0 for j in range(len(duration))),
    )
    ensures(len(result) == len(duration))
    ensures(
        not are_obeyed(passage.source, direction.target, delay, duration, passage.time, len(delay))
        or keeps_lags(duration, passage.time, job, result)
    )
    ensures(
        all(
            has_last_arc(direction, passage.source, delay, duration, job, result, j)
            for j in marked(len(result))
        )
    )
    with ahead_of("for node"):
        is_kept = are_obeyed(
            passage.source, direction.target, delay, duration, passage.time, len(delay)
        )
    with loop("for node"):
        invariant(are_below(ready, 0, len(duration)))
    with loop("for _"):
        invariant(
            are_below(ready, 0, len(duration)),
            not is_kept or keeps_lags(duration, passage.time, job, lag),
        )
        invariant(
            all(
                has_last_arc(direction, passage.source, delay, duration, job, lag, j)
                for j in marked(len(lag))
            )
        )
    with loop("while arc"):
        invariant(is_arc_out_of(passage.source, arc, node, len(delay)))
        invariant(
            are_below(ready, 0, len(duration)),
            not is_kept or keeps_lags(duration, passage.time, job, lag),
        )
        invariant(
            all(
                has_last_arc(direction, passage.source, delay, duration, job, lag, j)
                for j in marked(len(lag))
            )
        )
        decreases(arc)


@definition
def has_last_arc(
    direction: Direction,
    source: Sequence[int],
    delay: Sequence[int],
    duration: Sequence[int],
    job: int,
    lag: Sequence[int],
    other: int,
) -> bool:
    return lag[other] < 0 or any(
        direction.target[a] == other
        and lag[other] >= delay[a] + (0 if source[a] == job else duration[source[a]])
        for a in range(len(delay))
    )
