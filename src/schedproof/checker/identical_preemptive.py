"""The objective and the certificates of `identical-preemptive`."""

from schedproof.checker.objectives import makespan
from schedproof.checker.parallel_preemptive import cut, lone_job

objective = makespan
CERTIFICATES = {"cut": cut, "lone-job": lone_job}
