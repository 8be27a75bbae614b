"""The oracles of `deadlines`."""

from schedproof.oracles.one_machine import ORACLES

__all__ = ["ORACLES"]
