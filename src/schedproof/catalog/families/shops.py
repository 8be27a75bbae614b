"""The parts for shops, projects and the sum objectives. Every pair has the same four."""

from typing import TYPE_CHECKING

from schedproof.catalog.families.entry import Parts
from schedproof.loading import OnUse
from schedproof.model.problems.shops import PAIRS

if TYPE_CHECKING:
    import schedproof.checker.shops.rules
    import schedproof.fast.shops.solving
    import schedproof.oracles.shops.opinions
    import schedproof.reference.shops.chronological
else:
    schedproof = OnUse("schedproof")

PARTS = {
    problem.name: Parts(
        fast=lambda: schedproof.fast.shops.solving.solve,
        reference=lambda: schedproof.reference.shops.chronological.solve,
        oracles=lambda: schedproof.oracles.shops.opinions.ORACLES,
        checker=lambda: schedproof.checker.shops.rules.SHOPS,
        variants=lambda: schedproof.fast.shops.solving.VARIANTS,
    )
    for problem in PAIRS
}
