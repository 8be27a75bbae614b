"""Examples and bad input for `schedproof.fast.one_machine`."""
