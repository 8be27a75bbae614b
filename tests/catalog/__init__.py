"""Examples and bad input for `schedproof.catalog`."""
