"""The objective and the certificates of `rpq`."""

from schedproof.checker.objectives import makespan
from schedproof.checker.one_machine import window
from schedproof.checker.proof_tree import proof_tree
from schedproof.checker.two_releases import front_loads, two_thresholds

objective = makespan
CERTIFICATES = {
    "window": window,
    "proof-tree": proof_tree,
    "two-thresholds": two_thresholds,
    "front-loads": front_loads,
}
