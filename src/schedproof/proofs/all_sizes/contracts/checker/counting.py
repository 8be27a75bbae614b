"""No schedule on identical machines beats a `path`, or a `window` or `job-set` of unit jobs."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import floor

from schedproof.checker.one_machine.crowds import Crowd, Window
from schedproof.checker.parallel.counting import (
    NO_ARC,
    end_of_path,
    end_of_unit_set,
    fill_unit_window,
    rounds_needed,
)
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.cases import nudge, solved, some_jobs
from schedproof.proofs.all_sizes.contracts.basis.one_machine import spans_hold_work
from schedproof.proofs.all_sizes.contracts.basis.resources import machines_as_resource
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    is_rival,
    uses_at_most,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import (
    any_chosen,
    are_below,
    number_of,
    total_of,
)
from schedproof.proofs.all_sizes.contracts.basis.unbroken import is_unbroken_rival
from schedproof.proofs.all_sizes.contracts.basis.whole_times import load_of_spans, spans_fit
from schedproof.proofs.all_sizes.contracts.checker.crowds import (
    are_distinct_jobs,
    choice_of,
    is_refuted,
    work_of_listed,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    opaque,
    raises,
    requires,
    reveals,
    summation,
)
from schedproof.testing.dice import Dice, one_in, pick


def _paths(dice: Dice) -> dict[str, object]:
    """Follow the arcs from some job, and at times add a step that is none."""
    found = solved(dice, "critical-path")
    columns, arcs = found.instance.columns, list[int]()
    jobs = [dice.integer(0, len(columns.duration) - 1)]
    for arc, (before, after) in enumerate(zip(columns.before, columns.after, strict=True)):
        if before == jobs[-1] or one_in(dice, 10):
            jobs.append(after)
            arcs.append(arc)
    return found.arguments() | {"jobs": jobs, "arcs": arcs}


def _unit_jobs(dice: Dice) -> dict[str, object]:
    found = solved(dice, "unit-deadlines")
    columns = found.instance.columns
    opening, closing = pick(dice, columns.release), pick(dice, found.plan.last_end)
    return found.arguments() | {
        "machines": found.instance.machines,
        "window": Window(
            opening + nudge(dice), closing + nudge(dice), True, found.value + nudge(dice)
        ),
        "jobs": some_jobs(dice, len(columns.duration)),
    }


@definition
def is_link(columns: Columns, jobs: Sequence[int], arcs: Sequence[int], place: int) -> bool:
    return (
        arcs[place] != NO_ARC
        and columns.before[arcs[place]] == jobs[place]
        and columns.after[arcs[place]] == jobs[place + 1]
    )


@contract(end_of_path, kinds=("path",), cases=_paths)
def path_kind(
    columns: Columns,
    jobs: Sequence[int],
    arcs: Sequence[int],
    *,
    machinery: Machinery,
    rival: Timeline,
) -> None:
    """No schedule ends the last job of a path before its first release plus all its work."""
    result = end = declared(int)
    requires(is_rival(columns, machinery, rival), len(jobs) == len(arcs) + 1)
    requires(
        are_below(jobs, 0, len(columns.duration)), are_below(arcs, NO_ARC, len(columns.before))
    )
    raises(not all(is_link(columns, jobs, arcs, k) for k in range(len(arcs))))
    ensures(result == columns.release[jobs[0]] + work_of_listed(columns.duration, jobs, len(jobs)))
    ensures(rival.last_end[jobs[len(arcs)]] >= result)
    with ahead_of("end ="):
        spans_hold_work(columns, machinery, rival)
        assert work_of_listed(columns.duration, jobs, 0) == 0
    with loop("for place") as done:
        invariant(
            end == columns.release[jobs[0]] + work_of_listed(columns.duration, jobs, done + 1)
        )
        invariant(rival.last_end[jobs[done]] >= end)


@opaque
def rounds_for(jobs: int, machines: int) -> int:
    return -(-jobs // machines)


@contract(rounds_needed)
def busiest_machine(jobs: int, machines: int) -> None:
    """The result is the number of jobs a machine, rounded up."""
    result = declared(int)
    reveals(rounds_for)
    requires(machines > 0)
    ensures(
        result == rounds_for(jobs, machines), (result - 1) * machines < jobs <= result * machines
    )


@definition
def is_unit_rival(columns: Columns, machinery: Machinery, rival: Timeline, machines: int) -> bool:
    return (
        is_unbroken_rival(columns, machinery, rival)
        and uses_at_most(machinery, rival, machines)
        and machines > 0
        and columns.scale > 0
        and all(
            columns.duration[j] == columns.scale and columns.demand[j] == 1
            for j in range(len(columns.duration))
        )
    )


@summation
def ending_after(rival: Timeline, chosen: Sequence[int], time: Number, jobs: int) -> int:
    return sum(1 for j in range(jobs) if chosen[j] and rival.last_end[j] > time)


@lemma()
def unit_set_bound(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    machines: int,
    chosen: Sequence[int],
    opening: Number,
    rounds: int,
) -> int:
    """Of unit jobs that start at `opening` or later, one ends no sooner than the rounds they need.

    Going back from the last end, at most one job a machine ends in each unit of time.
    """
    result = declared(int)
    requires(
        is_unit_rival(columns, machinery, rival, machines), len(chosen) == len(columns.duration)
    )
    requires(
        number_of(chosen, len(chosen)) > 0, (rounds - 1) * machines < number_of(chosen, len(chosen))
    )
    requires(all(opening <= rival.first_start[j] for j in range(len(chosen)) if chosen[j]))
    ensures(
        0 <= result < len(chosen),
        chosen[result],
        rival.last_end[result] >= opening + columns.scale * rounds,
    )
    count, unit, last = len(chosen), columns.scale, any_chosen(chosen)
    for k in range(count):
        invariant(
            0 <= last < count,
            chosen[last],
            all(rival.last_end[j] <= rival.last_end[last] for j in range(k) if chosen[j]),
        )
        if chosen[k] and rival.last_end[k] > rival.last_end[last]:
            last = k
    machines_as_resource(columns, machinery, rival, machines)
    resource, time, passed = (
        Machinery(False, False, machinery.pace, True, machines),
        rival.last_end[last],
        0,
    )
    for k in range(count):
        invariant(ending_after(rival, chosen, time, k) == 0)
    steps = floor(time - opening) + 1
    while time - unit >= opening:
        invariant(
            opening <= time < opening + steps,
            passed >= 0,
            time + passed * unit == rival.last_end[last],
        )
        invariant(ending_after(rival, chosen, time, count) <= passed * machines)
        decreases(steps)
        spans_fit(columns, resource, rival, time - unit)
        for k in range(count):
            invariant(
                ending_after(rival, chosen, time - unit, k)
                <= ending_after(rival, chosen, time, k)
                + load_of_spans(columns.demand, columns.duration, rival.first_start, time - unit, k)
            )
        time, passed, steps = time - unit, passed + 1, steps - 1
    for k in range(count):
        invariant(ending_after(rival, chosen, time, k) == number_of(chosen, k))
    fewer_rounds(rounds, passed, machines, unit)
    return last


@lemma()
def fewer_rounds(rounds: int, passed: int, machines: int, unit: int) -> None:
    """Rounds that are needed take no longer than rounds that are enough."""
    requires(machines > 0, unit > 0, (rounds - 1) * machines < passed * machines)
    ensures(unit * rounds <= passed * unit)
    assert rounds <= passed


@definition
def fills_rounds(columns: Columns, machines: int, window: Window, jobs: int) -> bool:
    return (
        jobs > 0 and window.opening + columns.scale * rounds_for(jobs, machines) >= window.closing
    )


@contract(fill_unit_window, kinds=("window",), cases=_unit_jobs)
def unit_window_kind(
    columns: Columns,
    machines: int,
    window: Window,
    *,
    machinery: Machinery,
    rival: Timeline,
    value: Number,
) -> None:
    """If a window of unit jobs is filled, every schedule on those machines reaches its bound."""
    result = declared(tuple[bool, Crowd])
    crowd = declared(Crowd)
    busy_until = declared(Fraction)
    requires(is_unit_rival(columns, machinery, rival, machines), delivers_by(columns, rival, value))
    ensures(result[0] == fills_rounds(columns, machines, window, len(result[1].jobs)))
    ensures(not result[0] or not is_refuted(window, value))
    with ahead_of("crowd ="):
        spans_hold_work(columns, machinery, rival)
        chosen = [0] * len(columns.duration)
    with ahead_of("return"):
        rounds = rounds_needed(len(crowd.jobs), machines)
        assert busy_until == window.opening + columns.scale * rounds
        if crowd.jobs:
            unit_set_bound(columns, machinery, rival, machines, chosen, window.opening, rounds)


@contract(end_of_unit_set, kinds=("job-set",), cases=_unit_jobs)
def unit_job_set_kind(
    columns: Columns, machines: int, jobs: Sequence[int], *, machinery: Machinery, rival: Timeline
) -> None:
    """Every schedule of unit jobs on those machines ends a job of the set at its end or later."""
    result = declared(tuple[int, int])
    opening = declared(int)
    requires(
        is_unit_rival(columns, machinery, rival, machines),
        are_distinct_jobs(jobs, len(columns.duration)),
    )
    ensures(result[1] == result[0] + columns.scale * rounds_for(len(jobs), machines))
    ensures(any(rival.last_end[jobs[i]] >= result[1] for i in range(len(jobs))))
    with loop("for job") as done:
        invariant(all(opening <= columns.release[jobs[i]] for i in range(done)))
    with ahead_of("return"):
        place: Table = defaultdict(int)
        chosen = choice_of(columns.demand, jobs, place)
        for k in range(len(jobs)):
            invariant(work_of_listed(columns.demand, jobs, k) == k)
        for k in range(len(chosen)):
            invariant(total_of(columns.demand, chosen, k) == number_of(chosen, k))
        late = unit_set_bound(
            columns, machinery, rival, machines, chosen, opening, rounds_needed(len(jobs), machines)
        )
        assert jobs[place[late]] == late
