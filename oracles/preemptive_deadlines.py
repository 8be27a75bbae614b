"""The oracles of `preemptive-deadlines`."""

from schedproof.oracles.one_machine import ORACLES

__all__ = ["ORACLES"]
