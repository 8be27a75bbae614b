"""One statement of a paper, in a form that runs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Literal, Protocol, TypeAlias, TypeVar

from schedproof.testing.dice import Dice
from schedproof.testing.properties import IsLate, Trial, never_late, try_property

Case = TypeVar("Case")
ClaimStatus: TypeAlias = Literal["proved", "proved_bounded", "tested", "refuted"]


@dataclass(frozen=True)
class Erratum(Generic[Case]):
    """Why a statement is false as printed.

    Attributes:
        printed: The statement as printed. It must return False on the counterexample.
        counterexample: The smallest case known: an `Instance`, or plain JSON data.
        repair: The repaired statement in words. The claim's `holds` is its executable form.
        maybe_scan: Whether the fault may be only damage to the scanned text.
    """

    printed: Callable[[Case], bool | None]
    counterexample: Case
    repair: str
    maybe_scan: bool = False


@dataclass(frozen=True)
class Claim(Generic[Case]):
    """A statement, with the cases that test it.

    Attributes:
        id: A permanent name, such as "sourd-nuijten/lemma-3".
        paper: The authors and the year.
        place: Where the paper says it.
        statement: What the paper says, in our words.
        holds: The statement, repaired if it has an erratum. It returns None on a case that does
            not meet its hypothesis.
        cases: A generator that meets the hypothesis often.
        erratum: Present when the printed statement is false.
    """

    id: str
    paper: str
    place: str
    statement: str
    holds: Callable[[Case], bool | None]
    cases: Callable[[Dice], Case]
    erratum: Erratum[Case] | None = None

    @property
    def repair(self) -> str | None:
        return self.erratum.repair if self.erratum else None

    @property
    def counterexample(self) -> Case | None:
        return self.erratum.counterexample if self.erratum else None

    @property
    def maybe_scan(self) -> bool:
        return self.erratum is not None and self.erratum.maybe_scan

    def run(self, examples: int, seed: int, is_late: IsLate = never_late) -> Trial[object]:
        """Replay the counterexample against both forms, and then test the true one."""
        if self.erratum is not None:
            case = self.erratum.counterexample
            if self.erratum.printed(case) is not False:
                return Trial(1, 1, case, "the counterexample does not refute the printed statement")
            if self.holds(case) is False:
                return Trial(1, 1, case, "the counterexample also refutes the repaired statement")
        trial = try_property(self.cases, self.holds, examples, seed, is_late)
        return Trial(trial.examples, trial.met, trial.counterexample, trial.failure)


class AnyClaim(Protocol):
    """A `Claim`, whatever the type of its cases."""

    @property
    def id(self) -> str: ...
    @property
    def paper(self) -> str: ...
    @property
    def place(self) -> str: ...
    @property
    def statement(self) -> str: ...
    @property
    def repair(self) -> str | None: ...
    @property
    def counterexample(self) -> object: ...
    @property
    def maybe_scan(self) -> bool: ...
    def run(self, examples: int, seed: int, is_late: IsLate = never_late) -> Trial[object]: ...
