"""The oracles of `uniform-unit`."""

from schedproof.oracles.unit_jobs import ORACLES

__all__ = ["ORACLES"]
