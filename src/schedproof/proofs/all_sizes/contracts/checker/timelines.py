"""The schedule check accepts only what meets the definition, and finds its value."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from schedproof.checker.schedules import read_machinery, read_pieces
from schedproof.checker.timelines import (
    BARRED,
    INSTANT,
    Machinery,
    Timeline,
    check_jobs,
    check_timeline,
    check_windows,
    latest_delivery,
    paced_work,
)
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece, Schedule
from schedproof.proofs.all_sizes.contracts.basis.cases import nudge, solved
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    are_allowed,
    does_the_jobs,
    has_columns,
    is_feasible,
    is_instance,
    keeps_windows,
    length,
    lie_in_spans,
    take_turns,
    time_given,
    work_left,
    work_of,
)
from schedproof.proofs.all_sizes.contracts.checker.sharing import is_sorted
from schedproof.proofs.all_sizes.language import (
    Table,
    behind,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    loop,
    modifies,
    raises,
    requires,
)
from schedproof.testing.dice import Dice, one_in

_PROBLEMS = (
    "rpq-deadlines",
    "preemptive-deadlines",
    "delays",
    "cumulative",
    "parallel-rpq",
    "uniform-preemptive",
    "uniform-unit",
    "unrelated-preemptive",
)


def _timelines(dice: Dice) -> dict[str, object]:
    """Draw a feasible schedule, and half of the time move the ends of one piece."""
    instance, answer, _, _ = solved(dice, *_PROBLEMS)
    pieces = list(answer.schedule or ())
    if one_in(dice, 2):
        job, machine, start, end = pieces.pop(dice.integer(0, len(pieces) - 1))
        shift = nudge(dice)
        pieces.append(Piece(job, machine, start + shift, end + shift + nudge(dice)))
    timeline = read_pieces(instance, Schedule(pieces))
    return {
        "columns": instance.columns,
        "machinery": read_machinery(instance, timeline),
        "timeline": timeline,
        "by_end": sorted(range(len(pieces)), key=timeline.end.__getitem__),
        "opener": defaultdict(int),
        "closer": defaultdict(int),
    }


def _spans(dice: Dice) -> dict[str, object]:
    instance, _, plan, _ = solved(dice, "preemptive-rpq")
    return {"columns": instance.columns, "timeline": plan}


@definition
def is_read(columns: Columns, machinery: Machinery, timeline: Timeline) -> bool:
    """What `read_pieces` and `read_machinery` are trusted to return."""
    return (
        is_instance(columns)
        and has_columns(timeline, len(columns.duration))
        and (not machinery.pace or len(machinery.pace) == len(timeline.job))
        and all(
            machinery.pace[k] >= INSTANT or machinery.pace[k] == BARRED
            for k in range(len(machinery.pace))
        )
    )


@definition
def bounds_a_span(
    columns: Columns, machinery: Machinery, timeline: Timeline, job: int, piece: int, pieces: int
) -> bool:
    return (
        0 <= piece < pieces
        and timeline.job[piece] == job
        and (work_of(machinery, timeline, piece) != 0 or columns.duration[job] == 0)
    )


@definition
def has_exact_span(
    columns: Columns,
    machinery: Machinery,
    timeline: Timeline,
    job: int,
    first: int,
    last: int,
    pieces: int,
) -> bool:
    """The span begins and ends with pieces that do work, unless the job needs none."""
    return (
        bounds_a_span(columns, machinery, timeline, job, first, pieces)
        and bounds_a_span(columns, machinery, timeline, job, last, pieces)
        and timeline.first_start[job] == timeline.start[first]
        and timeline.last_end[job] == timeline.end[last]
    )


@definition
def has_exact_spans(
    columns: Columns, machinery: Machinery, timeline: Timeline, opener: Table, closer: Table
) -> bool:
    return all(
        has_exact_span(columns, machinery, timeline, j, opener[j], closer[j], len(timeline.job))
        for j in range(len(columns.duration))
    )


@contract(check_timeline, cases=_timelines)
def schedule_check(
    columns: Columns,
    machinery: Machinery,
    timeline: Timeline,
    by_end: Sequence[int],
    *,
    opener: Table,
    closer: Table,
) -> None:
    """Accepted pieces are a feasible schedule, and the spans are each job's true start and end."""
    requires(is_read(columns, machinery, timeline), is_sorted(timeline, by_end))
    modifies(timeline.first_start, timeline.last_end, opener, closer)
    raises(True)
    ensures(is_feasible(columns, machinery, timeline))
    ensures(has_exact_spans(columns, machinery, timeline, opener, closer))


