"""Every claim in the ledger behaves as the ledger says."""

import json

import pytest

from schedproof.claims import ledger
from schedproof.claims.errata import COMMAND, errata_page
from schedproof.claims.evidence import EVIDENCE, Evidence
from schedproof.claims.ledger import all_claims, claim_to_json
from schedproof.claims.record import Claim, Erratum
from schedproof.proofs.all_sizes.proving import all_theorems
from schedproof.proofs.bounded.sizes import TESTED_JOBS
from schedproof.proofs.obligations import record
from schedproof.proofs.obligations.record import all_obligations


@pytest.mark.parametrize("claim", all_claims(), ids=lambda claim: claim.id)
def test_claim(claim):
    trial = claim.run(examples=40, seed=1)
    assert trial.failure is None, f"{trial.failure}: {trial.counterexample!r}"
    assert trial.met >= min(5, trial.examples), "its hypothesis is hardly ever met"


def test_ids_are_distinct():
    ids = [claim.id for claim in all_claims()]
    assert len(set(ids)) == len(ids)


def numbers_claim(holds, erratum=None):
    return Claim("id", "paper", "place", "words", holds, lambda dice: dice.integer(0, 99), erratum)


def test_a_false_statement_fails_and_shrinks():
    assert numbers_claim(lambda number: number < 7).run(100, 0).counterexample == 7


def test_a_crash_is_a_failure():
    assert "ZeroDivisionError" in numbers_claim(lambda number: 1 / number > 0).run(9, 0).failure


def test_an_unmet_hypothesis_is_not_counted():
    assert numbers_claim(lambda number: None).run(20, 0).met == 0


@pytest.mark.parametrize("printed", [True, None])
def test_a_counterexample_must_refute(printed):
    claim = numbers_claim(lambda number: True, Erratum(lambda number: printed, 3, "repair"))
    assert "does not refute" in claim.run(5, 0).failure


def numbered(kind, *numbers):
    return [f"{kind}-{number}" for number in numbers]


NUMBERED = {
    "sourd-nuijten": [
        *numbered("proposition", 1, 5, 6, 8),
        *numbered("theorem", 2, 4),
        *numbered("lemma", 3, 7, 9, 10),
    ],
    "carlier-pinson": [
        *numbered("proposition", *range(1, 10)),
        *numbered("theorem", 1, 2, 3, 4),
        *numbered("lemma", 1, 2, 3, 4),
    ],
    "sourd": [
        *numbered("algorithm", 1, 2, 3, 4),
        *numbered("theorem", 1, 4, 7),
        *numbered("corollary", 2),
        *numbered("lemma", 3, 5, 6, 8),
    ],
    "finta-liu": [
        *numbered("lemma", 1, 2, 3),
        *numbered("claim", 1, 2, 3, 4),
        *numbered("theorem", 1, 2, 3, 4),
        *numbered("corollary", 1, 2, 3, 4),
    ],
    "chinos-vakhania": [
        *numbered("observation", 1, 4, 5, 6, 8),
        *numbered("theorem", 2, 12, 17),
        *numbered("lemma", 3, 9, 10, 11, 13, 14, 15, 16),
        *numbered("proposition", 7),
    ],
}
BY_ID = {claim.id: claim for claim in all_claims()}


@pytest.mark.parametrize("paper", NUMBERED)
def test_every_numbered_statement_has_an_entry(paper):
    assert {f"{paper}/{name}" for name in NUMBERED[paper]} - BY_ID.keys() == set()
    assert len({claim.paper for name, claim in BY_ID.items() if name.startswith(f"{paper}/")}) == 1


def test_a_status_rests_on_proofs_that_the_tests_run():
    assert EVIDENCE.keys() <= BY_ID.keys()
    cited = {name for evidence in EVIDENCE.values() for name in evidence.obligations}
    assert cited == all_obligations().keys()
    for evidence in EVIDENCE.values():
        assert evidence.obligations or evidence.theorems or not evidence.complete
        assert set(evidence.theorems) <= all_theorems().keys()
        assert evidence.subject is None or evidence.subject in TESTED_JOBS


@pytest.mark.parametrize(
    ("evidence", "jobs", "strength"),
    [
        (Evidence(), 3, "tested"),
        (Evidence(("lateness",)), 3, "tested"),
        (Evidence(theorems=("set-bound",)), 3, "tested"),
        (Evidence(subject="subject"), 3, "proved_bounded"),
        (Evidence(subject="subject"), 1, "tested"),
        (Evidence(subject="another"), 3, "tested"),
        (Evidence(("lateness",), True, "subject"), 3, "proved"),
    ],
)
def test_how_a_status_is_earned(monkeypatch, evidence, jobs, strength):
    monkeypatch.setitem(EVIDENCE, "id", evidence)
    monkeypatch.setitem(TESTED_JOBS, "subject", jobs)
    true = claim_to_json(numbers_claim(bool))
    assert (true["status"], true["repair_status"]) == (strength, None)
    repaired = claim_to_json(numbers_claim(bool, Erratum(bool, 0, "repair")))
    assert (repaired["status"], repaired["repair_status"]) == ("refuted", strength)


@pytest.mark.parametrize(
    ("outcome", "code"), [("proved", 0), ("refuted", 1), ("vacuous", 1), ("undecided", 3)]
)
def test_running_a_claim_proves_its_steps(cli, monkeypatch, outcome, code):
    monkeypatch.setattr(ledger, "all_claims", lambda: [BY_ID["sourd-nuijten/proposition-1"]])
    if code:
        monkeypatch.setattr(record, "discharge", lambda _: record.Outcome(outcome))
    result = cli("claims", "--run", "--examples", 2, "--json")
    assert result.code == code
    assert result.records[0][0]["run"]["obligations"] == {"lateness": outcome}


def test_an_erratum_gives_its_counterexample_its_repair_and_its_doubt():
    page = errata_page([BY_ID["sourd-nuijten/lemma-9"], BY_ID["sourd-nuijten/sn-second-call"]])
    assert "lemma-9" not in page
    assert "**Repair:** It ends at the release of j\\*." in page
    assert "fault of the scan:** yes" in page
    case = json.loads(page.split("```json")[1].split("```")[0])
    assert case == claim_to_json(BY_ID["sourd-nuijten/sn-second-call"])["counterexample"]


def test_the_errata_are_up_to_date(root):
    saved = (root / "docs" / "reference" / "errata.md").read_text(encoding="utf-8")
    assert saved == errata_page(all_claims()), f"docs/reference/errata.md is stale. Run: {COMMAND}"
