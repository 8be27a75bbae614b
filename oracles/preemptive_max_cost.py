"""The oracles of `preemptive-max-cost`."""

from schedproof.oracles.one_machine import ORACLES

__all__ = ["ORACLES"]
