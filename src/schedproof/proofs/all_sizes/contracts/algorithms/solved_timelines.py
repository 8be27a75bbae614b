"""The pieces of a solution with arcs meet the definition of a schedule."""

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.proofs.all_sizes.contracts.algorithms.pieces import (
    Pieces,
    timeline_of,
)
from schedproof.proofs.all_sizes.contracts.algorithms.solutions import (
    Jobs,
    is_solution,
)
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    is_feasible,
    is_instance,
    uses_at_most,
)
from schedproof.proofs.all_sizes.language import (
    declared,
    ensures,
    invariant,
    lemma,
    mark,
    requires,
    reveals,
    trigger,
)


@lemma()
def solution_as_timeline(
    columns: Columns, machinery: Machinery, pieces: Pieces, jobs: Jobs, makespan: int
) -> Timeline:
    """A solution within tighter limits meets the definition of a schedule."""
    result = declared(Timeline)
    reveals(is_solution)
    requires(is_solution(pieces, jobs, makespan), is_instance(columns))
    requires(not machinery.pace, not machinery.unrelated, not machinery.shared)
    requires(machinery.preemptive, len(jobs.duration) == len(columns.duration))
    requires(
        all(
            jobs.duration[j] == columns.duration[j]
            and jobs.release[j] >= columns.release[j]
            and jobs.tail[j] >= columns.tail[j]
            and jobs.deadline[j] <= columns.deadline[j]
            for j in range(len(columns.duration))
        )
    )
    requires(len(jobs.before) == len(columns.before))
    requires(
        all(
            jobs.before[a] == columns.before[a]
            and jobs.after[a] == columns.after[a]
            and columns.delay[a] == 0
            for a in range(len(columns.before))
        )
    )
    ensures(is_feasible(columns, machinery, result), delivers_by(columns, result, makespan))
    ensures(uses_at_most(machinery, result, 1), len(result.job) == pieces.used)
    count = len(columns.duration)
    opens, closes = [0] * count, [0] * count
    first, last = [0] * count, [0] * count
    for job in range(count):
        invariant(
            all(
                0 <= first[j] < pieces.used
                and 0 <= last[j] < pieces.used
                and pieces.job[first[j]] == pieces.job[last[j]] == j
                and opens[j] == pieces.start[first[j]]
                and closes[j] == pieces.end[last[j]]
                for j in range(job)
                if trigger(columns.duration[j])
            )
        )
        invariant(
            all(
                opens[pieces.job[k]] <= pieces.start[k] and pieces.end[k] <= closes[pieces.job[k]]
                for k in range(pieces.used)
                if trigger(pieces.job[k])
                if pieces.job[k] < job
            )
        )
        invariant(
            all(
                columns.release[j] <= opens[j] <= closes[j] <= columns.deadline[j]
                and closes[j] + columns.tail[j] <= makespan
                for j in range(job)
            )
        )
        soonest = latest = -1
        mark(job)
        for k in range(pieces.used):
            invariant(
                soonest == latest == -1
                or (
                    0 <= min(soonest, latest) <= max(soonest, latest) < k
                    and pieces.job[soonest] == pieces.job[latest] == job
                )
            )
            invariant(
                all(
                    soonest >= 0
                    and pieces.start[soonest] <= pieces.start[i]
                    and pieces.end[i] <= pieces.end[latest]
                    for i in range(k)
                    if pieces.job[i] == job
                )
            )
            if pieces.job[k] == job:
                soonest = k if soonest < 0 or pieces.start[k] < pieces.start[soonest] else soonest
                latest = k if latest < 0 or pieces.end[k] > pieces.end[latest] else latest
        first[job], last[job] = soonest, latest
        opens[job], closes[job] = pieces.start[soonest], pieces.end[latest]
    for arc in range(len(columns.before)):
        invariant(all(closes[columns.before[a]] <= opens[columns.after[a]] for a in range(arc)))
        assert min(columns.duration[jobs.before[arc]], columns.duration[jobs.after[arc]]) >= 0
    return timeline_of(pieces, opens, closes)
