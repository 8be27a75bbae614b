"""Moving due dates, costs and deadlines to where a greedy schedule ends.

Drawn on their own, they hardly ever put the optimum at 0 or an instance at the edge of
feasibility. The greedy schedule is mostly optimal on a few jobs, so this does. Where it is not,
the case is one that a heuristic gets wrong.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import ceil
from typing import TypeAlias

from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.testing.aims import tardiness
from schedproof.testing.auditing.outcomes.dispatching import Dispatcher
from schedproof.testing.auditing.scope import Scope
from schedproof.testing.dice import Dice, one_in, pick
from schedproof.testing.sketches import Sketch, sketch_of

# Edits a sketch, given the jobs' ends and the room to leave: with 0 the schedule only just fits.
Steer: TypeAlias = Callable[[Dice, Sketch, Sequence[Number], int], None]

_MOST_JOBS = 60


def steered(dice: Dice, scope: Scope, instance: Instance) -> Instance:
    """Return the instance moved towards one outcome, or as it is if none fits the scope."""
    steers = _steers(scope)
    fitted = scope.fitted(instance) if steers and len(instance) <= _MOST_JOBS else None
    if fitted is None:
        return instance
    room = pick(dice, (0, 0, -1, 1, dice.integer(1, 9)))
    return _moved(dice, scope, fitted, pick(dice, steers), room) or fitted


def at_every_edge(dice: Dice, scope: Scope, instance: Instance) -> Iterator[Instance]:
    """Yield the instance at each edge, and a unit to either side of it."""
    if (fitted := scope.fitted(instance)) is None:
        return
    for steer in _steers(scope):
        moved = (_moved(dice, scope, fitted, steer, room) for room in (1, 0, -1))
        yield from filter(None, moved)
    if scope.zero_durations:
        for fields in (("duration", "durations", "release", "tail"), ("weight",)):
            yield from filter(None, [_cleared(sketch_of(fitted).keeping_arcs([]), fields)])


def _cleared(sketch: Sketch, fields: tuple[str, ...]) -> Instance | None:
    return sketch.mapped(lambda slot: 0 if slot.field in fields else slot.value).build()


def _moved(dice: Dice, scope: Scope, fitted: Instance, steer: Steer, room: int) -> Instance | None:
    dispatcher, sketch = Dispatcher(fitted), sketch_of(fitted)
    if (placed := dispatcher.greedy()) is None:
        return None
    ends = dispatcher.job_ends(placed)
    steer(dice, sketch, ends if scope.fractions else [ceil(end) for end in ends], room)
    moved = sketch.build()
    return moved and scope.fitted(moved)


def _steers(scope: Scope) -> list[Steer]:
    features, fields = scope.notation.features, scope.problem.fields
    signed = scope.lateness or (scope.negative_tails and "qj" in features and "tail" in fields)
    offered: dict[Steer, bool] = {
        _shift_due_dates: signed,
        _due_at_the_ends: signed or "due" in fields,
        _costs_from_the_ends: "cost" in fields,
        _costs_below_zero: "cost" in fields and scope.negative_tails,
        _deadlines_at_the_ends: "dj" in features,
        _one_deadline: "dj" in features,
    }
    return [steer for steer, fits in offered.items() if fits]


def _shift_due_dates(dice: Dice, sketch: Sketch, ends: Sequence[Number], room: int) -> None:
    """Move all alike, which keeps the best schedule."""
    tails = [slot for slot in sketch.slots() if slot.field == "tail"]
    value = max((ends[slot.place] + slot.value for slot in tails), default=0)
    for slot in tails:
        slot.holder[slot.place] = slot.value - value - room


def _due_at_the_ends(dice: Dice, sketch: Sketch, ends: Sequence[Number], room: int) -> None:
    tails = sketch.jobs.get("tail", [0] * sketch.count)
    for job, (end, tail) in enumerate(zip(ends, tails, strict=True)):
        due = end + room + pick(dice, (0, 0, 1, 3))
        if isinstance(tail, int | Fraction) and "due" in sketch.jobs:
            sketch.jobs["due"][job] = due + tail
        elif isinstance(tail, int | Fraction):
            tails[job] = -due


def _costs_from_the_ends(
    dice: Dice, sketch: Sketch, ends: Sequence[Number], room: int, base: int = 0
) -> None:
    """Charge each job for its tardiness alone."""
    sketch.jobs["cost"] = [tardiness(end + room, dice.integer(1, 3), base) for end in ends]


def _costs_below_zero(dice: Dice, sketch: Sketch, ends: Sequence[Number], room: int) -> None:
    _costs_from_the_ends(dice, sketch, ends, room, -dice.integer(1, 3))


def _deadlines_at_the_ends(dice: Dice, sketch: Sketch, ends: Sequence[Number], room: int) -> None:
    """Bind the last job to end, and about half of the others."""
    sketch.jobs["deadline"] = [
        end + room if end == max(ends) or one_in(dice, 2) else None for end in ends
    ]


def _one_deadline(dice: Dice, sketch: Sketch, ends: Sequence[Number], room: int) -> None:
    sketch.jobs["deadline"] = [max(ends) + room] * len(ends)
