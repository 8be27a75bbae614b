"""Which outcomes a case has. Each is counted only where it is certain."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from enum import StrEnum
from itertools import permutations

from schedproof.catalog.solving import is_decided, solve
from schedproof.checker.answers import schedule_value
from schedproof.checker.evidence import RejectionError
from schedproof.model.answer import Answer
from schedproof.model.errors import InputError, UndecidedError
from schedproof.model.instance import Instance, altered
from schedproof.model.numbers import INFINITY, Extended, Number, ratio
from schedproof.model.schedule import Schedule
from schedproof.testing.auditing.outcomes.dispatching import Dispatcher, Placed

MOST_TASKS = 20
_MOST_TASKS_TO_ENUMERATE = 10
_MOST_STEPS = 150
_SECONDS = 0.2

# The same problem with preemption, where the catalog has it.
PREEMPTIVE_TWINS = {
    "rpq": "preemptive-rpq",
    "rpq-deadlines": "preemptive-deadlines",
    "parallel-rpq": "identical-preemptive",
    "unit-delays": "preemptive-unit-delays",
}
# Here a job may cost less by ending later, so list schedules need not include the best one.
IRREGULAR = ("sumint(et)", "sumint(f)")


class Outcome(StrEnum):
    """The value is the wording in a report, and the name in lower case the key in JSON."""

    NEGATIVE = "a negative optimum"
    ZERO = "an optimum of 0"
    POSITIVE = "a positive optimum"
    INFEASIBLE = "no schedule"
    JUST_FEASIBLE = "a schedule, but none with the deadlines a unit earlier"
    IDLE = "a time when nothing runs, in our schedule"
    WAITING_PAYS = "waiting pays, though a job could start"
    PREEMPTION_PAYS = "preemption pays"
    OVERTAKING_PAYS = "a flow shop in which overtaking pays"
    INTERRUPTED = "a job is interrupted"
    GREEDY_OPTIMAL = "a greedy schedule is optimal"
    GREEDY_NOT_OPTIMAL = "a greedy schedule is not optimal"


def outcomes_of(instance: Instance, ours: Answer) -> Iterator[Outcome]:
    """Those that take another solve or a search are looked for only among a few tasks."""
    if ours.status == "infeasible":
        yield Outcome.INFEASIBLE
    if ours.status != "optimal" or ours.objective is None or not ours.schedule:
        return
    best, schedule = ours.objective, ours.schedule
    yield Outcome.POSITIVE if best > 0 else Outcome.NEGATIVE if best < 0 else Outcome.ZERO
    if _idles(schedule):
        yield Outcome.IDLE
    interrupted = instance.definition.preemptive and len(schedule) > len(instance)
    if interrupted:
        yield Outcome.INTERRUPTED
    if len(instance if instance.definition.preemptive else schedule) > MOST_TASKS:
        return
    if _just_feasible(instance, schedule):
        yield Outcome.JUST_FEASIBLE
    twin = PREEMPTIVE_TWINS.get(instance.problem)
    if twin and not _plainly_least(instance, best) and _optimum(instance, twin) not in (None, best):
        yield Outcome.PREEMPTION_PAYS
    if (twin := _flow_twin(instance)) and _optimum(instance, twin) not in (None, best):
        yield Outcome.OVERTAKING_PAYS
    dispatcher = Dispatcher(instance)
    if _value(instance, dispatcher, dispatcher.greedy()) == best:
        yield Outcome.GREEDY_OPTIMAL
        return
    yield Outcome.GREEDY_NOT_OPTIMAL
    if instance.definition.parsed.objective in IRREGULAR:
        return
    if interrupted and _out_of_reach(instance, dispatcher, best, patient=True):
        yield Outcome.PREEMPTION_PAYS
    if not instance.definition.preemptive and _out_of_reach(instance, dispatcher, best, False):
        yield Outcome.WAITING_PAYS


def _idles(schedule: Schedule) -> bool:
    busy_until: Number = 0
    for piece in sorted(schedule, key=lambda piece: piece.start):
        if piece.start > busy_until:
            return True
        busy_until = max(busy_until, piece.end)
    return False


def _just_feasible(instance: Instance, schedule: Schedule) -> bool:
    if not any(instance.columns.has_deadline):
        return False
    unit = ratio(1, instance.columns.scale)
    earlier = [None if job.deadline is None else job.deadline - unit for job in instance.jobs]
    with suppress(InputError):
        tighter = altered(instance, deadline=earlier)
        try:
            schedule_value(tighter, schedule)
        except RejectionError:
            return solve(tighter, check=False, time_limit=_SECONDS).status == "infeasible"
    return False


def _plainly_least(instance: Instance, value: Extended) -> bool:
    """Tell whether one job, or all the work, needs that long even with preemption."""
    jobs = instance.jobs
    work = ratio(sum(job.duration for job in jobs), instance.machines)
    together = min(job.release for job in jobs) + work + min(job.tail for job in jobs)
    return value in (together, *(job.release + job.duration + job.tail for job in jobs))


def _flow_twin(instance: Instance) -> str | None:
    """For a flow shop, name the problem that differs in whether jobs may overtake."""
    in_turn = list(range(instance.machines)) if instance.columns.routes else None
    if any([step.machine for step in job.operations or ()] != in_turn for job in instance.jobs):
        return None
    for one, other in permutations(("job-shop", "permutation-flow-shop")):
        if instance.problem.startswith(one):
            return instance.problem.replace(one, other)
    return None


def _optimum(instance: Instance, problem: str) -> Extended | None:
    """Return the optimum of the same jobs under other rules, if it is to be had at once."""
    with suppress(InputError):
        twin = altered(instance, problem, upper_bound=None)
        limit = _SECONDS if twin.definition.hard else None
        if is_decided(other := solve(twin, check=False, time_limit=limit)):
            return INFINITY if other.objective is None else other.objective
    return None


def _value(instance: Instance, dispatcher: Dispatcher, placed: Placed | None) -> Extended:
    try:
        return INFINITY if placed is None else schedule_value(instance, dispatcher.schedule(placed))
    except RejectionError:
        return INFINITY


def _out_of_reach(
    instance: Instance, dispatcher: Dispatcher, best: Extended, patient: bool
) -> bool:
    if len(dispatcher.tasks) <= _MOST_TASKS_TO_ENUMERATE:
        with suppress(UndecidedError):
            tried = dispatcher.every(patient, _MOST_STEPS)
            return all(_value(instance, dispatcher, placed) > best for placed in tried)
    return False
