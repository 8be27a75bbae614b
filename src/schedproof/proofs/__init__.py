"""Z3 proofs of the shipped code."""
