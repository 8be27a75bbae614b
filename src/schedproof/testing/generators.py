"""Random instances of any problem, read off its definition."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import NamedTuple, TypeAlias

from schedproof.loading import modules
from schedproof.model.costs import PiecewiseLinear
from schedproof.model.instance import Instance, assemble
from schedproof.model.job import JOB_FIELDS, Operation
from schedproof.model.numbers import INFINITY, Number
from schedproof.model.problems.definition import ANY_NUMBER, NONNEGATIVE, POSITIVE, Domain, Problem
from schedproof.testing.dice import Dice, one_in
from schedproof.testing.drafts import Draft, DraftJob, Numbers, Shape

Adapter: TypeAlias = Callable[[Dice, Draft], None]


class _Links(NamedTuple):
    rank: int
    earlier: list[tuple[int, Number]]  # how far back the other job stands, and the delay


def draw_instance(dice: Dice, problem: Problem, shape: Shape) -> Instance:
    """Draw a valid instance: every field that the problem honours, then its family's adapter."""
    draft = Draft(Numbers(dice, shape))
    _draw_machines(dice, problem, draft)
    drawn = dice.several(
        lambda inner: (
            _draw_job(inner, problem, draft),
            _draw_links(inner, problem, draft.numbers),
        ),
        shape.min_jobs,
        shape.max_jobs,
    )
    draft.jobs, draft.arcs = [job for job, _ in drawn], _arcs([links for _, links in drawn])
    if adapter := _adapters().get(problem.name):
        adapter(dice, draft)
    return finish(problem, draft)


def finish(problem: Problem, draft: Draft) -> Instance:
    """Validate a draft. Its jobs are named "1", "2", ..."""
    names = [name for name in JOB_FIELDS if name in problem.fields]
    fields = {name: [getattr(job, name) for job in draft.jobs] for name in names}
    arcs = [(before + 1, after + 1, delay) for before, after, delay in draft.arcs]
    settings = {"machines": draft.machines, "speeds": draft.speeds, "due": draft.due}
    return assemble(problem.name, fields, arcs, {**settings, "capacities": draft.capacities})


@cache
def _adapters() -> dict[str, Adapter]:
    families = modules("schedproof.testing.families")
    return {name: adapter for family in families for name, adapter in family.ADAPTERS.items()}


