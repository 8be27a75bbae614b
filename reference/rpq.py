"""`rpq` is `rpq-deadlines` with no deadline."""

from schedproof.reference.rpq_deadlines import solve

__all__ = ["solve"]
