"""`preemptive-unit-delays` by PLOS, without splitting jobs into units."""

from schedproof.fast.unit_delays import solve

__all__ = ["solve"]
