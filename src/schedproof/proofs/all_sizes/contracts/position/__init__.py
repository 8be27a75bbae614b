"""Position costs: their definition, and the theorems of `prices` and `overload`."""
