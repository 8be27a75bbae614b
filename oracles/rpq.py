"""The oracles of `rpq`."""

from schedproof.oracles.one_machine import ORACLES

__all__ = ["ORACLES"]
