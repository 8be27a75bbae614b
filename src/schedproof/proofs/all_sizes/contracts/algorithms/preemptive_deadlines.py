"""SN as it ships for `preemptive-deadlines`, with arcs and durations of 0, is optimal."""

from collections import defaultdict
from typing import cast

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.fast.engine.kernels import INTERPRETED, Ints
from schedproof.fast.one_machine.preemptive_deadlines import schedule_with_arcs
from schedproof.fast.one_machine.tails import finite_deadlines
from schedproof.model.columns import Columns
from schedproof.model.instance import assemble
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.algorithms.deadlines import is_kept_by
from schedproof.proofs.all_sizes.contracts.algorithms.pieces import (
    Pieces,
)
from schedproof.proofs.all_sizes.contracts.algorithms.pushed_limits import (
    are_numbered,
    are_released,
    are_tighter,
    counting_on,
    keeps_precedences,
    lasting,
)
from schedproof.proofs.all_sizes.contracts.algorithms.sequences_with_arcs import (
    are_instants,
    are_turned,
    completed,
    is_finish,
    is_sequence,
    turning_round,
)
from schedproof.proofs.all_sizes.contracts.algorithms.sn_invariants import runs_these_jobs
from schedproof.proofs.all_sizes.contracts.algorithms.solutions import (
    Jobs,
    is_solution,
    keep_their_limits,
    sorted_by_start,
)
from schedproof.proofs.all_sizes.contracts.algorithms.solved_timelines import solution_as_timeline
from schedproof.proofs.all_sizes.contracts.basis.cases import integers, with_optimum
from schedproof.proofs.all_sizes.contracts.basis.one_machine import spans_hold_work
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    are_arcs,
    delivers_by,
    is_feasible,
    is_rival,
    uses_at_most,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    modifies,
    old,
    opaque,
    requires,
    reveals,
)
from schedproof.testing.dice import Dice, one_in, pick


def _rivals(dice: Dice) -> dict[str, object]:
    """Draw jobs that interrupt one another. A missing deadline gets the solver's stand-in."""
    count, longest = dice.integer(1, 5), pick(dice, (0, 2, 2, 4, 4, 4))
    limits = {"release": (0, 6), "duration": (0, longest), "tail": (0, 6)}
    fields = {name: integers(dice, count, *ends) for name, ends in limits.items()}
    pairs = [(a, b) for b in range(count) for a in range(b) if one_in(dice, 3)]
    arcs = [(str(count - a), str(count - b)) for a, b in pairs]
    found = with_optimum(assemble("preemptive-deadlines", fields, arcs))
    assert found is not None
    columns = found.instance.columns
    rows = zip(finite_deadlines(INTERPRETED, columns), found.plan.last_end, strict=True)
    deadline = [pick(dice, (late, int(end), int(end) + 1)) for late, end in rows]
    columns = columns._replace(deadline=deadline, has_deadline=[1] * count)
    return found.arguments() | {"columns": columns}


def _instances(dice: Dice) -> dict[str, object]:
    """Bring some deadlines forward, so that there may be no schedule."""
    case = _rivals(dice)
    columns = cast("Columns", case["columns"])
    given = {name: list(getattr(columns, name)) for name in Jobs._fields}
    return case | given | {"deadline": [time - one_in(dice, 8) for time in columns.deadline]}


@opaque
def is_on_one_machine(
    columns: Columns, machinery: Machinery, rival: Timeline, duration: Ints
) -> bool:
    return (
        is_rival(columns, machinery, rival)
        and uses_at_most(machinery, rival, 1)
        and len(duration) == len(columns.duration)
        and all(columns.duration[j] == duration[j] for j in range(len(duration)))
    )


@definition
def competes(
    columns: Columns, machinery: Machinery, rival: Timeline, value: Number, jobs: Jobs
) -> bool:
    return (
        is_on_one_machine(columns, machinery, rival, jobs.duration)
        and keeps_precedences(rival, jobs.duration, jobs.before, jobs.after)
        and are_released(rival, jobs.release)
        and is_kept_by(rival, jobs.tail, jobs.deadline, value)
    )


@lemma()
def rival_of_the_lasting(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    release: Ints,
    duration: Ints,
    kept: Ints,
    number: Table,
    kept_release: Ints,
    kept_duration: Ints,
) -> None:
    """A rival for all the jobs is one for those that take time."""
    reveals(is_on_one_machine, runs_these_jobs)
    requires(is_on_one_machine(columns, machinery, rival, duration), are_released(rival, release))
    requires(len(release) == len(duration), len(kept_duration) == len(kept))
    requires(are_numbered(duration, kept, number, 0, 0))
    requires(
        all(
            kept_release[i] == release[kept[i]] and kept_duration[i] == duration[kept[i]]
            for i in range(len(kept))
        )
    )
    ensures(runs_these_jobs(columns, machinery, rival, kept_release, kept_duration, kept, number))


