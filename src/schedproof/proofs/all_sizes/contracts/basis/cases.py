"""Instances with schedules and certificates, as the arguments that theorems are run on."""

from typing import NamedTuple

from schedproof.catalog.solving import solve
from schedproof.checker.schedules import check_schedule, read_machinery
from schedproof.checker.timelines import Timeline
from schedproof.model.answer import Answer
from schedproof.model.errors import SchedproofError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio
from schedproof.model.problems.registry import find_problem
from schedproof.testing.dice import Dice, pick
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

_SMALL = Shape(min_jobs=1, max_jobs=5, max_value=5, max_time=8)
_MOST_DRAWS = 1000


class Solved(NamedTuple):
    """An instance with an optimal schedule. `value` is its scaled makespan, or 0 without one."""

    instance: Instance
    answer: Answer
    plan: Timeline
    value: Number

    def arguments(self) -> dict[str, object]:
        """Return the parameters that most theorems have, with the schedule as their rival."""
        machinery = read_machinery(self.instance, self.plan)
        columns, rival = self.instance.columns, self.plan
        return {"columns": columns, "machinery": machinery, "rival": rival, "value": self.value}


def small_instance(dice: Dice, *problems: str) -> Instance:
    return draw_instance(dice, find_problem(pick(dice, problems)), _SMALL)


def with_optimum(instance: Instance) -> Solved | None:
    answer = solve(instance, check=False)
    if answer.schedule is None:
        return None
    plan, columns = check_schedule(instance, answer.schedule), instance.columns
    rows = zip(plan.last_end, columns.tail, columns.counted, strict=True)
    value = max((end + tail for end, tail, counted in rows if counted), default=0)
    return Solved(instance, answer, plan, value)


def solved(dice: Dice, *problems: str) -> Solved:
    """Draw instances of these problems until one has a schedule."""
    for _ in range(_MOST_DRAWS):
        if found := with_optimum(small_instance(dice, *problems)):
            return found
    raise SchedproofError(f"no instance of {' or '.join(problems)} has a schedule")


def nudge(dice: Dice) -> Number:
    """Draw 0 half of the time, and otherwise a small change."""
    return ratio(pick(dice, (0, 0, 0, 0, 2, -2, 1, -1)), 2)


def integers(dice: Dice, count: int, low: int, high: int) -> list[int]:
    return [dice.integer(low, high) for _ in range(count)]


def some_jobs(dice: Dice, count: int) -> list[int]:
    """Draw at least one job, each at most once, in any order."""
    return [*dict.fromkeys(integers(dice, dice.integer(1, count), 0, count - 1))]
