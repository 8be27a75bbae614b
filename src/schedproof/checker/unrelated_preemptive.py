"""The objective and the certificates of `unrelated-preemptive`."""

from schedproof.checker.objectives import makespan
from schedproof.checker.parallel_preemptive import duals, lone_job

objective = makespan
CERTIFICATES = {"duals": duals, "lone-job": lone_job}
