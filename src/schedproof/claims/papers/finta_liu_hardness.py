"""Finta and Liu, section 2 and its corollaries in section 4: the two reductions."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from schedproof.checker.answers import schedule_value
from schedproof.claims.cases import true_optimum
from schedproof.claims.papers.finta_liu_cases import (
    Opening,
    Regions,
    Schedules,
    as_problem,
    can_be_scheduled,
    draw_opening,
    draw_regions,
    path_job,
    schedules,
)
from schedproof.claims.record import Claim, Erratum
from schedproof.model.instance import altered
from schedproof.reductions import forbidden_regions_to_delays, sat_to_forbidden_regions
from schedproof.testing.dice import Dice

PAPER = "Finta and Liu 1994"

FIGURE_1 = Opening(clauses=[[1, 2, -3], [-1, 3, -4]], first=[1, 2, 3, 4])
_ONE_CLAUSE = Opening(clauses=[[1, 2, 3]], first=[3, 1, 2])


def _lemma_1(case: Regions, problem: str = "delays", extra: int = 0) -> bool:
    """Compare the two problems, with `extra` on the last delay of each chain."""
    reduction = forbidden_regions_to_delays(as_problem(case))
    *chains, last = (piece.job for piece in reduction.added)
    arcs = [
        (
            arc.before,
            arc.after,
            (arc.delay or 0) + extra * (arc.after == last and arc.before in chains),
        )
        for arc in reduction.target.precedences
    ]
    optimum = true_optimum(altered(reduction.target, problem, precedences=arcs))
    return (optimum <= reduction.limit) == can_be_scheduled(case)


def _satisfies(case: Opening) -> bool:
    true = set(case["first"])
    return len(set(map(abs, true))) == len(true) and all(true & set(row) for row in case["clauses"])


def _lemma_2(case: Opening) -> bool:
    return bool(schedules(case).starts) == _satisfies(case)


def _slots_match_jobs(case: Opening, closed_end: bool) -> bool:
    m, k = len(case["first"]), len(case["clauses"])
    target = sat_to_forbidden_regions(case["clauses"], m).target
    opens = [0, *(end + closed_end for _, end in target.regions)]
    closes = [*(begin for begin, _ in target.regions), target.limit]
    lengths = [close - opening for opening, close in zip(opens, closes, strict=True)]
    return (
        lengths == [4 * m + 3, *[2 * m + 2] * (m - 2), m + 1, m, k, 6 * k]
        and sum(lengths) == len(target.graph)
        and target.limit == (5 * m * m + 11 * m) // 2 + 8 * k - 1
    )


def _larger_formula(dice: Dice) -> Opening:
    first = list(range(1, dice.integer(3, 9) + 1))
    return Opening(clauses=[[1, 2, 3]] * dice.integer(1, 9), first=first)


def _always(
    holds: Callable[[Opening, Schedules, dict[str, int]], bool],
) -> Callable[[Opening], bool | None]:
    """Ask for a property of every schedule with the case's opening, if there is any."""

    def judged(case: Opening) -> bool | None:
        found = schedules(case)
        return all(holds(case, found, start) for start in found.starts) if found.starts else None

    return judged


def _first_paths_never_wait(case: Opening, found: Schedules, start: dict[str, int]) -> bool:
    levels = range(1, len(case["first"]) + 1)
    jobs = [path_job(literal, level) for literal in case["first"] for level in levels]
    return all(start[job] == found.available(job, start) for job in jobs)


def _regions_hold_their_jobs(
    case: Opening, found: Schedules, start: dict[str, int], in_order: bool
) -> bool:
    first, m = case["first"], len(case["first"])
    false = sorted((-literal for literal in first), key=abs)
    side = [sorted((f"y{k}", f"-y{k}"), key=start.__getitem__) for k in range(1, m + 1)]
    expected = [
        [
            *(side[level - 1][1:] if level else ()),
            *(path_job(literal, level) for literal in first + false),
            side[level][0],
        ]
        for level in range(m)
    ]
    expected += [
        [side[-1][1], *(path_job(literal, m) for literal in first)],
        [path_job(literal, m) for literal in false],
    ]
    for number, jobs in enumerate(expected):
        actual = [job for job, slot in start.items() if slot in found.active[number]]
        ordered = in_order or number in (0, m)
        if actual != jobs if ordered else set(actual) != set(jobs):
            return False
    return True


def _clauses_come_last(case: Opening, found: Schedules, start: dict[str, int]) -> bool:
    return all(
        job.startswith("c") == (slot >= found.active[-2].start) for job, slot in start.items()
    )


def _early_clauses_follow_true_paths(
    case: Opening, found: Schedules, start: dict[str, int]
) -> bool:
    early = [
        job
        for job in start
        if job.startswith("c") and found.available(job, start) < found.active[-2].stop
    ]
    return all(start[before] in found.active[-4] for job in early for before, _ in found.waits[job])


def _false_paths_free_clauses_at(case: Opening, offset: int) -> bool:
    m = len(case["first"])
    target = sat_to_forbidden_regions(case["clauses"], m).target
    delays = {arc.delay for arc in target.graph.precedences if arc.after.startswith("c")}
    return delays == {target.regions[m + 1][0] + offset - target.regions[m - 1][1] - 1}


