"""`unit-delays` by LOS and MLOS (Theorems 2 and 3), on the transitive reduction."""

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.schedule import tidy
from schedproof.reference.delays.lexicographic import immediate_successors, labels, list_schedule


def solve(instance: Instance, clock: Clock) -> Answer:
    """Label the jobs, and run them by decreasing label as they become available."""
    pieces = list_schedule(instance, labels(instance, immediate_successors(instance), clock), clock)
    tail = {job.id: job.tail for job in instance.jobs}
    return decided(max(piece.end + tail[piece.job] for piece in pieces), tidy(pieces))
