"""The objective and the certificates of `rpq-deadlines`."""

from schedproof.checker.objectives import makespan
from schedproof.checker.one_machine import window
from schedproof.checker.proof_tree import proof_tree

objective = makespan
CERTIFICATES = {"window": window, "proof-tree": proof_tree}
