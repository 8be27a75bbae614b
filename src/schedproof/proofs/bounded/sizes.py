"""The number of jobs at which the tests prove each subject. Importing this loads no Z3."""

from collections.abc import Mapping

_NAMES = {
    3: """
        guard preemptive-rpq deadlines sn schrage max-cost critical-path uniform-unit unit-max-cost
        edge-finding unit-delays preemptive-unit-delays preemptive-unit-job-delays
        unit-delays-extended
        checker-job-set checker-path checker-slots checker-limits checker-verdict
        checker-lone-job checker-position-costs
    """,
    2: """
        preemptive-deadlines rpq equal-length preemptive-max-cost max-cost-tables
        uniform-unit-tables unit-max-cost-tables unit-deadlines preemptive-unit-delays-extended
        delays jpps-bound adjustments list-schedules linear-position linear-position-slopes
        two-machine-position two-machine-position-slopes common-due-date window-search
        max-cost-lines preemptive-max-cost-lines jpps-bound-demands tightening
        checker-window checker-unit-window checker-layers checker-two-thresholds checker-delay-tree
        checker-resource-proof checker-cut checker-relaxations checker-two-machine-prices
        checker-pieces checker-overload checker-due-date-prices checker-capacity checker-energy
        checker-front-loads checker-proof-tree
    """,
    1: """
        rpq-deadlines preemptive-max-cost-tables adjustments-demands slotted-position
        common-due-date-slopes identical-preemptive uniform-preemptive fractions
        checker-fractions checker-cut-rivals checker-duals checker-bounds
        checker-linear-prices checker-slotted-prices checker-unrelated checker-machines
    """,
}

TESTED_JOBS: Mapping[str, int] = {
    name: jobs for jobs, names in _NAMES.items() for name in names.split()
}
