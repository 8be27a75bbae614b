"""Properties, comparisons and proofs for `schedproof.checker.one_machine`."""
