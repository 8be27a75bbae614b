"""`identical-preemptive`, as uniform machines of speed 1."""

from schedproof.reference.uniform_preemptive import solve

__all__ = ["solve"]
