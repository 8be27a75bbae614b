"""`preemptive-rpq` by Jackson's preemptive schedule."""

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.schedule import tidy
from schedproof.reference.one_machine.jackson import jackson_pieces


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return Jackson's preemptive schedule, which is optimal; see `jackson_pieces`."""
    pieces = jackson_pieces(instance.jobs, preemptive=True)
    tail = {job.id: job.tail for job in instance.jobs}
    return decided(max(piece.end + tail[piece.job] for piece in pieces), tidy(pieces))
