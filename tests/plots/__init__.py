"""Examples and bad input for `schedproof.plots`."""
