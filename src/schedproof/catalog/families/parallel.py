"""The parts for parallel machines, with preemption or with unit jobs."""

from typing import TYPE_CHECKING

from schedproof.catalog.families.entry import Parts
from schedproof.loading import OnUse

if TYPE_CHECKING:
    import schedproof.checker.parallel.rules
    import schedproof.fast.parallel.critical_path
    import schedproof.fast.parallel.uniform_preemptive
    import schedproof.fast.parallel.uniform_unit
    import schedproof.fast.parallel.unit_deadlines
    import schedproof.fast.parallel.unit_max_cost
    import schedproof.fast.parallel.unrelated_preemptive
    import schedproof.oracles.parallel.critical_path
    import schedproof.oracles.parallel.lawler_labetoulle
    import schedproof.oracles.parallel.unit_jobs
    import schedproof.reference.parallel.critical_path
    import schedproof.reference.parallel.uniform_preemptive
    import schedproof.reference.parallel.uniform_unit
    import schedproof.reference.parallel.unit_max_cost
    import schedproof.reference.parallel.unrelated_preemptive
else:
    schedproof = OnUse("schedproof")

PARTS = {
    "critical-path": Parts(
        fast=lambda: schedproof.fast.parallel.critical_path.solve,
        reference=lambda: schedproof.reference.parallel.critical_path.solve,
        oracles=lambda: schedproof.oracles.parallel.critical_path.ORACLES,
        checker=lambda: schedproof.checker.parallel.rules.PATH,
    ),
    "uniform-unit": Parts(
        fast=lambda: schedproof.fast.parallel.uniform_unit.solve,
        reference=lambda: schedproof.reference.parallel.uniform_unit.solve,
        oracles=lambda: schedproof.oracles.parallel.unit_jobs.ORACLES,
        checker=lambda: schedproof.checker.parallel.rules.SLOTS,
        variants=lambda: schedproof.fast.parallel.uniform_unit.VARIANTS,
    ),
    "unit-max-cost": Parts(
        fast=lambda: schedproof.fast.parallel.unit_max_cost.solve,
        reference=lambda: schedproof.reference.parallel.unit_max_cost.solve,
        oracles=lambda: schedproof.oracles.parallel.unit_jobs.ORACLES,
        checker=lambda: schedproof.checker.parallel.rules.JOB_SET,
    ),
    # The reference takes each tail and deadline as a cost (Sourd and Nuijten, 2.1).
    "unit-deadlines": Parts(
        fast=lambda: schedproof.fast.parallel.unit_deadlines.solve,
        reference=lambda: schedproof.reference.parallel.unit_max_cost.solve,
        oracles=lambda: schedproof.oracles.parallel.unit_jobs.ORACLES,
        checker=lambda: schedproof.checker.parallel.rules.WINDOW,
    ),
    # With equal speeds, the network has one node an interval (Horn's).
    "identical-preemptive": Parts(
        fast=lambda: schedproof.fast.parallel.uniform_preemptive.solve,
        reference=lambda: schedproof.reference.parallel.uniform_preemptive.solve,
        oracles=lambda: schedproof.oracles.parallel.lawler_labetoulle.ORACLES,
        checker=lambda: schedproof.checker.parallel.rules.CUT,
    ),
    "uniform-preemptive": Parts(
        fast=lambda: schedproof.fast.parallel.uniform_preemptive.solve,
        reference=lambda: schedproof.reference.parallel.uniform_preemptive.solve,
        oracles=lambda: schedproof.oracles.parallel.lawler_labetoulle.ORACLES,
        checker=lambda: schedproof.checker.parallel.rules.CUT,
    ),
    "unrelated-preemptive": Parts(
        fast=lambda: schedproof.fast.parallel.unrelated_preemptive.solve,
        reference=lambda: schedproof.reference.parallel.unrelated_preemptive.solve,
        oracles=lambda: schedproof.oracles.parallel.lawler_labetoulle.ORACLES,
        checker=lambda: schedproof.checker.parallel.rules.DUALS,
    ),
}
