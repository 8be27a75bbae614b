"""The objective and the certificates of `delays`."""

from schedproof.checker.delay_proofs import delay_proof_tree
from schedproof.checker.layers import layers
from schedproof.checker.objectives import makespan

objective = makespan
CERTIFICATES = {"proof-tree": delay_proof_tree, "layers": layers}
