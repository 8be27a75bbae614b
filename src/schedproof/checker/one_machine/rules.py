"""The objective and the kinds of certificate of each problem of this family."""

from schedproof.checker.objectives import Rules, makespan, maximum_cost
from schedproof.checker.one_machine.proof_tree import proof_tree
from schedproof.checker.one_machine.set_bounds import job_set, window
from schedproof.checker.one_machine.two_releases import front_loads, two_thresholds

RPQ = Rules(
    makespan,
    {
        "window": window,
        "proof-tree": proof_tree,
        "two-thresholds": two_thresholds,
        "front-loads": front_loads,
    },
)
PROOF_TREE = Rules(makespan, {"window": window, "proof-tree": proof_tree})
WINDOW = Rules(makespan, {"window": window})
JOB_SET = Rules(maximum_cost, {"job-set": job_set})

RULES = {
    "rpq": RPQ,
    "rpq-deadlines": PROOF_TREE,
    "preemptive-rpq": WINDOW,
    "preemptive-deadlines": WINDOW,
    "deadlines": WINDOW,
    "max-cost": JOB_SET,
    "preemptive-max-cost": JOB_SET,
}
