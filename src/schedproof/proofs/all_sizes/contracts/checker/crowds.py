"""No schedule on one machine, with or without preemption, beats a `window` or a `job-set`."""

from collections import defaultdict
from collections.abc import Sequence

from schedproof.checker.one_machine.crowds import (
    Crowd,
    Limits,
    Window,
    crowd_of,
    end_of_set,
    fill_window,
    select_urgent,
)
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.certificate import TRIVIAL
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number, exact
from schedproof.proofs.all_sizes.contracts.basis.cases import nudge, solved, some_jobs
from schedproof.proofs.all_sizes.contracts.basis.one_machine import (
    hold_their_work,
    set_bound,
    spans_hold_work,
)
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    is_instance,
    is_rival,
    keeps_windows,
    uses_at_most,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import (
    none_chosen,
    number_of,
    total_after_choice,
    total_of,
)
from schedproof.proofs.all_sizes.contracts.checker.pushing import has_jobs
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
    requires,
    summation,
    trigger,
)
from schedproof.testing.dice import Dice, one_in


def _windows(dice: Dice) -> dict[str, object]:
    """Draw the window of an optimum, often a little off."""
    found = solved(dice, "preemptive-deadlines", "deadlines", "preemptive-rpq")
    certificate, scale = found.answer.certificate or TRIVIAL, found.instance.columns.scale
    opening, closing = (exact(certificate.get(name, 0)) * scale for name in ("start", "end"))
    window = Window(
        opening + nudge(dice), closing + nudge(dice), not one_in(dice, 8), found.value + nudge(dice)
    )
    return found.arguments() | {"window": window}


def _sets(dice: Dice) -> dict[str, object]:
    found = solved(dice, "preemptive-max-cost", "max-cost")
    return found.arguments() | {
        "jobs": some_jobs(dice, len(found.instance)),
        "witness": defaultdict(int),
    }


@definition
def is_urgent(release: Sequence[int], limits: Limits, window: Window, job: int) -> bool:
    return release[job] >= window.opening and (
        (limits.has_deadline[job] != 0 and limits.deadline[job] < window.closing)
        or (
            window.bounded
            and limits.counted[job] != 0
            and window.closing + limits.tail[job] >= window.bound
        )
    )


@definition
def lists_the_chosen(
    duration: Sequence[int], chosen: Sequence[int], jobs: Sequence[int], work: int, count: int
) -> bool:
    return (
        len(jobs) == number_of(chosen, count)
        and work == total_of(duration, chosen, count)
        and all(0 <= jobs[i] < count and chosen[jobs[i]] for i in range(len(jobs)))
    )


@contract(select_urgent)
def urgent_selection(
    duration: Sequence[int],
    release: Sequence[int],
    limits: Limits,
    window: Window,
    *,
    chosen: list[int],
) -> None:
    """The crowd is exactly the urgent jobs, with their work."""
    result = declared(Crowd)
    jobs = declared(list[int])
    work = declared(int)
    requires(len(release) == len(duration) == len(chosen), has_jobs(limits, len(duration)))
    modifies(chosen)
    ensures(
        all((chosen[j] != 0) == is_urgent(release, limits, window, j) for j in range(len(duration)))
    )
    ensures(lists_the_chosen(duration, chosen, result.jobs, result.work, len(duration)))
    with ahead_of("for job"):
        for index in range(len(chosen)):
            invariant(
                all((chosen[j] != 0) == is_urgent(release, limits, window, j) for j in range(index))
            )
            chosen[index] = is_urgent(release, limits, window, index)
    with loop("for job") as done:
        invariant(lists_the_chosen(duration, chosen, jobs, work, done))


@definition
def is_refuted(window: Window, value: Number) -> bool:
    """A schedule of this value would show the window's claim to be false."""
    return not window.bounded or value < window.bound


@contract(crowd_of)
def window_crowd(
    columns: Columns, window: Window, *, rival: Timeline, value: Number, chosen: list[int]
) -> None:
    """A schedule that beats the bound runs the crowd from the opening to before the closing."""
    result = declared(Crowd)
    requires(is_instance(columns), keeps_windows(columns, rival), hold_their_work(columns, rival))
    requires(delivers_by(columns, rival, value), len(chosen) == len(columns.duration))
    modifies(chosen)
    ensures(lists_the_chosen(columns.duration, chosen, result.jobs, result.work, len(chosen)))
    ensures(
        all(
            window.opening <= rival.first_start[j]
            and (not is_refuted(window, value) or rival.last_end[j] < window.closing)
            for j in range(len(chosen))
            if chosen[j]
        )
    )


