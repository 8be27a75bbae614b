"""Words for saying why a certificate holds or fails. They decide nothing."""

from collections.abc import Sequence

from schedproof.model.instance import Instance


def name_jobs(instance: Instance, jobs: Sequence[int]) -> str:
    """Name a few jobs, or count many."""
    if len(jobs) > 6:
        return f"{len(jobs)} jobs"
    return ("job " if len(jobs) == 1 else "jobs ") + ", ".join(instance.ids[job] for job in jobs)
