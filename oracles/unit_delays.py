"""The oracles of `unit-delays`."""

from schedproof.oracles.precedence_delays import ORACLES

__all__ = ["ORACLES"]
