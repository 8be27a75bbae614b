"""Examples and bad input for `schedproof.model`."""
