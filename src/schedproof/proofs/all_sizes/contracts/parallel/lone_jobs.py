"""No schedule on identical, uniform or unrelated machines beats a `lone-job`."""

from collections.abc import Sequence
from fractions import Fraction

from schedproof.checker.parallel.supply import finish_alone
from schedproof.checker.timelines import BARRED, INSTANT, Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    is_instance,
)
from schedproof.proofs.all_sizes.contracts.parallel.cases import lone_cases
from schedproof.proofs.all_sizes.contracts.parallel.earnings import (
    all_is_earned,
    holders_of,
    worth_of,
)
from schedproof.proofs.all_sizes.contracts.parallel.prices import (
    owners_earn_their_prices,
)
from schedproof.proofs.all_sizes.contracts.parallel.products import (
    product,
    product_grows,
    product_with_units,
    rational_total,
)
from schedproof.proofs.all_sizes.contracts.parallel.rivals import (
    is_rival_on,
    is_uniform_rival,
    is_unrelated_rival,
    pace_of,
    rival_is_orderly,
    speed_of,
    work_needed,
)
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    requires,
    trigger,
)


@lemma()
def job_takes_its_shortest_time(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    machines: int,
    job: int,
    shortest: Number,
) -> None:
    """A job's span is no shorter than the fastest of its pieces would take for all of it."""
    requires(is_rival_on(columns, machinery, rival, machines), 0 <= job < len(columns.duration))
    requires(
        work_needed(columns, machinery, job) > 0,
        are_no_faster(columns, machinery, rival, job, shortest, len(rival.job)),
    )
    ensures(rival.first_start[job] + shortest <= rival.last_end[job])
    rival_is_orderly(columns, machinery, rival, machines)
    jobs, weight, first, last = (
        [job] * 1,
        [shortest] * 1,
        rival.first_start[job],
        rival.last_end[job],
    )
    price: list[Number] = [work_needed(columns, machinery, job)] * 1
    holder = holders_of(rival, jobs, len(columns.duration))
    gain = [product(shortest, pace_of(machinery, k)) for k in range(len(rival.job))]
    all_is_earned(columns, machinery, rival, machines, jobs, holder, weight, gain, first, last)
    owners_earn_their_prices(rival, gain, holder, price, first, last)
    assert worth_of(columns, machinery, jobs, weight, 0) == 0 == rational_total(price, 0)
    product_grows(price[0], min(last - first, shortest), shortest)


@definition
def are_no_faster(
    columns: Columns, machinery: Machinery, plan: Timeline, job: int, shortest: Number, pieces: int
) -> bool:
    return all(
        pace_of(machinery, k) != INSTANT
        and product(shortest, pace_of(machinery, k)) <= work_needed(columns, machinery, job)
        for k in range(pieces)
        if trigger(plan.job[k])
        if plan.job[k] == job
    )


@lemma()
def shorter_does_less(shortest: Number, time: Number, pace: Number) -> None:
    """At a pace that gets work done in some time, a shorter time gets no more done."""
    requires(0 <= shortest <= time, product(time, pace) > 0)
    ensures(pace > 0, product(shortest, pace) <= product(time, pace))
    product_with_units(time)
    product_grows(time, min(pace, 0), 0)
    product_grows(pace, shortest, time)


@definition
def are_times(
    columns: Columns,
    machinery: Machinery,
    machines: int,
    speeds: Sequence[Number],
    durations: Sequence[Sequence[int]],
    job: int,
    times: Sequence[Number],
) -> bool:
    """What `read_times` is trusted to return: the job's durations, or its one over each speed."""
    return (
        len(times) == machines
        and all(times[i] == durations[job][i] for i in range(machines))
        and any(times[i] != BARRED for i in range(machines))
        if machinery.unrelated
        else len(times) == max(1, len(speeds))
        and all(
            times[i] >= 0 and product(times[i], speed_of(speeds, i)) == columns.duration[job]
            for i in range(len(times))
        )
    )


@contract(finish_alone, kinds=("lone-job",), cases=lone_cases)
def lone_job_kind(
    columns: Columns,
    job: int,
    times: Sequence[Number],
    *,
    machines: int,
    speeds: Sequence[Number],
    durations: Sequence[Sequence[int]],
    machinery: Machinery,
    rival: Timeline,
    value: Number,
) -> None:
    """No schedule ends a job before release + shortest time, and none exists if that is late."""
    result = declared(tuple[Fraction, bool, Fraction])
    shortest = declared(Fraction)
    requires(
        is_unrelated_rival(columns, machinery, rival, machines, durations)
        if machinery.unrelated
        else is_uniform_rival(columns, machinery, rival, machines, speeds)
    )
    requires(
        is_instance(columns), delivers_by(columns, rival, value), 0 <= job < len(columns.duration)
    )
    requires(are_times(columns, machinery, machines, speeds, durations, job, times))
    ensures(
        any(
            times[i] != BARRED and result[0] == columns.release[job] + times[i]
            for i in range(len(times))
        )
    )
    ensures(result[0] <= rival.last_end[job], not result[1])
    ensures(
        result[2] == result[0] + columns.tail[job], not columns.counted[job] or result[2] <= value
    )
    with loop("for time") as done:
        invariant(shortest == BARRED or any(shortest == times[i] for i in range(done)))
        invariant(
            all(
                times[i] == BARRED or (shortest != BARRED and shortest <= times[i])
                for i in range(done)
            )
        )
    with ahead_of("end ="):
        rival_is_orderly(columns, machinery, rival, machines)
        assert times[0] == BARRED or shortest <= times[0]
        if shortest > 0:
            product_with_units(speed_of(speeds, 0))
            if not machinery.unrelated:
                product_grows(speed_of(speeds, 0), 0, times[0])
            for k in range(len(rival.job)):
                invariant(are_no_faster(columns, machinery, rival, job, shortest, k))
                if rival.job[k] == job:
                    own = rival.machine[k] if machinery.unrelated or speeds else 0
                    shorter_does_less(shortest, times[own], pace_of(machinery, k))
            job_takes_its_shortest_time(columns, machinery, rival, machines, job, shortest)
