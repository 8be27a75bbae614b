"""Task graphs with delays: shapes that mislead a labelling, and the two hardness reductions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import partial

from schedproof.model.answer import Answer
from schedproof.model.instance import Instance, altered, assemble
from schedproof.model.problems.registry import find_problem
from schedproof.model.schedule import Schedule
from schedproof.reductions import (
    ForbiddenRegions,
    forbidden_regions_to_delays,
    sat_to_forbidden_regions,
)
from schedproof.testing.dice import Dice, one_in, pick
from schedproof.testing.drafts import Draft, Shape
from schedproof.testing.families import Construction, Generator

_UNIT_DELAYS = ("unit-delays", "preemptive-unit-delays")
_ANY_DELAYS = ("delays", "preemptive-unit-job-delays")


def lettered(problem: str, arcs: str, **lengths: int) -> Instance:
    """Write a graph briefly: "ab bc4" has arcs of delay 1 and 4. Durations default to 1."""
    names = sorted({letter for letter in arcs if letter.isalpha()} | set(lengths))
    fields = {"id": names, "duration": [lengths.get(name, 1) for name in names]}
    return assemble(problem, fields, [(arc[0], arc[1], int(arc[2:] or 1)) for arc in arcs.split()])


# Labelling on the arcs as given fails for some tie-break on the first, and for all on the second.
IMPLIED_ARC_GRAPHS = ("ac ae af bc bd cd", "ac ad bc be bh cd cg df")


def _zero_delays_inside_chains(dice: Dice, draft: Draft) -> None:
    leaving, entering = (Counter(arc[end] for arc in draft.arcs) for end in (0, 1))
    draft.arcs = [
        (before, after, delay if leaving[before] == entering[after] == 1 else 1)
        for before, after, delay in draft.arcs
    ]


def shuffled(dice: Dice, count: int) -> list[int]:
    order = list(range(count))
    for place in range(count - 1):
        other = dice.integer(place, count - 1)
        order[place], order[other] = order[other], order[place]
    return order


def _size(dice: Dice, shape: Shape, wanted: int) -> int:
    return dice.integer(max(shape.min_jobs, min(wanted, shape.max_jobs)), shape.max_jobs)


def _disguised(
    problem: str, dice: Dice, shape: Shape, count: int, arcs: Sequence[tuple[int, int, int]]
) -> Instance:
    """Keep the first `count` jobs of a graph, shuffle them, and give them durations."""
    longest = find_problem(problem).fields["duration"].maximum or min(
        shape.max_value, pick(dice, (1, 3))
    )
    name = [place + 1 for place in shuffled(dice, count)]
    kept = [(name[a], name[b], delay) for a, b, delay in sorted(set(arcs)) if max(a, b) < count]
    return assemble(problem, {"duration": [dice.integer(1, longest) for _ in name]}, kept)


def implied_arc(problem: str, dice: Dice, shape: Shape) -> Instance:
    """Jobs 0 and 1 precede job 2. Job 1 must go first, as its other successors fill the wait.

    An implied arc from job 0 to a descendant of job 2 makes job 0 look the more urgent.
    """
    count, below = _size(dice, shape, 8), [2, 3]
    arcs = [(0, 2), (1, 2), (2, 3), (0, 3), (1, 4), (1, 5)]
    for job in range(6, count):
        before = 3 if job == 6 else 2 if job == 7 else pick(dice, (1, 1, *below))
        arcs.append((before, job))
        if before != 1:
            below.append(job)
            arcs += [(0, job)] * one_in(dice, 3)
    return _disguised(problem, dice, shape, count, [(a, b, 1) for a, b in arcs])


def narrow_graph(problem: str, dice: Dice, shape: Shape) -> Instance:
    """Join each job to some of the last few, so that waits are many and labels nearly tie."""
    count, reach = _size(dice, shape, 6), dice.integer(2, 5)
    longest = 1 if problem in _UNIT_DELAYS else min(shape.max_value, pick(dice, (3, 8)))
    arcs = [
        (before, after, dice.integer(1, longest))
        for after in range(count)
        for before in range(max(0, after - reach), after)
        if one_in(dice, 2)
    ]
    return _disguised(problem, dice, shape, count, arcs)


def planted_formula(
    dice: Dice, variables: int, clauses: int
) -> tuple[list[list[int]], dict[int, bool]]:
    """Draw an assignment, and clauses that it satisfies."""
    assignment = {number: one_in(dice, 2) for number in range(1, variables + 1)}
    formula = []
    for _ in range(clauses):
        unused, true = list(assignment), dice.integer(1, 7)
        chosen = [unused.pop(dice.integer(0, len(unused) - 1)) for _ in range(3)]
        formula.append(
            [x if assignment[x] == bool(true >> k & 1) else -x for k, x in enumerate(chosen)]
        )
    return formula, assignment


def planted_regions(dice: Dice, slots: int) -> tuple[ForbiddenRegions, Schedule]:
    """Close about a quarter of the slots, fill the others, and add arcs with little slack."""
    closed = {dice.integer(0, slots - 1)} | {slot for slot in range(slots) if one_in(dice, 4)}
    free = [slot for slot in range(slots) if slot not in closed]
    name = [place + 1 for place in shuffled(dice, len(free))]
    arcs = {}
    for after in range(1, len(free)):
        for before in (dice.integer(max(0, after - 12), after - 1) for _ in range(2)):
            if room := free[after] - free[before] - 1:
                arcs[name[before], name[after]] = max(1, room - dice.integer(0, 3))
    graph = assemble(
        "delays", {"duration": [1] * len(free)}, [(*arc, delay) for arc, delay in arcs.items()]
    )
    schedule = Schedule((job, 0, slot, slot + 1) for job, slot in zip(name, free, strict=True))
    return ForbiddenRegions(graph, slots, [(slot, slot + 1) for slot in closed]), schedule


def _without_regions(
    problem: str, regions: ForbiddenRegions, schedule: Schedule
) -> tuple[Instance, Answer]:
    """A chain of closed slots has no slack, which proves the planted schedule optimal."""
    reduction = forbidden_regions_to_delays(regions)
    instance, limit = altered(reduction.target, problem), reduction.limit
    proof = {"kind": "proof-tree", "bound": limit, "steps": [["empty", reduction.added[-1].job]]}
    notation = instance.definition.notation
    return instance, Answer("optimal", limit, reduction.forward(schedule), proof, problem=notation)


def _three_sat(problem: str, dice: Dice, jobs: int) -> tuple[Instance, Answer]:
    """With m variables and k clauses there are m (5m + 11) / 2 + 8k + 1 jobs: at least 48."""
    m = 3
    while (m + 1) * (5 * m + 16) // 2 + 32 * (m + 1) < jobs:  # room for four clauses a variable
        m += 1
    formula, assignment = planted_formula(dice, m, max(1, (jobs - m * (5 * m + 11) // 2 - 1) // 8))
    reduction = sat_to_forbidden_regions(formula, m)
    return _without_regions(problem, reduction.target, reduction.forward(assignment))


def _forbidden_regions(problem: str, dice: Dice, jobs: int) -> tuple[Instance, Answer]:
    return _without_regions(problem, *planted_regions(dice, max(1, jobs - 2)))


def _hard(problem: str) -> list[Instance]:
    graphs = [lettered(problem, arcs) for arcs in IMPLIED_ARC_GRAPHS]
    if problem != "preemptive-unit-job-delays":
        graphs.append(lettered(problem, "ab bc cd", e=3))  # one job can fill one wait, or three
    if problem in _UNIT_DELAYS:
        graphs.append(lettered(problem, "ab bc cd ef0 fg0"))
        graphs.append(
            altered(lettered(problem, "", a=1, b=1, c=1), release=[0, 0, 1], tail=[0, 1, 0])
        )
    else:  # an implied arc that matters, and delays of 0 that defeat MLOS
        graphs += [lettered(problem, "ab0 ac4 bc"), lettered(problem, "ac0 ad bc ce de0")]
    return graphs


ADAPTERS = dict.fromkeys(_UNIT_DELAYS, _zero_delays_inside_chains)
HARD = {problem: _hard(problem) for problem in _UNIT_DELAYS + _ANY_DELAYS}
AIMED: dict[str, list[Generator]] = {
    problem: [partial(implied_arc, problem), partial(narrow_graph, problem)]
    for problem in _UNIT_DELAYS + _ANY_DELAYS
}
KNOWN: dict[str, dict[str, Construction]] = {
    problem: {
        "3sat": partial(_three_sat, problem),
        "forbidden-regions": partial(_forbidden_regions, problem),
    }
    for problem in _ANY_DELAYS
}
