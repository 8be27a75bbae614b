"""The oracles of `unit-deadlines`."""

from schedproof.oracles.unit_jobs import ORACLES

__all__ = ["ORACLES"]
