"""Each saved witness tells the shipped code from a mutant.

docs/explanation/mutation.md says how.
"""

from mutation.outcomes import outcome, witnesses


def test_every_witness_keeps_its_outcome():
    saved = witnesses()
    assert saved
    assert [probe for probe in saved if outcome(probe) != probe["outcome"]] == []
