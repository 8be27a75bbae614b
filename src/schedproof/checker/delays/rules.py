"""The objective and the kinds of certificate of each problem of this family."""

from schedproof.checker.delays.layers import layers
from schedproof.checker.delays.proof_tree import delay_proof_tree
from schedproof.checker.objectives import Rules, makespan

LAYERS = Rules(makespan, {"layers": layers})

# A proof tree speaks of schedules without preemption, which is enough for unit jobs and whole
# delays (Finta and Liu, Lemma 3). Take any schedule, and run the jobs whole in the order in which
# they ended, each in the first free unit slot that its arcs allow. None ends later than it did.
PROOF_TREE = Rules(makespan, {"proof-tree": delay_proof_tree, "layers": layers})

RULES = {
    "unit-delays": LAYERS,
    "preemptive-unit-delays": LAYERS,
    "delays": PROOF_TREE,
    "preemptive-unit-job-delays": PROOF_TREE,
}
