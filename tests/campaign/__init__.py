"""Examples and bad input for `schedproof.campaign`."""
