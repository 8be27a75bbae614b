"""However tasks are put into blocks, no schedule gives the first of them less moment than those."""

from schedproof.checker.shops.moments import moment_of, priority_moments
from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below, total, total_after_change
from schedproof.proofs.all_sizes.contracts.busy_times.sweep import (
    Runs,
    are_runs,
    block_moment,
    group_moment,
    no_time,
)
from schedproof.proofs.all_sizes.contracts.shops.products import times
from schedproof.proofs.all_sizes.contracts.shops.stages import are_distinct
from schedproof.proofs.all_sizes.contracts.shops.swaps import sum_at
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    behind,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    mark,
    marked,
    modifies,
    old,
    requires,
    reveals,
    trigger,
)


@contract(moment_of)
def moment_of_block(opening: int, work: int) -> None:
    """The result is the square of the block's end, less that of its opening."""
    result = declared(int)
    reveals(block_moment)
    ensures(result == block_moment(opening, work))


@lemma()
def put(values: list[int], at: int, value: int) -> None:
    """Writing an entry changes the sum by the difference."""
    requires(0 <= at < len(values))
    modifies(values)
    ensures(all(values[i] == (value if i == at else old(values)[i]) for i in range(len(values))))
    ensures(total(values, len(values)) == total(old(values), len(values)) + value - old(values)[at])
    values[at] = value
    total_after_change(old(values), values, len(values), at)


@definition
def is_merged(
    values: Column, former: Column, group: Column, source: int, target: int, count: int
) -> bool:
    return all(
        sum_at(values, group, b, count)
        == (0 if b == source else sum_at(values, former, b, count))
        + (sum_at(values, former, source, count) if b == target else 0)
        for b in marked(len(values))
    )


@lemma()
def merged_sums(
    values: Column, former: Column, group: Column, source: int, target: int, count: int
) -> None:
    """If one group joins another, so does its sum."""
    requires(
        count >= 0,
        all(group[i] == (target if former[i] == source else former[i]) for i in range(count)),
    )
    ensures(is_merged(values, former, group, source, target, count))
    for k in range(count):
        invariant(is_merged(values, former, group, source, target, k))


@definition
def are_links(block: Column, past: Column, count: int) -> bool:
    return all(0 <= block[b] <= b < past[b] <= len(past) for b in range(count))


@definition
def rises_from(opening: Column, first: int) -> bool:
    return all(
        opening[a] <= opening[b]
        for b in range(len(opening))
        for a in range(first, b)
        if trigger(opening[a], opening[b])
    )


@definition
def are_members(opening: Column, release: Column, group: Column, count: int) -> bool:
    """Each of the first tasks is in a block that opens by its release."""
    return all(
        0 <= group[i] < len(opening) and opening[group[i]] <= release[i]
        for i in range(count)
        if trigger(group[i])
    )


@definition
def are_blocks(
    opening: Column,
    load: Column,
    spare: Column,
    work: Column,
    moment: Column,
    group: Column,
    count: int,
    but: int,
) -> bool:
    """Blocks hold the work of their members, who have `spare` more moment, but for one block."""
    return all(
        load[b] == sum_at(work, group, b, count)
        and (
            b == but
            or 0 <= spare[b] == sum_at(moment, group, b, count) - block_moment(opening[b], load[b])
        )
        for b in marked(len(work))
    )


@contract(priority_moments)
def least_moments(
    release: Column, work: Column, arrival: Column, *, runs: Runs, moment: Column
) -> None:
    """No schedule gives any number of the first tasks less moment than their entries add up to."""
    result = moments = opening = load = block = past = declared(list[int])
    task = at = later = former = count = declared(int)
    requires(len(release) == len(work) == len(arrival) == len(moment), are_runs(runs, work, moment))
    requires(are_below(arrival, 0, len(work)), are_distinct(arrival))
    requires(all(release[i] <= times(runs.capacity, runs.start[i]) for i in range(len(work))))
    ensures(len(result) == len(work))
    ensures(all(total(result, k) <= total(moment, k) for k in marked(len(work) + 1)))
    with loop("for task", 0):
        invariant(
            are_links(block, past, task),
            all(opening[arrival[i]] == release[i] for i in range(task)),
        )
    with loop("for at"):
        invariant(
            rises_from(opening, max(0, at)),
            all(opening[arrival[i]] <= release[i] for i in range(count)),
        )
    with ahead_of("for task", 1):
        group, spare, ahead = [0] * count, [0] * count, [0] * (count + 1)
        for empty in range(count):
            invariant(
                total(spare, empty) == 0,
                all(block_moment(opening[b], 0) == 0 for b in range(empty)),
            )
            no_time(0, 0, opening[empty])
    with loop("for task", 1):
        invariant(are_links(block, past, count), are_members(opening, release, group, task))
        invariant(are_blocks(opening, load, spare, work, moment, group, task, -1))
        invariant(ahead[0] == 0, ahead[task] == total(spare, count))
        invariant(all(0 <= ahead[i + 1] == ahead[i] + moment[i] - moments[i] for i in marked(task)))
    with loop("while block"):
        invariant(are_links(block, past, count), 0 <= at <= arrival[task])
        decreases(at)
    with ahead_of("former = "):
        mark(at)
        former_group = list(group)
        group[task] = at
        merged_sums(work, former_group, group, at, at, task)
        merged_sums(moment, former_group, group, at, at, task)
        put(spare, at, 0)
    with loop("while past"):
        invariant(are_links(block, past, count), are_members(opening, release, group, task + 1))
        invariant(
            are_blocks(opening, load, spare, work, moment, group, task + 1, at), spare[at] == 0
        )
        invariant(
            total(spare, count) + sum_at(moment, group, at, task + 1) - former
            == ahead[task] + moment[task]
        )
        decreases(count - past[at])
    with behind("later = "):
        mark(later)
        unmerged = list(group)
        for member in range(task + 1):
            invariant(
                all(
                    group[i] == (at if unmerged[i] == later and i < member else unmerged[i])
                    for i in range(count)
                )
            )
            group[member] = at if group[member] == later else group[member]
        merged_sums(work, unmerged, group, later, at, task + 1)
        merged_sums(moment, unmerged, group, later, at, task + 1)
        no_time(0, 0, opening[later])
        put(spare, later, 0)
    with behind("moments[task]"):
        assert past[at] == count or opening[past[at]] - opening[at] >= load[at]
        group_moment(runs, work, moment, group, at, opening[at], task + 1)
        put(spare, at, sum_at(moment, group, at, task + 1) - block_moment(opening[at], load[at]))
        for each in range(count):
            invariant(total(spare, each) >= 0)
            mark(each)
        ahead[task + 1] = total(spare, count)
    with ahead_of("return"):
        for each in range(count):
            invariant(ahead[each] == total(moment, each) - total(moments, each))
            invariant(all(total(moments, k) <= total(moment, k) for k in marked(each + 1)))
            mark(each)
