"""Properties, comparisons and proofs for `schedproof.proofs`."""
