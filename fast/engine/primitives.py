"""The three operations whose compiled form is not their interpreted one."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from schedproof.fast.engine.kernels import Ints, kernel

# A table of lines (see `cost_tables`), or, when interpreted, a function of job and time.
Costs: TypeAlias = Ints | Callable[[int, int], tuple[int, int]]


def zeros(count: int) -> Ints:
    """Allocate an array."""
    return [0] * count


def argsort(keys: Ints) -> Ints:
    """Return the indices by increasing key, equal keys by index. Keys differ by below 2^63."""
    return sorted(range(len(keys)), key=keys.__getitem__)


def evaluate(costs: Costs, job: int, time: int) -> tuple[int, int]:
    """Return a job's cost at a time, as a numerator and a positive denominator."""
    return costs(job, time) if callable(costs) else evaluate_table(costs, job, time)


@kernel
def radix_argsort(keys: Ints) -> Ints:
    """`argsort` by least significant digit first: O(n) for 64-bit keys."""
    count = len(keys)
    least, most = (keys[0], keys[0]) if count else (0, 0)
    for key in keys:
        least, most = min(least, key), max(most, key)
    bits = 6 if count < 256 else 11
    mask = (1 << bits) - 1
    order, digits = zeros(count), zeros(count)
    next_order, next_digits = zeros(count), zeros(count)
    for index in range(count):
        order[index], digits[index] = index, keys[index] - least
    span = most - least
    while span > 0:
        place = zeros(mask + 2)
        for index in range(count):
            place[(digits[index] & mask) + 1] += 1
        for digit in range(mask):
            place[digit + 1] += place[digit]
        for index in range(count):
            digit = digits[index] & mask
            next_order[place[digit]], next_digits[place[digit]] = (
                order[index],
                digits[index] >> bits,
            )
            place[digit] += 1
        order, next_order, digits, next_digits = next_order, order, next_digits, digits
        span >>= bits
    return order


@kernel
def find_line(table: Ints, job: int, time: int) -> int:
    """Return where the job's last line that starts by `time` stands in the table."""
    low, high = table[job], table[job + 1] - 4
    while low < high:
        middle = high - (high - low) // 8 * 4
        if table[middle] <= time:
            low = middle
        else:
            high = middle - 4
    return low


@kernel
def evaluate_table(table: Ints, job: int, time: int) -> tuple[int, int]:
    line = find_line(table, job, time)
    return table[line + 1] * time + table[line + 2], table[line + 3]
