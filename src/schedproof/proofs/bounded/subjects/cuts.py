"""The certificates of preemptive jobs on parallel machines.

Under a cut or duals a running job earns at some rate, and a schedule must earn what is needed. Take
a makespan a small e below the bound. `_intervals` proves that a job can run only in the intervals
given for it, `_rates` that no moment there earns more than the interval's rate, and `_shortfall`
that these rates add up to less than the need. `_cut` sets cuts against rival schedules directly.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import chain, combinations, pairwise, permutations, starmap
from typing import cast

from schedproof.checker.parallel.supply import Grid, Supply
from schedproof.model.numbers import Number
from schedproof.model.problems.registry import find_problem
from schedproof.proofs.bounded.answers import finite
from schedproof.proofs.bounded.formulas import all_of, both, either, implies
from schedproof.proofs.bounded.inputs import Data, draw
from schedproof.proofs.bounded.judging import (
    accepted,
    any_of_problem,
    require_sound,
    soundness,
    unless_rejected,
    written,
)
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.rivals import (
    any_spans,
    fit_in_sets,
    fit_in_slices,
    speeds_of,
    subsets,
)

_MODULE, _CORE = "checker.parallel.preemptive", "checker.parallel.supply"
_MACHINES: Sequence[tuple[str, dict[str, object]]] = (
    ("identical-preemptive", {"machines": 1}),
    ("identical-preemptive", {"machines": 2}),
    ("uniform-preemptive", {"machines": 2, "speeds": (Fraction(1, 2), 3)}),
)
_THREE_MACHINES: Sequence[tuple[str, dict[str, object]]] = (
    ("identical-preemptive", {"machines": 3}),
    ("uniform-preemptive", {"machines": 3, "speeds": (2, 7, 3)}),
)


def _on_unrelated(path: Path, program: Program, jobs: int) -> Data:
    return any_of_problem(path, program, find_problem("unrelated-preemptive"), jobs)


def _on_parallel(path: Path, program: Program, jobs: int) -> Data:
    problem, settings = path.choose("machines", _MACHINES)
    return draw(path, program, problem, jobs, settings=settings)


def _any_names(path: Path, data: Data) -> list[str]:
    return [data.instance.ids[job] for job in path.choose("listed", subsets(data.jobs))]


def _any_bound(path: Path) -> Number | None:
    return path.choose("bound", (path.rational("bound"), None))


def _cut(path: Path, program: Program, jobs: int) -> None:
    data = _on_parallel(path, program, jobs)
    listed, bound = _any_names(path, data), written(_any_bound(path))
    require_sound(path, program, data, kind="cut", jobs=listed, bound=bound)


def _sets_follow(path: Path, program: Program, jobs: int) -> None:
    """The short condition on rivals follows from the oracles' linear program."""
    data = _on_parallel(path, program, jobs)
    times = any_spans(path, data)
    path.assume(all_of(start <= end for start, end in times))
    sliced = fit_in_slices(path, data, times, sorted(chain(*times)))
    path.require("each set of jobs fits its spans", implies(sliced, fit_in_sets(data, times)))


def _lone_job(unrelated: bool, path: Path, program: Program, jobs: int) -> None:
    data = (_on_unrelated if unrelated else _on_parallel)(path, program, jobs)
    require_sound(path, program, data, kind="lone-job", job=path.choose("job", data.instance.ids))


def _overload(path: Path, program: Program, jobs: int) -> None:
    machines = path.choose("machines", range(1, jobs + 1))
    data = any_of_problem(path, program, find_problem("slotted-position"), jobs, machines=machines)
    require_sound(path, program, data, kind="overload", jobs=_any_names(path, data))


def _intervals(path: Path, program: Program, jobs: int) -> None:
    data = draw(path, program, "identical-preemptive", jobs)
    listed, bound = path.choose("listed", subsets(data.jobs)), _any_bound(path)
    path.exhibit("jobs and bound", lambda: repr((listed, bound)))
    limit = program["model.numbers"].INFINITY if bound is None else bound
    found = unless_rejected(
        path, program, lambda: program[_MODULE].read_grid(data.instance, listed, limit)
    )
    if found is None:
        return
    events, openings, closings = cast("Grid", found)
    spans = list(map(range, openings, closings))
    path.require("the intervals are in order", all_of(starmap(_is_less, pairwise(events))))
    plain = len(events) <= 2 * len(listed) and all(
        not span or span in _spans(len(events)) for span in spans
    )
    path.require("each job has a range of intervals", plain)
    below, time = path.rational("below"), path.rational("time")
    moments = [at * Fraction(1, data.scale) + drift * below for at, drift in events]
    near = both(below > 0, all_of(first <= second for first, second in pairwise(moments)))
    for job, span in zip(listed, spans, strict=True):
        is_open = both(
            data["release"][job] <= time,
            implies(data.due[job], time < data["deadline"][job]),
            implies(data.counted[job], bound is None or time + data["tail"][job] < bound - below),
        )
        inside = bool(span) and both(moments[span.start] <= time, time < moments[span.stop])
        path.require("a job runs only in its intervals", implies(both(near, is_open), inside))


def _spans(events: int) -> list[range]:
    return list(starmap(range, combinations(range(events), 2)))


def _rates(kind: str, path: Path, program: Program, jobs: int) -> None:
    data = (_on_parallel if kind == "cut" else _on_unrelated)(path, program, jobs)
    listed = path.choose("listed", subsets(data.jobs))
    _require_rates(kind, path, program, data, listed, 2 * len(listed))


