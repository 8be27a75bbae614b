"""The problems' definitions as conditions, written without reference to `fast` or the checker."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from itertools import combinations
from typing import NamedTuple

from schedproof.model.numbers import Number
from schedproof.proofs.bounded.formulas import all_of, any_of, both, either, implies, negate
from schedproof.proofs.bounded.inputs import Data
from schedproof.proofs.bounded.terms import larger, select, smaller


class Run(NamedTuple):
    """A piece of a schedule. Its job is a plain index."""

    job: int
    machine: int
    start: Number
    end: Number


class Span(NamedTuple):
    """When a job first starts and last ends."""

    start: Number
    end: Number


def total(terms: Sequence[tuple[bool, Number]]) -> Number:
    """Add the values whose conditions hold."""
    return sum(select(condition, value, 0) for condition, value in terms)


def spans(data: Data, runs: Sequence[Run]) -> list[Span]:
    """Return each job's span. An empty piece counts only for a job of duration 0."""
    found = []
    for job in data.jobs:
        own = [run for run in runs if run.job == job] or [Run(job, 0, 0, 0)]
        start = reduce(smaller, [run.start for run in own])
        end = reduce(larger, [run.end for run in own])
        if len(own) > 1:
            latest, earliest = end, start
            start = reduce(smaller, [select(_counts(data, run), run.start, latest) for run in own])
            end = reduce(larger, [select(_counts(data, run), run.end, earliest) for run in own])
        found.append(Span(start, end))
    return found


def _counts(data: Data, run: Run) -> bool:
    row = data.durations[run.job] if data.durations else ()
    instant = (run.machine == machine for machine, time in enumerate(row) if time == 0)
    return either(run.start < run.end, any_of(instant))


def gets_its_work(data: Data, runs: Sequence[Run], times: Sequence[Span]) -> bool:
    """Each job runs for its duration, and without a break or a move unless it may."""
    rules = [run.start <= run.end for run in runs]
    speeds = data.settings["speeds"]
    for job, duration in enumerate(data["duration"]):
        own = [run for run in runs if run.job == job]
        if data.durations:
            rules.append(_is_done(data.durations[job], own))
            continue
        length = sum(run.end - run.start for run in own)
        work = length
        if isinstance(speeds, Sequence):
            work = total(
                [
                    (run.machine == machine, (run.end - run.start) * speed)
                    for run in own
                    for machine, speed in enumerate(speeds)
                ]
            )
        rules += [bool(own), work == duration, len(own) == 1 or duration > 0]
        if not data.problem.preemptive and len(own) > 1:
            rules.append(times[job].end - times[job].start == length)
            rules += [
                either(a.machine == b.machine, a.start == a.end, b.start == b.end)
                for a, b in combinations(own, 2)
            ]
    return all_of(rules)


def _is_done(durations: Sequence[Number | None], runs: Sequence[Run]) -> bool:
    """On unrelated machines the shares of a job add up to 1, or it takes one empty piece."""
    rules, shares, at_once = [], [], []
    for run in runs:
        for machine, time in enumerate(durations):
            here = run.machine == machine
            if time is None:
                rules.append(negate(here))
            elif time:
                shares.append((here, (run.end - run.start) * Fraction(1, time)))
            else:
                rules.append(implies(here, run.start == run.end))
                at_once.append((here, 1))
    return both(all_of(rules), total(shares) + total(at_once) == 1)


def shares_the_machines(data: Data, runs: Sequence[Run]) -> bool:
    """No job and no machine is used twice at once; or no instant passes the capacity."""
    environment, rules = data.problem.parsed.environment, []
    for a, b in combinations(runs, 2):
        clash = either(a.job == b.job, environment != "cusp" and a.machine == b.machine)
        apart = either(a.end <= b.start, b.end <= a.start, a.start == a.end, b.start == b.end)
        rules.append(implies(clash, apart))
    for run in runs:
        if environment == "cusp":
            loads = [
                (both(other.start <= run.start, run.start < other.end), data["demand"][other.job])
                for other in runs
            ]
            rules.append(total(loads) <= data.machines)
        else:
            rules += [run.machine >= 0, environment == "pinf" or run.machine < data.machines]
    return all_of(rules)


def keeps_its_limits(data: Data, times: Sequence[Span]) -> bool:
    """Releases, deadlines and precedences hold."""
    rules = [times[a].end + delay <= times[b].start for a, b, delay in data.arcs]
    for job, (start, end) in enumerate(times):
        rules.append(start >= data["release"][job])
        rules.append(implies(data.due[job], end <= data["deadline"][job]))
    return all_of(rules)


def feasible(data: Data, runs: Sequence[Run], times: Sequence[Span]) -> bool:
    work, limits = gets_its_work(data, runs, times), keeps_its_limits(data, times)
    return both(work, shares_the_machines(data, runs), limits)


def costs(data: Data, times: Sequence[Span]) -> list[Number]:
    """Return each job's cost at its end: its own function, or else the end plus its tail."""
    if data.cost:
        return [cost(span.end) for cost, span in zip(data.cost, times, strict=True)]
    return [span.end + tail for span, tail in zip(times, data["tail"], strict=True)]


def has_value(data: Data, times: Sequence[Span], value: Number | None) -> bool:
    """The largest cost of a job that counts is `value`, or none counts and `value` is None."""
    if value is None:
        return negate(any_of(data.counted))
    pairs = list(zip(data.counted, costs(data, times), strict=True))
    return both(
        all_of(implies(counted, cost <= value) for counted, cost in pairs),
        any_of(both(counted, cost == value) for counted, cost in pairs),
    )


def is_below(data: Data, times: Sequence[Span], bound: Number | None) -> bool:
    """Every job that counts costs less than `bound`, where None is +inf."""
    if bound is None:
        return True
    pairs = zip(data.counted, costs(data, times), strict=True)
    return all_of(implies(counted, cost < bound) for counted, cost in pairs)


def preemptions(runs: Sequence[Run], jobs: int) -> Number:
    """Count pieces minus jobs, merging the touching pieces of a job on one machine."""
    touching = [
        (both(a.machine == b.machine, either(a.end == b.start, b.end == a.start)), 1)
        for a, b in combinations(runs, 2)
        if a.job == b.job
    ]
    return len(runs) - jobs - total(touching)
