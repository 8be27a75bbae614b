"""The certificate of `critical-path` (Sourd and Nuijten, Proposition 5)."""

from itertools import count, pairwise

from schedproof.checker.evidence import BreachError, Proof, RejectionError
from schedproof.checker.parallel.counting import NO_ARC, end_of_path
from schedproof.checker.reading import fields, positions, read_jobs
from schedproof.checker.reasons import name_jobs
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import text


def path(instance: Instance, certificate: Certificate) -> Proof:
    """Prove the cost of a path's last job when the path runs without a pause, in O(n + arcs)."""
    (listed,) = fields(certificate, "jobs")
    jobs = read_jobs(listed, "jobs", positions(instance))
    columns, ids = instance.columns, instance.ids
    arcs = dict(zip(zip(columns.before, columns.after, strict=True), count()))
    try:
        scaled = end_of_path(columns, jobs, [arcs.get(pair, NO_ARC) for pair in pairwise(jobs)])
    except BreachError as breach:
        detail = f"no arc leads from {ids[breach.job]!r} to {ids[breach.other]!r}"
        raise RejectionError("path", detail) from None
    start, end = columns.release[jobs[0]], columns.time(scaled)
    bound = columns.cost[jobs[-1]](end)
    return Proof(
        bound,
        f"the path of {name_jobs(instance, jobs)} cannot start before {text(columns.time(start))}, "
        f"so job {ids[jobs[-1]]} ends at {text(end)} or later and costs at least {text(bound)}",
    )
