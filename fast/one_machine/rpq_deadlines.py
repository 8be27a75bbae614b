"""`rpq-deadlines` by branch and bound, starting from the preemptive bound."""

from schedproof.fast.one_machine import preemptive_deadlines
from schedproof.fast.one_machine.carlier import branch_and_bound
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return a certified answer; see `branch_and_bound`."""
    return branch_and_bound(instance, clock, preemptive_deadlines.solve(instance, clock))
