"""Cases for Finta and Liu's two reductions, and their schedules by plain enumeration."""

from __future__ import annotations

from functools import lru_cache
from itertools import permutations, product
from typing import NamedTuple, TypedDict

from schedproof.model.instance import assemble
from schedproof.reductions import ForbiddenRegions, SatReduction, sat_to_forbidden_regions
from schedproof.testing.dice import Dice, one_in, pick
from schedproof.testing.families.delays import planted_formula, shuffled


class Regions(TypedDict):
    """A small instance of (P2). The jobs count from 1, and `closed` lists forbidden slots."""

    jobs: int
    arcs: list[list[int]]
    limit: int
    closed: list[int]


class Opening(TypedDict):
    """A formula, and the literals whose paths take the first m slots, one slot a variable."""

    clauses: list[list[int]]
    first: list[int]


def draw_regions(dice: Dice) -> Regions:
    jobs, limit = dice.integer(1, 3), dice.integer(2, 6)
    pairs = [(a, b) for b in range(2, jobs + 1) for a in range(1, b)]
    arcs = [[*pair, dice.integer(1, 2)] for pair in pairs if one_in(dice, 2)]
    closed = {dice.integer(0, limit - 1) for _ in range(dice.integer(0, 2))}
    return Regions(jobs=jobs, arcs=arcs, limit=limit, closed=sorted(closed))


def as_problem(case: Regions) -> ForbiddenRegions:
    graph = assemble("delays", {"duration": [1] * case["jobs"]}, case["arcs"])
    return ForbiddenRegions(graph, case["limit"], [(slot, slot + 1) for slot in case["closed"]])


def can_be_scheduled(case: Regions) -> bool:
    free = [slot for slot in range(case["limit"]) if slot not in case["closed"]]
    return any(
        all(start[a - 1] + 1 + delay <= start[b - 1] for a, b, delay in case["arcs"])
        for start in permutations(free, case["jobs"])
    )


def draw_opening(dice: Dice) -> Opening:
    """Mostly a satisfying assignment; at times another, a clash, or an unsatisfiable formula."""
    variables = pick(dice, (3, 3, 3, 4))
    clauses, assignment = planted_formula(dice, variables, dice.integer(1, 4))
    first = [k + 1 if assignment[k + 1] else -k - 1 for k in shuffled(dice, variables)]
    twist = dice.integer(0, 7)
    if twist == 5:
        first = [-literal if literal in clauses[0] else literal for literal in first]
    elif twist == 6:
        first[-1] = -first[0]
    elif twist == 7:
        clauses = list(map(list, product((1, -1), (2, -2), (3, -3))))
    return Opening(clauses=clauses, first=first)


class Schedules(NamedTuple):
    """Every schedule that begins with an opening, as starts by job in order of time.

    `active` is the paper's A_0 to A_(m+3), and `waits` gives each job's predecessors and delays.
    """

    reduction: SatReduction
    active: list[range]
    waits: dict[str, list[tuple[str, int]]]
    starts: list[dict[str, int]]

    def available(self, job: str, start: dict[str, int]) -> int:
        return max((start[before] + 1 + delay for before, delay in self.waits[job]), default=0)


def path_job(literal: int, level: int) -> str:
    return f"x{literal}.{level}" if literal > 0 else f"-x{-literal}.{level}"


def schedules(case: Opening) -> Schedules:
    """Fill every open slot in every way: there are as many slots as jobs, so none may be idle.

    Of the available clause jobs, only one is tried. They have no successors, so they can swap.
    """
    return _schedules(tuple(map(tuple, case["clauses"])), tuple(case["first"]))


@lru_cache(maxsize=64)
def _schedules(clauses: tuple[tuple[int, ...], ...], first: tuple[int, ...]) -> Schedules:
    reduction = sat_to_forbidden_regions(clauses, len(first))
    target, split = reduction.target, 2 * len(first) + 1
    edges = [0, split, split, *(time for pair in target.regions for time in pair), target.limit]
    active = [range(*edges[place : place + 2]) for place in range(0, len(edges), 2)]
    found = Schedules(reduction, active, {job: [] for job in target.graph.ids}, [])
    following: dict[str, list[str]] = {job: [] for job in target.graph.ids}
    for arc in target.graph.precedences:
        found.waits[arc.after].append((arc.before, int(arc.delay or 0)))
        following[arc.before].append(arc.after)
    slots = [slot for region in active for slot in region]
    stack = [(dict[str, int](), {job: 0 for job, waits in found.waits.items() if not waits})]
    while stack:
        start, ready = stack.pop()
        if not ready:
            found.starts.append(start)
            continue
        slot = slots[len(start)]
        choices = [job for job, time in ready.items() if time <= slot]
        spare = [job for job in choices if job.startswith("c")][1:]
        for job in [path_job(first[slot], 0)] if slot < len(first) else choices:
            if job not in spare:
                longer = {**start, job: slot}
                freed = (
                    later
                    for later in following[job]
                    if all(before in longer for before, _ in found.waits[later])
                )
                after = ready | {later: found.available(later, longer) for later in freed}
                del after[job]
                stack.append((longer, after))
    return found
