"""Shops with a line a job, under `jobs machines`: the OR-Library's pairs, and flexible shops."""

from __future__ import annotations

from schedproof.formats.benchmarks.lines import (
    CUT_SHORT,
    Lines,
    durations_of,
    require_rows,
    whole_numbers,
)
from schedproof.formats.shop_data import Choices, ShopData, first_machine, shop_data
from schedproof.model.errors import InputError
from schedproof.model.numbers import describe


def counts(lines: Lines) -> tuple[int, int]:
    """Return the jobs and the machines that the first line promises."""
    number, header = lines[0]
    jobs, machines = whole_numbers(number, " ".join(header.split()[:2]))
    if not jobs or not machines:
        raise InputError(f"line {number}: a shop needs at least one job and one machine")
    return jobs, machines


def read_job_shop(lines: Lines) -> ShopData:
    """A job is its `machine duration` pairs, which `-1 -1` may end."""
    (jobs, machines), routes = counts(lines), list[list[Choices]]()
    _require_jobs(lines, jobs)
    for number, line in lines[1:]:
        words = line.split()
        while len(words) > 2 and words[-2:] == ["-1", "-1"]:
            del words[-2:]
        if len(words) % 2:
            cause = f"expected {describe(machines)} pairs of `machine duration`, or more or fewer"
            raise InputError(f"line {number}: {cause}, but found {len(words)} numbers")
        route = whole_numbers(number, " ".join(words[::2]))
        pairs = zip(route, durations_of(number, words[1::2]), strict=True)
        routes.append([{machine: duration} for machine, duration in pairs])
    data = _numbered_from_zero(routes, machines, lines, flexible=False)
    if len(routes[-1]) < machines and all(len(route) == machines for route in routes[:-1]):
        short = f"has {len(routes[-1])} of {machines} operations, which is allowed; or {CUT_SHORT}"
        return data._replace(notes=[*data.notes, f"line {lines[-1][0]}: the last job {short}"])
    return data


def read_flexible_shop(lines: Lines) -> ShopData:
    """A job is its number of operations, and for each a count and that many pairs."""
    jobs, machines = counts(lines)
    _require_jobs(lines, jobs)
    routes = [flexible_route(number, line.split()) for number, line in lines[1:]]
    return _numbered_from_zero(routes, machines, lines, flexible=True)


def flexible_route(number: int, words: list[str]) -> list[Choices]:
    (count,), at, route = whole_numbers(number, words[0]), 1, list[Choices]()
    for step in range(1, count + 1):
        end = at + 1 + 2 * sum(whole_numbers(number, " ".join(words[at : at + 1])))
        if end > len(words):
            raise InputError(f"line {number}: ends in operation {step} of {describe(count)}")
        machines = whole_numbers(number, " ".join(words[at + 1 : end : 2]))
        if not machines or len(set(machines)) < len(machines):
            raise InputError(f"line {number}: operation {step} has no machine, or one twice")
        durations = durations_of(number, words[at + 2 : end : 2])
        route.append(dict(zip(machines, durations, strict=True)))
        at = end
    if at < len(words) or not route:
        raise InputError(f"line {number}: expected {count} operations, and nothing after them")
    return route


def _require_jobs(lines: Lines, jobs: int) -> None:
    try:
        require_rows(lines[0][0], jobs, len(lines) - 1, "jobs")
    except InputError as error:
        more = "; if the rest are setup times, those are not supported" * (len(lines) > 2 * jobs)
        raise InputError(f"{error}{more}") from None


def _numbered_from_zero(
    routes: list[list[Choices]], machines: int, lines: Lines, flexible: bool
) -> ShopData:
    """Where neither 0 nor the last machine appears, each layout keeps to its custom."""
    used: set[int] = set()
    for (number, _), route in zip(lines[1:], routes, strict=True):
        own = set[int]().union(*route)
        used |= own
        try:
            first_machine(own | (used & {0, machines}), machines)
        except InputError as error:
            raise error.at(f"line {number}") from None
    is_open = not used & {0, machines}
    first = int(flexible) if is_open else first_machine(used, machines)
    routes = [[{k - first: time for k, time in step.items()} for step in row] for row in routes]
    data = shop_data(routes, machines, [number for number, _ in lines[1:]], flexible)
    note = f"no operation is on machine 0 or {machines}; the file is taken to count from {first}"
    return data._replace(notes=[note] * is_open)
