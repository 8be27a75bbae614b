"""Sourd 2006, sections 4.1 and 4.2 and Lemma 8: the shape of a schedule on two machines."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise, product

from schedproof.catalog.solving import solve
from schedproof.claims.cases import SMALL, drawn, true_optimum
from schedproof.claims.papers.sourd_2006_cases import PAPER, is_best, sorted_pairs
from schedproof.claims.record import Claim, Erratum
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio
from schedproof.model.schedule import Piece, Schedule
from schedproof.reference.position.two_machines import best_pieces, dominant_pieces
from schedproof.testing.dice import Dice
from schedproof.testing.families.position import two_machine_case


def _similar_durations(dice: Dice) -> Instance:
    """Draw jobs of about one length, which is what makes them pause."""
    rows = dice.several(lambda inner: (inner.integer(4, 6), inner.integer(0, 3)), 3, 7)
    weights = list(accumulate((3 - row[1] for row in rows), initial=1))
    return two_machine_case([row[0] for row in rows], weights[:0:-1])


def _running_pairs(instance: Instance) -> list[tuple[int, int]] | None:
    """Return (J_1(t), J_2(t)) each time that it changes, in a schedule certified to be optimal.

    An idle machine runs job n + 1.
    """
    pieces = best_pieces(instance, Clock(), swap=False)
    if not is_best(instance, pieces):
        return None

    def running(machine: int, time: Number) -> int:
        found = (p.job for p in pieces if p.machine == machine and p.start <= time < p.end)
        return int(next(found, len(instance) + 1))

    times = sorted({0, *(time for piece in pieces for time in piece[2:])})[:-1]
    return [pair for pair, _ in groupby((running(0, time), running(1, time)) for time in times)]


def _no_pair_returns(instance: Instance) -> bool:
    pairs = _running_pairs(instance)
    return pairs is not None and len(set(pairs)) == len(pairs)


def _machines_follow_the_slopes(instance: Instance) -> bool:
    pairs = _running_pairs(instance)
    return (
        pairs is not None
        and all(first < second for first, second in pairs)
        and all(list(jobs) == sorted(jobs) for jobs in zip(*pairs, strict=True))
    )


def _printed_program(instance: Instance) -> bool:
    """The sums reach job n, which is cheapest whole on the second machine, and so is paid twice."""
    from schedproof.oracles.modelling.quadratic import Point, minimum
    from schedproof.oracles.position.two_machines import whole_program

    program, last = whole_program(instance, instance.jobs), instance.jobs[-1]

    def cost(shares: Point) -> Number:
        again = last.weight * last.duration * (sum(shares) + ratio(last.duration, 2))
        return program.cost(shares) + again

    return cost(minimum(program._replace(cost=cost), Clock())) == solve(instance).objective


def _program_is_convex(instance: Instance) -> bool:
    from schedproof.oracles.modelling.quadratic import is_semidefinite
    from schedproof.oracles.position.two_machines import whole_program

    hessian, inner = whole_program(instance, instance.jobs).hessian(), instance.jobs[1:-1]
    expected = [[2 * min(one.weight, other.weight) for other in inner] for one in inner]
    return hessian == expected and is_semidefinite(hessian)


def _pauses_are_apart(instance: Instance, pieces: Sequence[Piece]) -> bool | None:
    spans = [[piece for piece in pieces if piece.job == job.id] for job in instance.jobs]
    pauses = [len(own) == 2 and own[0].end < own[1].start for own in spans]
    return not any(map(all, pairwise(pauses))) if any(pauses) else None


def _our_pauses_are_apart(instance: Instance) -> bool | None:
    """With distinct slopes the program is strictly convex, so this is the one dominant optimum."""
    pieces = best_pieces(instance, Clock(), swap=False)
    return is_best(instance, pieces) and _pauses_are_apart(instance, pieces)


def _all_pauses_are_apart(instance: Instance) -> bool:
    """Try every dominant schedule with whole shares."""
    shares = product(*(range(duration + 1) for duration in instance.columns.duration))
    schedules = (dominant_pieces(instance.jobs, [0, *accumulate(x)], False) for x in shares)
    return not any(
        _pauses_are_apart(instance, pieces) is False and is_best(instance, pieces)
        for pieces in schedules
    )


def _few_interruptions(instance: Instance) -> bool:
    schedule = Schedule(best_pieces(instance, Clock()))
    return is_best(instance, schedule) and schedule.preemptions <= (len(instance) - 1) // 2


CLAIMS = (
    Claim(
        "sourd/lemma-5",
        PAPER,
        "Lemma 5",
        "In some optimal schedule on two machines, each pair of jobs runs side by side during one "
        "interval at most.",
        _no_pair_returns,
        sorted_pairs,
    ),
    Claim(
        "sourd/lemma-6",
        PAPER,
        "Lemma 6",
        "In some optimal schedule with no idle time, each machine takes its jobs by falling slope, "
        "and the first machine always has the earlier job in that order.",
        _machines_follow_the_slopes,
        sorted_pairs,
    ),
    Claim(
        "sourd/quadratic-program",
        PAPER,
        "Section 4.2, (10) to (13)",
        "The optimum is that of a quadratic program in the work on the second machine, with two "
        "sums over the jobs 2 to n and a last term for job n.",
        lambda instance: true_optimum(instance, "z3") == solve(instance).objective,
        drawn("two-machine-position"),
        Erratum(
            _printed_program,
            two_machine_case([1, 1], [2, 1]),
            "Both sums end at n - 1, or job n is paid twice: 2 here, not 3/2. One job alone is a "
            "case apart.",
        ),
    ),
    Claim(
        "sourd/quadratic-program-convex",
        PAPER,
        "Section 4.2",
        "The program's quadratic terms are nonnegative. That alone would not make it convex, but "
        "its Hessian is 2 w_max(i,j), which is semidefinite because the slopes are sorted.",
        _program_is_convex,
        sorted_pairs,
    ),
    Claim(
        "sourd/lemma-8",
        PAPER,
        "Lemma 8",
        "In an optimal schedule, a job that pauses is never followed by another that pauses.",
        _our_pauses_are_apart,
        _similar_durations,
        Erratum(
            _all_pauses_are_apart,
            two_machine_case([2, 2, 2, 2], [1, 1, 1, 1]),
            "It needs the distinct slopes that the paper's proofs assume. With ties it holds of "
            "some optimum only: here the shares (0, 1, 1, 2) are optimal, and jobs 2 and 3 pause.",
        ),
    ),
    Claim(
        "sourd/lemma-8-interruptions",
        PAPER,
        "After Lemma 8",
        "Exchanging the machines wherever a job would cross without a pause leaves at most "
        "floor((n - 1) / 2) interruptions, equal slopes or not.",
        _few_interruptions,
        drawn("two-machine-position", SMALL._replace(max_jobs=8)),
    ),
)
