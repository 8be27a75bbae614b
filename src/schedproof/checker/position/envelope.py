"""The area under the highest of some lines `price - slope * time`, and above 0."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable

from schedproof.checker.evidence import RejectionError
from schedproof.model.numbers import Number, ratio
from schedproof.model.sums import exact_sum


class Envelope:
    """Integrates max(0, lines) from time 0, while lines with slopes of 0 or more arrive.

    Invariant: `slopes` increases from 0, and lists exactly the lines that are highest at some
    time after `now`, the present one last. With F(t) = price * t - slope * t^2 / 2 for each line,
    the area is F(now) of the present line, plus old F minus new F at every change of line.
    O(log n) comparisons a line, amortised.
    """

    def __init__(self, lines: Iterable[tuple[int, Number]] = ()) -> None:
        self.slopes: list[int] = [0]
        self.prices: list[Number] = [0]
        self.now: Number = 0
        self._twice_area: list[Number] = []
        for slope, price in sorted(lines):
            self.add(slope, price)

    def add(self, slope: int, price: Number) -> None:
        """Let a line count from now on."""
        slopes, prices, now = self.slopes, self.prices, self.now
        old_slope, old_price = slopes[-1], prices[-1]
        at = bisect_left(slopes, slope)
        if at < len(slopes) and slopes[at] == slope:
            if price <= prices[at]:
                return
            prices[at] = price
        else:
            slopes.insert(at, slope)
            prices.insert(at, price)
            if self._drop_if_hidden(at):
                return
        while self._drop_if_hidden(at + 1):
            pass
        while self._drop_if_hidden(at - 1):
            at -= 1
        while len(slopes) > 1 and prices[-1] - prices[-2] <= (slopes[-1] - slopes[-2]) * now:
            del slopes[-1], prices[-1]
        if now:
            change = 2 * (old_price - prices[-1]) - (old_slope - slopes[-1]) * now
            self._twice_area.append(change * now)

    def advance(self, time: Number) -> None:
        """Move to a later time."""
        slopes, prices = self.slopes, self.prices
        while len(slopes) > 1 and prices[-1] - prices[-2] <= (slopes[-1] - slopes[-2]) * time:
            self._pass_crossing()
        self.now = time

    def area_until(self, time: Number) -> Number:
        self.advance(time)
        last = (2 * self.prices[-1] - self.slopes[-1] * time) * time
        return ratio(exact_sum(self._twice_area) + last, 2)

    def whole_area(self) -> Number:
        if self.prices[0] > 0:
            detail = "a job of slope 0 is priced above its cost for ever, which proves nothing"
            raise RejectionError("prices", detail)
        while len(self.slopes) > 1:
            self._pass_crossing()
        return ratio(exact_sum(self._twice_area), 2)

    def _pass_crossing(self) -> None:
        rise, run = self.prices.pop() - self.prices[-1], self.slopes.pop() - self.slopes[-1]
        self._twice_area.append(rise * ratio(rise, run) if rise % run else rise // run * rise)

    def _drop_if_hidden(self, at: int) -> bool:
        """Remove a line that is nowhere above both of its neighbours."""
        slopes, prices = self.slopes, self.prices
        if not 0 < at < len(slopes) - 1:
            return False
        leaves = (prices[at] - prices[at - 1]) * (slopes[at + 1] - slopes[at])
        if leaves > (prices[at + 1] - prices[at]) * (slopes[at] - slopes[at - 1]):
            return False
        del slopes[at], prices[at]
        return True