@contract(paced_work)
def work_of_piece(length: Number, pace: Number, job: int, machine: int) -> None:
    """A piece does its length times its pace, or the whole job at once, unless it is barred."""
    result = declared(Fraction)
    requires(length >= 0, pace >= INSTANT or pace == BARRED)
    raises(pace == BARRED or (pace == INSTANT and length > 0))
    ensures(pace != BARRED, pace != INSTANT or length == 0, result != 0 or length == 0)
    ensures(result == (1 if pace == INSTANT else length * pace))


@contract(check_jobs)
def jobs_check(
    columns: Columns, machinery: Machinery, timeline: Timeline, *, opener: Table, closer: Table
) -> None:
    """Each job of an accepted schedule gets its work, in turns, and unbroken if it must be."""
    job = piece = declared(int)
    left = declared(list[Fraction])
    last_machine = declared(list[int])
    requires(is_read(columns, machinery, timeline))
    modifies(timeline.first_start, timeline.last_end, opener, closer)
    raises(True)
    ensures(does_the_jobs(columns, machinery, timeline))
    ensures(has_exact_spans(columns, machinery, timeline, opener, closer))
    with loop("for piece") as done:
        invariant(lie_in_spans(timeline, done), take_turns(timeline, timeline.job, done))
        invariant(are_allowed(machinery, timeline, done))
        invariant(
            all(
                left[j] == work_left(columns, machinery, timeline, j, done)
                for j in range(len(left))
            )
        )
        invariant(
            all(
                last_machine[j] == -1 and time_given(timeline, j, done) == 0
                if last_machine[j] < 0
                else timeline.first_start[j] <= timeline.last_end[j]
                and has_exact_span(columns, machinery, timeline, j, opener[j], closer[j], done)
                and (
                    machinery.preemptive
                    or timeline.first_start[j] + time_given(timeline, j, done)
                    == timeline.last_end[j]
                )
                for j in range(len(left))
            )
        )
        invariant(
            all(
                last_machine[timeline.job[k]] >= 0
                and (machinery.preemptive or last_machine[timeline.job[k]] == timeline.machine[k])
                for k in range(done)
                if length(timeline, k) > 0
            )
        )
    with behind("first_start[job] ="):
        opener[job] = piece
    with behind("last_end[job] ="):
        closer[job] = piece


@contract(check_windows)
def windows_check(columns: Columns, timeline: Timeline) -> None:
    """Spans are accepted exactly if they keep the releases, deadlines and arcs."""
    requires(
        is_instance(columns),
        len(timeline.first_start) == len(timeline.last_end) == len(columns.duration),
    )
    raises(not keeps_windows(columns, timeline))
    ensures(keeps_windows(columns, timeline))
    with loop("for job", 0) as done:
        invariant(all(columns.release[j] <= timeline.first_start[j] for j in range(done)))
    with loop("for job", 1) as done:
        invariant(
            all(
                timeline.last_end[j] <= columns.deadline[j]
                for j in range(done)
                if columns.has_deadline[j]
            )
        )
    with loop("for before") as done:
        invariant(
            all(
                timeline.last_end[columns.before[a]] + columns.delay[a]
                <= timeline.first_start[columns.after[a]]
                for a in range(done)
            )
        )


@contract(latest_delivery, cases=_spans)
def makespan_value(columns: Columns, timeline: Timeline) -> None:
    """The value is the largest end plus tail among the jobs that count, if there are any."""
    result = declared(tuple[bool, Fraction])
    found = declared(bool)
    largest = declared(Fraction)
    requires(is_instance(columns), len(timeline.last_end) == len(columns.duration))
    ensures(is_largest_delivery(columns, timeline, result[0], result[1], len(columns.duration)))
    with loop("for end") as done:
        invariant(is_largest_delivery(columns, timeline, found, largest, done))


@definition
def is_largest_delivery(
    columns: Columns, timeline: Timeline, found: bool, value: Number, jobs: int
) -> bool:
    return all(
        found and timeline.last_end[j] + columns.tail[j] <= value
        for j in range(jobs)
        if columns.counted[j]
    ) and (
        not found
        or any(
            timeline.last_end[j] + columns.tail[j] == value
            for j in range(jobs)
            if columns.counted[j]
        )
    )
