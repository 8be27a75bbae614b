"""Sourd and Nuijten, section 3: parallel machines."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations, pairwise, permutations

from schedproof.catalog.solving import Method, solve
from schedproof.claims.cases import SMALL, drawn, example, is_optimal, true_optimum
from schedproof.claims.record import Claim, Erratum
from schedproof.model.instance import Instance, altered
from schedproof.model.job import Job
from schedproof.model.machines import fastest_machines
from schedproof.model.numbers import INFINITY, Extended, Infinity, Number, ratio
from schedproof.model.translations import end_cost, to_max_cost
from schedproof.reference.parallel.intervals import window_end
from schedproof.reference.parallel.uniform_preemptive import capacity
from schedproof.reference.parallel.uniform_unit import earliest_slots
from schedproof.reference.parallel.unit_max_cost import SlotBlock, create_blocks

PAPER = "Sourd and Nuijten 1999"

_FEW = SMALL._replace(max_jobs=4)


def _optimal_by(method: Method) -> Callable[[Instance], bool]:
    def holds(instance: Instance) -> bool:
        return is_optimal(instance, solve(instance, method=method, check=False).schedule)

    return holds


def _meets_the_program(instance: Instance) -> bool:
    """The reference's schedule passes the checker, and has the value that Z3 finds."""
    value = solve(instance, method="reference").objective
    return (INFINITY if value is None else value) == true_optimum(instance, "z3")


def _few_orders(instance: Instance) -> bool | None:
    """Inside each range between the values t + q, the times and the C - q keep one order."""
    jobs = instance.jobs
    times = {time for job in jobs for time in (job.release, job.deadline) if time is not None}
    tails = {job.tail for job in jobs if not isinstance(job.tail, Infinity)}
    values = sorted({time + tail for time in times for tail in tails})
    if len(values) < 2:
        return None

    def order(makespan: Number) -> tuple[bool, ...]:
        return tuple(time < makespan - tail for time in times for tail in tails)

    orders = [
        {order(low + ratio(step * (high - low), 5)) for step in range(1, 5)}
        for low, high in pairwise([values[0] - 9, *values, values[-1] + 9])
    ]
    return all(len(found) == 1 for found in orders) and len(orders) <= 2 * len(jobs) ** 2 + 2


def _cuts_decide_feasibility(instance: Instance) -> bool | None:
    """Give every job a deadline, and compare the network's cuts with the linear program."""
    counted = [job for job in instance.jobs if job.duration and job.tail != -INFINITY]
    if not counted:
        return None
    instance = Instance(instance.problem, counted, speeds=instance.speeds)
    optimum = solve(instance).objective
    speeds = list(fastest_machines(instance).values())
    near = 99 if optimum is None or isinstance(optimum, Infinity) else optimum
    for makespan in (near, near - ratio(1, 7)):
        sets = (jobs for size in range(len(counted)) for jobs in combinations(counted, size + 1))
        fits = all(
            capacity(jobs, speeds, makespan) >= sum(job.duration for job in jobs) for jobs in sets
        )
        deadlines = [window_end(job, makespan) for job in counted]
        plain = altered(instance, deadline=deadlines, tail=["-inf"] * len(counted))
        if fits != (true_optimum(plain, "z3") != INFINITY):
            return False
    return True


def _best_in_slots(jobs: Sequence[Job], slots: Sequence[tuple[Number, Number]]) -> Extended:
    """Try every way to put the jobs into the given (start, end)."""
    return min(
        max(
            end_cost(job)(end) if job.release <= start else INFINITY
            for job, (start, end) in zip(order, slots, strict=True)
        )
        for order in permutations(jobs)
    )


def _earliest_slots_suffice(instance: Instance) -> bool:
    slots = [(start, end) for _, start, end in earliest_slots(instance)]
    return _best_in_slots(instance.jobs, slots) == true_optimum(instance)


