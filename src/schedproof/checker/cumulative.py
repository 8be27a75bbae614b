"""The objective and the certificates of `cumulative`."""

from schedproof.checker.energy import excess_demand, rounded_energy, single_job
from schedproof.checker.objectives import makespan
from schedproof.checker.resource_proof import resource_proof

objective = makespan
CERTIFICATES = {
    "single-job": single_job,
    "excess-demand": excess_demand,
    "energy": rounded_energy,
    "resource-proof": resource_proof,
}
