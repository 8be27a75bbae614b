"""Algorithm SN (Sourd and Nuijten, Theorem 4 and Lemma 9), as repaired, with its two trees.

The kernel numbers the jobs by release. `unfinished` marks those with work left, and `unsplit` those
at which no block has been split: each step takes a job out of one of the two.
"""

from collections import defaultdict

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.fast.engine.kernels import INTERPRETED, Ints
from schedproof.fast.one_machine.sourd_nuijten import schedule_blocks
from schedproof.fast.one_machine.tails import finite_deadlines
from schedproof.model.columns import Columns
from schedproof.model.instance import assemble
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.algorithms.blocks_by_release import (
    Stack,
    are_blocks,
    dropping_block,
    finished_from,
    padded,
    room_to_run,
    running_last,
    same_blocks,
    tight_job,
    top_block,
)
from schedproof.proofs.all_sizes.contracts.algorithms.dominance import (
    Limits,
    dominance_at_ends,
    dominates,
    follow_dominance,
    has_waited,
    list_dominant_last,
    one_more_piece,
)
from schedproof.proofs.all_sizes.contracts.algorithms.pieces import (
    Pieces,
    all_given,
    are_balanced,
    booking,
    give_all,
    nothing_given,
)
from schedproof.proofs.all_sizes.contracts.algorithms.rank_tree import (
    Spans,
    equal_ranks,
    is_rank_tree,
)
from schedproof.proofs.all_sizes.contracts.algorithms.slack_tree import (
    Leaves,
    built_slack_tree,
    has_leaves,
    is_joined,
    is_slack_tree,
    leaves_of,
    work_of_leaf,
)
from schedproof.proofs.all_sizes.contracts.algorithms.sn_invariants import (
    are_in_time,
    ends_in_time,
    go_backwards,
    last_of_block,
    one_more_available,
    only_at,
    rank_the_available,
    runs_these_jobs,
    show_the_work,
)
from schedproof.proofs.all_sizes.contracts.algorithms.sorting import inverse_of
from schedproof.proofs.all_sizes.contracts.basis.cases import integers, with_optimum
from schedproof.proofs.all_sizes.contracts.basis.sums import (
    all_chosen,
    any_chosen,
    number_of,
    take_out,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    behind,
    contract,
    declared,
    decreases,
    ensures,
    invariant,
    loop,
    mark,
    marked,
    requires,
    trigger,
)
from schedproof.testing.dice import Dice, one_in, pick


def _instances(dice: Dice) -> dict[str, object]:
    """Draw jobs that interrupt one another, with deadlines that may leave no schedule."""
    count = dice.integer(1, 5)
    limits = {"release": (0, 6), "duration": (1, 4), "tail": (0, 6)}
    fields = {name: integers(dice, count, *ends) for name, ends in limits.items()}
    found = with_optimum(assemble("preemptive-deadlines", fields))
    assert found is not None
    columns = found.instance.columns
    deadline = [
        pick(dice, (late, int(end), int(end) + 1)) - one_in(dice, 4)
        for late, end in zip(
            finite_deadlines(INTERPRETED, columns), found.plan.last_end, strict=True
        )
    ]
    names = {"kept": range(count), "number": defaultdict(int, enumerate(range(count)))}
    return found.arguments() | fields | names | {"deadline": deadline}


