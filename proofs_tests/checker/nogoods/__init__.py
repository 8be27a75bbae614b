"""Properties, comparisons and proofs for `schedproof.checker.nogoods`."""
