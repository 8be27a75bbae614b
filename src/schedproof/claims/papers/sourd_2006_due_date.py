"""Sourd 2006, section 3.2: Algorithms 2 and 3, and what they cost."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate, islice, pairwise

from schedproof.catalog.solving import solve
from schedproof.claims.cases import drawn
from schedproof.claims.papers.sourd_2006_cases import PAPER, is_best
from schedproof.claims.papers.sourd_2006_parametric import path, positive_jobs
from schedproof.claims.record import Claim, Erratum
from schedproof.fast.position.transfers import symmetric_amounts
from schedproof.model.instance import Instance, altered
from schedproof.model.numbers import Number, ratio
from schedproof.model.schedule import Piece, Schedule, tidy
from schedproof.reference.position.common_due_date import Step, arranged, steps
from schedproof.testing.dice import Dice
from schedproof.testing.families.position import due_date_case

_ANY = drawn("common-due-date")


def _symmetric(dice: Dice) -> Instance:
    instance = positive_jobs(dice)
    slopes = sorted((job.late for job in instance.jobs), reverse=True)
    return altered(instance, early=slopes, late=slopes)


def _agreeable(dice: Dice) -> Instance:
    instance = positive_jobs(dice)
    early, late = sorted(instance.columns.early), sorted(instance.columns.late, reverse=True)
    return altered(instance, early=early, late=late)


def _is_best_split(instance: Instance, tardy: Sequence[Number]) -> bool:
    return is_best(instance, arranged(instance.jobs, instance.due or 0, tardy)[1])


def _algorithm_2_is_optimal(instance: Instance) -> bool:
    return _is_best_split(instance, path(instance, True)[-1].tardy)


def _ends_well(instance: Instance, taken: Iterable[Step]) -> bool:
    """Give a faulty loop a hundred steps."""
    *earlier, last = islice(taken, 100)
    return len(earlier) < 99 and _is_best_split(instance, last.tardy)


def _printed_sign(instance: Instance) -> bool:
    taken = steps(
        instance.jobs,
        instance.due or 0,
        rate=lambda job, moved: min(job.early, moved.early) - min(job.late, moved.late),
    )
    return _ends_well(instance, taken)


def _printed_candidates(instance: Instance) -> bool:
    return _ends_well(instance, steps(instance.jobs, instance.due or 0, competes=lambda _: True))


def _newcomer_is_wholly_late(instance: Instance) -> bool | None:
    overtaken = [
        first.tardy[second.chosen] == instance.jobs[second.chosen].duration
        for first, second in pairwise(path(instance, False)[1:])
        if first.tardy[first.chosen] and second.chosen != first.chosen
    ]
    return all(overtaken) if overtaken else None


def _few_events(instance: Instance) -> bool:
    longest = max(len(path(instance, to_minimum)) - 1 for to_minimum in (False, True))
    return longest <= 2 * len(instance) - 1 and _algorithm_2_is_optimal(instance)


def _few_interruptions(instance: Instance) -> bool:
    pieces = tidy(arranged(instance.jobs, instance.due or 0, path(instance, True)[-1].tardy)[1])
    names = [piece.job for piece in pieces]
    return pieces.preemptions < len(instance) and max(map(names.count, names)) <= 2


def _halves_are_optimal(instance: Instance) -> bool | None:
    halves, due = [ratio(job.duration, 2) for job in instance.jobs], instance.due or 0
    if due < sum(halves):
        return None
    schedule = tidy(arranged(instance.jobs, due, halves)[1])
    return is_best(instance, schedule) and schedule.preemptions == len(instance) - 1


def _algorithm_3_is_optimal(instance: Instance) -> bool:
    duration = instance.columns.duration
    amounts = symmetric_amounts(duration, instance.columns.early, instance.due or 0)
    return _is_best_split(instance, [p - e for p, e in zip(duration, amounts, strict=True)])


def _printed_algorithm_3(instance: Instance, room: Number, served: int) -> bool:
    tardy = [job.duration for job in instance.jobs]
    for index in range(served):
        amount = min(ratio(tardy[index], 2), room)
        tardy[index] -= amount
        room -= amount
    return _is_best_split(instance, tardy)


def _agreeable_needs_no_interruption(instance: Instance) -> bool:
    """Our schedule has none, and the jobs in their given order from its start are as good."""
    ours = solve(instance).schedule or Schedule()
    spans = pairwise(accumulate(instance.columns.duration, initial=ours[0].start))
    block = [Piece(name, 0, *span) for name, span in zip(instance.ids, spans, strict=True)]
    return ours.preemptions == 0 and is_best(instance, block)


CLAIMS = (
    Claim(
        "sourd/algorithm-2",
        PAPER,
        "Algorithm 2",
        "Transferring the job of least marginal cost is optimal, with the marginal costs rising "
        "at s_i = min(alpha_i, alpha*) - min(beta_i, beta*).",
        _algorithm_2_is_optimal,
        _ANY,
        Erratum(
            _printed_sign,
            due_date_case([1], [2], [1], 1),
            "The two terms are added, as in (9). The listing gives 1 here, not 1/3, and divides "
            "by zero when the two slopes are equal.",
            maybe_scan=True,
        ),
    ),
    Claim(
        "sourd/algorithm-2-candidates",
        PAPER,
        "Algorithm 2",
        "The job to transfer is the least of all jobs by marginal cost, then by the two slopes.",
        _algorithm_2_is_optimal,
        positive_jobs,
        Erratum(
            _printed_candidates,
            due_date_case([1, 1], [0, 1], [2, 1], 2),
            "Only jobs that still have late work compete. Otherwise the loop takes steps of "
            "length 0 for ever. Equal slopes then need no perturbation.",
        ),
    ),
    Claim(
        "sourd/lemma-3",
        PAPER,
        "Lemma 3",
        "A job that takes over from one that still has late work is itself wholly late.",
        _newcomer_is_wholly_late,
        positive_jobs,
    ),
    Claim(
        "sourd/theorem-4",
        PAPER,
        "Theorem 4",
        "Algorithm 2 reaches the optimum in O(n) events of O(n) time each. We count at most "
        "2n - 1.",
        _few_events,
        _ANY,
    ),
    Claim(
        "sourd/theorem-4-interruptions",
        PAPER,
        "After Theorem 4",
        "Algorithm 2 interrupts each job at most once, and at most n - 1 jobs.",
        _few_interruptions,
        _ANY,
    ),
    Claim(
        "sourd/symmetric-halves",
        PAPER,
        "Section 3.2",
        "With symmetric slopes and d >= P / 2, it is optimal to run half of each job early, which "
        "makes exactly n - 1 interruptions.",
        _halves_are_optimal,
        _symmetric,
    ),
    Claim(
        "sourd/algorithm-3",
        PAPER,
        "Algorithm 3",
        "With symmetric slopes, make half of each job early from the steepest on, within a room "
        "that starts at P.",
        _algorithm_3_is_optimal,
        _symmetric,
        Erratum(
            lambda case: _printed_algorithm_3(case, sum(case.columns.duration), len(case)),
            due_date_case([2, 1], [1, 1], [1, 1], "1/2"),
            "The room starts at the due date, and the rule then holds for every due date. As "
            "printed, the schedule starts before time 0.",
        ),
    ),
    Claim(
        "sourd/algorithm-3-last-job",
        PAPER,
        "Algorithm 3",
        "The loop ends when i = n, and the jobs from i on are wholly late.",
        _algorithm_3_is_optimal,
        _symmetric,
        Erratum(
            lambda case: _printed_algorithm_3(case, case.due or 0, len(case) - 1),
            due_date_case([1, 2], [2, 1], [2, 1], 1),
            "It ends when i > n. Leaving the last job out gives 7/2 here, not 11/4.",
        ),
    ),
    Claim(
        "sourd/agreeable",
        PAPER,
        "End of section 3.2",
        "If the earliness slopes rise and the lateness slopes fall along one order, it is optimal "
        "to run the jobs whole in that order. Among equal slopes, the job that spans the due date "
        "must be put next to it on both sides.",
        _agreeable_needs_no_interruption,
        _agreeable,
    ),
)
