"""The lexicographic order schedules LOS, MLOS and PLOS (Finta and Liu, sections 3 and 4).

Durations are positive integers. Releases, tails and delays are 0 or 1, and a delay of 0 lies
inside a chain. No value passes the total work plus n + 2.
"""

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.fast.structures.arcs import degrees, group_by
from schedproof.fast.structures.heap import pop, push
from schedproof.fast.structures.transitive_reduction import WORDS, transitive_reduction


@kernel
def chained_jobs(count: int, after: Ints, delay: Ints) -> Ints:
    """Mark the jobs that may start as soon as their only predecessor ends."""
    chained = zeros(count)
    for job in after:
        chained[job] = 1
    for arc in range(len(after)):
        if delay[arc] > 0:
            chained[after[arc]] = 0
    return chained


@kernel
def lexicographic_labels(tail: Ints, chained: Ints, before: Ints, after: Ints) -> Ints:
    """Coffman and Graham's labels, from 1, on a reduced graph, in O((n + arcs) log n).

    Final jobs come first, those with a tail after the others. The jobs of a chain share a label.

    Invariant: `rank` orders the jobs by the decreasing labels of their labelled successors. The
    newest label is the largest, so its predecessors move above all others and keep their own
    order. Those that it makes ready therefore belong at the end of the queue.
    """
    count = len(tail)
    first, predecessor = group_by(count, after, before)
    unlabelled = degrees(count, before)
    label, rank, queue, heap = zeros(count), zeros(count), zeros(count), zeros(2 * count)
    queued = labelled = ranked = 0
    for wanted in range(2):
        for job in range(count):
            if unlabelled[job] == 0 and tail[job] == wanted:
                queue[queued] = job
                queued += 1
    while labelled < queued:
        job = queue[labelled]
        labelled += 1
        label[job] = labelled
        while chained[job]:
            job = predecessor[first[job]]
            label[job] = labelled
        size = 0
        for arc in range(first[job], first[job + 1]):
            size = push(heap, size, rank[predecessor[arc]], predecessor[arc])
        while size > 0:
            earlier = heap[1]
            size = pop(heap, size)
            ranked += 1
            rank[earlier] = ranked
            unlabelled[earlier] -= 1
            if unlabelled[earlier] == 0:
                queue[queued] = earlier
                queued += 1
    return label


@kernel
def highest_label_first(
    duration: Ints,
    release: Ints,
    label: Ints,
    chained: Ints,
    before: Ints,
    after: Ints,
    preemptive: int,
) -> tuple[int, Ints, Ints, Ints]:
    """Always run the available job of highest label, in O(n log n + arcs) for any durations.

    Returns the number of pieces, and their job, start and end.

    Invariant: the heap holds the jobs available at `time`, and `freed[opened:count_freed]` those
    available one unit later. Only these can interrupt a job, so without them it runs to its end.
    """
    count = len(duration)
    first, successor = group_by(count, before, after)
    waiting, left = degrees(count, after), zeros(count)
    heap, freed = zeros(2 * count), zeros(count)
    job, start, end = zeros(2 * count), zeros(2 * count), zeros(2 * count)
    size = opened = count_freed = pieces = time = 0
    for index in range(count):
        left[index] = duration[index]
        if waiting[index] == 0 and release[index] > 0:
            freed[count_freed] = index
            count_freed += 1
        elif waiting[index] == 0:
            size = push(heap, size, -label[index], index)
    while size > 0 or opened < count_freed:
        finished, length = -1, 1
        if size > 0:
            chosen = heap[1]
            length = 1 if preemptive and opened < count_freed else left[chosen]
            if pieces == 0 or job[pieces - 1] != chosen:
                job[pieces], start[pieces] = chosen, time
                pieces += 1
            end[pieces - 1] = time + length
            left[chosen] -= length
            if left[chosen] == 0:
                finished, size = chosen, pop(heap, size)
        time += length
        while opened < count_freed:
            size = push(heap, size, -label[freed[opened]], freed[opened])
            opened += 1
        if finished >= 0:
            for arc in range(first[finished], first[finished + 1]):
                later = successor[arc]
                waiting[later] -= 1
                if chained[later]:
                    size = push(heap, size, -label[later], later)
                elif waiting[later] == 0:
                    freed[count_freed] = later
                    count_freed += 1
    return pieces, job, start, end


@kernel
def critical_layers(
    pieces: int, job: Ints, start: Ints, end: Ints, label: Ints, tail: Ints
) -> Ints:
    """Number the layers of Theorem 2's proof from 1, the last first; a job in none gets 0. O(n).

    Going backwards, a layer is the run of labels no lower than its last one, and is parted from
    the layer before by idle time or by one piece of lower label. Unless the schedule ends with a
    tail, the last layer goes back to the last idle time.
    """
    layer, number, piece = zeros(len(label)), 0, pieces - 1
    least = label[job[piece]] if tail[job[piece]] > 0 else 0
    while piece >= 0:
        number += 1
        time = end[piece]
        while piece >= 0 and end[piece] == time and label[job[piece]] >= least:
            layer[job[piece]], time = number, start[piece]
            piece -= 1
        if piece >= 0 and end[piece] == time:
            piece -= 1
        if piece >= 0:
            least = label[job[piece]]
    return layer


@kernel
def lexicographic_schedule(
    duration: Ints,
    release: Ints,
    tail: Ints,
    before: Ints,
    after: Ints,
    delay: Ints,
    preemptive: int,
) -> tuple[int, Ints, Ints, Ints, Ints]:
    """Return an optimal schedule of at least one job, and the layers that prove it.

    The result is the number of pieces, their job, start and end, and `critical_layers`. The paper
    labels on the arcs as given, where an implied arc can outrank one that matters.
    """
    count = len(duration)
    chained = chained_jobs(count, after, delay)
    before, after = transitive_reduction(count, before, after, WORDS)
    label = lexicographic_labels(tail, chained, before, after)
    pieces, job, start, end = highest_label_first(
        duration, release, label, chained, before, after, preemptive
    )
    layer = critical_layers(pieces, job, start, end, label, tail)
    return pieces, job, start, end, layer
