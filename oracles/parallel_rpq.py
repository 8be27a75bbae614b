"""`parallel-rpq` is `cumulative` with demands of 1."""

from schedproof.oracles.cumulative import ORACLES

__all__ = ["ORACLES"]