def _dates(block: SlotBlock, machines: int) -> list[tuple[Number, Number]]:
    return [(slot // machines, slot // machines + 1) for slot in block.slots]


def _blocks_suffice(instance: Instance) -> bool:
    """With every block's own jobs in its own slots, the optimum can still be reached."""
    machines = instance.machines
    blocks = create_blocks(instance.jobs, machines)
    best = max(_best_in_slots(block.jobs, _dates(block, machines)) for block in blocks)
    return best == true_optimum(instance)


def _whole_releases(holds: Callable[[Instance], bool]) -> Callable[[Instance], bool | None]:
    def restricted(instance: Instance) -> bool | None:
        whole = all(job.release.denominator == 1 for job in instance.jobs)
        return holds(instance) if whole else None

    return restricted


def _blocks_are_kept(instance: Instance) -> bool:
    """Proposition 8's schedule has the block schedule's jobs in each block's slots."""
    machines, schedule = instance.machines, solve(instance, method="reference").schedule or ()
    slot = {piece.job: piece.start * machines + (piece.machine or 0) for piece in schedule}
    return all(
        sorted(slot[job.id] for job in block.jobs) == list(block.slots)
        for block in create_blocks(instance.jobs, machines)
    )


def _rounded_up_is_optimal(instance: Instance) -> bool:
    """Slots start at whole times, so a job can have none before its release rounded up."""
    releases = [-(-job.release // 1) for job in instance.jobs]
    in_slots = to_max_cost(altered(instance, "unit-deadlines", release=releases))
    return is_optimal(instance, solve(in_slots, method="reference").schedule)


# Its optimum, 7/2, leaves the machine idle until time 1/2. `unit-max-cost` refuses such releases.
_HALF_RELEASE = example("rpq", "release duration tail", [(0, 1, 0), ("1/2", 1, 2)])
_WHOLE = "The release dates must be integers, which the paper takes for granted."

CLAIMS = (
    Claim(
        "sourd-nuijten/proposition-5",
        PAPER,
        "Proposition 5",
        "The critical path method solves Pinf|prec,rj|fmax.",
        _optimal_by("reference"),
        drawn("critical-path"),
    ),
    Claim(
        "sourd-nuijten/proposition-6",
        PAPER,
        "Proposition 6",
        "R|pmtn,rj,dj,qj|Cmax is solved by bisecting the ranges between the values t + q, with a "
        "linear program for each range in which the makespan is a variable.",
        _meets_the_program,
        drawn("unrelated-preemptive", SMALL._replace(min_jobs=4)),
    ),
    Claim(
        "sourd-nuijten/proposition-6-orders",
        PAPER,
        "Proof of Proposition 6",
        "The releases, the deadlines and the makespan less each tail keep one order between "
        "neighbouring values t + q, so they have O(n^2) orders.",
        _few_orders,
        drawn("unrelated-preemptive"),
    ),
    Claim(
        "sourd-nuijten/section-3.2-flow",
        PAPER,
        "Section 3.2",
        "A network flow decides whether preemptive jobs on uniform machines can meet their "
        "deadlines: they can exactly when no cut is short of their work.",
        _cuts_decide_feasibility,
        drawn("uniform-preemptive", _FEW),
    ),
    Claim(
        "sourd-nuijten/section-3.3-slots",
        PAPER,
        "Section 3.3",
        "Q|pj=1|fmax has an optimal schedule in the n slots that end first.",
        _earliest_slots_suffice,
        drawn("uniform-unit", _FEW),
    ),
    Claim(
        "sourd-nuijten/section-3.3-lawler",
        PAPER,
        "Section 3.3",
        "Filling those slots from the last, each with its cheapest job, solves Q|pj=1|fmax.",
        _optimal_by("reference"),
        drawn("uniform-unit", _FEW),
    ),
    Claim(
        "sourd-nuijten/lemma-7",
        PAPER,
        "Lemma 7",
        "Some optimal schedule of P|pj=1,rj|fmax has the blocks of the block schedule: the same "
        "jobs, from the same first slot to the same last slot.",
        _whole_releases(lambda instance: _blocks_suffice(instance) and _blocks_are_kept(instance)),
        drawn("unit-max-cost"),
        Erratum(_blocks_suffice, _HALF_RELEASE, _WHOLE),
    ),
    Claim(
        "sourd-nuijten/proposition-8",
        PAPER,
        "Proposition 8",
        "P|pj=1,rj|fmax is solved by taking from each block the job that is cheapest at its end, "
        "scheduling the others in the same way, and giving that job the slot left idle.",
        _whole_releases(_optimal_by("reference")),
        drawn("unit-max-cost"),
        Erratum(_rounded_up_is_optimal, _HALF_RELEASE, _WHOLE),
    ),
    Claim(
        "sourd-nuijten/section-3.3-deadlines",
        PAPER,
        "Section 3.3, last sentence",
        "SN can be adapted to P|pj=1,rj,dj,qj|Cmax. The paper gives no details; it is run here on "
        "the slots as one machine, for whole release dates.",
        _optimal_by("fast"),
        drawn("unit-deadlines"),
    ),
)
