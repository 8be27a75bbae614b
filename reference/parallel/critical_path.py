"""`critical-path` by the critical path method."""

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.schedule import Piece, tidy
from schedproof.model.translations import end_cost
from schedproof.reference.precedence import raised_releases


def solve(instance: Instance, clock: Clock) -> Answer:
    """Start each job as early as it can, on a machine of its own (Proposition 5), O(n + arcs)."""
    start = raised_releases(instance)
    pieces = [
        Piece(job.id, machine, start[job.id], start[job.id] + job.duration)
        for machine, job in enumerate(instance.jobs)
    ]
    worst = max(end_cost(job)(start[job.id] + job.duration) for job in instance.jobs)
    return decided(worst, tidy(pieces))
