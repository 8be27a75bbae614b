"""No schedule of unit jobs on uniform machines, without preemption, beats a count of `slots`."""

from collections.abc import Sequence
from math import ceil

from schedproof.checker.parallel.counting import outnumber_slots, slots_before
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.one_machine import is_piece_of
from schedproof.proofs.all_sizes.contracts.basis.resources import time_between
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    length,
)
from schedproof.proofs.all_sizes.contracts.checker.crowds import are_distinct_jobs
from schedproof.proofs.all_sizes.contracts.parallel.cases import slot_cases
from schedproof.proofs.all_sizes.contracts.parallel.earnings import (
    all_is_earned,
    are_gains,
    earned,
    holders_of,
    worth_of,
)
from schedproof.proofs.all_sizes.contracts.parallel.prices import (
    owners_earn_their_prices,
)
from schedproof.proofs.all_sizes.contracts.parallel.products import (
    product,
    product_grows,
    product_regroups,
    product_splits,
    product_with_units,
    rational_total,
)
from schedproof.proofs.all_sizes.contracts.parallel.rivals import (
    is_rival_on,
    is_uniform_rival,
    pace_of,
    rival_is_orderly,
    speed_of,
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
    reveals,
    summation,
    trigger,
)


@definition
def slots_on(end: Number, speed: Number) -> int:
    return ceil(product(end, speed)) - 1


@contract(slots_before)
def slots_of_machine(end: Number, speed: Number) -> None:
    """The result is the largest whole number below the time times the speed."""
    result = declared(int)
    reveals(product)
    ensures(result == slots_on(end, speed))


@summation
def slots_on_all(end: Number, speeds: Sequence[Number], machines: int) -> int:
    return sum(slots_on(end, speed_of(speeds, i)) for i in range(machines))


@definition
def is_slot_rival(
    columns: Columns, machinery: Machinery, plan: Timeline, machines: int, speeds: Sequence[Number]
) -> bool:
    """A schedule without preemption, of unit jobs that are not released before 0."""
    return (
        is_uniform_rival(columns, machinery, plan, machines, speeds)
        and not machinery.preemptive
        and columns.scale > 0
        and all(
            columns.duration[j] == columns.scale and columns.release[j] >= 0
            for j in range(len(columns.duration))
        )
    )


@definition
def are_homes(
    plan: Timeline, jobs: Sequence[int], home: Sequence[int], machines: int, places: int
) -> bool:
    return all(0 <= home[p] < machines for p in range(places)) and all(
        plan.machine[k] == home[p]
        for k in range(len(plan.job))
        for p in range(places)
        if trigger(plan.job[k], jobs[p])
        if plan.job[k] == jobs[p] and length(plan, k) > 0
    )


@lemma()
def machines_of_jobs(
    columns: Columns, machinery: Machinery, rival: Timeline, machines: int, jobs: Sequence[int]
) -> list[int]:
    """Without preemption, each job has one machine."""
    result = declared(list[int])
    reveals(is_rival_on)
    requires(is_rival_on(columns, machinery, rival, machines), not machinery.preemptive)
    ensures(are_homes(rival, jobs, result, machines, len(jobs)))
    home = [0] * len(jobs)
    for place in range(len(jobs)):
        invariant(are_homes(rival, jobs, home, machines, place))
        found = -1
        for piece in range(len(rival.job)):
            invariant(
                is_piece_of(rival, jobs[place], found, piece)
                if found >= 0
                else all(rival.job[k] != jobs[place] or length(rival, k) <= 0 for k in range(piece))
            )
            if rival.job[piece] == jobs[place] and length(rival, piece) > 0:
                found = piece
        home[place] = rival.machine[found] if found >= 0 else 0
    return home


@summation
def jobs_on(home: Sequence[int], first: int, past: int, places: int) -> int:
    return sum(1 for p in range(places) if first <= home[p] < past)


@lemma()
def machine_does_its_jobs(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    machines: int,
    speeds: Sequence[Number],
    jobs: Sequence[int],
    home: Sequence[int],
    machine: int,
    time: Number,
) -> None:
    """The unit jobs that a machine ends by some time are no more work than it can do by then."""
    requires(is_slot_rival(columns, machinery, rival, machines, speeds), 0 <= machine < machines)
    requires(
        are_distinct_jobs(jobs, len(columns.duration)),
        are_homes(rival, jobs, home, machines, len(jobs)),
    )
    requires(time >= 0, all(rival.last_end[jobs[p]] <= time for p in range(len(jobs))))
    ensures(
        product(columns.scale, jobs_on(home, machine, machine + 1, len(jobs)))
        <= product(speed_of(speeds, machine), time)
    )
    rival_is_orderly(columns, machinery, rival, machines)
    pieces, price = len(rival.job), [speed_of(speeds, machine)] * 1
    holder = holders_of(rival, jobs, len(columns.duration))
    weight: list[Number] = [1 if home[p] == machine else 0 for p in range(len(jobs))]
    gain = [
        pace_of(machinery, k) if holder[k] >= 0 and weight[holder[k]] else 0 for k in range(pieces)
    ]
    owner = [0 if rival.machine[k] == machine else -1 for k in range(pieces)]
    offered = [price[0] for k in range(pieces)]
    for k in range(pieces):
        invariant(are_gains(machinery, rival, holder, weight, gain, k))
        invariant(
            earned(rival, gain, holder, len(jobs), 0, time, k)
            <= earned(rival, offered, owner, 1, 0, time, k)
        )
        share = time_between(rival, k, 0, time)
        product_with_units(pace_of(machinery, k))
        product_with_units(share)
        product_grows(share, 0, price[0])
    product_with_units(columns.scale)
    for p in range(len(jobs)):
        invariant(
            worth_of(columns, machinery, jobs, weight, p)
            == product(columns.scale, jobs_on(home, machine, machine + 1, p))
        )
        product_splits(columns.scale, jobs_on(home, machine, machine + 1, p), 1)
    all_is_earned(columns, machinery, rival, machines, jobs, holder, weight, gain, 0, time)
    owners_earn_their_prices(rival, offered, owner, price, 0, time)
    assert rational_total(price, 0) == 0


