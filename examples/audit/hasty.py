"""A wrong solver to audit: it reports the preemptive bound as if it were the optimum.

schedproof audit rpq --io rpq -- python examples/audit/hasty.py
"""

import sys

count, *numbers = map(int, sys.stdin.read().split())
jobs = [numbers[3 * job : 3 * job + 3] for job in range(count)]
best = 0
for start in {release for release, _, _ in jobs}:
    end = start
    for release, duration, tail in sorted(jobs, key=lambda job: -job[2]):
        if release >= start:
            end += duration
            best = max(best, end + tail)
print(best)
