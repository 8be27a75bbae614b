"""Sourd and Nuijten, sections 1 and 2, apart from algorithm SN."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from itertools import permutations

from schedproof.catalog.solving import Method, solve
from schedproof.claims.cases import PLAIN, drawn, example, is_optimal, true_optimum
from schedproof.claims.record import Claim, Erratum
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance, altered
from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Extended, Number
from schedproof.model.schedule import Piece
from schedproof.model.translations import end_cost, to_max_cost
from schedproof.reference.one_machine.blocks import block_schedule
from schedproof.reference.one_machine.preemptive_max_cost import rearrange_blocks
from schedproof.reference.precedence import raised_releases
from schedproof.testing.dice import Dice, pick

PAPER = "Sourd and Nuijten 1999"

# The figure is missing from our copy. This instance gives every value that the text quotes.
FIGURE_1 = example(
    "rpq-deadlines",
    "release duration deadline tail",
    [(3, 3, 10, "-inf"), (0, 4, 9, "-inf"), (1, 2, 14, 2), (2, 2, 13, 2)],
)


def _ends(order: Iterable[Job]) -> dict[str, Number]:
    ends: dict[str, Number] = {}
    time: Number = 0
    for job in order:
        time = ends[job.id] = max(time, job.release) + job.duration
    return ends


def _lateness_is_makespan(instance: Instance, tails: bool) -> bool:
    """Give each job a due date, and compare the least maximum lateness with our translation."""
    jobs = instance.jobs
    due = {job.id: (7 * job.release + 3 * job.duration) % 11 for job in jobs}
    tail = {job.id: job.tail if tails else 0 for job in jobs}
    direct = min(
        max(end + tail[name] - due[name] for name, end in _ends(order).items())
        for order in permutations(jobs)
    )
    stated = Instance(
        "1|rj|Lmax",
        [
            Job(job.id, job.duration, release=job.release, tail=tail[job.id], due=due[job.id])
            for job in jobs
        ],
    )
    return true_optimum(stated) == direct


def _tails_shift_flow_time(instance: Instance) -> bool:
    weight = {job.id: number for number, job in enumerate(instance.jobs, 1)}
    shifts = set()
    for order in permutations(instance.jobs):
        ends = _ends(order)
        tailed = sum((weight[job.id] * (ends[job.id] + job.tail) for job in order), start=0)
        shifts.add(tailed - sum(weight[name] * end for name, end in ends.items()))
    return len(shifts) == 1


def _figure_cases(dice: Dice) -> Instance:
    return pick(
        dice,
        [
            FIGURE_1,
            altered(FIGURE_1, "preemptive-deadlines"),
            altered(FIGURE_1, "deadlines", release=None),
            altered(FIGURE_1, "rpq", deadline=None),
        ],
    )


def _printed_constant(instance: Instance) -> bool:
    big = max(job.tail + (job.deadline or 0) for job in instance.jobs)
    costs = [lambda end, job=job: min(big, end_cost(job)(end)) for job in instance.jobs]
    minimax = true_optimum(altered(to_max_cost(instance), cost=costs))
    return (minimax == big) == (true_optimum(instance) == INFINITY)


def _lawler_ignoring_successors(instance: Instance) -> bool:
    return is_optimal(
        instance, solve(altered(instance, precedences=()), method="reference").schedule
    )


def _printed_heap_loop(instance: Instance) -> bool:
    """Each round puts back every job whose deadline allows it, finished or not."""
    time, pieces = sum(job.duration for job in instance.jobs), []
    while time > 0:
        heap = [job for job in instance.jobs if job.deadline is None or job.deadline >= time]
        last = min(heap, key=lambda job: job.tail)
        pieces.append(Piece(last.id, 0, time - last.duration, time))
        time -= last.duration
    return is_optimal(instance, pieces)


def _busy_periods(spans: Iterable[tuple[Number, Number]]) -> list[tuple[Number, Number]]:
    periods: list[tuple[Number, Number]] = []
    for start, end in sorted(spans):
        if periods and periods[-1][1] == start:
            start = periods.pop()[0]
        periods.append((start, end))
    return periods


def _blocks_are_kept(instance: Instance) -> bool:
    """BLLRK's schedule is optimal, and each job stays in its block of the block schedule."""
    pieces = solve(instance, method="reference", check=False).schedule or ()
    blocks = block_schedule(instance.jobs, raised_releases(instance))
    home = {job.id: block for block in blocks for job in block.jobs}
    return (
        is_optimal(instance, pieces)
        and _busy_periods(piece[2:] for piece in pieces) == [block[1:] for block in blocks]
        and all(home[job].start <= start < end <= home[job].end for job, _, start, end in pieces)
    )


def _printed_blocks(instance: Instance) -> bool:
    """Test what the lemma implies: some feasible schedule ends when the block schedule does."""
    blocks = block_schedule(instance.jobs, {job.id: job.release for job in instance.jobs})
    cost = [lambda end: end] * len(instance)
    return true_optimum(altered(instance, cost=cost)) <= blocks[-1].end


def _printed_bllrk(instance: Instance) -> bool:
    release = {job.id: job.release for job in instance.jobs}
    return is_optimal(instance, rearrange_blocks(instance, release, Clock()))


def _bllrk(instance: Instance) -> bool:
    schedule = solve(instance, method="reference", check=False).schedule
    return (
        schedule is not None
        and is_optimal(instance, schedule)
        and schedule.preemptions < len(instance)
    )


def _two_relaxations(instance: Instance) -> tuple[Extended, Extended]:
    return true_optimum(instance), true_optimum(altered(instance, "deadlines", release=None))


