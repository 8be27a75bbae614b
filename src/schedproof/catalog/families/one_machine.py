"""The parts for one machine with releases, tails, deadlines and maximum costs."""

from typing import TYPE_CHECKING

from schedproof.catalog.families.entry import Parts
from schedproof.loading import OnUse

if TYPE_CHECKING:
    import schedproof.checker.one_machine.rules
    import schedproof.fast.one_machine.deadlines
    import schedproof.fast.one_machine.max_cost
    import schedproof.fast.one_machine.preemptive_deadlines
    import schedproof.fast.one_machine.preemptive_max_cost
    import schedproof.fast.one_machine.preemptive_rpq
    import schedproof.fast.one_machine.rpq
    import schedproof.fast.one_machine.rpq_deadlines
    import schedproof.oracles.one_machine.opinions
    import schedproof.reference.one_machine.carlier
    import schedproof.reference.one_machine.deadlines
    import schedproof.reference.one_machine.max_cost
    import schedproof.reference.one_machine.preemptive_deadlines
    import schedproof.reference.one_machine.preemptive_max_cost
    import schedproof.reference.one_machine.preemptive_rpq
else:
    schedproof = OnUse("schedproof")

PARTS = {
    "rpq": Parts(
        fast=lambda: schedproof.fast.one_machine.rpq.solve,
        reference=lambda: schedproof.reference.one_machine.carlier.solve,
        oracles=lambda: schedproof.oracles.one_machine.opinions.ORACLES,
        checker=lambda: schedproof.checker.one_machine.rules.RPQ,
        variants=lambda: schedproof.fast.one_machine.rpq.VARIANTS,
    ),
    "rpq-deadlines": Parts(
        fast=lambda: schedproof.fast.one_machine.rpq_deadlines.solve,
        reference=lambda: schedproof.reference.one_machine.carlier.solve,
        oracles=lambda: schedproof.oracles.one_machine.opinions.ORACLES,
        checker=lambda: schedproof.checker.one_machine.rules.PROOF_TREE,
    ),
    "preemptive-rpq": Parts(
        fast=lambda: schedproof.fast.one_machine.preemptive_rpq.solve,
        reference=lambda: schedproof.reference.one_machine.preemptive_rpq.solve,
        oracles=lambda: schedproof.oracles.one_machine.opinions.ORACLES,
        checker=lambda: schedproof.checker.one_machine.rules.WINDOW,
    ),
    "preemptive-deadlines": Parts(
        fast=lambda: schedproof.fast.one_machine.preemptive_deadlines.solve,
        reference=lambda: schedproof.reference.one_machine.preemptive_deadlines.solve,
        oracles=lambda: schedproof.oracles.one_machine.opinions.ORACLES,
        checker=lambda: schedproof.checker.one_machine.rules.WINDOW,
    ),
    "deadlines": Parts(
        fast=lambda: schedproof.fast.one_machine.deadlines.solve,
        reference=lambda: schedproof.reference.one_machine.deadlines.solve,
        oracles=lambda: schedproof.oracles.one_machine.opinions.ORACLES,
        checker=lambda: schedproof.checker.one_machine.rules.WINDOW,
    ),
    "max-cost": Parts(
        fast=lambda: schedproof.fast.one_machine.max_cost.solve,
        reference=lambda: schedproof.reference.one_machine.max_cost.solve,
        oracles=lambda: schedproof.oracles.one_machine.opinions.ORACLES,
        checker=lambda: schedproof.checker.one_machine.rules.JOB_SET,
        variants=lambda: schedproof.fast.one_machine.max_cost.VARIANTS,
    ),
    "preemptive-max-cost": Parts(
        fast=lambda: schedproof.fast.one_machine.preemptive_max_cost.solve,
        reference=lambda: schedproof.reference.one_machine.preemptive_max_cost.solve,
        oracles=lambda: schedproof.oracles.one_machine.opinions.ORACLES,
        checker=lambda: schedproof.checker.one_machine.rules.JOB_SET,
    ),
}
