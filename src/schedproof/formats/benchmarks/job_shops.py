"""Job shop files in the layout of the OR-Library."""

from __future__ import annotations

from schedproof.formats.benchmarks.lines import CUT_SHORT, Lines, whole_numbers
from schedproof.model.errors import InputError
from schedproof.model.numbers import exact
from schedproof.model.problems.definition import NONNEGATIVE
from schedproof.model.shop import Shop


def read_job_shop(lines: Lines) -> Shop:
    """`jobs machines`, and then a line of `machine duration` pairs for each job."""
    (first, header), rows = lines[0], [row for row in lines[1:] if row[1].strip("+")]
    count, machines = whole_numbers(first, header)
    if count != len(rows):
        cut = f"; {CUT_SHORT}" if len(rows) < count else ""
        raise InputError(f"line {first}: promises {count} jobs, but {len(rows)} follow{cut}")
    jobs, used = [], set()
    for number, line in rows:
        words = line.split()
        if len(words) != 2 * machines:
            cause = f"expected {machines} pairs of `machine duration`, found {len(words)} numbers"
            raise InputError(f"line {number}: {cause}")
        route = whole_numbers(number, " ".join(words[::2]))
        used.update(route)
        if max(used) > machines or {0, machines} <= used:
            cause = f"the {machines} machines must be numbered from 0 or from 1"
            raise InputError(f"line {number}: {cause}, but {min(used)} and {max(used)} appear")
        try:
            durations = [exact(word) for word in words[1::2]]
            if fault := NONNEGATIVE.fault(min(durations)):
                raise InputError(fault)
        except InputError as error:
            raise error.at(f"line {number}, duration") from None
        jobs.append(list(zip(route, durations, strict=True)))
    return Shop.job_shop(jobs)
