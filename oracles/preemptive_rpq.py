"""The oracles of `preemptive-rpq`."""

from schedproof.oracles.one_machine import ORACLES

__all__ = ["ORACLES"]
