"""Examples and bad input for `schedproof.fast.position`."""
