"""The oracles of `max-cost`."""

from schedproof.oracles.one_machine import ORACLES

__all__ = ["ORACLES"]