def _rates_of_three(path: Path, program: Program, jobs: int) -> None:
    """Three machines are short only from four jobs on, so this part has a size of its own."""
    problem, settings = path.choose("machines", _THREE_MACHINES)
    data = draw(path, program, problem, path.choose("jobs", (3, 4)), settings=settings)
    _require_rates("cut", path, program, data, data.jobs, 2)


def _require_rates(
    kind: str, path: Path, program: Program, data: Data, listed: Sequence[int], most_events: int
) -> None:
    bound = _any_bound(path)
    events = [object() for _ in range(path.choose("events", range(1, most_events + 1)))]
    empty = range(len(events) - 1, 0)
    spans = [path.choose(f"span{job}", [*_spans(len(events)), empty]) for job in listed]
    path.exhibit("each job's intervals", lambda: [list(span) for span in spans])
    fields: dict[str, object] = {"jobs": [data.instance.ids[job] for job in listed]}
    earns: dict[int, Sequence[Number | None]] = dict.fromkeys(listed, speeds_of(data))
    need = sum(data["duration"][job] for job in listed)
    if kind == "duals":
        values = [path.integer(f"value{job}") for job in listed]
        prices = [[path.integer(f"price{k}_{i}") for i in (0, 1)] for k in range(len(events) - 1)]
        fields |= {"values": values, "prices": prices}
        need, rows = sum(values), [data.durations[job] for job in listed]
        for job, value, row in zip(listed, values, rows, strict=True):
            earns[job] = [value * Fraction(1, time) if time else None for time in row]
    asked, judged = list[tuple[object, ...]](), list[tuple[object, ...]]()

    def any_intervals(*arguments: object) -> object:
        asked.append(arguments)
        return program[_CORE].Grid(events, [s.start for s in spans], [s.stop for s in spans])

    def any_supply(*arguments: object) -> Supply:
        judged.append(arguments)
        return Supply(0, 0, 1, falls_short=True)

    with (
        program.replacing(_MODULE, "read_grid", any_intervals),
        program.replacing(_CORE, "supply_of", any_supply),
    ):
        read = accepted(path, program, data, kind=kind, bound=written(bound), **fields)
    if read is None:
        return
    stated = finite(program, read) is bound and asked == [(data.instance, list(listed), read)]
    path.require("the intervals are those of the stated bound", stated)
    path.require(
        "the need is judged",
        len(judged) == 1 and both(judged[0][0] is events, judged[0][2] == need * data.scale),
    )
    if kind == "duals":
        free = (value == 0 for value, row in zip(values, rows, strict=True) if 0 in row)
        path.require("a job of no time has no value", all_of(free))
    rates = cast("Sequence[Number]", judged[0][1])
    for interval, rate in zip(range(len(events) - 1), rates, strict=True):
        present = [job for job, span in zip(listed, spans, strict=True) if interval in span]
        for running in permutations([*present, *[None] * data.machines], data.machines):
            earned = [earns[job][i] for i, job in enumerate(running) if job is not None]
            within = sum(part for part in earned if part is not None) <= rate
            path.require("no moment earns more than its rate", within)


def _is_less(first: tuple[Number, Number], second: tuple[Number, Number]) -> bool:
    """Compare two values of the form a + b * e, for all small enough e > 0."""
    return either(first[0] < second[0], both(first[0] == second[0], first[1] < second[1]))


def _shortfall(path: Path, program: Program, jobs: int) -> None:
    """The last test, on any rates and intervals. It alone multiplies unknowns."""
    data = draw(path, program, "preemptive-rpq", jobs)
    places = range(path.choose("events", range(1, 2 * jobs + 1)))
    ends = [(path.rational(f"at{place}"), path.rational(f"drift{place}")) for place in places]
    rates, need = [path.rational(f"rate{place}") for place in places[1:]], path.rational("need")
    path.exhibit("events, rates and need", lambda: repr((ends, rates, need)))
    events = [program[_CORE].Event(at * data.scale, drift) for at, drift in ends]
    supply = program[_CORE].supply_of(events, rates, need * data.scale)
    judge = partial(program[_MODULE]._require_shortfall, data.instance, "duals", supply)
    if unless_rejected(path, program, judge) is not None:
        rows = list(zip(rates, pairwise(ends), strict=True))
        level, slope = (sum(rate * (b[k] - a[k]) for rate, (a, b) in rows) for k in (0, 1))
        path.require("the rates fall short of the need", _is_less((level, slope), (need, 0)))


_WHERE = "on 1 or 2 identical machines, or on speeds of 1/2 and 3"

SUBJECTS = (
    soundness(
        "cut",
        f"cut, {_WHERE}, and its rates for 3 or 4 jobs on three machines",
        _shortfall,
        _rates_of_three,
        partial(_rates, "cut"),
        _intervals,
    ),
    soundness("cut-rivals", f"cut {_WHERE}, tried against every rival", _cut, _sets_follow),
    soundness(
        "duals",
        "set of duals, on two unrelated machines and three rows of durations",
        _intervals,
        partial(_rates, "duals"),
        _shortfall,
    ),
    soundness(
        "lone-job",
        "lone job, on the machines of cuts and of duals",
        partial(_lone_job, False),
        partial(_lone_job, True),
    ),
    soundness("overload", "overload of slots, on 1 to n machines", _overload),
)
