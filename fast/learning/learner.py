"""The search as Python sees it: ask for a better solution or a higher bound, for a while."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.fast.engine.choice import INT64_MAX
from schedproof.fast.engine.kernels import Engine
from schedproof.fast.engine.workspace import Storage
from schedproof.fast.learning.certificate import certificate_fields, trim
from schedproof.fast.learning.proof import Trimmed, mark_used, write_used
from schedproof.fast.learning.search import REFUTED, SHORT_OF_ROOM, advance
from schedproof.fast.learning.state import make_room, new_search
from schedproof.fast.learning.system import System
from schedproof.fast.learning.trail import ALWAYS, RULE_WORDS, literal_of

KERNELS = advance, mark_used, write_used


class Proved(NamedTuple):
    """No solution has an objective below `bound`, by the lemmas up to `last`."""

    bound: int
    last: int


class Learner:
    """Minimises a system's objective.

    Every lemma assumes that the objective is under the ceiling. The rules are monotone, so a lemma
    also follows under any lower ceiling, and one proof serves the whole run.
    """

    def __init__(self, system: System) -> None:
        self.system, self.magnitude = system, system.magnitude()
        self._storage = Storage(self.magnitude <= INT64_MAX)
        self._search = new_search(self._storage, system)
        self._ceiling, self._is_refuted = -system.low[system.objective ^ 1], False
        self._lower = system.low[system.objective]

    @property
    def ticks(self) -> int:
        return self._search.trail.ticks

    @property
    def conflicts(self) -> int:
        return self._search.conflicts

    @property
    def words(self) -> int:
        """The size of the proof so far. A rule weighs as much as it will as Python objects."""
        return self._search.proof.size + 4 * RULE_WORDS * self._search.proof.rule_count

    def beat(self, objective: int, values: Sequence[int]) -> None:
        """Look only for solutions below this one from now on, and look near it first."""
        search = self._search
        search.branching.guide = self._storage.copy(
            literal_of(search.trail, 2 * variable, value) for variable, value in enumerate(values)
        )
        self._ceiling = min(self._ceiling, objective - 1)
        search.ceiling, search.restart_at = self._at_most(self._ceiling), 0

    def assume(self, most: int | None) -> None:
        """Suppose for now that the objective is at most this. Refuting that raises the bound."""
        literal = ALWAYS if most is None else self._at_most(most)
        if literal != self._search.assumption:
            self._search.assumption, self._search.restart_at = literal, 0

    def _at_most(self, most: int) -> int:
        return literal_of(self._search.trail, self.system.objective ^ 1, -most)

    def run(self, engine: Engine, until: int) -> int:
        """Search until `ticks` reaches a count, and return the outcome of `advance`."""
        while (outcome := engine(advance)(self._search, until)) == SHORT_OF_ROOM:
            make_room(self._storage, self._search)
        self._is_refuted = outcome == REFUTED
        return outcome

    def solution(self) -> list[int]:
        """Return each variable's value, just after SOLVED."""
        trail = self._search.trail
        return [literal >> trail.shift for literal in trail.low[::2]]

    def proved(self) -> Proved:
        proof = self._search.proof
        if self._is_refuted:
            return Proved(self._ceiling + 1, proof.lemmas - 1)
        fact = proof.fact[self.system.objective]
        if fact < 0:
            return Proved(self._lower, -1)
        excluded = proof.words[proof.first[fact] + 1] >> self._search.trail.shift
        return Proved(min(1 - excluded, self._ceiling + 1), fact)

    def trim(self, engine: Engine, proved: Proved) -> Trimmed:
        return trim(engine, self._storage, self.system, self._search.proof, proved.last)

    def certificate(self, engine: Engine, proved: Proved) -> dict[str, object]:
        """Return the fields of the certificate of a bound, but for `kind` and `bound`."""
        proof, shift = self._search.proof, self._search.trail.shift
        trimmed = self.trim(engine, proved)
        return certificate_fields(engine, self._storage, self.system, proof, trimmed, shift)