@contract(fill_window, kinds=("window",), cases=_windows)
def window_kind(
    columns: Columns, window: Window, *, machinery: Machinery, rival: Timeline, value: Number
) -> None:
    """If a window is filled, every feasible schedule on one machine reaches its bound."""
    result = declared(tuple[bool, Crowd])
    crowd = declared(Crowd)
    requires(is_rival(columns, machinery, rival), uses_at_most(machinery, rival, 1))
    requires(delivers_by(columns, rival, value))
    ensures(
        result[0] == (len(result[1].jobs) > 0 and window.opening + result[1].work >= window.closing)
    )
    ensures(not result[0] or not is_refuted(window, value))
    with ahead_of("crowd ="):
        spans_hold_work(columns, machinery, rival)
        chosen = [0] * len(columns.duration)
    with behind("crowd ="):
        if crowd.jobs:
            set_bound(columns, machinery, rival, chosen, crowd.jobs[0], window.opening)


@summation
def work_of_listed(duration: Sequence[int], jobs: Sequence[int], count: int) -> int:
    return sum(duration[jobs[i]] for i in range(count))


@definition
def are_distinct_jobs(jobs: Sequence[int], count: int) -> bool:
    return (
        len(jobs) > 0
        and all(0 <= jobs[i] < count for i in range(len(jobs)))
        and all(jobs[i] != jobs[k] for k in range(len(jobs)) for i in range(k))
    )


@lemma()
def choice_of(duration: Sequence[int], jobs: Sequence[int], place: Table) -> list[int]:
    """A list of distinct jobs as a choice, with the same work, and each job's place in the list."""
    result = declared(list[int])
    requires(are_distinct_jobs(jobs, len(duration)))
    modifies(place)
    ensures(len(result) == len(duration), is_choice_of(duration, jobs, result, place, len(jobs)))
    chosen = none_chosen(duration, len(duration))
    for i in range(len(jobs)):
        invariant(is_choice_of(duration, jobs, chosen, place, i))
        former = list(chosen)
        chosen[jobs[i]], place[jobs[i]] = 1, i
        total_after_choice(duration, former, chosen, len(duration), jobs[i])
    return chosen


@definition
def is_choice_of(
    duration: Sequence[int], jobs: Sequence[int], chosen: Sequence[int], place: Table, count: int
) -> bool:
    return (
        total_of(duration, chosen, len(duration)) == work_of_listed(duration, jobs, count)
        and all(chosen[jobs[i]] for i in range(count))
        and all(
            0 <= place[j] < count and jobs[place[j]] == j
            for j in range(len(duration))
            if trigger(chosen[j])
            if chosen[j]
        )
    )


@contract(end_of_set, kinds=("job-set",), cases=_sets)
def job_set_kind(
    columns: Columns, jobs: Sequence[int], *, machinery: Machinery, rival: Timeline, witness: Table
) -> None:
    """Every schedule on one machine ends one of the returned jobs at the set's end or later."""
    result = declared(tuple[int, int, list[int]])
    release = last = declared(list[int])
    member = may_be_last = declared(list[bool])
    opening = work = job = declared(int)
    requires(is_rival(columns, machinery, rival), uses_at_most(machinery, rival, 1))
    requires(are_distinct_jobs(jobs, len(columns.duration)))
    modifies(witness)
    ensures(result[1] == result[0] + work_of_listed(columns.duration, jobs, len(jobs)))
    ensures(0 <= witness[0] < len(result[2]), rival.last_end[result[2][witness[0]]] >= result[1])
    with ahead_of("release, member ="):
        spans_hold_work(columns, machinery, rival)
        place: Table = defaultdict(int)
        chosen = choice_of(columns.duration, jobs, place)
    with loop("for job", 0) as done:
        invariant(work == work_of_listed(columns.duration, jobs, done))
        invariant(all(opening <= release[jobs[i]] and member[jobs[i]] for i in range(done)))
        invariant(all(chosen[j] for j in range(len(member)) if member[j]))
    with ahead_of("for before"):
        late = set_bound(columns, machinery, rival, chosen, jobs[0], opening)
    with loop("for before") as done:
        invariant(
            0 <= late < len(member),
            chosen[late],
            may_be_last[late],
            rival.last_end[late] >= opening + work,
        )
        invariant(
            all(
                may_be_last[columns.after[a]] == member[columns.after[a]]
                for a in range(done, len(columns.before))
            )
        )
    with ahead_of("may_be_last[before] ="):
        if columns.before[done] == late:
            late = columns.after[done]
    with loop("for job", 1) as done:
        invariant(done <= place[late] or (0 <= witness[0] < len(last) and last[witness[0]] == late))
    with ahead_of("last.append"):
        if job == late:
            witness[0] = len(last)
