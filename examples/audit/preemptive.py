"""A Python function under audit, from the command line or from pytest.

schedproof audit preemptive-rpq --python examples/audit/preemptive.py:makespan
pytest examples/audit/preemptive.py
"""

from heapq import heappop, heappush

from schedproof.testing import audit


def makespan(instance):
    """Always run the released job of largest tail, and choose again at each release."""
    coming = sorted(instance.jobs, key=lambda job: job.release, reverse=True)
    ready, time, worst = [], 0, 0
    while coming or ready:
        if not ready:
            time = max(time, coming[-1].release)
        while coming and coming[-1].release <= time:
            job = coming.pop()
            heappush(ready, (-job.tail, job.duration))
        urgency, left = heappop(ready)
        step = min(left, coming[-1].release - time) if coming else left
        time += step
        if step < left:
            heappush(ready, (urgency, left - step))
        else:
            worst = max(worst, time - urgency)
    return worst


def test_makespan():
    audit(makespan, "preemptive-rpq", fractions=True, max_value=2**64)
