"""`preemptive-unit-delays` by PLOS (Theorem 4): the labels of LOS, with interruptions."""

from schedproof.reference.unit_delays import solve

__all__ = ["solve"]
