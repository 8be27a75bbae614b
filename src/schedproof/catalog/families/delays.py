"""The parts for one machine with precedence delays."""

from typing import TYPE_CHECKING

from schedproof.catalog.families.entry import Parts
from schedproof.loading import OnUse

if TYPE_CHECKING:
    import schedproof.checker.delays.rules
    import schedproof.fast.delays.branch_and_bound
    import schedproof.fast.delays.unit_delays
    import schedproof.oracles.delays
    import schedproof.reference.delays.branch_and_bound
    import schedproof.reference.delays.unit_delays
else:
    schedproof = OnUse("schedproof")

PARTS = {
    "unit-delays": Parts(
        fast=lambda: schedproof.fast.delays.unit_delays.solve,
        reference=lambda: schedproof.reference.delays.unit_delays.solve,
        oracles=lambda: schedproof.oracles.delays.ORACLES,
        checker=lambda: schedproof.checker.delays.rules.LAYERS,
    ),
    # PLOS (Finta and Liu, Theorem 4): the labels of LOS, with interruptions.
    "preemptive-unit-delays": Parts(
        fast=lambda: schedproof.fast.delays.unit_delays.solve,
        reference=lambda: schedproof.reference.delays.unit_delays.solve,
        oracles=lambda: schedproof.oracles.delays.PREEMPTIVE_ORACLES,
        checker=lambda: schedproof.checker.delays.rules.LAYERS,
    ),
    "delays": Parts(
        fast=lambda: schedproof.fast.delays.branch_and_bound.solve,
        reference=lambda: schedproof.reference.delays.branch_and_bound.solve,
        oracles=lambda: schedproof.oracles.delays.ORACLES,
        checker=lambda: schedproof.checker.delays.rules.PROOF_TREE,
        variants=lambda: schedproof.fast.delays.branch_and_bound.VARIANTS,
    ),
    # Solved without preemption, which gains nothing (Finta and Liu, Lemma 3).
    "preemptive-unit-job-delays": Parts(
        fast=lambda: schedproof.fast.delays.branch_and_bound.solve,
        reference=lambda: schedproof.reference.delays.branch_and_bound.solve,
        oracles=lambda: schedproof.oracles.delays.PREEMPTIVE_ORACLES,
        checker=lambda: schedproof.checker.delays.rules.PROOF_TREE,
        variants=lambda: schedproof.fast.delays.branch_and_bound.VARIANTS,
    ),
}
