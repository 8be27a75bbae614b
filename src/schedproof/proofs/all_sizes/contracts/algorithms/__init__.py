"""Contracts of the kernels in `fast`, and the lemmas of the papers."""
