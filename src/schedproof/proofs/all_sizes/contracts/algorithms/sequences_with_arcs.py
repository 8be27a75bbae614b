"""How SN's pieces, turned round and joined by the jobs of duration 0, become a solution."""

from schedproof.fast.engine.kernels import Ints
from schedproof.proofs.all_sizes.contracts.algorithms.pieces import (
    Pieces,
    are_pieces,
    copy_matches,
    give_all,
    takes_time,
    units_given,
)
from schedproof.proofs.all_sizes.contracts.algorithms.pushed_limits import are_numbered
from schedproof.proofs.all_sizes.contracts.algorithms.solutions import (
    Jobs,
    follow_the_arcs,
    have_a_piece,
    is_solution,
    keep_their_limits,
    precedes,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    requires,
    reveals,
    trigger,
)


@definition
def is_sequence(pieces: Pieces, jobs: Jobs) -> bool:
    """Only jobs that take time have pieces. These are in order, of time and of `precedes`."""
    return all(
        takes_time(pieces, k) and jobs.duration[pieces.job[k]] > 0 for k in range(pieces.used)
    ) and all(
        pieces.end[k] <= pieces.start[m] and not precedes(jobs, pieces.job[m], pieces.job[k])
        for m in range(pieces.used)
        for k in range(m)
        if trigger(pieces.job[k], pieces.job[m])
    )


@lemma()
def some_piece(pieces: Pieces, job: int) -> int:
    """A job that is given any time has a piece."""
    result = declared(int)
    requires(units_given(pieces, job, pieces.used) > 0, pieces.used >= 0)
    ensures(0 <= result < pieces.used, pieces.job[result] == job)
    for k in range(pieces.used):
        invariant(units_given(pieces, job, k) == 0)
        if pieces.job[k] == job:
            return k
    return -1


@definition
def are_turned(backwards: Pieces, pieces: Pieces, kept: Ints, count: int) -> bool:
    """The first pieces are SN's last, under the jobs' own numbers."""
    return all(
        pieces.job[k] == kept[backwards.job[backwards.used - 1 - k]]
        and pieces.start[k] == backwards.start[backwards.used - 1 - k]
        and pieces.end[k] == backwards.end[backwards.used - 1 - k]
        for k in range(count)
    )


@lemma()
def turning_round(
    backwards: Pieces, pieces: Pieces, duration: Ints, kept: Ints, number: Table
) -> None:
    """Each job gets its work from the turned pieces too, and one of duration 0 gets none."""
    requires(are_pieces(backwards, len(kept)), pieces.used == backwards.used)
    requires(are_turned(backwards, pieces, kept, pieces.used))
    requires(are_numbered(duration, kept, number, 0, 0))
    requires(all(duration[j] >= 0 for j in range(len(duration))))
    requires(
        all(units_given(backwards, i, pieces.used) == duration[kept[i]] for i in range(len(kept)))
    )
    ensures(give_all(pieces, duration))
    used = pieces.used
    for job in range(len(duration)):
        invariant(all(units_given(pieces, j, used) == duration[j] for j in range(job)))
        for k in range(used):
            invariant(
                units_given(pieces, job, k) + units_given(backwards, number[job], used - k)
                == duration[job]
                if duration[job] > 0
                else units_given(pieces, job, k) == 0
            )


@definition
def is_finish(pieces: Pieces, jobs: Jobs, makespan: int, finish: Ints) -> bool:
    """No finish is too late for its job, or for any that the job precedes."""
    return all(
        finish[j] == jobs.release[j]
        or (
            pieces.used > 0
            and jobs.release[j] < finish[j] <= min(jobs.deadline[j], makespan - jobs.tail[j])
        )
        for j in range(len(jobs.duration))
    ) and all(
        finish[j] <= pieces.start[m]
        for j in range(len(jobs.duration))
        for m in range(pieces.used)
        if trigger(finish[j], pieces.job[m])
        if precedes(jobs, j, pieces.job[m])
    )


@definition
def are_instants(
    sequence: Pieces, pieces: Pieces, duration: Ints, finish: Ints, home: Table, jobs: int
) -> bool:
    """After the sequence, each of the first jobs of duration 0 has the piece `home`."""
    return (
        sequence.used <= pieces.used
        and copy_matches(sequence, pieces, -1)
        and all(
            pieces.start[k] == pieces.end[k] == finish[pieces.job[k]]
            and duration[pieces.job[k]] == 0
            for k in range(sequence.used, pieces.used)
        )
        and all(
            0 <= home[j] < pieces.used and pieces.job[home[j]] == j
            for j in range(jobs)
            if trigger(home[j])
            if duration[j] == 0
        )
    )


@lemma()
def completed(
    sequence: Pieces, pieces: Pieces, jobs: Jobs, makespan: int, finish: Ints, home: Table
) -> None:
    """A sequence and the instants of the other jobs are a solution, if they follow the arcs."""
    reveals(is_solution)
    requires(is_sequence(sequence, jobs), give_all(sequence, jobs.duration), sequence.used >= 0)
    requires(are_instants(sequence, pieces, jobs.duration, finish, home, len(jobs.duration)))
    requires(keep_their_limits(pieces, jobs, makespan), follow_the_arcs(pieces, jobs))
    requires(all(jobs.duration[j] >= 0 for j in range(len(jobs.duration))))
    ensures(is_solution(pieces, jobs, makespan))
    for job in range(len(jobs.duration)):
        invariant(all(units_given(pieces, j, pieces.used) == jobs.duration[j] for j in range(job)))
        invariant(have_a_piece(pieces, job))
        for k in range(pieces.used):
            invariant(
                units_given(pieces, job, k) == units_given(sequence, job, min(k, sequence.used))
            )
        own = some_piece(pieces, job) if jobs.duration[job] > 0 else home[job]
        assert pieces.job[own] == job
