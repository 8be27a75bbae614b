"""Tools for your own test suite. Hypothesis loads only when one of them is used."""

from schedproof.testing.strategies import instances

__all__ = ["instances"]
