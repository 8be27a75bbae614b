"""Scaling exact values to integer columns, once."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import chain
from math import lcm
from operator import attrgetter
from typing import cast

from schedproof.model.columns import Column, Columns, Mode, constant, pack
from schedproof.model.costs import Cost
from schedproof.model.errors import InputError
from schedproof.model.job import COMPOUND_FIELDS, Operation
from schedproof.model.limits import MAX_DIGITS, require_affordable
from schedproof.model.numbers import INFINITY, Infinity, Number, ratio

_MAX_SCALE_BITS = MAX_DIGITS * 10 // 3
_ABSENT = frozenset({Infinity, type(None)})
_DURATION = attrgetter("duration")


def common_denominator(values: Iterable[Number]) -> int:
    """Return the least integer that makes all the values whole."""
    scale = 1
    for denominator in set(map(attrgetter("denominator"), values)):
        scale = lcm(scale, denominator)
        if scale.bit_length() > _MAX_SCALE_BITS:
            raise InputError(f"the common denominator has more than {MAX_DIGITS} digits")
    return scale


def scaled(values: Sequence[Number], scale: int) -> Column:
    """Multiply by a common denominator."""
    if scale == 1 and set(map(type, values)) <= {int}:
        return pack(cast("Sequence[int]", values))
    return pack([value.numerator * (scale // value.denominator) for value in values])


def build_columns(
    count: int,
    values: Mapping[str, list[object]],
    arcs: tuple[list[int], list[int], list[Number]],
) -> Columns:
    """Turn validated fields into columns. An absent field is at its default in every job."""
    before, after, delays = arcs
    rows = cast("list[tuple[Number | None, ...]]", values.get("durations", []))
    routes = cast("list[tuple[Operation, ...]]", values.get("operations", []))
    numbers = {
        name: cast("list[Number]", column)
        for name, column in values.items()
        if name not in COMPOUND_FIELDS
    }
    present = {"tail": constant(1, count), "deadline": constant(0, count)}
    for name in present.keys() & numbers.keys():
        present[name] = constant(1, count)
        if _ABSENT.isdisjoint(map(type, values[name])):
            continue
        finite = [0 if type(value) in _ABSENT else 1 for value in values[name]]
        present[name] = pack(finite)
        numbers[name] = [
            value if kept else 0 for value, kept in zip(numbers[name], finite, strict=True)
        ]

    def stated(*names: str) -> Iterable[Number]:
        return chain.from_iterable(numbers.get(name, ()) for name in names)

    def column(name: str, default: int, factor: int) -> Column:
        if name in numbers:
            return scaled(numbers[name], factor)
        return constant(default * factor, count)

    others = [*delays, *(value for row in rows for value in row if value is not None)]
    others += [time for route in routes for step in route for _, time in _alternatives(step)]
    times = stated("duration", "release", "tail", "deadline", "due")
    scale = common_denominator(chain(times, others))
    slope_scale = common_denominator(stated("weight", "early", "late"))
    require_affordable(count + len(others), scale * slope_scale)
    duration, release = column("duration", 1, scale), column("release", 0, scale)
    tail, deadline = column("tail", 0, scale), column("deadline", 0, scale)
    delay = scaled(delays, scale)
    durations = tuple(
        tuple(None if value is None else int(value * scale) for value in row) for row in rows
    )
    work = sum(max(value or 0 for value in row) for row in durations) if rows else sum(duration)
    modes = tuple(tuple([_modes(step, scale) for step in route]) for route in routes)
    if routes:
        duration = pack([sum(min(map(_DURATION, step)) for step in route) for route in modes])
        work = sum(max(map(_DURATION, step)) for route in modes for step in route)
    due = scaled(numbers.get("due", ()), scale)
    horizon = max(release, default=0) + work + sum(delay)
    magnitude = horizon + sum(max(map(abs, dates), default=0) for dates in (tail, deadline, due))
    require_affordable(max(count, sum(map(len, routes))), magnitude)
    return Columns(
        scale=scale,
        duration=duration,
        release=release,
        tail=tail,
        counted=present["tail"],
        deadline=deadline,
        has_deadline=present["deadline"],
        before=pack(before),
        after=pack(after),
        delay=delay,
        slope_scale=slope_scale,
        weight=column("weight", 1, slope_scale),
        early=column("early", 1, slope_scale),
        late=column("late", 1, slope_scale),
        demand=column("demand", 1, 1),
        cost=tuple(cast("list[Cost]", values.get("cost", []))),
        durations=durations,
        horizon=horizon,
        magnitude=magnitude,
        due=due,
        routes=modes,
        choices=len(routes[0][0].durations or ()) if routes else 0,
        demands=tuple(cast("list[tuple[int, ...]]", values.get("demands", []))),
    )


def _alternatives(operation: Operation) -> list[tuple[int | None, Number]]:
    if operation.duration is not None:
        return [(operation.machine, operation.duration)]
    return [(k, time) for k, time in enumerate(operation.durations or ()) if time is not None]


def _modes(operation: Operation, scale: int) -> tuple[Mode, ...]:
    return tuple([Mode(machine, int(time * scale)) for machine, time in _alternatives(operation)])


def _operation(modes: tuple[Mode, ...], columns: Columns) -> Operation:
    if not columns.choices:
        return Operation(modes[0].machine, columns.time(modes[0].duration))
    times = {machine: columns.time(duration) for machine, duration in modes}
    return Operation(durations=map(times.get, range(columns.choices)))


def unscaled(columns: Columns, names: Collection[str]) -> dict[str, Sequence[object]]:
    """Return the named job fields in the instance's own units: `build_columns` undone."""

    def times(column: Column, scale: int = columns.scale) -> Sequence[Number]:
        return column if scale == 1 else [ratio(value, scale) for value in column]

    def masked(column: Column, present: Column, absent: object) -> list[object]:
        pairs = zip(times(column), present, strict=True)
        return [value if kept else absent for value, kept in pairs]

    readers: dict[str, Callable[[], Sequence[object]]] = {
        "duration": lambda: times(columns.duration),
        "release": lambda: times(columns.release),
        "tail": lambda: masked(columns.tail, columns.counted, -INFINITY),
        "deadline": lambda: masked(columns.deadline, columns.has_deadline, None),
        "due": lambda: times(columns.due),
        "durations": lambda: [
            tuple(None if value is None else columns.time(value) for value in row)
            for row in columns.durations
        ],
        "weight": lambda: times(columns.weight, columns.slope_scale),
        "early": lambda: times(columns.early, columns.slope_scale),
        "late": lambda: times(columns.late, columns.slope_scale),
        "demand": lambda: columns.demand,
        "cost": lambda: columns.cost,
        "operations": lambda: [
            tuple([_operation(modes, columns) for modes in route]) for route in columns.routes
        ],
        "demands": lambda: columns.demands,
    }
    return {name: read() for name, read in readers.items() if name in names}
