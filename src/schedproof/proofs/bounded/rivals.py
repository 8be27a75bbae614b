"""Any schedule of an instance, against which a bound is proved."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from itertools import combinations, pairwise, permutations, product
from math import comb
from typing import cast

from schedproof.model.numbers import Number
from schedproof.proofs.bounded.definition import (
    Run,
    Span,
    feasible,
    is_below,
    keeps_its_limits,
    total,
)
from schedproof.proofs.bounded.formulas import all_of, any_of, both, either, implies, negate
from schedproof.proofs.bounded.inputs import Data
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.terms import larger, smaller


def any_spans(path: Path, data: Data, whole: bool = False) -> list[Span]:
    """Return any start and end for each job: real numbers, or if `whole`, on the data's grid."""

    def time(name: str) -> Number:
        return path.integer(name) * Fraction(1, data.scale) if whole else path.rational(name)

    return [Span(time(f"rival_start{job}"), time(f"rival_end{job}")) for job in data.jobs]


def unbroken(data: Data, times: Sequence[Span], machines: Sequence[int] | None = None) -> bool:
    """These spans are a feasible schedule without preemption."""
    runs = [Run(job, machines[job] if machines else 0, *span) for job, span in enumerate(times)]
    return feasible(data, runs, times)


def any_rival(path: Path, data: Data, whole: bool = False) -> tuple[bool, list[Span]]:
    """Return any spans, in real or `whole` times, and a condition that each schedule's meet.

    Without preemption the condition is the definition. With it there may be any number of pieces,
    so it says what they all imply.
    """
    times, environment = any_spans(path, data, whole), data.problem.parsed.environment
    if not data.problem.preemptive:
        placed = environment not in ("1", "cusp")
        machines = [path.integer(f"rival_machine{job}") for job in data.jobs] if placed else None
        return unbroken(data, times, machines), times
    if environment == "1":
        room = _fit_one_machine(data, times)
    else:
        room = fit_in_slices(path, data, times) if data.durations else fit_in_sets(data, times)
    ordered = all_of(start <= end for start, end in times)
    return both(ordered, room, keeps_its_limits(data, times)), times


def _fit_one_machine(data: Data, times: Sequence[Span]) -> bool:
    """The jobs whose spans lie in an interval have no more work than its length."""
    rules = []
    for (opening, _), (_, closing) in product(times, repeat=2):
        inside = [both(opening <= start, end <= closing) for start, end in times]
        work = total(list(zip(inside, data["duration"], strict=True)))
        rules.append(implies(opening <= closing, work <= closing - opening))
    return all_of(rules)


def speeds_of(data: Data) -> Sequence[Number]:
    return cast("Sequence[Number] | None", data.settings["speeds"]) or [1] * data.machines


def fit_in_sets(data: Data, times: Sequence[Span]) -> bool:
    """No set of jobs has more work than the k fastest machines do while k of its spans are open.

    That work is a sum over the overlaps of the spans, by inclusion and exclusion. The subject
    `checker-cut-rivals` proves that `fit_in_slices` implies this, which is far quicker for Z3.
    """
    fastest = sorted(speeds_of(data), reverse=True)

    def share(jobs: Sequence[int]) -> Number:
        size, (starts, ends) = len(jobs), zip(*(times[job] for job in jobs), strict=True)
        weight = sum((-1) ** (size - k) * comb(size, k) * sum(fastest[:k]) for k in range(size + 1))
        return cast("Number", weight * larger(0, reduce(smaller, ends) - reduce(larger, starts)))

    return all_of(
        sum(data["duration"][job] for job in jobs) <= sum(map(share, subsets(jobs)))
        for jobs in subsets(data.jobs)
    )


def subsets(jobs: Sequence[int]) -> list[tuple[int, ...]]:
    """Return those that are not empty."""
    return [chosen for size in range(len(jobs)) for chosen in combinations(jobs, size + 1)]


def fit_in_slices(
    path: Path, data: Data, times: Sequence[Span], cuts: Sequence[Number] | None = None
) -> bool:
    """The oracles' linear program: between two cuts, no job and no machine is overworked.

    Any schedule meets it once it is cut at the ends of its spans, in order.
    """
    if cuts is None:
        cuts = [path.rational(f"cut{place}") for place in range(2 * len(times))]
    rules, machines = [], range(data.machines)
    busy: list[list[Number]] = [[0 for _ in machines] for _ in times]
    for place, (opening, closing) in enumerate(pairwise(cuts)):
        rows = [[path.rational(f"time{place}_{j}_{i}") for i in machines] for j in data.jobs]
        rules += [sum(line) <= closing - opening for line in (*rows, *zip(*rows, strict=True))]
        for job, (row, (start, end)) in enumerate(zip(rows, times, strict=True)):
            rules += [time >= 0 for time in row]
            rules.append(either(sum(row) <= 0, both(start <= opening, closing <= end)))
            busy[job] = [so_far + time for so_far, time in zip(busy[job], row, strict=True)]
    for job, spent in enumerate(busy):
        if not data.durations:
            work = sum(time * speed for time, speed in zip(spent, speeds_of(data), strict=True))
            rules.append(work == data["duration"][job])
            continue
        pairs = list(zip(spent, data.durations[job], strict=True))
        done = sum(time * Fraction(1, needed) for time, needed in pairs if needed)
        rules.append(either(done == 1, any_of(needed == 0 for _, needed in pairs)))
    return all_of(rules)


def shifted_left(data: Data, times: Sequence[Span]) -> list[Span]:
    """Start each job as soon as its release, its arcs and the jobs that ended ahead of it allow.

    The result is made of the data alone, so it is on their grid. This forks on the order.
    """
    duration, waits = data["duration"], list(data.arcs)
    for a, b in permutations(data.jobs, 2):
        if both(duration[a] > 0, duration[b] > 0, times[a].end <= times[b].start):
            waits.append((a, b, 0))
    start = list(data["release"])
    for _, (a, b, delay) in product(data.jobs[1:], waits):
        start[b] = larger(start[b], start[a] + duration[a] + delay)
    return [Span(time, time + length) for time, length in zip(start, duration, strict=True)]


def _ends_by_the_horizon(data: Data, times: Sequence[Span]) -> bool:
    delays = sum(delay for _, _, delay in data.arcs)
    horizon = reduce(larger, data["release"]) + sum(data["duration"]) + delays
    return all_of(end <= horizon for _, end in times)


def require_shifting(path: Path, data: Data) -> None:
    """Require that whatever a schedule in real times beats, an `early_rival` beats too."""
    possible, times = any_rival(path, data)
    path.assume(possible)
    shifted = shifted_left(data, times)
    no_later = all_of(new.end <= old.end for new, old in zip(shifted, times, strict=True))
    kept = both(unbroken(data, shifted), no_later, _ends_by_the_horizon(data, shifted))
    path.require("shifting left keeps a schedule feasible", kept)


def early_rival(path: Path, data: Data, bound: Number | None) -> list[Span]:
    """Assume a schedule on the data's grid that beats a bound, and ends by the horizon."""
    possible, times = any_rival(path, data, whole=True)
    path.assume(both(possible, is_below(data, times, bound), _ends_by_the_horizon(data, times)))
    return times


def require_unbeaten(
    path: Path, data: Data, bound: Number | None, claim: str, whole: bool = False
) -> None:
    """Require that no feasible schedule is below `bound`, or that there is none if it is None."""
    possible, times = path.once("rival", lambda: any_rival(path, data, whole))
    path.require(claim, negate(both(possible, is_below(data, times, bound))))
