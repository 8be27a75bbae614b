"""Hard cases on one machine: tight deadlines, critical blocks, and faults of public solvers."""

from graphlib import TopologicalSorter

from schedproof.model.instance import Instance, assemble
from schedproof.model.numbers import Number
from schedproof.testing.dice import Dice, one_in
from schedproof.testing.drafts import Draft, Shape

# Jobs as (release, duration, tail).
_HARD_ROWS = (
    [(1, 1, 1), (0, 2, 0)],  # preemption helps, and so does waiting
    [(1, 1, 1), (1, 1, 1), (0, 3, 0)],  # two releases at once interrupt one job
    [(0, 1, 0), (3, 0, 5)],  # a job of duration 0 counts, after all the work is done
    [(0, 2, 0), (1, 0, 3)],  # and may sit inside another job
    [(0, 2, 0), (1, 1, 3)],  # Schrage's schedule is not optimal
    [(0, 2, 0), (1, 1, 0), (1, 1, 3)],  # Chinos and Vakhania's Theorem 17 fails
    [(0, 3, 1), (0, 2, 2), (0, 2, 0), (3, 1, 3)],  # only one job fits before the critical one
    [(0, 1, 0), (3, 1, 0)],  # the machine idles
    [(0, 1, -5), (0, 1, -2)],  # every job is early, so the lateness is negative
)


def _tight_deadlines(dice: Dice, draft: Draft) -> None:
    """Move the deadlines to the ends of one schedule, and at times one of them a unit earlier.

    Large instances always get this, as independent deadlines would hardly ever be feasible.
    """
    if len(draft.jobs) <= 12 and not one_in(dice, 2):
        return
    time: Number = 0
    bound = []
    for job in (draft.jobs[index] for index in _order(draft)):
        time = max(time, job.release) + (job.duration or 0)
        if job.deadline is not None:
            job.deadline = time
            bound.append(job)
    if bound and one_in(dice, 3):
        job = bound[dice.integer(0, len(bound) - 1)]
        job.deadline = (job.deadline or 0) - 1


def _order(draft: Draft) -> list[int]:
    """Order the jobs by release, as far as the arcs allow."""
    sorter = TopologicalSorter[int](dict.fromkeys(range(len(draft.jobs)), ()))
    for before, after, _ in draft.arcs:
        sorter.add(after, before)
    sorter.prepare()
    order: list[int] = []
    while sorter.is_active():
        ready = sorted(sorter.get_ready(), key=lambda index: draft.jobs[index].release)
        sorter.done(*ready)
        order += ready
    return order


def _from_rows(problem: str, rows: list[tuple[int, int, int]]) -> Instance:
    names = enumerate(("release", "duration", "tail"))
    return assemble(problem, {name: [row[place] for row in rows] for place, name in names})


def _packing(dice: Dice, shape: Shape) -> Instance:
    """An urgent job splits the time in two, so the others must be packed around it."""
    longest = max(1, min(9, shape.max_value // shape.max_jobs))
    rows = dice.several(
        lambda inner: (0, inner.integer(1, longest), inner.integer(0, min(2, longest))),
        max(0, shape.min_jobs - 1),
        shape.max_jobs - 1,
    )
    work = min(shape.max_value, sum(duration for _, duration, _ in rows))
    release = dice.integer(0, work)
    urgent = release, 1, max(0, work - release - dice.integer(0, 2))
    return _from_rows("rpq", [*rows, urgent])


HARD = {
    problem: [_from_rows(problem, rows) for rows in _HARD_ROWS]
    for problem in ("rpq", "rpq-deadlines", "preemptive-rpq", "preemptive-deadlines")
}
AIMED = {"rpq": [_packing]}
ADAPTERS = dict.fromkeys(("deadlines", "rpq-deadlines", "preemptive-deadlines"), _tight_deadlines)
