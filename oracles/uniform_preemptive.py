"""The oracles of `uniform-preemptive`."""

from schedproof.oracles.lawler_labetoulle import ORACLES

__all__ = ["ORACLES"]
