"""The oracles of `rpq-deadlines`."""

from schedproof.oracles.one_machine import ORACLES

__all__ = ["ORACLES"]
