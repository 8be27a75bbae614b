"""What a problem asks of an answer, and the two minimax objectives."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from schedproof.checker.evidence import Prover, RejectionError
from schedproof.checker.schedules import Timeline, check_schedule
from schedproof.checker.timelines import latest_delivery
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, text
from schedproof.model.schedule import Schedule


class Rules(NamedTuple):
    """How the answers to one problem are judged.

    Attributes:
        objective: The value of a schedule of at least one job that `schedule` has accepted.
        certificates: For each kind, the function that returns the `Proof` that it amounts to.
        schedule: Accepts a feasible schedule, and raises `RejectionError` for any other.
    """

    objective: Callable[[Instance, Timeline], Extended]
    certificates: Mapping[str, Prover]
    schedule: Callable[[Instance, Schedule], Timeline] = check_schedule


def makespan(instance: Instance, timeline: Timeline) -> Extended:
    """The largest end plus tail among the jobs that count."""
    found, largest = latest_delivery(instance.columns, timeline)
    return instance.columns.time(largest) if found else -INFINITY


def maximum_cost(instance: Instance, timeline: Timeline) -> Extended:
    """The largest cost of a job at its end. A cost of +inf forbids that end."""
    ends = [instance.columns.time(end) for end in timeline.last_end]
    costs = [cost(end) for cost, end in zip(instance.columns.cost, ends, strict=True)]
    if INFINITY in costs:
        job = costs.index(INFINITY)
        detail = f"job {instance.ids[job]!r} ends at {text(ends[job])}, where its cost is infinite"
        raise RejectionError("deadline", detail)
    return max(costs)
