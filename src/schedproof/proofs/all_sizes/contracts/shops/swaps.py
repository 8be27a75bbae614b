"""Swapping named jobs for others, limit by limit, puts no more jobs on time.

Take the jobs of the limits up to one. Let a schedule have D more of the named ones on time than it
has others late, and X more of their work. A named job takes at least its limit's length L, and
another frees at most that. So X >= D L, as long as each earlier D was at most 0. But what is on
time fits before the limit's time, so X < L, and this D is at most 0 too.
"""

from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.basis.sums import product_order
from schedproof.proofs.all_sizes.contracts.shops.products import times, times_order, times_sum
from schedproof.proofs.all_sizes.language import (
    ensures,
    invariant,
    lemma,
    mark,
    marked,
    requires,
    reveals,
    summation,
    trigger,
)


@summation
def sum_at(values: Column, group: Column, limit: int, count: int) -> int:
    return sum(values[j] for j in range(count) if group[j] == limit)


@summation
def sum_below(values: Column, group: Column, limit: int, count: int) -> int:
    return sum(values[j] for j in range(count) if group[j] < limit)


@lemma()
def next_group(values: Column, group: Column, limit: int) -> None:
    """The groups up to a limit are those below it and its own, and none is below 0."""
    requires(all(group[j] >= 0 for j in range(len(group))))
    ensures(sum_below(values, group, 0, len(group)) == 0)
    ensures(
        sum_below(values, group, limit + 1, len(group))
        == sum_below(values, group, limit, len(group)) + sum_at(values, group, limit, len(group))
    )
    for k in range(len(group)):
        invariant(sum_below(values, group, 0, k) == 0)
        invariant(
            sum_below(values, group, limit + 1, k)
            == sum_below(values, group, limit, k) + sum_at(values, group, limit, k)
        )


@lemma()
def longer_limit(swaps: int, shorter: int, longer: int) -> None:
    """Swaps that are not positive count for no more at a longer limit."""
    reveals(times)
    requires(swaps <= 0, shorter <= longer)
    ensures(times(longer, swaps) <= times(shorter, swaps))
    product_order(-swaps, 0, longer - shorter)


@lemma()
def no_gain(swap: Column, extra: Column, group: Column, lengths: Column) -> None:
    """Swaps of 1, 0 or -1 that each add their limit's length, and leave less free, gain nothing."""
    requires(all(lengths[k] >= (lengths[k - 1] if k else 0) for k in marked(len(lengths))))
    requires(
        all(sum_below(extra, group, k + 1, len(group)) < lengths[k] for k in marked(len(lengths)))
    )
    requires(all(group[j] >= 0 for j in range(len(group))))
    requires(
        all(
            extra[j]
            >= (lengths[group[j]] if swap[j] == 1 else -lengths[group[j]] if swap[j] == -1 else 0)
            and -1 <= swap[j] <= 1
            for j in range(len(group))
            if trigger(swap[j])
            if group[j] < len(lengths)
        )
    )
    ensures(sum_below(swap, group, len(lengths), len(group)) <= 0)
    count, swaps, length = len(group), 0, 0
    next_group(swap, group, 0)
    next_group(extra, group, 0)
    times_order(0, 0, 0)
    for limit in range(len(lengths)):
        invariant(swaps == sum_below(swap, group, limit, count), swaps <= 0, length >= 0)
        invariant(length == (lengths[limit - 1] if limit else 0))
        invariant(sum_below(extra, group, limit, count) >= times(length, swaps))
        mark(limit)
        longer_limit(swaps, length, lengths[limit])
        length = lengths[limit]
        times_order(length, 0, 0)
        times_sum(length, 1, -1)
        for job in range(count):
            invariant(
                swaps == sum_below(swap, group, limit, count) + sum_at(swap, group, limit, job)
            )
            invariant(
                sum_below(extra, group, limit, count) + sum_at(extra, group, limit, job)
                >= times(length, swaps)
            )
            if group[job] == limit:
                times_sum(length, swaps, swap[job])
                swaps += swap[job]
        next_group(swap, group, limit)
        next_group(extra, group, limit)
        times_order(length, 1, max(1, swaps))