def _draw_machines(dice: Dice, problem: Problem, draft: Draft) -> None:
    fields, numbers = problem.fields, draft.numbers
    most = max(3, min(10, numbers.shape.max_jobs // 4))
    if "operations" in fields:
        widest = max(3, min(10, numbers.shape.max_jobs // 2))
        draft.machines = dice.integer(2 - one_in(dice, 4), widest)
    elif "capacities" in fields:
        count = 1 - one_in(dice, 8), min(4, most)
        draft.capacities = dice.several(lambda inner: inner.integer(1, 2 * most), *count)
    elif "speeds" in fields:
        draft.speeds = dice.several(lambda inner: numbers.draw(inner, POSITIVE, 0, 3), 1, most)
    elif problem.parsed.machines is None and {"machines", "durations"} & set(fields):
        draft.machines = dice.integer(1, 2 * most if "demand" in fields else most)
    if "common_due" in fields:
        draft.due = numbers.draw(dice, fields["common_due"], 0, 2 * numbers.latest)


def _draw_job(dice: Dice, problem: Problem, draft: Draft) -> DraftJob:
    fields, numbers, job = problem.fields, draft.numbers, DraftJob()
    if "duration" in fields:
        job.duration = numbers.length(dice, fields["duration"])
    if "durations" in fields:
        job.durations = _draw_choices(dice, draft, fields["durations"], 5)
    if "operations" in fields:
        job.operations = _draw_route(dice, problem, draft)
    if "demands" in fields:
        job.demands = [dice.integer(0, capacity) for capacity in draft.capacities or ()]
    if "release" in fields:
        job.release = numbers.time(dice, fields["release"])
    if "tail" in fields:
        job.tail = numbers.time(dice, fields["tail"])
        if numbers.shape.negative_tails and fields["tail"].minimum is None and one_in(dice, 4):
            job.tail = -INFINITY if one_in(dice, 2) else -job.tail
    if "deadline" in fields and one_in(dice, 2):
        slack = numbers.draw(dice, fields["deadline"], 0, 2 * numbers.latest)
        job.deadline = job.release + _work(job) + slack
    if "due" in fields:
        job.due = numbers.time(dice, fields["due"]) + (
            0 if one_in(dice, 4) else job.release + _work(job)
        )
        if numbers.shape.negative_tails and one_in(dice, 12):
            job.due = -job.due
    for name in ("weight", "early", "late"):
        if name in fields:
            setattr(job, name, numbers.draw(dice, fields[name], 0, numbers.largest))
    if "demand" in fields:
        job.demand = dice.integer(fields["demand"].minimum or 0, draft.machines or 1)
    if "cost" in fields:
        job.cost = _draw_cost(dice, numbers)
    return job


def _draw_choices(dice: Dice, draft: Draft, domain: Domain, odds: int) -> list[Number | None]:
    """Draw a duration for each machine, but for one in `odds`."""
    durations = [
        None if one_in(dice, odds) else draft.numbers.length(dice, domain)
        for _ in range(draft.machines or 1)
    ]
    if all(entry is None for entry in durations):
        durations[0] = draft.numbers.length(dice, domain)
    return durations


def _draw_route(dice: Dice, problem: Problem, draft: Draft) -> list[Operation]:
    """Visit each machine once, or some of them. Only in a job shop may a job return to one."""
    environment, domain = problem.parsed.environment, problem.fields["operations"]
    machines = list(range(draft.machines or 1))

    def choice(inner: Dice) -> Operation:
        return Operation(durations=_draw_choices(inner, draft, domain, 3))

    if environment == "fj":
        return dice.several(choice, 1, max(2, len(machines)))
    if environment == "j" and one_in(dice, 3):
        last = machines[-1]
        machines = dice.several(lambda inner: inner.integer(0, last), 1, max(3, last + 1))
    elif environment != "f":
        count = dice.integer(1, len(machines)) if one_in(dice, 2) else len(machines)
        machines = [machines.pop(dice.integer(0, len(machines) - 1)) for _ in range(count)]
    return [Operation(machine, draft.numbers.length(dice, domain)) for machine in machines]


def _work(job: DraftJob) -> Number:
    """Return the least time that a job takes, or 1 on unrelated machines."""
    if job.operations is None:
        return 1 if job.duration is None else job.duration
    rows = (step.durations or (step.duration,) for step in job.operations)
    return sum(min(time for time in row if time is not None) for row in rows)


def _draw_cost(dice: Dice, numbers: Numbers) -> PiecewiseLinear:
    """Draw a nondecreasing cost, often with flat stretches and negative values."""
    time, value = numbers.time(dice, NONNEGATIVE), numbers.time(dice, ANY_NUMBER)
    points = [(time, -value if numbers.shape.negative_tails and one_in(dice, 4) else value)]
    for _ in range(dice.integer(0, 3)):
        time, value = points[-1]
        points.append(
            (time + numbers.time(dice, POSITIVE), value + numbers.time(dice, NONNEGATIVE))
        )
    return PiecewiseLinear(points)


def _draw_links(dice: Dice, problem: Problem, numbers: Numbers) -> _Links:
    """Draw a job's arcs with the job itself, so that shrinking can drop the two together."""
    if "delay" not in problem.fields:
        return _Links(0, [])

    def link(inner: Dice) -> tuple[int, Number]:
        distance = inner.integer(0, max(0, numbers.shape.max_jobs - 2))
        return distance, numbers.draw(inner, problem.fields["delay"], 0, 4)

    return _Links(dice.integer(0, 3), dice.several(link, 0, 2))


def _arcs(links: list[_Links]) -> list[tuple[int, int, Number]]:
    """Point every link forwards in the order of the ranks, so that they form no cycle."""
    arcs = {}
    for job in range(1, len(links)):
        for distance, delay in links[job].earlier:
            pair = job - 1 - distance % job, job
            before, after = sorted(pair, key=lambda index: links[index].rank)
            arcs[before, after] = before, after, delay
    return list(arcs.values())
