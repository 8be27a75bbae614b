"""What holds between the steps of SN, and the lemmas on its choice of a job."""

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.fast.engine.kernels import Ints
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.algorithms.pieces import Pieces, are_pieces
from schedproof.proofs.all_sizes.contracts.algorithms.slack_tree import Leaves, adds_up, has_sums
from schedproof.proofs.all_sizes.contracts.algorithms.sorting import are_inverse, is_rising
from schedproof.proofs.all_sizes.contracts.basis.one_machine import set_bound
from schedproof.proofs.all_sizes.contracts.basis.schedules import is_rival, uses_at_most
from schedproof.proofs.all_sizes.contracts.basis.sums import (
    none_chosen,
    some_chosen,
    total_after_choice,
    total_of,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    opaque,
    requires,
    reveals,
    trigger,
)


@opaque
def runs_these_jobs(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    release: Ints,
    duration: Ints,
    kept: Ints,
    number: Table,
) -> bool:
    """SN's job j is the rival's job `kept[j]`, and `number` leads back."""
    return (
        is_rival(columns, machinery, rival)
        and uses_at_most(machinery, rival, 1)
        and all(
            0 <= kept[j] < len(columns.duration)
            and number[kept[j]] == j
            and columns.duration[kept[j]] == duration[j]
            and release[j] <= rival.first_start[kept[j]]
            for j in range(len(duration))
        )
    )


@definition
def ends_in_time(rival: Timeline, kept: Ints, tail: Ints, deadline: Ints, value: Number) -> bool:
    return all(
        rival.last_end[kept[j]] <= deadline[j] and rival.last_end[kept[j]] + tail[j] <= value
        for j in range(len(tail))
    )


@lemma()
def last_of_block(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    release: Ints,
    duration: Ints,
    order: Ints,
    place: Ints,
    jobs: Leaves,
    first: int,
    kept: Ints,
    number: Table,
) -> int:
    """One unfinished job from `first` on ends no sooner than that release plus their work."""
    result = declared(int)
    reveals(has_sums, runs_these_jobs)
    requires(
        runs_these_jobs(columns, machinery, rival, release, duration, kept, number),
        are_inverse(order, place),
        is_rising(release, order),
    )
    requires(
        adds_up(jobs),
        0 <= first < len(order) == len(duration) <= len(jobs.work),
        jobs.ahead[first] < jobs.ahead[len(order)],
    )
    requires(all(jobs.work[i] <= duration[order[i]] for i in range(len(order))))
    ensures(first <= result < len(order), jobs.work[result] > 0)
    ensures(
        rival.last_end[kept[order[result]]]
        >= release[order[first]] + jobs.ahead[len(order)] - jobs.ahead[first]
    )
    count = len(columns.duration)
    chosen = none_chosen(columns.duration, count)
    for index in range(first, len(order)):
        invariant(
            all(
                kept[order[place[number[j]]]] == j
                and first <= place[number[j]] < index
                and jobs.work[place[number[j]]] > 0
                for j in range(count)
                if trigger(chosen[j])
                if chosen[j]
            )
        )
        invariant(
            total_of(columns.duration, chosen, count) >= jobs.ahead[index] - jobs.ahead[first]
        )
        mark(index)
        if jobs.work[index] > 0:
            former = list(chosen)
            chosen[kept[order[index]]] = 1
            total_after_choice(columns.duration, former, chosen, count, kept[order[index]])
    member = some_chosen(columns.duration, chosen, count)
    return place[
        number[set_bound(columns, machinery, rival, chosen, member, release[order[first]])]
    ]


@definition
def go_backwards(pieces: Pieces, release: Ints, tail: Ints, deadline: Ints, makespan: int) -> bool:
    """The pieces are listed latest first, and each keeps its job's window and the makespan."""
    return (
        are_pieces(pieces, len(release))
        and all(
            release[pieces.job[k]] <= pieces.start[k] < pieces.end[k] <= deadline[pieces.job[k]]
            and pieces.end[k] + tail[pieces.job[k]] <= makespan
            for k in range(pieces.used)
        )
        and all(
            pieces.end[m] <= pieces.start[k]
            for m in range(pieces.used)
            for k in range(m)
            if trigger(pieces.end[m], pieces.start[k])
        )
    )


@definition
def show_the_work(
    jobs: Leaves,
    arrival: Ints,
    unfinished: Ints,
    owed: Ints,
    order: Ints,
    duration: Ints,
    never: int,
) -> bool:
    return (
        adds_up(jobs)
        and jobs.ahead[len(order)] == jobs.ahead[len(jobs.work)]
        and all(
            jobs.mu[j] == (-arrival[j] if jobs.work[j] else never) and jobs.work[j] >= 0
            for j in range(len(jobs.work))
        )
        and all(jobs.work[j] == 0 for j in range(len(order), len(jobs.work)))
        and all(
            (unfinished[j] != 0) == (jobs.work[j] > 0)
            and owed[order[j]] == jobs.work[j] <= duration[order[j]]
            for j in range(len(order))
            if trigger(jobs.work[j])
        )
    )


@definition
def rank_the_available(
    leaf_ranks: Ints, rank: Ints, jobs: Leaves, due_place: Ints, unavailable: int
) -> bool:
    """The jobs from place `unavailable` on by deadline have their ranks, until they finish."""
    return 0 <= unavailable <= len(rank) and all(
        leaf_ranks[j]
        == (
            rank[j]
            if j < len(rank) and due_place[j] >= unavailable and jobs.work[j] > 0
            else len(rank)
        )
        and (j >= len(rank) or due_place[j] >= unavailable or jobs.work[j] > 0)
        for j in range(len(leaf_ranks))
        if trigger(leaf_ranks[j])
    )


@definition
def are_in_time(limit: Ints, due_place: Ints, unavailable: int, time: int) -> bool:
    return all(
        limit[j] >= time
        for j in range(len(limit))
        if trigger(limit[j])
        if due_place[j] >= unavailable
    )


@lemma()
def only_at(order: Ints, place: Ints, index: int) -> None:
    """One job has a given place in an order."""
    requires(are_inverse(order, place), 0 <= index < len(order))
    ensures(all((place[j] == index) == (j == order[index]) for j in range(len(order))))
    assert all(order[place[j]] == j for j in range(len(order)) if trigger(place[j]))


@lemma()
def one_more_available(
    former: Ints,
    leaf_ranks: Ints,
    rank: Ints,
    jobs: Leaves,
    by_deadline: Ints,
    due_place: Ints,
    limit: Ints,
    unavailable: int,
    time: int,
) -> None:
    """The job that is next by deadline has not run yet, so it gets its rank."""
    requires(
        are_inverse(by_deadline, due_place),
        len(limit) == len(rank) == len(by_deadline) <= len(former) == len(leaf_ranks),
    )
    requires(rank_the_available(former, rank, jobs, due_place, unavailable + 1), unavailable >= 0)
    requires(
        are_in_time(limit, due_place, unavailable + 1, time),
        limit[by_deadline[unavailable]] >= time,
    )
    requires(
        all(
            leaf_ranks[j] == (rank[j] if j == by_deadline[unavailable] else former[j])
            for j in range(len(former))
        )
    )
    ensures(
        rank_the_available(leaf_ranks, rank, jobs, due_place, unavailable),
        are_in_time(limit, due_place, unavailable, time),
    )
    only_at(by_deadline, due_place, unavailable)