@contract(schedule_with_arcs, cases=_instances)
def sn_with_arcs(
    release: Ints,
    duration: Ints,
    tail: Ints,
    deadline: Ints,
    before: Ints,
    after: Ints,
    *,
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    value: Number,
) -> None:
    """Returned pieces are a solution, fewer than 2n. If there is a rival, they are no worse."""
    result = declared(tuple[int, Ints, Ints, Ints, int, int, int])
    kept = job = start = end = all_job = all_start = all_end = finish = order = declared(list[int])
    kept_release = kept_duration = declared(list[int])
    count = pieces = makespan = total = piece = index = arc = declared(int)
    requires(0 < len(release) == len(duration) == len(tail) == len(deadline))
    requires(all(release[j] >= 0 and duration[j] >= 0 for j in range(len(release))))
    requires(are_arcs(before, after, len(release)))
    modifies(release, tail, deadline)
    ensures(all(release[j] >= old(release)[j] for j in range(len(release))))
    ensures(are_tighter(tail, deadline, old(tail), old(deadline)))
    ensures(-1 <= result[0] < 2 * len(release))
    ensures(
        result[0] < 0
        or is_solution(
            Pieces(result[1], result[2], result[3], result[0]),
            Jobs(release, duration, tail, deadline, before, after),
            result[4],
        )
    )
    ensures(
        not competes(
            columns,
            machinery,
            rival,
            value,
            Jobs(old(release), duration, old(tail), old(deadline), before, after),
        )
        or (result[0] >= 0 and result[4] <= value)
    )
    with ahead_of("push_releases"):
        jobs = Jobs(release, duration, tail, deadline, before, after)
        contested = competes(columns, machinery, rival, value, jobs)
        number: Table = defaultdict(int)
        home: Table = defaultdict(int)
        counting_on(duration, 0)
    with ahead_of("pieces, job, start, end, makespan"):
        if contested:
            rival_of_the_lasting(
                columns,
                machinery,
                rival,
                release,
                duration,
                kept,
                number,
                kept_release,
                kept_duration,
            )
    with ahead_of("total ="):
        backwards = Pieces(job, start, end, pieces)
        assert not contested or pieces == 0 or makespan <= value
    with loop("for piece", 0):
        invariant(are_turned(backwards, Pieces(all_job, all_start, all_end, pieces), kept, piece))
    with ahead_of("if total =="):
        sequence = Pieces(list(all_job), list(all_start), list(all_end), pieces)
        turning_round(backwards, sequence, duration, kept, number)
        assert keep_their_limits(sequence, jobs, makespan)
        assert is_sequence(sequence, jobs)
    with ahead_of("return (total", 0):
        for each in range(count):
            invariant(all(duration[j] > 0 for j in range(each)))
            counting_on(duration, each)
            counting_on(duration, each + 1)
        completed(sequence, sequence, jobs, makespan, release, home)
    with loop("for index", 0):
        invariant(all(finish[j] == release[j] for j in range(index)))
    with loop("for piece", 1):
        invariant(is_finish(sequence, jobs, makespan, finish))
        invariant(all(sequence.end[k] <= finish[sequence.job[k]] for k in range(piece)))
    with loop("for arc"):
        invariant(is_finish(sequence, jobs, makespan, finish))
        invariant(all(sequence.end[k] <= finish[sequence.job[k]] for k in range(pieces)))
        invariant(all(finish[before[a]] <= finish[after[a]] for a in range(arc)))
    with ahead_of("for index", 1):
        least = makespan
    with loop("for index", 1):
        invariant(pieces == sequence.used + index - lasting(duration, index))
        invariant(
            are_instants(
                sequence, Pieces(all_job, all_start, all_end, pieces), duration, finish, home, index
            )
        )
        invariant(keep_their_limits(Pieces(all_job, all_start, all_end, pieces), jobs, makespan))
        invariant(sequence.used == 0 or least <= makespan)
        invariant(not contested or pieces == 0 or makespan <= value)
    with ahead_of("time ="):
        counting_on(duration, index + 1)
        home[index] = pieces
    with ahead_of("order ="):
        unsorted = Pieces(all_job, all_start, all_end, total)
        completed(sequence, unsorted, jobs, makespan, finish, home)
    with ahead_of("return (total", 1):
        sorted_by_start(unsorted, Pieces(job, start, end, total), jobs, makespan, order)


@lemma(cases=_rivals)
def sn_is_optimal(
    columns: Columns, machinery: Machinery, rival: Timeline, value: Number
) -> Timeline:
    """If 1|pmtn,prec,rj,dj,qj|Cmax has a schedule, SN finds an optimum of under 2n pieces."""
    result = declared(Timeline)
    reveals(is_on_one_machine)
    requires(
        is_rival(columns, machinery, rival), uses_at_most(machinery, rival, 1), machinery.preemptive
    )
    requires(len(columns.duration) > 0, delivers_by(columns, rival, value))
    requires(all(columns.delay[a] == 0 for a in range(len(columns.delay))))
    requires(
        all(
            columns.counted[j] and columns.has_deadline[j] and columns.release[j] >= 0
            for j in range(len(columns.duration))
        )
    )
    ensures(is_feasible(columns, machinery, result), uses_at_most(machinery, result, 1))
    ensures(delivers_by(columns, result, value), len(result.job) < 2 * len(columns.duration))
    spans_hold_work(columns, machinery, rival)
    release, duration = list(columns.release), list(columns.duration)
    tail, deadline = list(columns.tail), list(columns.deadline)
    before, after = list(columns.before), list(columns.after)
    used, job, start, end, makespan, _, _ = schedule_with_arcs(
        release, duration, tail, deadline, before, after
    )
    jobs = Jobs(release, duration, tail, deadline, before, after)
    return solution_as_timeline(columns, machinery, Pieces(job, start, end, used), jobs, makespan)
