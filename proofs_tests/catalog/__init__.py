"""Properties, comparisons and proofs for `schedproof.catalog`."""
