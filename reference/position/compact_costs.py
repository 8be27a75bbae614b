"""The cost functions f_k of two machines, in their compact encoding (Sourd, 4.3 and 4.4).

f_k(t) is the least cost of the k steepest jobs when the second machine stops by t. It can have
2^(k-1) - 1 quadratic pieces, so each f_k is stored as a few numbers that refer to f_(k-1).
The derivatives jump, so each is taken from a stated side.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from schedproof.model.numbers import Number, ratio


class Stage(NamedTuple):
    """One f_k, with p_k, w_k and P_k. It is constant from `limit`, the paper's T_k.

    From `left` to `right`, job k starts at `left` and f_k'(t) = w_k (2t - P_k). Before, f_k' is
    f_(k-1)' lowered. After, it is f_(k-1)' `shifted` (the first case) or else reflected.
    `last_slope` is the derivative just before `limit`.
    """

    duration: Number
    weight: Number
    work: Number
    limit: Number = 0
    left: Number = 0
    right: Number = 0
    shifted: bool = False
    last_slope: Number = 0

    def inner_slope(self, time: Number) -> Number:
        return self.weight * (2 * time - self.work)

    def outer_part(self, on_right: bool) -> tuple[int, Number, Number]:
        """Return what makes f_k'(t) = sign * f_(k-1)'(sign * (t - offset)) + lift: (28), (31)."""
        load = self.weight * self.duration
        if not on_right:
            return 1, 0, -load
        return (1, self.duration, load) if self.shifted else (-1, self.work - self.duration, -load)

    def start(self, time: Number) -> Number:
        """Return when job k starts on the second machine, if that stops at `time`: (26), (29)."""
        if time <= self.right:
            return min(time, self.left)
        return time - self.duration if self.shifted else self.work - self.duration - time


class CompactCosts:
    """f_1 to f_n for positive durations and positive, falling weights. Each takes O(n) to add.

    `stages[k]` is f_(k+1). Where this departs from the paper, the method says so.
    """

    def __init__(self, jobs: Iterable[tuple[Number, Number]]) -> None:
        self.stages: list[Stage] = []
        for duration, weight in jobs:
            if not self.stages:
                self.stages.append(Stage(duration, weight, duration))
                continue
            self.stages.append(self.next_stage(duration, weight))
            last = self.stages[-1]
            slope = self.slope(len(self.stages) - 1, last.limit, from_left=True)
            self.stages[-1] = last._replace(last_slope=slope)

    def next_stage(self, duration: Number, weight: Number) -> Stage:
        """Find s* and s-bar in the last f.

        The case is stored, because the paper's test T_k <= P_k / 2 always passes. In the second
        case `right` is P_(k-1) - s-bar, where the paper prints P_k.
        """
        last, before = len(self.stages) - 1, self.stages[-1].work
        free_start = self.root(last, 0, weight * duration)
        shifted = free_start + duration < before - free_start
        left = self.among_ties(self.root(last, weight, weight * before), free_start, shifted)
        limit = free_start + duration if shifted else before - free_start
        right = left + duration if shifted else before - left
        return Stage(duration, weight, before + duration, limit, left, right, shifted)

    def among_ties(self, left: Number, free_start: Number, shifted: bool) -> Number:
        """With equal weights s-bar is not unique, and must be taken on the proper side of s*."""
        return min(left, free_start) if shifted else max(left, free_start)

    def root(self, index: int, omega: Number, pi: Number) -> Number:
        """Algorithm 4, as a loop: return where the derivative crosses 2 * omega * s - pi.

        Invariant: the answer is sign * s + offset, for the root s at the present stage.
        """
        sign = 1
        offset: Number = 0
        for level in range(index, -1, -1):
            found = self.root_here(level, omega, pi)
            if found is not None:
                break
            stage = self.stages[level]
            on_right = stage.inner_slope(stage.right) <= 2 * omega * stage.right - pi
            turn, shift, lift = self.part_to_search(stage, on_right)
            sign, offset = sign * turn, offset + sign * shift
            pi = turn * (pi + lift - 2 * omega * shift)
        return sign * (found or 0) + offset

    def root_here(self, index: int, omega: Number, pi: Number) -> Number | None:
        """Return the root if it needs no earlier stage. The base is f_1, and not f_2 as printed."""
        stage = self.stages[index]
        if index == 0 or stage.last_slope <= 2 * omega * stage.limit - pi:
            return stage.limit
        above = [stage.inner_slope(end) > 2 * omega * end - pi for end in (stage.left, stage.right)]
        if above == [False, True]:
            return ratio(pi - stage.weight * stage.work, 2 * (omega - stage.weight))
        return None

    def part_to_search(self, stage: Stage, on_right: bool) -> tuple[int, Number, Number]:
        """Follow the side on which the root lies. The paper exchanges the two."""
        return stage.outer_part(on_right)

    def slope(self, index: int, time: Number, from_left: bool) -> Number:
        """Return a one-sided derivative. A reflection turns the side over."""
        sign = 1
        total: Number = 0
        for stage in self.stages[index:0:-1]:
            passed = sum(
                time > point or (time == point and not from_left)
                for point in (stage.left, stage.right, stage.limit)
            )
            if passed % 2:
                return total + sign * (stage.inner_slope(time) if passed == 1 else 0)
            turn, shift, lift = stage.outer_part(on_right=passed == 2)
            total, sign = total + sign * lift, sign * turn
            time, from_left = turn * (time - shift), from_left == (turn == 1)
        return total

    def second_machine(self, count: int, time: Number) -> list[Number]:
        """Return the paper's X_0 to X_count for f_count(time): where the second machine stands."""
        ends = [min(time, self.stages[count - 1].limit) if count else 0]
        for stage in reversed(self.stages[:count]):
            ends.append(stage.start(ends[-1]))
        return ends[::-1]
