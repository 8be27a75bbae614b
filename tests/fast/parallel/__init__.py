"""Examples and bad input for `schedproof.fast.parallel`."""
