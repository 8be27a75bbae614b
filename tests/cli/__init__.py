"""Examples and bad input for `schedproof.cli`."""
