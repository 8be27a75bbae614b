"""What SN gets: the jobs that take time, with their limits pushed along the arcs."""

from collections.abc import Sequence

from schedproof.checker.timelines import Timeline
from schedproof.fast.engine.kernels import Ints
from schedproof.fast.one_machine.preemptive_deadlines import positive_jobs
from schedproof.fast.structures.arcs import push_releases, push_tails
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.algorithms.deadlines import is_kept_by
from schedproof.proofs.all_sizes.contracts.basis.schedules import are_arcs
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
    loop,
    modifies,
    old,
    requires,
    summation,
    trigger,
)


@definition
def keeps_precedences(rival: Timeline, duration: Ints, before: Ints, after: Ints) -> bool:
    return all(
        rival.first_start[j] + duration[j] <= rival.last_end[j] for j in range(len(duration))
    ) and all(rival.last_end[before[a]] <= rival.first_start[after[a]] for a in range(len(before)))


@definition
def are_released(rival: Timeline, release: Ints) -> bool:
    return all(release[j] <= rival.first_start[j] for j in range(len(release)))


@definition
def follow_predecessors(
    release: Ints, duration: Ints, before: Ints, after: Ints, arcs: int
) -> bool:
    return all(release[before[a]] + duration[before[a]] <= release[after[a]] for a in range(arcs))


@contract(push_releases)
def releases_along_arcs(
    release: Ints, duration: Ints, before: Ints, after: Ints, *, rival: Timeline, contested: bool
) -> None:
    """The releases only rise, end up closed under the arcs, and still hold of a rival."""
    arc = declared(int)
    requires(len(release) == len(duration), are_arcs(before, after, len(duration)))
    requires(
        not contested
        or (keeps_precedences(rival, duration, before, after) and are_released(rival, release))
    )
    modifies(release)
    ensures(all(release[j] >= old(release)[j] for j in range(len(release))))
    ensures(follow_predecessors(release, duration, before, after, len(before)))
    ensures(not contested or are_released(rival, release))
    with loop("for arc"):
        invariant(all(release[j] >= old(release)[j] for j in range(len(release))))
        invariant(follow_predecessors(release, duration, before, after, arc))
        invariant(not contested or are_released(rival, release))


@definition
def precede_successors(
    tail: Ints, deadline: Ints, duration: Ints, before: Ints, after: Ints, first_arc: int
) -> bool:
    return all(
        tail[before[a]] >= tail[after[a]] + duration[after[a]]
        and deadline[before[a]] <= deadline[after[a]] - duration[after[a]]
        for a in range(first_arc, len(before))
    )


@definition
def are_tighter(tail: Ints, deadline: Ints, given_tail: Ints, given_deadline: Ints) -> bool:
    return all(
        tail[j] >= given_tail[j] and deadline[j] <= given_deadline[j] for j in range(len(tail))
    )


@contract(push_tails)
def tails_along_arcs(
    tail: Ints,
    deadline: Ints,
    duration: Ints,
    before: Ints,
    after: Ints,
    *,
    rival: Timeline,
    value: Number,
    contested: bool,
) -> None:
    """Tails and deadlines only tighten, end up closed under the arcs, and still hold of a rival."""
    arc = declared(int)
    requires(len(tail) == len(deadline) == len(duration), are_arcs(before, after, len(duration)))
    requires(
        not contested
        or (
            keeps_precedences(rival, duration, before, after)
            and is_kept_by(rival, tail, deadline, value)
        )
    )
    modifies(tail, deadline)
    ensures(are_tighter(tail, deadline, old(tail), old(deadline)))
    ensures(precede_successors(tail, deadline, duration, before, after, 0))
    ensures(not contested or is_kept_by(rival, tail, deadline, value))
    with loop("for arc"):
        invariant(are_tighter(tail, deadline, old(tail), old(deadline)))
        invariant(precede_successors(tail, deadline, duration, before, after, arc + 1))
        invariant(not contested or is_kept_by(rival, tail, deadline, value))


@summation
def lasting(duration: Sequence[int], jobs: int) -> int:
    return sum(1 for j in range(jobs) if duration[j] > 0)


@lemma()
def counting_on(duration: Ints, job: int) -> None:
    """From a job on, no more jobs last than there are."""
    requires(0 <= job <= len(duration))
    ensures(0 <= lasting(duration, job) <= job)
    ensures(0 <= lasting(duration, len(duration)) - lasting(duration, job) <= len(duration) - job)
    for k in range(job):
        invariant(0 <= lasting(duration, k) <= k)
    for k in range(job, len(duration)):
        invariant(0 <= lasting(duration, k) - lasting(duration, job) <= k - job)


@definition
def are_numbered(duration: Ints, kept: Ints, number: Table, first_job: int, first: int) -> bool:
    """`kept` from `first` on lists the jobs from `first_job` on that take time."""
    return all(
        first_job <= kept[i] < len(duration) and duration[kept[i]] > 0 and number[kept[i]] == i
        for i in range(first, len(kept))
        if trigger(kept[i])
    ) and all(
        first <= number[j] < len(kept) and kept[number[j]] == j
        for j in range(first_job, len(duration))
        if trigger(number[j])
        if duration[j] > 0
    )


@contract(positive_jobs)
def lasting_jobs(duration: Ints, *, number: Table) -> None:
    """The result lists each job that takes time once, and `number` has its place there."""
    result = jobs = declared(list[int])
    count = job = declared(int)
    modifies(number)
    ensures(len(result) == lasting(duration, len(duration)))
    ensures(are_numbered(duration, result, number, 0, 0))
    with loop("for length") as done:
        invariant(0 <= count == lasting(duration, done))
    with loop("for job"):
        invariant(count == lasting(duration, job + 1) <= len(jobs))
        invariant(are_numbered(duration, jobs, number, job + 1, count))
    with ahead_of("if duration"):
        counting_on(duration, job)
    with behind("jobs[count] ="):
        number[job] = count
