"""The fast algorithm of every environment and objective."""

from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance


def solve(instance: Instance, clock: Clock) -> Answer:
    """Claim nothing, as the search over operations is not connected yet."""
    return Answer("unknown")
