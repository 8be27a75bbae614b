"""The certificate of `critical-path` (Sourd and Nuijten, Proposition 5)."""

from itertools import pairwise

from schedproof.checker.evidence import Proof, RejectionError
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
    arcs = set(zip(columns.before, columns.after, strict=True))
    for before, after in pairwise(jobs):
        if (before, after) not in arcs:
            raise RejectionError("path", f"no arc leads from {ids[before]!r} to {ids[after]!r}")
    start = columns.release[jobs[0]]
    end = columns.time(start + sum(columns.duration[job] for job in jobs))
    bound = columns.cost[jobs[-1]](end)
    return Proof(
        bound,
        f"the path of {name_jobs(instance, jobs)} cannot start before {text(columns.time(start))}, "
        f"so job {ids[jobs[-1]]} ends at {text(end)} or later and costs at least {text(bound)}",
    )
