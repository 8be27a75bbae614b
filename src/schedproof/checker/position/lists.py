"""Sorted lists: a search that is proved, and two steps of Python's that the proofs assume."""

from collections.abc import Sequence

from schedproof.model.numbers import Number


def count_up_to(values: Sequence[Number], value: Number) -> int:
    """Return how many of some increasing values are at most this one."""
    count, past = 0, len(values)
    while count < past:
        middle = (count + past) >> 1
        if values[middle] <= value:
            count = middle + 1
        else:
            past = middle
    return count


def insert_line(
    slopes: list[int], prices: list[Number], at: int, slope: int, price: Number
) -> None:
    slopes.insert(at, slope)
    prices.insert(at, price)


def delete_line(slopes: list[int], prices: list[Number], at: int) -> None:
    del slopes[at], prices[at]
