"""Mutants of the model, the formats and the catalog, whose survivors are judged by running them.

A survivor meets probes that run the changed line. If one gives another instance or verdict than
the unchanged code does, that probe is a witness, and the tests have a gap.
"""

from __future__ import annotations

import gc
import json
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import accumulate, groupby
from pathlib import Path

import probes
from mutants import Mutant, digest, mutants_of
from outcomes import WITNESSES, Probe, outcome, witnesses
from trials import Test, first_failure, load_tests, reached_by, require_control_to_survive

RESULTS = Path(__file__).resolve().parents[2] / ".schedproof" / "mutation-probed.jsonl"

# A mutant first gets this much CPU time of the tests, and this many probes. It gets the other
# tests only if a probe differs, so whether the run passes does not depend on the machine's speed.
TEST_SECONDS, MOST_PROBES = 0.07, 50
_SECONDS_A_PROBE = 0.05  # from which its time-out follows
_RUN_ON_IMPORT = ("_pair",)
_OUTCOMES = {
    "killed": "Killed by a test",
    "witnessed": "Killed by a saved witness",
    "unchanged": "No probe differs",
    "unprobed": "Only tests run it",
    "unreached": "Nothing runs it",
    "differs": "A probe differs",
}


def _require(probe: Probe, expected: object) -> None:
    assert outcome(probe) == expected


class _Index:
    """The tests that run some module. Each ranks behind those that share its rarest line there."""

    def __init__(self, module: str, tests: Sequence[Test]) -> None:
        rows = [(test, {place for name, place in test.reaches if name == module}) for test in tests]
        counts = Counter(place for _, places in rows for place in places)
        seen, self.rank = Counter[object](), defaultdict[str, int](int)
        for test, places in rows:
            rarest = min(places, key=lambda place: (counts[place], str(place)), default=None)
            self.rank[test.name] = seen[rarest]
            seen[rarest] += 1
        self._rows = sorted((row for row in rows if row[1]), key=lambda row: self.rank[row[0].name])
        self._all = [test for test, _ in self._rows] + [test for test, places in rows if not places]

    def reaching(self, mutant: Mutant) -> list[Test]:
        if not mutant.source.startswith("def ") or mutant.unit in _RUN_ON_IMPORT:
            return list(self._all)
        wanted = set(mutant.lines or [mutant.unit])
        return [test for test, places in self._rows if not wanted.isdisjoint(places)]


class Trial:
    """The tests and the probes of one group. With `keep`, each new witness becomes a test."""

    def __init__(
        self, modules: Sequence[str], files: Sequence[str], select: str, kind: str, keep: bool
    ) -> None:
        self.modules, self.keep = modules, keep
        heard: list[Probe] = []
        with probes.overhearing(heard):
            self.tests = load_tests(files, select, frozenset(modules))
        cases = probes.of_kind(kind, heard)
        cases.sort(key=lambda probe: digest(json.dumps(probe)))
        self.saved = [self._as_test(_without_outcome(saved)) for saved in witnesses()]
        self.probes = list(map(self._as_test, cases))
        self.always = list(map(self._as_test, probes.full_records() if kind == "records" else ()))
        self.kills: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)

    def _as_test(self, probe: Probe) -> Test:
        found: list[object] = []
        reached = reached_by(lambda: found.append(outcome(probe)), frozenset(self.modules))
        name = json.dumps({**probe, "outcome": found[0]}, ensure_ascii=False)
        return Test(name, "", partial(_require, probe, found[0]), _SECONDS_A_PROBE, reached)

    def judge(self, mutant: Mutant, known: _Index, trying: _Index) -> tuple[str, str]:
        """Return the outcome, and the witness if there is a new one."""
        kills, tests = self.kills[mutant.module, mutant.unit], known.reaching(mutant)
        tests.sort(
            key=lambda test: test.seconds * (1 + known.rank[test.name]) / (0.1 + kills[test.name])
        )
        spent = accumulate((test.seconds for test in tests), initial=0.0)
        first = min(len(tests), sum(seconds < TEST_SECONDS for seconds in spent))
        chosen = trying.reaching(mutant)[:MOST_PROBES]
        chosen += self.always * bool(chosen)
        saved = _Index(mutant.module, self.saved).reaching(mutant) if chosen else []
        if not tests and not chosen:
            return "unreached", ""
        result, name = first_failure(mutant, [*tests[:first], *saved, *chosen])
        if result == "survived" and chosen:
            return "unchanged", ""
        witness = next((test for test in (*saved, *chosen) if test.name == name), None)
        if witness is not None or result == "survived":
            result, name = first_failure(mutant, tests[first:])
        if result != "survived":
            kills[name] += 1
            return "killed", ""
        if witness is None:
            return "unprobed", ""
        if witness in saved:
            return "witnessed", ""
        if not self.keep:
            return "differs", witness.name
        self.saved.append(witness)
        with WITNESSES.open("a") as file:
            print(witness.name, file=file)
        return "witnessed", witness.name

    def _counts(self, module: str, results: dict[str, str]) -> Counter[str]:
        counts, mutants = Counter[str](), list(mutants_of(module, False, lean=True))
        known, trying = _Index(module, self.tests), _Index(module, self.probes)
        version = digest(" ".join(sorted({test.version for test in self.tests})))
        gc.freeze()
        for unit, changes in groupby(mutants, lambda mutant: mutant.unit):
            is_controlled = False
            for mutant in changes:
                witness = ""
                if (result := results.get(mutant.key)) != "killed":
                    result = results.get(mutant.key + version)
                if result in (None, "differs"):
                    if not is_controlled:
                        some = [*known.reaching(mutant)[:2], *trying.reaching(mutant)[:5]]
                        require_control_to_survive(mutant, some)
                        is_controlled = True
                    result, witness = self.judge(mutant, known, trying)
                    key = mutant.key if result == "killed" else mutant.key + version
                    with RESULTS.open("a") as file:
                        print(json.dumps([key, result]), file=file)
                if result != "killed":
                    place = f"{module}.{unit}", mutant.line, mutant.mutated
                    print(result, *place, *filter(None, [witness]), sep="\t")
                counts[str(result)] += 1
        return counts

    def score(self, name: str, fresh: bool) -> bool:
        """Print the table, and each mutant that lives. Return whether the tests have no gap."""
        rows = RESULTS.read_text().splitlines() if RESULTS.exists() and not fresh else []
        results, table, total = dict(map(json.loads, rows)), [], Counter[str]()
        print(f"{name}: {len(self.tests)} tests and {len(self.probes)} probes", flush=True)
        for module in self.modules:
            total += (counts := self._counts(module, results))
            table.append([f"`{module}`", counts.total(), *map(counts.__getitem__, _OUTCOMES)])
            print("done", *table[-1], flush=True)
        table.append([name, total.total(), *map(total.__getitem__, _OUTCOMES)])
        for row in (["Module", "Mutants", *_OUTCOMES.values()], ["---"] * 8, *table):
            print("|", " | ".join(map(str, row)), "|")
        return not total["differs"] and not total["unreached"]


def _without_outcome(witness: Probe) -> Probe:
    return {name: value for name, value in witness.items() if name != "outcome"}
