"""Every claim in the ledger behaves as the ledger says."""

import pytest

from schedproof.claims.ledger import all_claims
from schedproof.claims.record import Claim, Erratum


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
