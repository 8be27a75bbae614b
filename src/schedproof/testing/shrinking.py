"""Reducing a failing instance of any problem, wherever it came from."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import combinations, permutations
from math import ceil, isqrt
from typing import TypeAlias

from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Infinity, Number, ratio, simplest
from schedproof.testing.dice import Dice, SeededDice, pick
from schedproof.testing.sketches import Sketch, Slot, magnitude, sketch_of

# Returns the candidate, or a close variant of it, if that still fails.
Probe: TypeAlias = Callable[[Instance], Instance | None]

_TIMES = ("duration", "durations", "release", "tail", "deadline", "due", "delay", "upper_bound")
_FEW_JOBS = 12
_LEAPS = 40


def shrink(
    failing: Instance,
    probe: Probe,
    clock: Clock,
    fresh: Callable[[Dice, int], Instance | None] | None = None,
) -> tuple[Instance, bool]:
    """Return the smallest failing instance found, and whether the search ended before the clock.

    Smaller means fewer jobs, then fewer operations and arcs, then lower numbers. Greedy steps
    stop where no single change keeps the failure, so they alternate with leaps: a job less and
    some numbers moved, or a `fresh` instance of that many jobs. The steps depend on the probe's
    answers only.
    """
    reducer = _Reducer(failing, probe, clock)
    with suppress(UndecidedError):
        reducer.descend()
        while reducer.leap(fresh):
            reducer.descend()
        return reducer.best, True
    return reducer.best, False


def size(instance: Instance) -> tuple[int, ...]:
    return _size(sketch_of(instance))


def _size(sketch: Sketch) -> tuple[int, ...]:
    numbers = [slot.value for slot in sketch.slots() if slot.field != "upper_bound"]
    infinite = sum(isinstance(tail, Infinity) for tail in sketch.jobs.get("tail", ()))
    return (
        sketch.count,
        len(sketch.arcs) + sum(map(len, sketch.routes)),
        infinite + sum(number.denominator - 1 for number in numbers),
        sum(abs(number.numerator) + (number < 0) for number in numbers),
        len(numbers) + _highest_machine(sketch),
    )


def _highest_machine(sketch: Sketch) -> int:
    steps = (step for route in sketch.routes for step in route)
    return max((step.machine or len(step.durations) - 1 for step in steps), default=0)


class _Reducer:
    def __init__(self, failing: Instance, probe: Probe, clock: Clock) -> None:
        self.best, self.sketch = failing, sketch_of(failing)
        self._size, self._probe, self._clock = _size(self.sketch), probe, clock
        self._tried: set[Instance] = set()
        self._dice = SeededDice("shrink")

    def descend(self) -> None:
        """Repeat the greedy steps until none helps."""
        before = None
        while before != self._size:
            before = self._size
            self._drop(lambda sketch: sketch.count, Sketch.keeping)
            self._drop(lambda sketch: len(sketch.arcs), Sketch.keeping_arcs)
            for step in (_narrower_shops, _rescaled, _simplified):
                while any(map(self._attempt, step(self.sketch))):
                    pass
            for index, slot in enumerate(self.sketch.slots()):
                if slot.value and slot.field != "upper_bound":
                    self._lower(index, slot.value)
            if before == self._size and self.sketch.count <= _FEW_JOBS:
                any(map(self._attempt, _joint_steps(self.sketch)))

    def leap(self, fresh: Callable[[Dice, int], Instance | None] | None) -> bool:
        count, dice = self.sketch.count, self._dice
        effort = isqrt((count - 1) ** 3) if count <= _FEW_JOBS else 1
        for attempt in range(_LEAPS * effort):
            if fresh is None or attempt % 2:
                found = self._attempt(_shaken(dice, self.sketch))
            else:
                drawn = fresh(dice, count - 1)
                found = drawn is not None and self._attempt(sketch_of(drawn))
            if found:
                return True
        return False

    def _attempt(self, sketch: Sketch) -> bool:
        self._clock.require_time()
        candidate = sketch.build() if sketch.count and _size(sketch) < self._size else None
        if candidate is None or candidate in self._tried:
            return False
        self._tried.add(candidate)
        failing = self._probe(candidate)
        if failing is None:
            return False
        self.best, self.sketch = failing, sketch_of(failing)
        self._size = _size(self.sketch)
        return True

    def _drop(
        self, count: Callable[[Sketch], int], keeping: Callable[[Sketch, list[int]], Sketch]
    ) -> None:
        """Remove runs of items, from all of them at once down to one at a time."""
        width = count(self.sketch)
        while width:
            start = 0
            while start < (total := count(self.sketch)):
                kept = [*range(start), *range(start + width, total)]
                if not self._attempt(keeping(self.sketch, kept)):
                    start += width
            width //= 2

    def _lower(self, index: int, start: Number) -> None:
        """Bisect one number towards 0, as if the failure were monotone in it."""

        def moved(value: Number) -> bool:
            sketch = self.sketch.copy()
            slot = sketch.slots()[index]
            slot.holder[slot.place] = value
            return self._attempt(sketch)

        low, high = 0, ceil(magnitude(start))
        if any(moved(value) for value in (0, 1, 2) if value <= high and value != start):
            return
        sign = -1 if start < 0 and not moved(-start) else 1
        if start.denominator > 1:
            moved(sign * high)
        if high > 16 and not moved(sign * (high - 1)) and not moved(sign * (high // 2)):
            return
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if moved(sign * middle) else (middle, high)


def _rescaled(sketch: Sketch) -> Iterator[Sketch]:
    """Change a whole group of numbers at once, which keeps their ties."""
    slots = sketch.slots()
    for field in dict.fromkeys(slot.field for slot in slots if slot.value):
        yield _changed(sketch, (field,), lambda _: 0)
        yield _changed(sketch, (field,), lambda value: min(value, 1))
    amounts = ("demand", "machines"), ("demands", "capacities")
    for group in (_TIMES, ("cost",), ("weight", "early", "late"), *amounts):
        values = [slot.value for slot in slots if slot.field in group]
        largest = max(map(magnitude, values), default=0)
        factors = [max((value.denominator for value in values), default=1)]
        scales = [ratio(target, largest) for target in (4, 9, 30) if target < largest]
        for factor in (*factors, *scales, ratio(1, 2)) if largest else ():
            for rounding in (round, ceil):
                yield _changed(sketch, group, lambda value: rounding(value * factor))  # noqa: B023
    for group in (("release", "deadline", "due"), ("tail",)):
        least = min((slot.value for slot in slots if slot.field == group[0]), default=0)
        if least:
            yield _changed(sketch, group, lambda value: value - least)  # noqa: B023


def _changed(sketch: Sketch, group: tuple[str, ...], change: Callable[[Number], Number]) -> Sketch:
    return sketch.mapped(
        lambda slot: simplest(change(slot.value)) if slot.field in group else slot.value
    )


def _narrower_shops(sketch: Sketch) -> Iterator[Sketch]:
    """Drop a resource, a shop's machine, an operation, or one choice of machine."""
    yield from map(sketch.without_resource, range(len(sketch.rest.get("capacities", ()))))
    if sketch.routes:
        yield from map(sketch.without_machine, range(min(_highest_machine(sketch), 100) + 1))
    for job, route in enumerate(sketch.routes):
        for step in range(len(route)):
            result = sketch.copy()
            del result.routes[job][step]
            yield result
    for index, slot in enumerate(sketch.slots()):
        if slot.field == "durations" and len(slot.holder) - slot.holder.count(None) > 1:
            result = sketch.copy()
            result.slots()[index].holder[slot.place] = None
            yield result


