"""Properties, comparisons and proofs for `schedproof.fast.one_machine`."""