def _both_reductions(case: tuple[Opening, Regions], problem: str, least_delay: int) -> bool:
    """Run the formula through both reductions, and decide Lemma 1's small case in `problem`."""
    opening, regions = case
    first = sat_to_forbidden_regions(opening["clauses"], len(opening["first"]))
    second = forbidden_regions_to_delays(first.target)
    target = altered(second.target, problem)
    if _satisfies(opening):
        assignment = {abs(literal): literal > 0 for literal in opening["first"]}
        schedule = second.forward(first.forward(assignment))
        if (
            schedule_value(target, schedule) != second.limit
            or first.backward(second.backward(schedule)) != assignment
        ):
            return False
    small = (
        len(target) == first.target.limit + 2
        and least_delay <= min(target.columns.delay) <= max(target.columns.delay) <= second.limit
    )
    return small and _lemma_2(opening) and _lemma_1(regions, problem)


def _hardness(
    name: str, statement: str, problem: str, least_delay: int
) -> Claim[tuple[Opening, Regions]]:
    return Claim(
        f"finta-liu/{name}",
        PAPER,
        name.replace("-", " ").capitalize(),
        f"{statement} What is tested is the two reductions, with Lemma 1 repaired, into "
        f"`{problem}`.",
        partial(_both_reductions, problem=problem, least_delay=least_delay),
        lambda dice: (draw_opening(dice), draw_regions(dice)),
    )


CLAIMS = (
    Claim(
        "finta-liu/lemma-1",
        PAPER,
        "Lemma 1",
        "Forbidden regions can be replaced by two chains of tasks, whose last delays are T - i + "
        "1 from slot i, and a time limit of T + 4.",
        _lemma_1,
        draw_regions,
        Erratum(
            partial(_lemma_1, extra=1),
            Regions(jobs=1, arcs=[], limit=2, closed=[0]),
            "The last delays are T - i, and an empty chain is left out. As printed, no instance "
            "with a region can meet the limit. The chains have a task for each forbidden slot, "
            "so the reduction is polynomial in the regions' lengths, which is enough for Theorem "
            "1.",
        ),
    ),
    Claim(
        "finta-liu/lemma-2",
        PAPER,
        "Lemma 2",
        "The instance built from a formula has a schedule exactly when its first m tasks stand "
        "for a satisfying assignment.",
        _lemma_2,
        draw_opening,
    ),
    Claim(
        "finta-liu/lemma-2-regions",
        PAPER,
        "Definition of (P2), and Figure 2",
        "With tasks barred from [b, e], the active regions of Lemma 2 have the stated lengths, "
        "and one slot for each task.",
        partial(_slots_match_jobs, closed_end=False),
        _larger_formula,
        Erratum(
            partial(_slots_match_jobs, closed_end=True),
            FIGURE_1,
            "A forbidden region is [b, e), as the proofs have it. With [b, e], the paper's "
            "example (T = 77) has 56 slots for 62 tasks.",
            maybe_scan=True,
        ),
    ),
    Claim(
        "finta-liu/claim-1",
        PAPER,
        "Claim 1",
        "In a schedule without idle time, the paths of the first m tasks never wait.",
        _always(_first_paths_never_wait),
        draw_opening,
    ),
    Claim(
        "finta-liu/claim-2",
        PAPER,
        "Claim 2",
        "In a schedule without idle time, the first m tasks fix the order in each of the active "
        "regions A_0 to A_(m+1).",
        _always(partial(_regions_hold_their_jobs, in_order=False)),
        draw_opening,
        Erratum(
            _always(partial(_regions_hold_their_jobs, in_order=True)),
            _ONE_CLAUSE,
            "Each region holds the stated tasks, and A_0 and A_m hold them in the stated order. "
            "Elsewhere the paths of false literals can wait, and change places with each other "
            "or with a task y. Lemma 2 is unharmed.",
        ),
    ),
    Claim(
        "finta-liu/claim-3",
        PAPER,
        "Claim 3",
        "In a schedule without idle time, the last two active regions hold exactly the clause "
        "tasks.",
        _always(_clauses_come_last),
        draw_opening,
    ),
    Claim(
        "finta-liu/claim-4",
        PAPER,
        "Claim 4",
        "A clause task that is available in A_(m+2) has all its predecessors in A_m.",
        _always(_early_clauses_follow_true_paths),
        draw_opening,
    ),
    Claim(
        "finta-liu/claim-4-time",
        PAPER,
        "Proof of Claim 4",
        "A successor of the first task in A_(m+1) becomes available at b_(m+2) at the earliest, "
        "and that is the value of e_m + 1 plus its delay.",
        partial(_false_paths_free_clauses_at, offset=1),
        _larger_formula,
        Erratum(
            partial(_false_paths_free_clauses_at, offset=0),
            FIGURE_1,
            "That value is b_(m+2) + 1. The claim is unharmed.",
        ),
    ),
    _hardness(
        "theorem-1",
        "Unit tasks with positive delays and a time limit are NP-complete, with or without "
        "forbidden regions.",
        "delays",
        1,
    ),
    _hardness("corollary-1", "Unit tasks with delays of at least 1 are NP-hard.", "delays", 1),
    _hardness("corollary-2", "Unit tasks with any delays are NP-hard.", "delays", 0),
    _hardness(
        "corollary-3",
        "With preemption, unit tasks with delays of at least 1 are NP-hard.",
        "preemptive-unit-job-delays",
        1,
    ),
    _hardness(
        "corollary-4",
        "With preemption, unit tasks with any delays are NP-hard.",
        "preemptive-unit-job-delays",
        0,
    ),
)