def _equal_releases_need_no_preemption(instance: Instance) -> bool | None:
    together = to_max_cost(altered(instance, release=[3] * len(instance)))
    schedule = solve(together, method="reference", check=False).schedule
    return None if schedule is None or len(instance) < 2 else schedule.preemptions == 0


def _solved_by(method: Method) -> Callable[[Instance], bool]:
    return lambda instance: is_optimal(
        instance, solve(instance, method=method, check=False).schedule
    )


_RELEASED_LATE = example(
    "preemptive-max-cost",
    "release duration cost",
    [(1, 1, [(0, 0), (1, 1)]), (0, 1, [(0, 0), (1, 1)])],
    [(1, 2)],
)
_RAISE_RELEASES = "First raise each release to the earliest end of the job's predecessors."

CLAIMS = (
    Claim(
        "sourd-nuijten/section-1.1",
        PAPER,
        "Section 1.1",
        "With tail = -due, a job's lateness is its end plus its tail.",
        lambda instance: _lateness_is_makespan(instance, tails=False),
        drawn("rpq", PLAIN),
    ),
    Claim(
        "sourd-nuijten/proposition-1",
        PAPER,
        "Proposition 1",
        "Maximum lateness with tails is equivalent to makespan with tails.",
        lambda instance: _lateness_is_makespan(instance, tails=True),
        drawn("rpq", PLAIN),
    ),
    Claim(
        "sourd-nuijten/section-1.2.2",
        PAPER,
        "Section 1.2.2",
        "Tails add the same constant to the weighted flow time of every schedule.",
        _tails_shift_flow_time,
        drawn("rpq", PLAIN),
    ),
    Claim(
        "sourd-nuijten/figure-1",
        PAPER,
        "Sections 1.3 and 2.4",
        "The example has optimum 13, also with preemption or without releases, and 7 without "
        "deadlines (on a reconstruction of the figure).",
        lambda instance: true_optimum(instance) == (7 if instance.problem == "rpq" else 13),
        _figure_cases,
    ),
    Claim(
        "sourd-nuijten/section-2.1",
        PAPER,
        "Section 2.1",
        "If a late job costs b = max(deadline + tail), the instance is infeasible exactly when "
        "the least maximum cost is b.",
        lambda instance: true_optimum(to_max_cost(instance)) == true_optimum(instance),
        drawn("preemptive-deadlines"),
        Erratum(
            _printed_constant,
            example("deadlines", "duration deadline tail", [(1, 1, 0)]),
            "A late job costs +inf. The two optima are then equal, and +inf means infeasible.",
        ),
    ),
    Claim(
        "sourd-nuijten/lawler",
        PAPER,
        "Section 2.2",
        "Putting last the unscheduled job that costs least there solves 1|prec|fmax.",
        _solved_by("reference"),
        drawn("max-cost"),
        Erratum(
            _lawler_ignoring_successors,
            example(
                "max-cost",
                "duration cost",
                [(1, [(0, 0), (1, 1)]), (1, [(0, 1), (1, 2)])],
                [(1, 2)],
            ),
            "Choose only among the jobs that have no unscheduled successor.",
        ),
    ),
    Claim(
        "sourd-nuijten/theorem-2",
        PAPER,
        "Theorem 2",
        "The printed loop, with one heap of the jobs whose deadline allows them to go last, "
        "solves 1|dj,qj|Cmax.",
        _solved_by("fast"),
        drawn("deadlines"),
        Erratum(
            _printed_heap_loop,
            example("deadlines", "duration deadline tail", [(1, 2, 0), (1, 2, 1)]),
            "A job enters the heap once, when its successors are scheduled; an empty heap means "
            "infeasible.",
        ),
    ),
    Claim(
        "sourd-nuijten/crossings",
        PAPER,
        "Section 2.2, last paragraph",
        "Following only the crossings of the cost curves solves 1|prec|fmax.",
        _solved_by("fast"),
        drawn("max-cost"),
    ),
    Claim(
        "sourd-nuijten/lemma-3",
        PAPER,
        "Lemma 3",
        "Some optimum of 1|pmtn,prec,rj|fmax has the blocks of the schedule by release date.",
        _blocks_are_kept,
        drawn("preemptive-max-cost", PLAIN),
        Erratum(_printed_blocks, _RELEASED_LATE, _RAISE_RELEASES),
    ),
    Claim(
        "sourd-nuijten/bllrk",
        PAPER,
        "Section 2.3",
        "BLLRK solves 1|pmtn,prec,rj|fmax with at most n - 1 preemptions.",
        _bllrk,
        drawn("preemptive-max-cost"),
        Erratum(_printed_bllrk, _RELEASED_LATE, _RAISE_RELEASES),
    ),
    Claim(
        "sourd-nuijten/section-2.4",
        PAPER,
        "Section 2.4",
        "Allowing preemption always gives a greater bound than dropping the releases.",
        lambda instance: operator.ge(*_two_relaxations(instance)),
        drawn("preemptive-deadlines"),
        Erratum(
            lambda instance: operator.gt(*_two_relaxations(instance)),
            example("preemptive-deadlines", "release duration", [(0, 1)]),
            "It gives a bound that is at least as great.",
        ),
    ),
    Claim(
        "sourd-nuijten/equal-releases",
        PAPER,
        "Section 2.4",
        "When all releases are equal and there are no arcs, BLLRK preempts nothing.",
        lambda instance: _equal_releases_need_no_preemption(altered(instance, precedences=())),
        drawn("preemptive-deadlines", PLAIN),
    ),
)
