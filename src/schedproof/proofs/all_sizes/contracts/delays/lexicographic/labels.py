"""The fast labelling gives Coffman and Graham's labels, shared along chains."""

from collections import defaultdict
from collections.abc import Sequence

from schedproof.fast.delays.lexicographic import lexicographic_labels
from schedproof.fast.engine.kernels import Ints
from schedproof.proofs.all_sizes.contracts.algorithms.arcs import occurrences
from schedproof.proofs.all_sizes.contracts.algorithms.heap import empty_heap, is_heap, least_on_top
from schedproof.proofs.all_sizes.contracts.algorithms.successors import (
    all_arcs_live,
    arcs_of_job,
    count_live_arcs,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import (
    all_chosen,
    are_below,
)
from schedproof.proofs.all_sizes.contracts.delays.graphs.acyclic import (
    are_distinct,
    count_down,
    free_job,
    is_graded,
    new_grouping,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.label_queue import (
    Queue,
    empty_queue,
    is_queue,
    join_queue,
    next_in_queue,
    order_of_queue,
    rank_outside,
    room_in_queue,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.ranks import (
    Graph,
    arcs_into,
    chain_arc,
    follow_the_rule,
    has_chains,
    is_ranked,
    keep_their_order,
    labels_by_rank,
    no_turns,
    precedes,
    take_turn,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    behind,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    loop,
    mark,
    marked,
    modifies,
    requires,
    trigger,
)


@definition
def is_link(graph: Graph, arc: int, job: int) -> bool:
    return (
        0 <= arc < len(graph.before)
        and graph.before[arc] == job
        and graph.chained[graph.after[arc]] != 0
    )


@definition
def falls_along(graph: Graph, label: Sequence[int], arc: int) -> bool:
    return (
        label[graph.before[arc]] == label[graph.after[arc]]
        if graph.chained[graph.after[arc]]
        else label[graph.before[arc]] == 0 or 0 < label[graph.after[arc]] < label[graph.before[arc]]
    )


@definition
def are_labelled(
    graph: Graph, label: Ints, link: Table, slot: Table, labelled: int, current: int
) -> bool:
    """So many jobs have left the queue. The predecessors of `current` have yet to learn of it."""
    return (
        are_below(label, 0, labelled + 1)
        and all(
            label[j] == slot[j] and link[j] < 0
            if 0 < slot[j] <= labelled
            else slot[j] == 0 or label[j] == 0
            for j in range(len(label))
        )
        and all(
            is_link(graph, link[j], j) for j in marked(len(label)) if label[j] > 0 and slot[j] == 0
        )
        and all(
            label[graph.before[a]] == 0
            if graph.after[a] == current
            else falls_along(graph, label, a)
            for a in range(len(graph.before))
        )
    )


@definition
def are_waiting(
    graph: Graph, label: Ints, slot: Table, unlabelled: Ints, degree: Ints, live: Ints, current: int
) -> bool:
    """A job joins the queue when its last arc dies, which an arc inside a chain never does."""
    return (
        count_live_arcs(unlabelled, graph.before, live)
        and all(
            slot[j] >= 0 and (slot[j] > 0) == (unlabelled[j] == 0) and unlabelled[j] <= degree[j]
            for j in range(len(label))
        )
        and all(slot[graph.before[a]] == 0 for a in range(len(live)) if live[a])
        and all(
            (live[a] != 0) == (label[graph.after[a]] == 0 or graph.chained[graph.after[a]] != 0)
            for a in range(len(live))
            if graph.after[a] != current
        )
    )


@definition
def have_had_turns(graph: Graph, label: Ints, turn: Ints, current: int) -> bool:
    return all(
        turn[j] == (0 if graph.chained[j] or j == current else label[j]) for j in range(len(label))
    )


@definition
def is_labelling(graph: Graph, tail: Sequence[int], label: Sequence[int], link: Table) -> bool:
    """`link` has the arc from a job to the next of its chain, or a negative number."""
    return (
        len(label) == len(tail)
        and are_below(label, 1, len(label) + 1)
        and all(falls_along(graph, label, a) for a in range(len(graph.before)))
        and all(link[j] < 0 or is_link(graph, link[j], j) for j in marked(len(label)))
        and follow_the_rule(graph, label, link)
        and all(
            tail[z] <= tail[u]
            for u in marked(len(label))
            for z in marked(len(label))
            if is_final(graph, u)
            and is_final(graph, z)
            and link[u] < 0
            and link[z] < 0
            and label[z] <= label[u]
        )
    )


@definition
def is_final(graph: Graph, job: int) -> bool:
    return occurrences(graph.before, job, len(graph.before)) == 0


@contract(lexicographic_labels)
def lexicographic_labelling(
    tail: Ints, chained: Ints, before: Ints, after: Ints, *, depth: Sequence[int], link: Table
) -> None:
    """The labels fall along the arcs, are equal along a chain, and follow the lexicographic rule.

    Of two final jobs, one with a tail gets the higher label.
    """
    result = label = rank = queue = heap = unlabelled = first = declared(list[int])
    count = queued = labelled = ranked = wanted = job = size = arc = earlier = declared(int)
    requires(len(tail) == len(chained) == len(depth), are_below(tail, 0, 2))
    requires(
        is_graded(before, after, depth),
        are_distinct(before, after),
        has_chains(Graph(before, after, chained)),
    )
    modifies(link)
    ensures(is_labelling(Graph(before, after, chained), tail, result, link))
    with ahead_of("first, predecessor"):
        grouping, graph = new_grouping(), Graph(before, after, chained)
    with ahead_of("for wanted"):
        live, degree = all_arcs_live(unlabelled, before), list(unlabelled)
        outside, turn = all_chosen(tail, count), no_turns(graph, rank)
        slot: Table = defaultdict(int)
        empty_queue(Queue(queue, queued, slot, outside), rank, tail, degree)
        for each in range(count):
            invariant(all(degree[before[a]] > 0 for a in range(len(before)) if before[a] < each))
            arcs_of_job(unlabelled, before, live, each)
    with loop("for wanted"):
        invariant(is_queue(Queue(queue, queued, slot, outside), rank, tail, degree))
        invariant(queued >= 0, all(slot[j] >= 0 for j in range(count)))
        invariant(all((slot[j] > 0) == (degree[j] == 0 and tail[j] < wanted) for j in range(count)))
    with loop("for job"):
        invariant(is_queue(Queue(queue, queued, slot, outside), rank, tail, degree))
        invariant(queued >= 0, all(slot[j] >= 0 for j in range(count)))
        invariant(
            all(
                (slot[j] > 0) == (degree[j] == 0 and tail[j] < wanted + (j < job))
                for j in range(count)
            )
        )
    with ahead_of("queue[queued] = job"):
        room_in_queue(Queue(queue, queued, slot, outside), rank, tail, degree, job)
        listed = list(queue)
    with behind("queue[queued] = job"):
        join_queue(listed, Queue(queue, queued, slot, outside), rank, tail, degree, job)
    with loop("while labelled"):
        invariant(0 <= labelled <= queued, ranked >= 0, are_below(rank, 0, ranked + 1))
        invariant(is_queue(Queue(queue, queued, slot, outside), rank, tail, degree))
        invariant(are_labelled(graph, label, link, slot, labelled, -1))
        invariant(are_waiting(graph, label, slot, unlabelled, degree, live, -1))
        invariant(is_ranked(graph, rank, turn), have_had_turns(graph, label, turn, -1))
        decreases(count - labelled)
    with ahead_of("job = queue"):
        next_in_queue(Queue(queue, queued, slot, outside), rank, tail, degree, labelled)
    with behind("job = queue"):
        link[job] = -1
        assert are_below(turn, 0, labelled + 1)
    with loop("while chained"):
        invariant(0 <= job < count, label[job] == labelled)
        invariant(are_labelled(graph, label, link, slot, labelled, job))
        invariant(are_waiting(graph, label, slot, unlabelled, degree, live, job))
        invariant(all(live[a] for a in range(len(live)) if after[a] == job))
        invariant(have_had_turns(graph, label, turn, job))
        decreases(depth[job])
    with ahead_of("job = predecessor"):
        joint = chain_arc(graph, job)
        mark(job, job + 1, first[job])
        assert first[job] <= grouping.place[joint] < first[job + 1]
        assert grouping.entry[first[job]] == joint
        link[before[joint]] = joint
    with ahead_of("for arc"):
        mark(job, job + 1)
        stock, through, top = empty_heap(heap, rank), arcs_into(graph, job), ranked
        former_rank = list(rank)
    with loop("for arc"):
        invariant(is_heap(heap, size, stock))
        invariant(all(precedes(graph, j, job) for j in range(count) if stock.place[j]))
        invariant(
            all(
                (stock.place[before[a]] != 0) == (grouping.place[a] < arc)
                for a in range(len(after))
                if trigger(after[a])
                if after[a] == job
            )
        )
    with ahead_of("size = push"):
        mark(arc)
    with ahead_of("while size"):
        for each in range(count):
            invariant(all(stock.place[j] for j in range(each) if precedes(graph, j, job)))
            mark(each)
    with loop("while size"):
        invariant(
            is_heap(heap, size, stock),
            labelled <= queued,
            top <= ranked,
            are_below(rank, 0, ranked + 1),
        )
        invariant(is_queue(Queue(queue, queued, slot, outside), rank, tail, degree))
        invariant(are_labelled(graph, label, link, slot, labelled, job))
        invariant(are_waiting(graph, label, slot, unlabelled, degree, live, job))
        invariant(
            all(
                (precedes(graph, j, job) or not stock.place[j])
                and (
                    rank[j] > top
                    if precedes(graph, j, job) and not stock.place[j]
                    else rank[j] == former_rank[j] <= top
                )
                for j in range(count)
            )
        )
        invariant(
            all(
                (live[a] != 0) == (stock.place[before[a]] != 0)
                for a in range(len(after))
                if after[a] == job
            )
        )
        invariant(keep_their_order(former_rank, rank, top))
        invariant(
            all(
                former_rank[z] <= former_rank[u]
                for u in range(count)
                for z in range(count)
                if trigger(stock.place[u], rank[z])
                if stock.place[u] and rank[z] > top
            )
        )
        decreases(size)
    with ahead_of("earlier ="):
        least_on_top(heap, size, stock)
        former, lower_rank = list(unlabelled), list(rank)
        mark(heap[1])
    with behind("unlabelled[earlier]"):
        count_down(former, unlabelled, before, live, through[earlier])
        rank_outside(Queue(queue, queued, slot, outside), lower_rank, rank, tail, degree)
    with ahead_of("queue[queued] = earlier"):
        room_in_queue(Queue(queue, queued, slot, outside), rank, tail, degree, earlier)
        listed = list(queue)
    with behind("queue[queued] = earlier"):
        join_queue(listed, Queue(queue, queued, slot, outside), rank, tail, degree, earlier)
    with behind("while size"):
        least_on_top(heap, size, stock)
        take_turn(graph, former_rank, rank, top, turn, job, labelled)
    with ahead_of("return"):
        remaining = [1 if label[j] == 0 else 0 for j in range(count)]
        free_job(unlabelled, after, before, live, remaining, [-depth[j] for j in range(count)])
        assert all(label[j] > 0 or remaining[j] for j in range(count))
        order_of_queue(Queue(queue, queued, slot, outside), rank, tail, degree)
        labels_by_rank(graph, label, link, rank, turn)
