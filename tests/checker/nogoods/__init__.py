"""Examples and bad input for `schedproof.checker.nogoods`."""
