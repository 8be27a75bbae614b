"""Examples and bad input for `schedproof.testing`."""
