"""`identical-preemptive`: with equal speeds, the network has one node an interval (Horn's)."""

from schedproof.fast.uniform_preemptive import solve

__all__ = ["solve"]
