"""The parts for preemptive jobs with position costs."""

from typing import TYPE_CHECKING

from schedproof.catalog.families.entry import Parts
from schedproof.loading import OnUse

if TYPE_CHECKING:
    import schedproof.checker.position.rules
    import schedproof.fast.position.common_due_date
    import schedproof.fast.position.linear
    import schedproof.fast.position.slotted
    import schedproof.fast.position.two_machines
    import schedproof.oracles.position.common_due_date
    import schedproof.oracles.position.linear
    import schedproof.oracles.position.slotted
    import schedproof.oracles.position.two_machines
    import schedproof.reference.position.common_due_date
    import schedproof.reference.position.linear
    import schedproof.reference.position.slotted
    import schedproof.reference.position.two_machines
else:
    schedproof = OnUse("schedproof")

PARTS = {
    "linear-position": Parts(
        fast=lambda: schedproof.fast.position.linear.solve,
        reference=lambda: schedproof.reference.position.linear.solve,
        oracles=lambda: schedproof.oracles.position.linear.ORACLES,
        checker=lambda: schedproof.checker.position.rules.LINEAR,
    ),
    "common-due-date": Parts(
        fast=lambda: schedproof.fast.position.common_due_date.solve,
        reference=lambda: schedproof.reference.position.common_due_date.solve,
        oracles=lambda: schedproof.oracles.position.common_due_date.ORACLES,
        checker=lambda: schedproof.checker.position.rules.COMMON_DUE_DATE,
        variants=lambda: schedproof.fast.position.common_due_date.VARIANTS,
    ),
    "two-machine-position": Parts(
        fast=lambda: schedproof.fast.position.two_machines.solve,
        reference=lambda: schedproof.reference.position.two_machines.solve,
        oracles=lambda: schedproof.oracles.position.two_machines.ORACLES,
        checker=lambda: schedproof.checker.position.rules.TWO_MACHINES,
    ),
    "slotted-position": Parts(
        fast=lambda: schedproof.fast.position.slotted.solve,
        reference=lambda: schedproof.reference.position.slotted.solve,
        oracles=lambda: schedproof.oracles.position.slotted.ORACLES,
        checker=lambda: schedproof.checker.position.rules.SLOTTED,
    ),
}
