"""The running count of a campaign, and its failures."""

from __future__ import annotations

import shlex
from dataclasses import asdict, dataclass, field
from pathlib import Path

from schedproof.campaign.units import Result, Unit
from schedproof.display.wording import counted, listed
from schedproof.model.errors import InputError
from schedproof.testing.auditing.store import save_case


@dataclass
class Count:
    units: int = 0
    examples: int = 0
    met: int = 0
    seconds: float = 0
    interpreted: int = 0


@dataclass(frozen=True)
class Failure:
    """`file` holds the counterexample, and `replay` is the command that finds it again."""

    unit: str
    kind: str
    target: str
    reason: str
    counterexample: object
    file: str | None
    replay: str


@dataclass
class Tally:
    """Each failure is saved under `folder` as soon as it is added."""

    seed: int | None
    targets: list[str]
    folder: Path | None
    counts: dict[str, Count] = field(default_factory=dict)
    failures: list[Failure] = field(default_factory=list)
    undecided: list[tuple[Unit, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    restarts: int = 0
    cut_short: str | None = None

    @property
    def examples(self) -> int:
        return sum(count.examples for count in self.counts.values())

    @property
    def units(self) -> int:
        return sum(count.units for count in self.counts.values())

    def add(self, unit: Unit, result: Result) -> None:
        count = self.counts.setdefault(unit.target, Count())
        count.units += 1
        count.examples += result.examples
        count.met += result.met
        count.seconds += result.seconds
        count.interpreted += result.interpreted
        self.restarts += result.restarts
        if result.undecided is not None:
            self.undecided.append((unit, result.undecided))
        if result.failure is not None:
            found = result.failure, result.case, self._save(unit, result.case)
            replay = shlex.join(["schedproof", "campaign", "--replay", str(unit)])
            self.failures.append(Failure(str(unit), unit.kind, unit.target, *found, replay))

    def of_kind(self, kind: str) -> dict[str, Count]:
        """Return the counts of the problems or of the claims, those not reached included."""
        chosen = (target for target in self.targets if Unit(target, "").kind == kind)
        return {target: self.counts.get(target, Count()) for target in chosen}

    def not_reached(self) -> list[str]:
        return [target for target in self.targets if target not in self.counts]

    def remarks(self) -> list[str]:
        """Say what the counts do not show."""
        missed = self.not_reached()
        early = [name for name, count in self.counts.items() if count.interpreted == count.units]
        remarks = {
            f"The campaign stopped early: {self.cut_short}.": self.cut_short,
            f"{len(missed)} of the {len(self.targets)} problems and claims were not reached, so "
            f"nothing was learnt of them: {listed(missed, 'target')}.": missed,
            f"The compiled code of {counted(len(early), 'problem')} was not ready, so only the "
            f"interpreted code was tested: {listed(early, 'problem')}. "
            "Run `schedproof compile` first to test both.": early,
            f"A worker died and its unit was run again, {counted(self.restarts, 'time')}.": (
                self.restarts
            ),
        }
        return [*self.notes, *(remark for remark, applies in remarks.items() if applies)]

    def to_json(self) -> dict[str, object]:
        def counts(kind: str) -> dict[str, dict[str, int]]:
            return {
                target: {"units": count.units, "examples": count.examples, "met": count.met}
                for target, count in self.of_kind(kind).items()
            }

        return {
            "examples": self.examples,
            "failures": [asdict(failure) for failure in self.failures],
            "seed": self.seed,
            "units": self.units,
            "problems": counts("problem"),
            "claims": counts("claim"),
            "undecided": [{"unit": str(unit), "reason": why} for unit, why in self.undecided],
            "not_reached": self.not_reached(),
            "notes": self.remarks(),
        }

    def _save(self, unit: Unit, case: object) -> str | None:
        if self.folder is None or case is None:
            return None
        try:
            return str(save_case(self.folder / "campaign" / unit.target, case))
        except InputError as error:
            self.notes.append(f"A counterexample was not saved: {error}")
            return None
