"""Any problem without preemption: local search from above, and learned nogoods from below."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from math import ceil
from typing import NamedTuple, TypeAlias

from schedproof.fast.learning.learner import KERNELS, Learner, Proved
from schedproof.fast.learning.search import ASSUMPTION_FAILS, PAUSED, SOLVED
from schedproof.fast.shops.floor import objective_range
from schedproof.fast.shops.local_search import LocalSearch
from schedproof.fast.shops.pace import Pace
from schedproof.fast.shops.translation import Translation, orders_needed
from schedproof.model.certificate import TRIVIAL, certificate_from_json
from schedproof.model.clock import Clock, Overdue
from schedproof.model.errors import InputError
from schedproof.model.numbers import INFINITY, Extended, Infinity, number_to_json, ratio
from schedproof.model.operations import Operations

Known: TypeAlias = tuple[Extended, Mapping[str, object]]  # a lower bound and its certificate

_DEFAULT_MEGABYTES = 2000
# A word of a proof is in the log, with spare room, in the trimmed copy, and in the certificate.
_BYTES_A_WORD = 40
# To write a word of a certificate and to check it, and more where steps scan a resource's tasks.
_SECONDS_A_WORD, _SECONDS_A_SCAN = 8e-7, 7e-7
_GRACE = 0.2  # of the overtime
_CAUTION = 1.5  # with a bound that is not the optimum, which gains little and could lose all
_SHARE_BEFORE_MORE_BOUNDS = 0.1  # of a time limit
_SECONDS_AN_ORDER = 2e-5  # to translate

_TICKS_AN_ORDER = 2000  # that walk before the translation is paid for
_LONGEST_TURN = 2**25
_TICKS_OF_A_SHORT_SEARCH = 2**28


class Solution(NamedTuple):
    """A schedule in scaled time, if one was found, and two bounds in the instance's own units.

    It is decided if the bounds meet, and infeasible if they meet at +inf.
    """

    starts: list[int] | None
    machines: list[int | None] | None
    objective: Extended
    lower_bound: Extended
    certificate: Mapping[str, object]


def solve_operations(
    operations: Operations,
    clock: Clock,
    known: Known = (-INFINITY, TRIVIAL),
    more_bounds: Callable[[Extended], Iterable[Known]] = lambda lower: (),
) -> Solution:
    """Return a certified optimum, or the best schedule and bound when time or memory runs out.

    `known` is a lower bound with its certificate, which is returned if nothing better is proved.
    `more_bounds` is given the bound so far, once, if a time limit looks like being reached.
    The time is exponential at worst, and does not depend on the size of the numbers.
    """
    optimiser = _Optimiser(operations, clock, known, more_bounds)
    try:
        optimiser.run()
    except Overdue:
        return optimiser.solution(is_cut_short=True)
    return optimiser.solution()


def proof_words() -> int:
    """Return the longest proof that fits the memory limit."""
    given = os.environ.get("SCHEDPROOF_PROOF_MEMORY") or str(_DEFAULT_MEGABYTES)
    if not (given.isascii() and given.isdecimal() and 0 < len(given.lstrip("0")) < 10):
        raise InputError(f"SCHEDPROOF_PROOF_MEMORY: expected megabytes, from 1, not {given!r}")
    return int(given) * 10**6 // _BYTES_A_WORD


class _Optimiser:
    """Gives ever longer turns to the local search, to beating its best, and to raising the bound.

    Invariant: no schedule is below `lower`, by `proved` in the learner's log, or else by `known`.
    Without a time limit, every choice depends on counted work alone.
    """

    def __init__(
        self,
        operations: Operations,
        clock: Clock,
        known: Known,
        more_bounds: Callable[[Extended], Iterable[Known]],
    ) -> None:
        self._operations, self._clock, self._more_bounds = operations, clock, [more_bounds]
        self._unit = 1 if operations.objective == "sum_late" else operations.scale
        self._unit *= operations.weight_scale if operations.objective.startswith("sum") else 1
        self._counts = operations.objective != "maximum" or any(operations.counted)
        least, self._most = objective_range(operations)
        self._known = known
        self._lower = least - self._counts
        fits = all(
            demand <= capacity or not operations.modes[user][0].duration
            for capacity, users, demands in operations.resources
            for user, demand in zip(users, demands, strict=True)
        )
        self._local, self._can_walk = LocalSearch(operations), fits
        self._walker = self._prover = Pace(clock, self._local.magnitude, self._local.kernels)
        self._translation: Translation | None = None
        self._learner: Learner | None = None
        self._proved: Proved | None = None
        self._most_words, self._reserved = proof_words(), 0.0
        self._guided_by = self._began_below = self._most + 1
        self._can_learn, self._step = True, 0
        self._know(known)

    def _know(self, known: Known) -> None:
        bound = known[0]
        scaled = self._most + 1 if isinstance(bound, Infinity) else ceil(bound * self._unit)
        if bound != -INFINITY and scaled > self._lower:
            self._known, self._lower, self._proved, self._reserved = known, scaled, None, 0.0

    def _ask_for_more(self) -> None:
        if self._more_bounds and self._lower < self._upper:
            for known in self._more_bounds.pop()(self._certified_value()):
                self._know(known)

    def _certified_value(self) -> Extended:
        return self._known[0] if self._proved is None else self._value(self._lower)

    @property
    def _upper(self) -> int:
        return self._most + 1 if self._local.best is None else self._local.best.value

    def _is_open(self) -> bool:
        """Tell whether the bounds differ, with more time left than checking the lower will take."""
        remaining = self._clock.remaining()
        return self._lower < self._upper and (remaining is None or remaining > self._reserved)

    def run(self) -> None:
        orders, count = orders_needed(self._operations), len(self._operations.names)
        if self._can_walk and self._lower < self._upper:
            self._local.run(self._walker.engine(20 * count), 0)
            self._report()
        turn = min(200 + orders * min(5 * orders, _TICKS_AN_ORDER), _LONGEST_TURN)
        # The percentage of a turn that walks. A larger shop is less likely to be closed by proof.
        usual, walking = min(max(count // 5, 12), 85), 100
        late = (1 - _SHARE_BEFORE_MORE_BOUNDS) * (self._clock.remaining() or 0)
        while self._is_open():
            if late and (self._clock.remaining() or 0) < late:
                self._ask_for_more()
            before = self._upper
            self._walk(turn * walking // 100 if self._can_walk else 0)
            walking = max(usual, 50 if self._upper < before else walking // 2)
            is_due = (
                not self._can_walk or self._local.ticks >= min(5 * orders, _TICKS_AN_ORDER) * orders
            )
            if self._can_learn and is_due and self._is_open():
                self._learn(turn * (100 - walking) // 100 + 1, orders)
            if not self._can_learn and not (self._can_walk and self._clock.remaining()):
                break
            turn = min(turn + turn // 2, _LONGEST_TURN)
        self._ask_for_more()

    def _walk(self, ticks: int) -> None:
        local = self._local
        until = local.ticks + ticks
        while local.ticks < until and self._is_open():
            with self._walker.call(lambda: local.ticks, until) as (engine, pause):
                local.run(engine, pause)
            self._report()

    def _learn(self, ticks: int, orders: int) -> None:
        if self._learner is None:
            remaining = self._clock.remaining()
            if remaining is not None and remaining < 2 * _SECONDS_AN_ORDER * orders:
                self._can_learn = False
                return
            self._translation = self._translation or Translation(self._operations)
            self._learner, self._began_below = Learner(self._translation.system), self._upper
            self._guided_by, self._step = self._most + 1, (self._upper - self._lower) // 8
            self._prover = Pace(self._clock, self._learner.magnitude, KERNELS)
        learner = self._learner
        probing = ticks // (16 if learner.ticks < _TICKS_OF_A_SHORT_SEARCH else 5)
        self._search(learner, learner.ticks + ticks - probing, is_probing=False)
        self._search(learner, learner.ticks + probing, is_probing=True)
        self._step = max(self._step // 2, (self._upper - self._lower) // 64)
        self._keep_within_limits(learner)

    def _search(self, learner: Learner, until: int, is_probing: bool) -> None:
        """Look for a better schedule. A probe looks only a step above the lower bound."""
        assert self._translation is not None
        while learner.ticks < until and self._is_open() and learner.words < self._most_words:
            if (best := self._local.best) is not None and best.value < self._guided_by:
                learner.beat(best.value, self._translation.values(best))
                self._guided_by = best.value
            supposed = self._lower + self._step
            learner.assume(supposed if is_probing and supposed < self._upper - 1 else None)
            with self._prover.call(lambda: learner.ticks, until) as (engine, pause):
                outcome = learner.run(engine, pause)
            if outcome == SOLVED:
                schedule = self._translation.schedule(learner.solution())
                self._local.adopt(self._walker.engine(), *schedule)
            elif outcome != PAUSED or learner.ticks >= until:
                if not self._take(learner, learner.proved()):
                    self._can_learn = False
                    return
                self._step += (self._step + 1) * (outcome == ASSUMPTION_FAILS)
            self._report()

    def _take(self, learner: Learner, proved: Proved) -> bool:
        """Raise the lower bound to a proved one. Return False if it cannot be checked in time."""
        if proved.bound <= self._lower:
            return True
        if (remaining := self._clock.remaining()) is not None:
            seconds = self._seconds_to_check(learner.trim(self._prover.engine(), proved).words)
            seconds *= _CAUTION if proved.bound < self._upper else 1
            if seconds > remaining + _GRACE * self._clock.overtime:
                return False
            self._reserved = seconds
        self._lower, self._proved = proved.bound, proved
        return True

    def _seconds_to_check(self, words: int) -> float:
        scans = any(resource.capacity > 1 for resource in self._operations.resources)
        return words * (_SECONDS_A_WORD + scans * _SECONDS_A_SCAN) * self._prover.slowdown

    def _keep_within_limits(self, learner: Learner) -> None:
        """Stop learning when a proof could no longer be checked in time, or has filled its memory.

        If a better schedule was found since it began, a new proof will be shorter, and so begins.
        """
        remaining = self._clock.remaining()
        if remaining is not None and self._seconds_to_check(learner.words) > 2 * remaining:
            self._can_learn = False
        elif learner.words >= self._most_words:
            self._known = self._certified()
            self._most_words -= _words_of(self._known[1]) // 4
            self._learner = self._proved = None
            self._can_learn &= self._upper < self._began_below

    def _report(self) -> None:
        self._clock.report(self._value(min(self._lower, self._upper)), self._value(self._upper))

    def _value(self, scaled: int) -> Extended:
        if scaled > self._most:
            return INFINITY
        return ratio(scaled, self._unit) if self._counts else -INFINITY

    def _certified(self) -> Known:
        if self._proved is None or self._learner is None:
            return self._known
        bound = self._value(self._lower)
        fields = self._learner.certificate(self._prover.engine(), self._proved)
        return bound, certificate_from_json(
            {"kind": "nogoods", "bound": number_to_json(bound), **fields}
        )

    def solution(self, is_cut_short: bool = False) -> Solution:
        best, modes, certified = self._local.best, self._operations.modes, self._known
        # After `Overdue` the learner may be in the middle of a kernel.
        if not is_cut_short:
            with suppress(Overdue):
                certified = self._certified()
        if best is None:
            return Solution(None, None, INFINITY, *certified)
        machines = [own[mode].machine for own, mode in zip(modes, best.modes, strict=True)]
        return Solution(best.starts, machines, self._value(best.value), *certified)


def _words_of(certificate: Mapping[str, object]) -> int:
    rows = (certificate.get(name) for name in ("lemmas", "hints"))
    return sum(len(row) for table in rows if isinstance(table, tuple) for row in table)
