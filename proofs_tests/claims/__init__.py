"""Properties, comparisons and proofs for `schedproof.claims`."""
