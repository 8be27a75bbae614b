"""The schedule check, the objective and the kinds of certificate of this family."""

from schedproof.checker.evidence import Proof
from schedproof.checker.nogoods.certificate import nogoods
from schedproof.checker.objectives import Rules
from schedproof.checker.resources.energy import excess_demand, rounded_energy, single_job
from schedproof.checker.resources.resource_proof import resource_proof
from schedproof.checker.shops import classical
from schedproof.checker.shops.busy_times import busy_times
from schedproof.checker.shops.objectives import objective
from schedproof.checker.shops.relaxed import earliest_ends, machine_alone, on_relaxation
from schedproof.checker.shops.schedules import check_operations
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.operations import operations_of
from schedproof.model.problems.shops import PAIRS


def _nogoods(instance: Instance, certificate: Certificate) -> Proof:
    return nogoods(operations_of(instance), certificate)


SHOPS = Rules(
    objective,
    {
        "nogoods": _nogoods,
        "earliest-ends": earliest_ends,
        "single-job": on_relaxation(single_job),
        "excess-demand": on_relaxation(excess_demand),
        "energy": on_relaxation(rounded_energy),
        "resource-proof": on_relaxation(resource_proof),
        "one-machine": on_relaxation(machine_alone),
        "busy-times": busy_times,
        "smith-order": classical.smith_order,
        "late-jobs": classical.late_jobs,
        "johnson-order": classical.johnson_order,
        "subsets": classical.subsets,
    },
    check_operations,
)

RULES = {problem.name: SHOPS for problem in PAIRS}
