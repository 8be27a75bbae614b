"""`unit-deadlines` by Proposition 8, with each tail and deadline as a cost (section 2.1)."""

from schedproof.reference.unit_max_cost import solve

__all__ = ["solve"]
