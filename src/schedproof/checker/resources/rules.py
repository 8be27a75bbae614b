"""The objective and the kinds of certificate of each problem of this family."""

from schedproof.checker.objectives import Rules, makespan
from schedproof.checker.resources.energy import excess_demand, rounded_energy, single_job
from schedproof.checker.resources.resource_proof import resource_proof

CUMULATIVE = Rules(
    makespan,
    {
        "single-job": single_job,
        "excess-demand": excess_demand,
        "energy": rounded_energy,
        "resource-proof": resource_proof,
    },
)

RULES = {
    "parallel-rpq": CUMULATIVE,
    "cumulative": CUMULATIVE,
}