@lemma()
def jobs_fit_slots(scale: int, count: int, speed: Number, time: Number, end: Number) -> None:
    """Unit jobs that a machine can do by a time before `end` are no more than its slots."""
    requires(
        scale > 0,
        speed > 0,
        time < product(end, scale),
        product(scale, count) <= product(speed, time),
    )
    ensures(count <= slots_on(end, speed))
    product_grows(speed, time, product(end, scale))
    product_regroups(end, scale, speed)
    product_grows(scale, min(product(end, speed), count), count)
    assert count < product(end, speed)


@contract(outnumber_slots, kinds=("slots",), cases=slot_cases)
def slots_kind(
    jobs: Sequence[int],
    machines: int,
    speeds: Sequence[Number],
    end: Number,
    *,
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
) -> None:
    """Of more unit jobs than slots before a time, every schedule ends one then or later."""
    result = declared(tuple[bool, int])
    sooner = declared(int)
    requires(is_slot_rival(columns, machinery, rival, machines, speeds))
    requires(are_distinct_jobs(jobs, len(columns.duration)))
    ensures(result[1] == slots_on_all(end, speeds, machines), result[0] == (len(jobs) > result[1]))
    ensures(
        not result[0]
        or any(rival.last_end[jobs[p]] >= product(end, columns.scale) for p in range(len(jobs)))
    )
    with ahead_of("sooner ="):
        rival_is_orderly(columns, machinery, rival, machines)
        if not speeds:
            equal_slots(end, speeds, machines)
    with loop("for speed") as done:
        invariant(sooner == slots_on_all(end, speeds, done if speeds else machines))
    with ahead_of("return"):
        last = 0
        for place in range(len(jobs)):
            invariant(
                0 <= last < len(jobs),
                all(rival.last_end[jobs[p]] <= rival.last_end[jobs[last]] for p in range(place)),
            )
            last = place if rival.last_end[jobs[place]] > rival.last_end[jobs[last]] else last
        if rival.last_end[jobs[last]] < product(end, columns.scale):
            slots_hold_the_jobs(
                columns, machinery, rival, machines, speeds, jobs, rival.last_end[jobs[last]], end
            )


@lemma()
def equal_slots(end: Number, speeds: Sequence[Number], machines: int) -> None:
    """Identical machines have as many slots each."""
    requires(not speeds, machines >= 0)
    ensures(slots_on_all(end, speeds, machines) == machines * slots_on(end, 1))
    each = slots_on(end, 1)
    for i in range(machines):
        invariant(slots_on_all(end, speeds, i) == i * each)


@lemma()
def slots_hold_the_jobs(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    machines: int,
    speeds: Sequence[Number],
    jobs: Sequence[int],
    time: Number,
    end: Number,
) -> None:
    """Unit jobs that all end before `end` are no more than the slots before it."""
    requires(
        is_slot_rival(columns, machinery, rival, machines, speeds),
        are_distinct_jobs(jobs, len(columns.duration)),
    )
    requires(
        0 <= time < product(end, columns.scale),
        all(rival.last_end[jobs[p]] <= time for p in range(len(jobs))),
    )
    ensures(len(jobs) <= slots_on_all(end, speeds, machines))
    rival_is_orderly(columns, machinery, rival, machines)
    home, places = machines_of_jobs(columns, machinery, rival, machines, jobs), len(jobs)
    for p in range(places):
        invariant(jobs_on(home, 0, 0, p) == 0, jobs_on(home, 0, machines, p) == p)
    for i in range(machines):
        invariant(jobs_on(home, 0, i, places) <= slots_on_all(end, speeds, i))
        for p in range(places):
            invariant(
                jobs_on(home, 0, i + 1, p) == jobs_on(home, 0, i, p) + jobs_on(home, i, i + 1, p)
            )
        machine_does_its_jobs(columns, machinery, rival, machines, speeds, jobs, home, i, time)
        jobs_fit_slots(
            columns.scale, jobs_on(home, i, i + 1, places), speed_of(speeds, i), time, end
        )
