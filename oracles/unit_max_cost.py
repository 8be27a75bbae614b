"""The oracles of `unit-max-cost`."""

from schedproof.oracles.unit_jobs import ORACLES

__all__ = ["ORACLES"]
