"""A wrong solver to audit: it never lets a machine wait, and takes that to be optimal.

schedproof audit 'J||Cmax' --python examples/audit/dispatch.py:schedule
"""

from collections import defaultdict


def schedule(instance):
    """Start whichever operation can start first; of those, the one whose job has most work left."""
    left = {job.id: list(enumerate(job.operations, 1)) for job in instance.jobs}
    job_free, machine_free, pieces = defaultdict(int), defaultdict(int), []

    def priority(name):
        start = max(job_free[name], machine_free[left[name][0][1].machine])
        return start, -sum(operation.duration for _, operation in left[name])

    while any(left.values()):
        name = min((name for name in left if left[name]), key=priority)
        start, _ = priority(name)
        step, operation = left[name].pop(0)
        job_free[name] = machine_free[operation.machine] = end = start + operation.duration
        pieces.append((f"{name}.{step}", operation.machine, start, end))
    return pieces
