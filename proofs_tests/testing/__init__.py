"""Properties, comparisons and proofs for `schedproof.testing`."""
