"""`parallel-rpq` is `cumulative` with demands of 1."""

from schedproof.reference.cumulative import solve

__all__ = ["solve"]
