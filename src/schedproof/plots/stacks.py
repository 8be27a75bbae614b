"""Stacking the holders of a capacity, one stretch of time after another."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TypeVar

from schedproof.model.numbers import Number

Holder = TypeVar("Holder", bound=Hashable)


def stacked(
    stretches: Iterable[tuple[Number, Number, Iterable[tuple[Holder, Number]]]],
) -> list[tuple[Holder, Number, Number, Number, Number]]:
    """Turn (start, end, [(holder, amount), ...]) into boxes (holder, start, end, low, high).

    A holder that keeps its place from one stretch to the next gets one box for both.
    """
    boxes: list[tuple[Holder, Number, Number, Number, Number]] = []
    ending: dict[tuple[Holder, Number, Number, Number], int] = {}
    for start, end, amounts in stretches:
        low: Number = 0
        for holder, amount in amounts:
            if amount:
                high = low + amount
                index = ending.pop((holder, start, low, high), len(boxes))
                opening = boxes[index][1] if index < len(boxes) else start
                boxes[index : index + 1] = [(holder, opening, end, low, high)]
                ending[holder, end, low, high], low = index, high
    return boxes
