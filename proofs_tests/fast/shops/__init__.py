"""Properties, comparisons and proofs for `schedproof.fast.shops`."""
