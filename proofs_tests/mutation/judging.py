"""Mutants of the model, the formats and the catalog, whose survivors are judged by running them.

A survivor meets probes that run the changed line. If one gives another instance or verdict than
the unchanged code does, that probe is a witness, and the tests have a gap.
"""

from __future__ import annotations

import gc
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from random import Random

import probes
from mutants import Mutant, digest, mutants_of
from outcomes import WITNESSES, Probe, outcome, witnesses
from trials import Test, first_failure, load_tests, measured, require_control_to_survive

RESULTS = Path(__file__).resolve().parents[2] / ".schedproof" / "mutation-probed.jsonl"

# The CPU time that a mutant gets of the tests, and then of the probes.
TEST_SECONDS, PROBE_SECONDS = 0.08, 0.08
_DEAD = ("killed", "witnessed")
_OUTCOMES = {
    "killed": "Killed by a test",
    "witnessed": "Killed by a saved witness",
    "unchanged": "No probe differs",
    "unprobed": "No probe runs it",
    "differs": "A probe differs",
}


def _require(probe: Probe, expected: object) -> None:
    assert outcome(probe) == expected


class Trial:
    """The tests and the probes of one group. With `keep`, each new witness becomes a test."""

    def __init__(
        self, traced: Sequence[str], files: Sequence[str], select: str, keep: bool
    ) -> None:
        self.traced, self.keep = frozenset(traced), keep
        heard: list[Probe] = []
        with probes.overhearing(heard):
            self.tests = load_tests(files, select, self.traced)
        cases: Iterable[Probe] = probes.claims()
        if "catalog.checking" not in traced:
            records = probes.records(copies=8) if "model.instance" in traced else ()
            cases = [*probes.files(heard, copies=5), *records]
        self.saved = [self._as_test(saved, saved.pop("outcome")) for saved in witnesses()]
        self.probes = [self._as_test(probe, outcome(probe)) for probe in cases]
        Random(0).shuffle(self.probes)
        self.kills: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)

    def _as_test(self, probe: Probe, expected: object) -> Test:
        name = json.dumps({**probe, "outcome": expected}, ensure_ascii=False)
        return measured(name, "", partial(_require, probe, expected), self.traced)

    def _reaching(self, mutant: Mutant, tests: Sequence[Test]) -> list[Test]:
        if not mutant.source.startswith("def "):
            return [test for test in tests if mutant.module in dict(test.reaches)]
        places = {(mutant.module, line) for line in mutant.lines or [mutant.unit]}
        return [test for test in tests if not places.isdisjoint(test.reaches)]

    def _failure(self, mutant: Mutant, tests: Sequence[Test], seconds: float) -> str | None:
        """Return the first test that fails, among as many as the time allows."""
        chosen = []
        for test in tests:
            if seconds > 0:
                chosen.append(test)
                seconds -= test.seconds
        result, name = first_failure(mutant, chosen) if chosen else ("survived", "")
        return None if result == "survived" else name

    def judge(self, mutant: Mutant) -> str:
        kills, tests = self.kills[mutant.module, mutant.unit], self._reaching(mutant, self.tests)
        tests.sort(key=lambda test: test.seconds / (0.1 + kills[test.name]))
        if (killer := self._failure(mutant, tests, TEST_SECONDS)) is not None:
            kills[killer] += 1
            return "killed"
        if self._failure(mutant, self._reaching(mutant, self.saved), 1) is not None:
            return "witnessed"
        reaching = self._reaching(mutant, self.probes)
        if (witness := self._failure(mutant, reaching, PROBE_SECONDS)) is None:
            return "unchanged" if reaching else "unprobed"
        if not self.keep:
            return "differs"
        self.saved += [test for test in reaching if test.name == witness][:1]
        with WITNESSES.open("a") as file:
            print(witness, file=file)
        return "witnessed"

    def score(self, name: str, modules: Sequence[str], fresh: bool) -> bool:
        """Print the table, and each mutant that lives. Return whether no probe shows a gap."""
        rows = RESULTS.read_text().splitlines() if RESULTS.exists() and not fresh else []
        known, table, total = dict(map(json.loads, rows)), [], Counter[str]()
        version = digest(" ".join(sorted({test.version for test in self.tests})))
        print(f"{name}: {len(self.tests)} tests and {len(self.probes)} probes", flush=True)
        for module in modules:
            counts, mutants = Counter[str](), list(mutants_of(module, False, lean=True))
            gc.freeze()
            for mutant in mutants[:1]:
                require_control_to_survive(mutant, self._reaching(mutant, self.tests)[:20])
            for mutant in mutants:
                if (result := known.get(mutant.key)) not in _DEAD:
                    result = known.get(mutant.key + version)
                if result in (None, "differs"):
                    result = self.judge(mutant)
                    key = mutant.key if result in _DEAD else mutant.key + version
                    with RESULTS.open("a") as file:
                        print(json.dumps([key, result]), file=file)
                if result not in _DEAD:
                    print(result, f"{module}.{mutant.unit}", mutant.line, mutant.mutated, sep="\t")
                counts[result] += 1
            total += counts
            table.append([f"`{module}`", counts.total(), *map(counts.__getitem__, _OUTCOMES)])
            print("done", *table[-1], flush=True)
        table.append([name, total.total(), *map(total.__getitem__, _OUTCOMES)])
        for row in (["Module", "Mutants", *_OUTCOMES.values()], ["---"] * 7, *table):
            print("|", " | ".join(map(str, row)), "|")
        return not total["differs"]