def _simplified(sketch: Sketch) -> Iterator[Sketch]:
    """Drop a machine, a deadline, an infinite tail or a breakpoint."""
    rows = [row for row in sketch.jobs.get("durations", ()) if isinstance(row, list)]
    for machine in range(len(rows[0]) if rows else len(sketch.rest["speeds"])):
        result = sketch.copy()
        for row in result.jobs.get("durations", [result.rest["speeds"]]):
            if isinstance(row, list):
                del row[machine]
        yield result
    for name, items in sketch.jobs.items():
        for job, item in enumerate(items):
            options: list[object] = []
            if name == "cost" and isinstance(item, list):
                options = [item[:point] + item[point + 1 :] for point in range(len(item))]
            elif name == "deadline" and item is not None:
                options = [None]
            elif isinstance(item, Infinity):
                options = [0]
            for option in options:
                result = sketch.copy()
                result.jobs[name][job] = option
                yield result


def _joint_steps(sketch: Sketch) -> Iterator[Sketch]:
    """Merge two jobs, or lower several numbers together."""
    for kept, gone in permutations(range(sketch.count), 2):
        merged = sketch.copy()
        for before, after in sketch.arcs:
            arc = (kept if before == gone else before, kept if after == gone else after)
            if gone in (before, after) and arc[0] != arc[1]:
                merged.add_arc(arc, sketch.rest["delay"][sketch.arcs.index((before, after))])
        others = [job for job in range(sketch.count) if job != gone]
        yield merged.keeping(others)
        lengths = [slot for slot in merged.slots() if slot.field == "duration"]
        if lengths:
            lengths[kept].holder[kept] = lengths[kept].value + lengths[gone].value
            yield merged.keeping(others)
    slots = sketch.slots()
    for field, least in sorted({(slot.field, slot.value) for slot in slots if slot.value >= 1}):
        yield _changed(sketch, (field,), lambda value: value - (value >= least))  # noqa: B023
    positive = [k for k, slot in enumerate(slots) if slot.value > (slot.field == "duration")]
    for pair in combinations(positive, 2) if len(positive) <= 16 else ():
        result = sketch.copy()
        for slot in map(result.slots().__getitem__, pair):
            slot.holder[slot.place] = slot.value - 1
        yield result


def _shaken(dice: Dice, sketch: Sketch) -> Sketch:
    """Drop one job, and move up to three numbers by a little or by another of the numbers."""
    kept = list(range(sketch.count))
    del kept[dice.integer(0, len(kept) - 1)]
    result = sketch.keeping(kept)
    slots: list[Slot] = result.slots()
    for _ in range(dice.integer(1, 3) if slots else 0):
        slot = pick(dice, slots)
        step = pick(dice, (1, 1, 2, pick(dice, sketch.slots()).value))
        slot.holder[slot.place] = simplest(slot.value + pick(dice, (step, -step)))
    return result
