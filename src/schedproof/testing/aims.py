"""Generators for any problem, aimed at the shapes on which scheduling code goes wrong."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from math import ceil

from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.model.problems.definition import Problem
from schedproof.testing.dice import Dice, one_in, pick
from schedproof.testing.drafts import Shape
from schedproof.testing.families import aimed_generators
from schedproof.testing.generators import draw_instance
from schedproof.testing.sketches import Sketch, sketch_of

Aim = Callable[[Dice, Sketch, Shape], None]

family_generators = cache(aimed_generators)


def draw_aimed(dice: Dice, problem: Problem, shape: Shape) -> Instance:
    """Draw an instance, and bend it towards one of the shapes that its problem can have."""
    instance = draw_instance(dice, problem, shape)
    aim = pick(dice, _aims(problem))
    if aim is None or len(instance) < 2:
        return instance
    sketch = sketch_of(instance)
    aim(dice, sketch, shape)
    return sketch.build() or instance


@cache
def _aims(problem: Problem) -> list[Aim | None]:
    needs: dict[Aim, set[str]] = {
        ties: set(),
        simultaneous_releases: {"release"},
        critical_block: {"release", "tail"},
        redundant_arcs: {"delay"},
        late_release: {"release"},
        urgent_arrival: {"release", "duration"},
    }
    return [None, *(aim for aim, fields in needs.items() if fields <= problem.fields.keys())]


def ties(dice: Dice, sketch: Sketch, shape: Shape) -> None:
    """Let jobs copy one field, or all of them, from other jobs."""
    every = list(sketch.jobs.values())
    columns = every if one_in(dice, 3) else [pick(dice, every)]
    for job in range(1, sketch.count):
        other = dice.integer(0, job)
        for column in columns:
            column[job] = column[other]


def simultaneous_releases(dice: Dice, sketch: Sketch, shape: Shape) -> None:
    """Leave two or three release times, one of them 0."""
    releases = sketch.jobs["release"]
    times = [0, *releases[: dice.integer(1, 2)]]
    releases[:] = [pick(dice, times) for _ in releases]


def critical_block(dice: Dice, sketch: Sketch, shape: Shape) -> None:
    """Give each job a window around its place in one schedule without idle time.

    Every job is then nearly critical, and a greedy choice early on is paid for later.
    """
    machines = sketch.rest["machines"][0]
    width = machines if isinstance(machines, int) and "demand" not in sketch.jobs else 1
    durations = sketch.jobs.get("duration") or [1] * sketch.count
    lengths = [length if isinstance(length, int) else 1 for length in durations]
    total, done = sum(lengths), 0
    slack = max(2, 2 * total // sketch.count)
    first = dice.integer(0, sketch.count - 1)
    for job in (*range(first, sketch.count), *range(first)):
        before, after = done // width, (total - done - lengths[job]) // width
        for name, room in (("release", before), ("tail", after)):
            loss = pick(dice, (0, 1, dice.integer(0, slack), room))
            sketch.jobs[name][job] = min(shape.max_value, max(0, room - loss))
        done += lengths[job]


def late_release(dice: Dice, sketch: Sketch, shape: Shape) -> None:
    """Release one job after all the work could be done, beyond a horizon that only adds it up."""
    work = sum(slot.value for slot in sketch.slots() if slot.field in ("duration", "durations"))
    job, latest = dice.integer(0, sketch.count - 1), max(shape.max_value, shape.max_time or 0)
    sketch.jobs["release"][job] = min(latest, ceil(work) + dice.integer(1, 3))
    if "deadline" in sketch.jobs:
        sketch.jobs["deadline"][job] = None


def urgent_arrival(dice: Dice, sketch: Sketch, shape: Shape) -> None:
    """Release a job that cannot wait while a longer one runs, so waiting or preemption pays."""
    jobs, urgent = sketch.jobs, dice.integer(1, sketch.count - 1)
    lengths = [ceil(slot.value) for slot in sketch.slots() if slot.field == "duration"]
    long, latest = (
        lengths.index(max(lengths)),
        min(shape.max_value, shape.max_time or shape.max_value),
    )
    if long == urgent or lengths[long] < 2:
        return
    arrival = dice.integer(1, min(latest, lengths[long] - 1))
    jobs["release"][:] = [dice.integer(arrival, latest) for _ in lengths]
    jobs["release"][long], jobs["release"][urgent] = 0, arrival
    if "tail" in jobs:
        jobs["tail"][long], jobs["tail"][urgent] = 0, min(shape.max_value, latest + sum(lengths))
    if "cost" in jobs:
        dues = [sum(lengths) + latest * (job != long) for job in range(sketch.count)]
        dues[urgent], dues[long] = arrival + lengths[urgent], lengths[long] + lengths[urgent]
        jobs["cost"] = [tardiness(due, dice.integer(1, 3)) for due in dues]


def tardiness(due: Number, weight: int, base: int = 0) -> list[list[Number]]:
    """Return the breakpoints of a cost that is `base` up to a due date, and rises from there."""
    due = max(0, due)
    return [*([time, base] for time in sorted({0, due})), [due + 1, base + weight]]


def redundant_arcs(dice: Dice, sketch: Sketch, shape: Shape) -> None:
    """Add arcs that two others imply."""
    arcs, delays = list(sketch.arcs), sketch.rest["delay"]
    leaving: dict[int, list[int]] = {}
    for before, after in arcs:
        leaving.setdefault(before, []).append(after)
    for (before, middle), delay in zip(arcs, list(delays), strict=True):
        for after in leaving.get(middle, ()):
            if not one_in(dice, 3):
                sketch.add_arc((before, after), delay)
