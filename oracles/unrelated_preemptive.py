"""The oracles of `unrelated-preemptive`."""

from schedproof.oracles.lawler_labetoulle import ORACLES

__all__ = ["ORACLES"]
