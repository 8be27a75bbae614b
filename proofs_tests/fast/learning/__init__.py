"""Properties, comparisons and proofs for `schedproof.fast.learning`."""
