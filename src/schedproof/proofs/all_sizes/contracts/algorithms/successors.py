"""The counts of successors that Lawler's rule keeps, and the job of a set that ends last."""

from collections.abc import Sequence

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.fast.engine.kernels import Ints
from schedproof.model.columns import Columns
from schedproof.proofs.all_sizes.contracts.algorithms.arcs import occurrences
from schedproof.proofs.all_sizes.contracts.basis.one_machine import set_bound
from schedproof.proofs.all_sizes.contracts.basis.schedules import is_rival, uses_at_most
from schedproof.proofs.all_sizes.contracts.basis.sums import any_chosen, number_of, total_of
from schedproof.proofs.all_sizes.language import (
    declared,
    ensures,
    invariant,
    lemma,
    modifies,
    old,
    opaque,
    requires,
    reveals,
    summation,
    trigger,
)


@summation
def live_arcs(before: Sequence[int], live: Sequence[int], job: int, count: int) -> int:
    return sum(1 for a in range(count) if before[a] == job and live[a])


@opaque
def count_live_arcs(successors: Ints, before: Ints, live: Ints) -> bool:
    return all(
        successors[j] == live_arcs(before, live, j, len(before)) for j in range(len(successors))
    )


@lemma()
def all_arcs_live(successors: Ints, before: Ints) -> list[int]:
    """The degrees count the live arcs, as long as all are."""
    result = declared(list[int])
    reveals(count_live_arcs)
    requires(
        all(successors[j] == occurrences(before, j, len(before)) for j in range(len(successors)))
    )
    ensures(len(result) == len(before), all(result[a] for a in range(len(before))))
    ensures(count_live_arcs(successors, before, result))
    live = [1] * len(before)
    for arc in range(len(before)):
        invariant(
            all(
                live_arcs(before, live, j, arc) == occurrences(before, j, arc)
                for j in range(len(successors))
                if trigger(successors[j])
            )
        )
    return live


@lemma()
def arcs_of_job(successors: Ints, before: Ints, live: Ints, job: int) -> None:
    """A job's count is 0 exactly if no live arc leaves it."""
    reveals(count_live_arcs)
    requires(count_live_arcs(successors, before, live), 0 <= job < len(successors))
    ensures(successors[job] >= 0)
    ensures((successors[job] == 0) == all(before[a] != job for a in range(len(before)) if live[a]))
    for arc in range(len(before)):
        invariant(live_arcs(before, live, job, arc) >= 0)
        invariant(
            (live_arcs(before, live, job, arc) == 0)
            == all(before[a] != job for a in range(arc) if live[a])
        )


@lemma()
def drop_arc(former: Ints, successors: Ints, before: Ints, live: Ints, arc: int) -> None:
    """Lowering the count at an arc's first job takes that arc out of the live ones."""
    reveals(count_live_arcs)
    requires(count_live_arcs(former, before, live), 0 <= arc < len(before) == len(live), live[arc])
    requires(
        len(successors) == len(former),
        all(successors[j] == former[j] - (j == before[arc]) for j in range(len(former))),
    )
    modifies(live)
    ensures(count_live_arcs(successors, before, live))
    ensures(all(live[a] == (0 if a == arc else old(live)[a]) for a in range(len(live))))
    live[arc] = 0
    for k in range(len(before)):
        invariant(
            all(
                live_arcs(before, live, j, k)
                == live_arcs(before, old(live), j, k) - (arc < k and j == before[arc])
                for j in range(len(former))
                if trigger(former[j])
            )
        )


@opaque
def is_contender(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    duration: Ints,
    before: Ints,
    after: Ints,
) -> bool:
    """The rival is feasible on one machine from time 0 on, for these durations and arcs."""
    return (
        is_rival(columns, machinery, rival)
        and uses_at_most(machinery, rival, 1)
        and len(duration) == len(columns.duration)
        and len(before) == len(after) == len(columns.before)
        and all(
            columns.duration[j] == duration[j] and columns.release[j] >= 0
            for j in range(len(duration))
        )
        and all(
            columns.before[a] == before[a] and columns.after[a] == after[a]
            for a in range(len(before))
        )
    )


@lemma()
def last_of_set(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    duration: Ints,
    before: Ints,
    after: Ints,
    chosen: Ints,
) -> int:
    """Some job of a set has no successor in it, and ends no sooner than the set's work."""
    result = declared(int)
    reveals(is_contender)
    requires(is_contender(columns, machinery, rival, duration, before, after))
    requires(len(chosen) == len(duration), number_of(chosen, len(chosen)) > 0)
    ensures(
        0 <= result < len(chosen),
        chosen[result],
        rival.last_end[result] >= total_of(duration, chosen, len(chosen)),
    )
    ensures(all(before[a] != result for a in range(len(before)) if chosen[after[a]]))
    late = set_bound(columns, machinery, rival, chosen, any_chosen(chosen), 0)
    for k in range(len(chosen)):
        invariant(total_of(duration, chosen, k) == total_of(columns.duration, chosen, k))
    for arc in range(len(before)):
        invariant(
            0 <= late < len(chosen),
            chosen[late],
            rival.last_end[late] >= total_of(duration, chosen, len(chosen)),
        )
        invariant(all(before[a] != late for a in range(arc) if chosen[after[a]]))
        if before[arc] == late and chosen[after[arc]]:
            late = after[arc]
    return late