@contract(schedule_blocks, cases=_instances)
def sn_schedule(
    release: Ints,
    duration: Ints,
    tail: Ints,
    deadline: Ints,
    *,
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    value: Number,
    kept: Ints,
    number: Table,
) -> None:
    """Returned pieces are feasible and fewer than 2n. If there is a rival, they are no worse.

    The rival may have further jobs, and no job runs after one that it dominates.
    """
    result = declared(tuple[int, Ints, Ints, Ints, int, int, int])
    order = arrival = work = by_rank = limit = by_deadline = block_first = block_end = declared(
        list[int]
    )
    rank = ranks = slack = job = start = end = declared(list[int])
    count = blocks = leaves = never = node = index = pieces = makespan = closing = declared(int)
    unavailable = first = time = least = chosen = split = length = sigma = mu = declared(int)
    requires(0 < len(release) == len(duration) == len(tail) == len(deadline))
    requires(all(release[j] >= 0 and duration[j] > 0 for j in range(len(release))))
    ensures(-1 <= result[0] < 2 * len(release))
    ensures(
        result[0] < 0
        or go_backwards(
            Pieces(result[1], result[2], result[3], result[0]), release, tail, deadline, result[4]
        )
    )
    ensures(result[0] < 0 or give_all(Pieces(result[1], result[2], result[3], result[0]), duration))
    ensures(
        list_dominant_last(
            Pieces(result[1], result[2], result[3], result[0]), Limits(release, tail, deadline)
        )
    )
    ensures(
        not (
            runs_these_jobs(columns, machinery, rival, release, duration, kept, number)
            and ends_in_time(rival, kept, tail, deadline, value)
        )
        or (result[0] >= 0 and result[4] <= value)
    )
    with ahead_of("blocks, block_first"):
        contested = runs_these_jobs(
            columns, machinery, rival, release, duration, kept, number
        ) and ends_in_time(rival, kept, tail, deadline, value)
        place, rank_place, due_place = (
            inverse_of(order),
            inverse_of(by_rank),
            inverse_of(by_deadline),
        )
        spans = Spans(defaultdict(int), defaultdict(int))
        found: Table = defaultdict(int)
        unpadded = jobs = leaves_of(work, work)
    with ahead_of("leaves, never"):
        top_block(Stack(block_first, block_end, blocks, count), arrival, unpadded)
    with ahead_of("rank, ranks"):
        tight_job(unpadded, 0, 0)
        assert never > 0
        assert spans.high[1] == leaves
        jobs = padded(unpadded, arrival, leaves, never)
        same_blocks(Stack(block_first, block_end, blocks, count), arrival, unpadded, jobs)
    with loop("for node", 0):
        invariant(
            all(ranks[k] == count for k in range(node)),
            all(slack[2 * k + 1] == never and slack[2 * k] == 0 for k in marked(node)),
        )
        invariant(all(slack[k] == 0 for k in range(2 * node, len(slack))))
    with ahead_of("rank[by_rank"):
        only_at(by_rank, rank_place, index)
    with loop("for index"):
        invariant(
            all(
                rank[j] == rank_place[j]
                for j in range(count)
                if trigger(rank[j])
                if rank_place[j] < index
            )
        )
        invariant(
            all(
                slack[2 * k] == (work[k - leaves] if k - leaves < index else 0)
                and slack[2 * k + 1] == (-arrival[k - leaves] if k - leaves < index else never)
                for k in marked(leaves, 2 * leaves)
            )
        )
    with ahead_of("for node", 1):
        leaf_ranks = equal_ranks(ranks, leaves, count)
        for each in range(leaves):
            invariant(
                all(
                    slack[2 * (leaves + j)] == jobs.work[j]
                    and slack[2 * (leaves + j) + 1] == jobs.mu[j]
                    for j in marked(each)
                )
            )
            mark(leaves + each)
    with loop("for node", 1):
        invariant(
            has_leaves(slack, jobs), all(is_joined(slack, k) for k in marked(node + 1, leaves))
        )
    with ahead_of("while blocks"):
        built_slack_tree(slack, jobs)
        unfinished, unsplit, owed = all_chosen(work, count), all_chosen(work, count), list(duration)
        take_out(work, unsplit, 0)
        depth: Table = defaultdict(int)
        nothing_given(Pieces(job, start, end, 0), duration)
        limits = Limits(release, tail, deadline)
        dominance_at_ends(Pieces(job, start, end, 0), limits, owed)
    with loop("while blocks"):
        invariant(
            are_blocks(Stack(block_first, block_end, blocks, count), arrival, jobs),
            is_slack_tree(slack, jobs, 0),
        )
        invariant(show_the_work(jobs, arrival, unfinished, owed, order, duration, never))
        invariant(
            is_rank_tree(ranks, leaf_ranks, 0),
            rank_the_available(leaf_ranks, rank, jobs, due_place, unavailable),
        )
        invariant(blocks == 0 or are_in_time(limit, due_place, unavailable, block_end[blocks - 1]))
        invariant(go_backwards(Pieces(job, start, end, pieces), release, tail, deadline, makespan))
        invariant(are_balanced(Pieces(job, start, end, pieces), owed, duration))
        invariant(follow_dominance(Pieces(job, start, end, pieces), limits, owed))
        invariant(blocks == 0 or all(block_end[blocks - 1] <= start[k] for k in range(pieces)))
        invariant(pieces + number_of(unfinished, count) + number_of(unsplit, count) < 2 * count)
        invariant(blocks >= 0, number_of(unfinished, count) >= 0, number_of(unsplit, count) >= 0)
        invariant(
            all(
                unsplit[j]
                or not jobs.work[j]
                or (0 <= depth[j] < blocks and block_first[depth[j]] == j)
                for j in range(count)
                if trigger(unsplit[j])
            )
        )
        invariant(
            pieces == 0 == jobs.ahead[count] - unpadded.ahead[count]
            if closing == 0
            else not contested or makespan <= value
        )
        decreases(2 * (number_of(unfinished, count) + number_of(unsplit, count)) + blocks)
    with ahead_of("first, time ="):
        top_block(Stack(block_first, block_end, blocks, count), arrival, jobs)
    with ahead_of("blocks ", 0):
        dropping_block(Stack(block_first, block_end, blocks, count), arrival, jobs)
    with loop("while unavailable"):
        invariant(
            is_rank_tree(ranks, leaf_ranks, 0),
            rank_the_available(leaf_ranks, rank, jobs, due_place, unavailable),
        )
        invariant(are_in_time(limit, due_place, unavailable, time))
        decreases(unavailable)
    with ahead_of("set_rank(ranks, leaves"):
        former_ranks = list(leaf_ranks)
    with behind("set_rank(ranks, leaves"):
        one_more_available(
            former_ranks, leaf_ranks, rank, jobs, by_deadline, due_place, limit, unavailable, time
        )
    with ahead_of("if least"):
        if contested:
            late = last_of_block(
                columns,
                machinery,
                rival,
                release,
                duration,
                order,
                place,
                jobs,
                first,
                kept,
                number,
            )
            assert limit[late] >= time
            assert by_rank[rank_place[late]] == late
            assert by_deadline[due_place[late]] == late
            assert least <= leaf_ranks[late] == rank_place[late] < count
            assert time + tail[order[by_rank[least]]] <= value
    with behind("chosen ="):
        assert found[0] < count
        assert jobs.work[found[0]] > 0
        assert least == rank_place[found[0]]
        assert chosen == found[0]
        assert 0 <= order[chosen] < count
        assert limit[chosen] >= time > 0
        work_of_leaf(slack, jobs, chosen)
        for other in range(count):
            invariant(has_waited(limits, owed, order[chosen], other))
            behind_it = place[other]
            if dominates(limits, order[chosen], other):
                assert order[behind_it] == other
                assert chosen < behind_it
                assert by_rank[rank_place[behind_it]] == behind_it
                assert by_deadline[due_place[behind_it]] == behind_it
                assert rank_place[behind_it] < least <= leaf_ranks[behind_it]
                assert jobs.work[behind_it] == 0
    with ahead_of("if length >"):
        room_to_run(
            Stack(block_first, block_end, blocks, count),
            arrival,
            jobs,
            chosen,
            sigma,
            mu,
            never,
            found[0],
        )
        stack = Stack(list(block_first), list(block_end), blocks, count)
        had, parted = Leaves(list(jobs.work), list(jobs.mu), list(jobs.ahead)), -1
        former = Pieces(list(job), list(start), list(end), pieces)
    with behind("pieces ", 1):
        was_owed = list(owed)
        booking(former, Pieces(job, start, end, pieces), former.used, owed, duration)
        one_more_piece(former, Pieces(job, start, end, pieces), limits, was_owed, owed)
    with behind("set_rank(ranks, leaf,"):
        take_out(work, unfinished, chosen)
        any_chosen(unfinished)
    with behind("split ="):
        tight_job(jobs, chosen + 1, split)
        assert mu < 0
        parted = split
        assert jobs.work[split] > 0
        take_out(work, unsplit, split)
        any_chosen(unsplit)
        depth[split] = blocks
    with behind("block_end[blocks", 1):
        running_last(
            stack,
            Stack(block_first, block_end, blocks, count),
            arrival,
            had,
            jobs,
            chosen,
            length,
            parted,
        )
    with ahead_of("return (pieces"):
        top_block(Stack(block_first, block_end, blocks, count), arrival, jobs)
        finished_from(jobs, 0)
        assert all(owed[j] == jobs.work[place[j]] for j in range(count) if trigger(owed[j]))
        all_given(Pieces(job, start, end, pieces), owed, duration)
        dominance_at_ends(Pieces(job, start, end, pieces), limits, owed)
