"""The oracles of `delays`."""

from schedproof.oracles.precedence_delays import ORACLES

__all__ = ["ORACLES"]
