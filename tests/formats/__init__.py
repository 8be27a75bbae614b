"""Examples and bad input for `schedproof.formats`."""
