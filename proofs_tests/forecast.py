"""Foreseeing that a proof cannot end in time, from random paths (Knuth's estimate of a tree).

This only saves time. It decides which attempts are abandoned, and never what counts as proved.
"""

import random
import time
from contextlib import suppress
from dataclasses import replace
from functools import partial

import z3

from schedproof.model.clock import Clock
from schedproof.proofs.bounded.explorer import Explorer
from schedproof.proofs.bounded.paths import ExcludedError, GaveUpError
from schedproof.proofs.bounded.program import Program

SAMPLE_SECONDS = 4  # for the random paths, and before them for measuring the pace
PATH_SECONDS = 120  # after which Z3 has stalled on one path


class ProcessorClock(Clock):
    """Counts CPU time, so that a busy machine reaches the same sizes."""

    def __init__(self, seconds):
        super().__init__()
        self.end = self.stalled = time.process_time() + seconds

    def remaining(self):
        return max(0.0, self.end - time.process_time())

    def expired(self):
        return time.process_time() >= min(self.end, self.stalled)


class _Sampler(Explorer):
    """Takes a random side at each fork. `weight` is one over the chance of the path."""

    def __init__(self, clock, arithmetic):
        super().__init__(clock, arithmetic)
        self.dice, self.weight, self.chosen = random.Random(0), 1, {}

    def choose(self, name, options):
        if name not in self.chosen:
            options = list(options)
            self.weight *= len(options)
            self.chosen[name] = super().choose(name, [self.dice.choice(options)])
        return self.chosen[name]

    def require(self, claim, condition):
        pass

    def always(self, condition):
        return True

    def _decide(self, formula):
        sides = [side for side in (formula, formula.negation) if self._possible(side)]
        self.weight *= len(sides)
        self.assume(side := self.dice.choice(sides))
        return side is formula


def estimated_paths(part, jobs, arithmetic, seconds):
    """The mean weight is right on average, and mostly too low, as a few paths weigh the most."""
    program, weights = Program(), []
    sampler = _Sampler(ProcessorClock(seconds), arithmetic)
    with suppress(GaveUpError, z3.Z3Exception):
        while not sampler.clock.expired():
            sampler.weight, sampler.chosen = 1, {}
            super(_Sampler, sampler).choose("a scope for the assumptions", [None])
            sampler.restart()
            program.begin(sampler)
            with suppress(ExcludedError):
                part(sampler, program, jobs)
            weights.append(sampler.weight)
            sampler.advance()
    return sum(weights) / max(1, len(weights))


def watched(subject, clock):
    """Return a subject that gives up once a part would need half as long again as is left."""

    def watch(part, state, path, program, jobs):
        now = time.process_time()
        clock.stalled = now + PATH_SECONDS
        state["runs"] = state.get("runs", -1) + 1
        spent = now - state.setdefault("start", now)
        if "paths" not in state and spent > 2 * SAMPLE_SECONDS:
            state["paths"] = estimated_paths(part, jobs, subject.arithmetic, SAMPLE_SECONDS)
            state["start"] += time.process_time() - now
        needed = (state.get("paths", 0) - state["runs"]) * spent / max(1, state["runs"])
        if needed > 1.5 * clock.remaining():
            raise GaveUpError(f"it would take some {needed:.0f} s more")
        part(path, program, jobs)

    return replace(subject, parts=[partial(watch, part, {}) for part in subject.parts])
