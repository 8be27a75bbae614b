"""Jackson's pseudo-preemptive schedule, and the components of it and of the preemptive one."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from schedproof.model.numbers import Number, NumberLike, exact, simplest


class Block(NamedTuple):
    """A stretch of constant rates.

    A job at rate x uses up its duration x times as fast as one machine would, and holds x times
    its demand. Its priority is its complete tail, the duration left plus the tail, at `start`.
    """

    start: Number
    end: Number
    rates: Mapping[str, Number]
    priorities: Mapping[str, Number]

    def priorities_at(self, time: Number) -> list[Number]:
        """Return the complete tails of the block's jobs at a time in it."""
        elapsed = time - self.start
        return [self.priorities[job] - rate * elapsed for job, rate in self.rates.items()]


class Component(NamedTuple):
    """From `start` until `job` ends, all the capacity goes to `jobs`, none of lower priority."""

    job: str
    start: Number
    end: Number
    jobs: tuple[str, ...]


@dataclass(frozen=True)
class PseudoSchedule:
    """JPPS. A job may run on several machines at once, so this is a bound and no schedule.

    Attributes:
        makespan: C(JPPS), the largest completion plus tail.
        blocks: In order of time. Two that touch differ in their rates.
        completions: When each job ends.
        renewable_times: When the capacity fills up, or the lowest priority in process jumps up.
        components: One for each job that ends later than its release plus its duration.
    """

    makespan: Number
    blocks: tuple[Block, ...]
    completions: Mapping[str, Number]
    renewable_times: tuple[Number, ...]
    components: tuple[Component, ...]

    def instantaneous_makespan(self, time: NumberLike) -> Number | None:
        """Return the time plus the highest priority in process just before it, or None if idle."""
        moment = exact(time)
        index = bisect_left(self.blocks, moment, key=lambda block: block.end)
        if index == len(self.blocks) or self.blocks[index].start >= moment:
            return None
        return simplest(moment + max(self.blocks[index].priorities_at(moment)))
