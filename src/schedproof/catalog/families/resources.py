"""The parts for identical machines and cumulative resources, without preemption."""

from typing import TYPE_CHECKING

from schedproof.catalog.families.entry import Parts
from schedproof.loading import OnUse

if TYPE_CHECKING:
    import schedproof.checker.resources.rules
    import schedproof.fast.resources.cumulative
    import schedproof.oracles.resources.cumulative
    import schedproof.reference.resources.cumulative
else:
    schedproof = OnUse("schedproof")

PARTS = {
    # `cumulative` with demands of 1.
    "parallel-rpq": Parts(
        fast=lambda: schedproof.fast.resources.cumulative.solve,
        reference=lambda: schedproof.reference.resources.cumulative.solve,
        oracles=lambda: schedproof.oracles.resources.cumulative.ORACLES,
        checker=lambda: schedproof.checker.resources.rules.CUMULATIVE,
    ),
    "cumulative": Parts(
        fast=lambda: schedproof.fast.resources.cumulative.solve,
        reference=lambda: schedproof.reference.resources.cumulative.solve,
        oracles=lambda: schedproof.oracles.resources.cumulative.ORACLES,
        checker=lambda: schedproof.checker.resources.rules.CUMULATIVE,
    ),
}
